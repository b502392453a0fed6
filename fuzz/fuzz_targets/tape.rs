//! SIMH's tape images, Xerox's labels and blocks, and compressed source.
#![no_main]

use sigma7_machine::io::tap;
use sigma7_monitor::labelled::{File, Record, Tape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(blocks) = tap::read(bytes) {
        let image = tap::write(&blocks);
        assert_eq!(tap::write(&tap::read(&image).unwrap()), image);
    }
    for file in Tape::open(bytes).iter().flat_map(Tape::files).flatten() {
        let _ = (file.contents(), file.dump());
    }
    let cards = sigma7_fuzz::binary_cards(bytes, 0x18).into_iter();
    let compressed = File {
        name: String::new(),
        is_keyed: false,
        records: cards
            .map(|data| Record {
                key: Vec::new(),
                data,
            })
            .collect(),
    };
    let _ = compressed.contents();
});
