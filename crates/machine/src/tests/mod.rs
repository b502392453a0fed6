//! Tests of the whole processor, which reach inside it to choose a tier or to set the map.

mod long;
mod random;
mod rig;
mod tiers;
mod time;
mod traffic;
