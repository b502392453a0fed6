//! The options and the statuses of `sigma7 asm`.

use crate::common::{Folder, Outcome};

const EXIT: &str = " SYSTEM BPM\nSTART M:TYPE (MESS,TEXT)\n M:EXIT\nTEXT TEXTC 'HI'\n END START\n";

#[test]
fn words_are_shown_from_the_origin() {
    let folder = Folder::with("a.s", "here lw,1 here+1\n res 1\n data 'a'\n");
    let words = |args: &[&str]| folder.run(args).succeeds().stdout;
    assert_eq!(
        words(&["asm", "a.s", "--words"]),
        "00000 32100001\n00002 00000081\n"
    );
    assert_eq!(
        words(&["asm", "a.s", "--words", "--origin", "1A0"]),
        "001A0 321001A1\n001A2 00000081\n"
    );
    assert_eq!(words(&["asm", "a.s"]), "");
    folder
        .run(&["asm", "a.s", "--origin", "20000"])
        .fails(2, "0 to 1FFFF");
}

#[test]
fn a_source_may_come_from_standard_input() {
    let folder = Folder::new();
    let outcome = Outcome::of(
        folder
            .command(&["asm", "-", "--words"])
            .write_stdin(" DATA 7\n"),
    );
    assert_eq!(outcome.succeeds().stdout, "00000 00000007\n");
}

#[test]
fn an_image_runs() {
    let folder = Folder::with("a.s", EXIT);
    folder.run(&["asm", "a.s", "-o", "a.img"]).succeeds();
    let outcome = folder.run(&["run", "a.img"]).succeeds();
    assert!((outcome.stdout + &outcome.stderr).contains("HI"));
}

#[test]
fn a_dcb_may_name_a_type_of_device() {
    let source = " SYSTEM BPM\nS M:WRITE F:P,(BUF,T),(SIZE,2)\n M:EXIT\nT TEXT 'HI'\nF:P M:DCB (DEVICE,LP)\n END S\n";
    assert_eq!(
        Folder::with("a.s", source)
            .run(&["run", "a.s"])
            .succeeds()
            .stdout,
        "HI\n"
    );
}

#[test]
fn errors_leave_a_listing_and_spare_the_old_image() {
    let folder = Folder::with("a.s", " DATA ONE\n DATA TWO\n");
    folder.write("a.img", "old");
    let outcome = folder.run(&["asm", "a.s", "-o", "a.img", "--listing", "a.lst", "--words"]);
    let outcome = outcome.fails(1, "2 errors");
    assert!(outcome.stderr.contains("a.s:1:7") && outcome.stderr.contains("a.s:2:7"));
    assert_eq!(
        (outcome.stdout.as_str(), folder.read("a.img").as_str()),
        ("", "old")
    );
    assert!(folder.read("a.lst").contains("ERROR LINES 2"));
}

#[test]
fn modules_are_linked_and_a_missing_name_is_reported() {
    let folder = Folder::with("a.s", " REF FAR\n DATA FAR\n");
    folder.write("b.s", " DEF FAR\nFAR DATA 5\n");
    let outcome = folder.run(&["asm", "a.s", "b.s", "--words"]).succeeds();
    assert_eq!(outcome.stdout, "00000 00000002\n00002 00000005\n");
    assert!(
        folder
            .run(&["asm", "a.s", "--words"])
            .succeeds()
            .stderr
            .contains("counts as 0")
    );
    folder
        .run(&["asm", "a.s", "-o", "a.img"])
        .fails(1, "a.s imports FAR");
    folder
        .run(&["asm", "b.s", "b.s"])
        .fails(1, "defined in both");
}

#[test]
fn systems_are_sought_beside_the_source_then_in_folders_then_by_the_variable() {
    let folder = Folder::with("src/a.s", " SYSTEM MINE\n DATA N\n");
    let value = || {
        let mut command = folder.command(&["asm", "src/a.s", "--words", "-I", "option"]);
        Outcome::of(command.env("SIGMA7_SYSTEMS", "variable"))
    };
    value().fails(2, "option is not a folder");
    folder.write("option/other.s", "");
    value().fails(1, "cannot find SYSTEM MINE");
    for (n, path) in (1..).zip(["variable/MINE", "option/Mine.asm", "src/mine.s"]) {
        folder.write(path, format!("N EQU {n}\n END\n"));
        assert_eq!(value().succeeds().stdout, format!("00000 0000000{n}\n"));
    }
}

#[test]
fn a_source_may_have_the_name_of_a_built_in_system() {
    Folder::with("bpm.s", EXIT)
        .run(&["asm", "bpm.s"])
        .succeeds();
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with("a.s", " SYSTEM PART\n");
    folder.write("part.s", " DATA 1\n");
    for (option, path) in [("-o", "a.s"), ("--listing", "./a.s"), ("-o", "part.s")] {
        assert_eq!(folder.run(&["asm", "a.s", option, path]).status, 2);
    }
    assert_eq!(
        folder.read("a.s") + &folder.read("part.s"),
        " SYSTEM PART\n DATA 1\n"
    );
    folder
        .run(&["asm", "a.s", "-o", "x", "--listing", "x"])
        .fails(2, "same file");
    folder.run(&["asm", "absent.s"]).fails(2, "absent.s");
}

#[test]
fn a_listing_can_give_times() {
    let lines = [
        ("HERE LW,1 HERE", "1.8"),
        (" LW,1 2", "3.0"),
        (" LW,1 *HERE,2", "3.0"),
        (" BNE HERE", "1.0/2.0"),
        (" B HERE", "1.0"),
        (" SLS,1 -3", "2.7"),
        (" MTW,0 HERE", "2.3"),
        (" MBS,2 0", "4.2+3.4n"),
        (" DATA X'32100100'", ""),
    ];
    let folder = Folder::with("a.s", lines.map(|(line, _)| line).join("\n"));
    let call = ["asm", "a.s", "--listing", "-", "--times"];
    let listing = folder.run(&call).succeeds().stdout;
    for (line, time) in lines {
        assert!(
            listing.contains(&format!(" {time:12} {line}\n")),
            "{line}\n{listing}"
        );
    }
    folder.write(
        "lw.tsv",
        "mnemonic\tdirect\tdirect_index\tindirect\tindirect_index\nLW\t2.25\t3\t3\t3",
    );
    let corrected = folder.run(&[&call[..], &["--timing", "lw.tsv"]].concat());
    assert!(corrected.succeeds().stdout.contains(" 2.25 "));
    folder.run(&["asm", "a.s", "--times"]).fails(2, "--listing");
}
