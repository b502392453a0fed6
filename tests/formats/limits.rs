//! The limits of docs/limits.md: past each, the refusal is clear, and needs less than 1 GiB.

use std::fs::File;

use sigma7::input::{MAX_BINARY_BYTES, MAX_LINES, MAX_TEXT_BYTES};

use sigma7_machine::io::tap::Block;
use sigma7_monitor::labelled::MAX_RECORDS;

use crate::common::{Folder, Outcome};
use crate::tapes;

fn capped(folder: &Folder, args: &[&str]) -> Outcome {
    Outcome::of(&mut folder.limited("ulimit -v 1048576", args))
}

#[test]
fn a_file_that_is_too_large_is_refused() {
    let folder = Folder::new();
    let cases: [(u64, &[&str]); 4] = [
        (MAX_TEXT_BYTES, &["run", "large"]),
        (MAX_TEXT_BYTES, &["asm", "large"]),
        (MAX_BINARY_BYTES, &["disasm", "large"]),
        (MAX_BINARY_BYTES, &["tape", "list", "large"]),
    ];
    for (limit, args) in cases {
        File::create(folder.path("large"))
            .unwrap()
            .set_len(limit + 1)
            .unwrap();
        capped(&folder, args).fails(
            2,
            &format!("large: is larger than the limit of {} MiB", limit >> 20),
        );
    }
}

#[cfg(unix)]
#[test]
fn a_stream_without_end_is_refused() {
    for args in [&["run", "/dev/zero"][..], &["boot", "--tape", "/dev/zero"]] {
        capped(&Folder::new(), args).fails(2, "larger than the limit");
    }
}

#[test]
fn too_many_lines_are_refused() {
    let folder = Folder::with("deck", "\n".repeat(MAX_LINES + 1));
    capped(&folder, &["run", "deck"]).fails(2, "more than the limit of 1000000 lines");
}

#[test]
fn a_tape_file_of_too_many_records_is_refused() {
    let empty_record = [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0];
    let block = Block::Record([&[0, 0, 1, 0], &empty_record.repeat(256)[..]].concat());
    let mut blocks = tapes::file("HUGE", &[]);
    blocks.splice(2..2, vec![block; MAX_RECORDS / 256 + 1]);
    let folder = Folder::with("t.tap", tapes::tape(&[blocks]));
    capped(&folder, &["tape", "list", "t.tap"]).fails(2, "the limit of 1000000 records");
}

#[test]
fn a_runaway_assembly_is_stopped_by_a_limit() {
    let cases = [
        (format!(" DATA {}1", "(".repeat(100_000)), "64"),
        (format!("{} DATA 1", "A".repeat(64)), "63"),
        ("P CNAME\n PROC\n P\n PEND\n P".to_owned(), "200"),
        (" DO 1000000000\n DATA 1\n FIN".to_owned(), "524288"),
        ("L SET 1\n DO 99\nL SET L,L\n FIN".to_owned(), "65536"),
        (
            " DO 500000\n TEXT 'MORE THAN MEMORY CAN HOLD'\n FIN".to_owned(),
            "memory",
        ),
    ];
    for (source, limit) in cases {
        capped(&Folder::with("a.s", source + "\n END\n"), &["asm", "a.s"]).fails(1, limit);
    }
}

#[test]
fn a_lisp_program_that_is_too_large_is_refused() {
    let cases = [
        (format!("CAR {}", "(".repeat(100_000)), "STACK OVERFLOW"),
        (
            format!("CAR (({}))", "A ".repeat(100_000)),
            "INSUFFICIENT MEMORY",
        ),
        (
            format!("CAR (({}))", "A".repeat(100_000)),
            "BUFFER OVERFLOW",
        ),
        (
            ")".repeat(100_000),
            "deck:1:1: FIRST OBJECT ON INPUT LIST ILLEGAL",
        ),
    ];
    for (deck, reason) in cases {
        let outcome = capped(&Folder::with("deck", deck), &["run", "deck"]).fails(1, reason);
        assert!(outcome.stderr.lines().count() < 200);
    }
}
