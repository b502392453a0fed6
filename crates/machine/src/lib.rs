//! The SDS Sigma 7: processor, core, interrupts, clocks and devices.
