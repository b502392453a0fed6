//! The assembler: any text gives a listing and messages, and a module that can be linked.
#![no_main]

use sigma7_asm::{LinkOptions, NoSystems, Options, Source, assemble, disasm, link};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let assembly = assemble(
        &Source::new("text", text),
        &Options { listing: true },
        &mut NoSystems,
    );
    let _ = assembly.diagnostics.to_string();
    if let Ok(module) = assembly.into_module() {
        disasm::module(&module);
        let _ = link(&[module], &LinkOptions::default());
    }
});
