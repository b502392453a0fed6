//! LOAD with libraries and a program's objects, and the members of a tape's libraries.

use sigma7_media::record::encode;

use crate::common::Folder;
use crate::tapes::{File, consecutive, core_library, last_card, object, program, record};
use crate::{run_deck, system, words};

const BRANCH: u32 = 0x6800_0000;
const RETURN: u32 = 0xE800_000F;

/// LI,5 with this character.
fn load_character(character: &str) -> u32 {
    0x2250_0000 | u32::from(encode(character)[0])
}

/// A deck that calls each name, and prints the character that it leaves in R5.
fn calling(names: &[&str], load: &str) -> String {
    let calls = names.iter().map(|name| {
        format!(" REF {name}\n BAL,15 {name}\n STB,5 LINE\n M:WRITE M:LO,(BUF,LINE),(SIZE,1)\n")
    });
    let calls: String = calls.collect();
    format!(
        "!SYMBOL GO\n SYSTEM SIG7\n SYSTEM BPM\n REF M:LO\nLINE RES 1\nSTART RES 0\n{calls} M:EXIT\n END START\n!LOAD {load}\n!RUN\n"
    )
}

fn library() -> File {
    let members = [
        object("INNER", &[load_character("I"), RETURN], None, 0),
        object("OUTER", &[BRANCH], Some("INNER"), 0),
        object("UNUSED", &[BRANCH], Some("NOWHERE"), 0),
    ];
    consecutive(":BLIB", members)
}

#[test]
fn a_library_is_searched_until_nothing_more_is_needed() {
    let folder = system(&[library()]);
    assert_eq!(words(run_deck(&folder, &calling(&["OUTER"], "(GO)"))), "I");
    run_deck(&folder, &calling(&["OUTER"], "(GO),(NOSYSLIB)")).fails(1, "imports OUTER");
    run_deck(&folder, &calling(&["UNUSED"], "(GO)")).fails(1, ":BLIB imports NOWHERE");
}

#[test]
fn a_core_library_is_loaded_beside_the_program_that_needs_it() {
    let [names, code] = core_library(
        ":P1",
        " DEF 9INITIAL,INNER\n9INITIAL LI,5 'P'\n B *15\nINNER LI,5 'C'\n B *15",
    );
    let folder = system(&[names.clone(), code, library()]);
    let outcome = run_deck(&folder, &calling(&["9INITIAL", "OUTER"], "(GO),(MAP)"));
    let listing = words(outcome);
    // The program lies above the library's four words of data.
    assert!(
        listing.contains("DEF 1C200 9INITIAL") && listing.contains("START 0A005"),
        "{listing}"
    );
    assert!(listing.ends_with(" P C"), "{listing}");
    assert_eq!(
        words(run_deck(&folder, &calling(&["OUTER"], "(GO),(P1)"))),
        "C"
    );
    folder
        .run(&[
            "run",
            "deck.job",
            "--system",
            "system.tap",
            "--memory",
            "64K",
        ])
        .fails(1, "memory has 65536");
    run_deck(&system(&[names]), &calling(&["9INITIAL"], "(GO)")).fails(1, "the core library :P11");
}

/// A compiler that writes one module to the GO file.
fn compiler(name: &str, module: &[u8]) -> File {
    let data: String = module
        .iter()
        .map(|byte| format!(" DATA,1 {byte}\n"))
        .collect();
    let write = format!(
        " M:WRITE M:GO,(BUF,CARD),(SIZE,{}),(WAIT)\n M:EXIT\nCARD RES 0\n{data}",
        module.len()
    );
    program(name, &write)
}

#[test]
fn each_step_adds_to_the_go_file_and_load_empties_it() {
    let module = |name, severity| object(name, &[load_character(name), RETURN], None, severity);
    let folder = system(&[
        compiler("X", &module("X", 0)),
        compiler("Y", &module("Y", 4)),
        compiler("BAD", &module("X", 7)),
    ]);
    let both = format!("!X\n!Y\n{}", calling(&["Y", "X"], "(GO)"));
    assert_eq!(words(run_deck(&folder, &both.repeat(2))), "Y X Y X");
    run_deck(&folder, &format!("!BAD\n{}", calling(&["X"], "(GO)")))
        .fails(1, "errors of severity 7");
    assert_eq!(
        words(run_deck(
            &folder,
            &format!("!BAD\n{}", calling(&["X"], "(GO),(SL,7)"))
        )),
        "X"
    );

    run_deck(&folder, "!ASSIGN M:GO,(FILE,:BLIB)\n!X\n!Y\n").succeeds();
    assert_eq!(
        words(run_deck(&folder, &calling(&["Y"], "(GO),(UNSAT,(MINE))"))),
        "Y"
    );
    assert_eq!(
        words(run_deck(&folder, &calling(&["X"], "(GO),(EF,(:BLIB))"))),
        "X"
    );
}

