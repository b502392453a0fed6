//! What instructions compute, apart from where their operands are. Every tier uses these.

pub mod decimal;
pub mod edit;
pub mod fixed;
pub mod floating;
pub mod ordinary_sum;
pub mod shift;
pub mod stack;
