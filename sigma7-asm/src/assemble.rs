//! From a source to its module.

use sigma7_isa::TimingTable;

use crate::assembly::{Assembly, Options};
use crate::source::{Source, Systems};
use crate::{engine, limits, syntax};

/// Assembles `source`, asking `systems` for the files that its SYSTEM lines name.
pub fn assemble(source: &Source, options: &Options, systems: &mut dyn Systems) -> Assembly {
    on_own_stack(source, options, None, systems)
}

/// As [`assemble`], with a listing that gives each instruction's time by `table`.
pub fn assemble_with_times(
    source: &Source,
    table: &TimingTable,
    systems: &mut dyn Systems,
) -> Assembly {
    on_own_stack(source, &Options { listing: true }, Some(table), systems)
}

fn on_own_stack(
    source: &Source,
    options: &Options,
    times: Option<&TimingTable>,
    systems: &mut dyn Systems,
) -> Assembly {
    let text = syntax::read(source, systems);
    let assemble = || engine::assemble(&text, options, times);
    // Procedures recurse on the host's stack, and the limits must not depend on the caller's.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
        match thread.spawn_scoped(scope, assemble) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => assemble(),
        }
    })
}
