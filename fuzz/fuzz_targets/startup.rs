//! SIMH's start-up files, a Telnet client's bytes, and what CP-V types to its operator.
#![no_main]

use sigma7_machine::{Config, Machine};
use sigma7_session::boot::startup::read_startup;
use sigma7_session::boot::{CpvOperator, Telnet};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut telnet, mut sent) = (Telnet::default(), Vec::new());
    for &byte in bytes {
        telnet.receive(byte, &mut sent);
    }
    assert!(sent.len() <= bytes.len());

    let text = String::from_utf8_lossy(bytes);
    let mut machine: Machine = match read_startup(&text) {
        Ok(startup) => {
            let mut units = startup.attachments.iter().map(|file| file.unit);
            assert!(units.all(|unit| startup.address(unit).is_some()));
            startup.machine(Config::default())
        }
        Err(error) => return assert!(error.line >= 1 && !error.to_string().contains('\x1B')),
    };
    let mut operator = CpvOperator::unaided("1978-12-24".parse().unwrap());
    operator.read(&text.replace(';', ""), &machine);
    operator.read_printout(&text);
    let _ = operator.attend(&mut machine, true);
});
