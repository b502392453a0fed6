//! Files in each version of our own formats. Those in `stored/` are never made anew: every later
//! release must open them as they are.

use std::io::Read;

use flate2::read::GzDecoder;

use crate::common::Folder;

#[test]
fn an_image_of_version_1_runs() {
    let folder = Folder::with("hello", include_bytes!("stored/version-1.image"));
    let outcome = folder.run(&["run", "hello"]).succeeds();
    assert_eq!(outcome.stdout.trim(), "HELLO FROM THE SIGMA 7");
}

#[test]
fn a_keyed_file_of_version_1_is_read_by_key() {
    let folder = Folder::with("K", include_bytes!("stored/version-1.keyed"));
    let program = " SYSTEM SIG7\n SYSTEM BPM\n REF M:LO
START M:READ F:1,(BUF,BUFFER),(SIZE,3),(KEY,KEY)\n M:WRITE M:LO,(BUF,BUFFER),(SIZE,3)\n M:EXIT
KEY TEXTC 'B'\nBUFFER RES 1\nF:1 DSECT 1\nF:1 M:DCB (FILE,'K'),(IN)\n END START\n";
    folder.write("read.s", program);
    let outcome = folder.run(&["run", "read.s", "--folder", "."]).succeeds();
    assert_eq!(outcome.stdout.trim(), "TWO");
}

/// It stands at the first CONS of `DOWN (3)`, in a LISP that is laid out otherwise than today's.
#[test]
fn a_snapshot_of_version_1_goes_on_with_its_own_lisp() {
    let mut snapshot = Vec::new();
    let mut packed = GzDecoder::new(&include_bytes!("stored/version-1.snapshot.gz")[..]);
    packed.read_to_end(&mut snapshot).unwrap();
    let folder = Folder::with("old", snapshot);
    folder.write("again", "save new\n");
    folder.run(&["debug", "old", "-x", "again"]).succeeds();

    let script = "backtrace\nbreak CONS\ncontinue\ndelete\nuntil *PRINT\nlist\ncontinue\n";
    folder.write("look", script);
    for snapshot in ["old", "new"] {
        let shown = folder
            .run(&["debug", snapshot, "-x", "look"])
            .succeeds()
            .stdout;
        for expected in [
            "DOWN with N = 1",
            "CONS[2; (1)]",
            "0EC3E <PRINT>",
            "print.s:",
            "( 3  2  1)",
        ] {
            assert!(shown.contains(expected), "no `{expected}` in:\n{shown}");
        }
    }
}
