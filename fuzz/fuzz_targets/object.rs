//! Xerox's object modules: whatever is read can be disassembled, compared and linked.
#![no_main]

use sigma7_asm::{LinkOptions, disasm, link, object};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = object::read("cards", bytes);
    let cards = sigma7_fuzz::binary_cards(bytes, 0x1C).concat();
    let Ok(modules) = object::read("items", &cards) else {
        return;
    };
    for module in &modules {
        disasm::module(module);
        assert_eq!(object::compare(module, module), []);
    }
    let options = LinkOptions {
        allow_undefined: true,
        ..LinkOptions::default()
    };
    let _ = link(&modules, &options);
});