#[test]
fn a_job_that_only_compiles_fails_if_its_module_admits_to_errors() {
    let module = |severity| object("X", &[RETURN], None, severity);
    let folder = system(&[compiler("WARN", &module(4)), compiler("BAD", &module(7))]);
    run_deck(&folder, "!WARN\n").succeeds();
    for deck in ["!BAD\n", "!BAD\n!FIN\n", "!BAD\n!JOB\n!WARN\n"] {
        let outcome = run_deck(&folder, deck).fails(1, "deck.job:1: the job has compiled");
        assert_eq!(outcome.stderr.matches("severity 7").count(), 1, "{deck}");
    }
}

#[test]
fn the_tapes_are_mounted_once_for_all_jobs_and_not_for_a_prompt() {
    let folder = system(&[compiler("X", &object("X", &[RETURN], None, 0))]);
    let tape = std::fs::read(folder.path("system.tap")).unwrap();
    folder.write("cut.tap", &tape[..tape.len() - 10]);
    folder.write("deck.job", "!X\n");
    folder.write("forms.lisp", "(print 'a)");
    let warnings = |files: &[&str]| {
        let outcome = folder.run(&[&["run", "--system", "cut.tap"], files].concat());
        outcome
            .succeeds()
            .stderr
            .matches("cut.tap: warning")
            .count()
    };
    assert_eq!(warnings(&["deck.job", "forms.lisp", "deck.job"]), 1);
    assert_eq!(warnings(&["forms.lisp"]), 0);
}

/// The line ` END` as compressed source.
fn compressed() -> Vec<u8> {
    let items: [u64; 8] = [7, 22, 31, 21, 2, 3, 0, 0];
    last_card(
        0x18,
        &items
            .iter()
            .fold(0, |bits, item| bits << 6 | item)
            .to_be_bytes()[2..],
    )
}

fn user_library() -> File {
    let members = [
        ("NOTES", vec![encode("FIRST"), encode("SECOND")]),
        ("PACKED-", vec![compressed()]),
    ];
    let records = members.into_iter().flat_map(|(name, records)| {
        (0_u32..).zip(records).map(move |(number, data)| {
            record(
                &[
                    encode(&format!("{name:11}")),
                    vec![3, 7, 0, 1],
                    number.to_be_bytes().into(),
                ]
                .concat(),
                data,
            )
        })
    });
    File {
        name: "MYLIB".to_owned(),
        is_keyed: true,
        records: records.collect(),
    }
}

#[test]
fn a_librarys_members_are_listed_and_extracted() {
    let folder = system(&[user_library()]);
    assert!(
        words(folder.run(&["tape", "list", "system.tap"])).ends_with(
            "MYLIB keyed 3 21 a library of 2 members MYLIB/NOTES consecutive 2 11 text \
         MYLIB/PACKED- consecutive 1 10 compressed source, 1 lines"
        )
    );
    folder
        .run(&[
            "tape",
            "extract",
            "system.tap",
            "packed-",
            "MYLIB/NOTES",
            "MYLIB",
        ])
        .succeeds();
    let extracted = ["PACKED-", "NOTES", "MYLIB"].map(|name| folder.read(name));
    assert_eq!(
        extracted,
        [" END\n", "FIRST\nSECOND\n", "FIRST\nSECOND\n END\n"]
    );
    folder
        .run(&["tape", "extract", "system.tap", "MYLIB/OTHER"])
        .fails(2, "no file is called");
}

#[test]
fn a_member_can_be_assigned() {
    let body = " M:READ F:1,(BUF,BUFFER),(SIZE,80),(WAIT)\n LI,1 F:1\n BAL,15 ECHO\n M:EXIT";
    let folder = system(&[user_library(), program("SHOW", body)]);
    let assignments = [
        "(LABEL,MYLIB/NOTES),(SN,SYSTEM)",
        "(LABEL,PACKED-),(SN,SYSTEM)",
        "(FILE,MYLIB/PACKED-,:SYS)",
    ];
    let deck = assignments.map(|assignment| format!("!ASSIGN F:1,{assignment}\n!SHOW\n"));
    assert_eq!(words(run_deck(&folder, &deck.concat())), "FIRST END END");
}

#[test]
fn compressed_source_is_taken_as_a_host_file() {
    let mut first = last_card(0x38, &[0b1100_1100, 0b0010_0000]);
    let mut second = compressed();
    (second[1], second[2]) = (1, second[2].wrapping_add(1));
    for length in [None, Some(108), Some(120)] {
        length.iter().for_each(|&length| {
            [&mut first, &mut second]
                .into_iter()
                .for_each(|card| card.resize(length, 0))
        });
        let mut cards = [&first[..], &second].concat();
        let folder = Folder::with("source", &cards);
        assert!(words(folder.run(&["asm", "source", "--listing", "-"])).contains("1 * 2 END"));
        cards[first.len() + 5] ^= 1;
        folder.write("source", cards);
        folder
            .run(&["asm", "source"])
            .fails(2, "the compressed source is damaged");
    }
}
