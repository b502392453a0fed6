//! Program images: whatever is read is written back the same, and can be disassembled.
#![no_main]

use sigma7_asm::{Program, disasm};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(program) = Program::from_image(bytes) else {
        return;
    };
    assert_eq!(
        Program::from_image(&program.to_image()).as_ref(),
        Ok(&program)
    );
    disasm::program(&program);
    for (address, _) in program.lines() {
        program.line_at(address);
    }
});
