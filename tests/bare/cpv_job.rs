//! Our programs as object modules, in jobs for the real CP-V.

use std::fs;

use sigma7_isa::card::{self, BINARY_BYTES};
use sigma7_isa::ebcdic;
use sigma7_session::regress::listing::significant;

use crate::common::{Folder, Outcome, project};
use crate::cpv::system;

const ORIGINALS: [&str; 6] = [
    "arithmetic",
    "elementary",
    "interpreter",
    "lists",
    "printing",
    "properties",
];
const HELLO: &str = " SYSTEM SIG7\n SYSTEM BPM\n REF M:LO\nSTART M:WRITE M:LO,(BUF,HI),(SIZE,5)
 M:EXIT\nHI TEXT 'HELLO'\n END START\n";

fn original(name: &str, extension: &str) -> String {
    fs::read_to_string(project(&format!("tests/lisp/small/{name}.{extension}"))).unwrap()
}

/// Asserts that the runs of LISP on the paper are the originals', line for line.
#[track_caller]
fn assert_lists_the_originals(paper: &str) {
    let runs: Vec<_> = paper.split("* LISP 1.5  VERSION").skip(1).collect();
    assert_eq!(runs.len(), ORIGINALS.len(), "{paper}");
    for (name, run) in ORIGINALS.iter().zip(runs) {
        let (expected, mut printed) = (significant(&original(name, "listing")), significant(run));
        printed.truncate(expected.len());
        assert_eq!(printed, expected, "{name}");
    }
}

/// The text cards of the deck that is punched for a program, with one line for each object module.
fn punched(name: &str, program: &str, options: &[&str]) -> Vec<String> {
    let folder = Folder::with(name, program);
    let punch = [&["punch", "--cpv", name, "-o", "deck"], options].concat();
    folder.run(&punch).succeeds();
    let deck = fs::read(folder.path("deck")).unwrap();
    let line = |image: &[u8; BINARY_BYTES]| match image[0] {
        0x3C => None,
        0x1C => Some("module".to_owned()),
        _ => {
            let codes = card::columns(image).map(|column| card::code(column).unwrap());
            let text = String::from_iter(codes.map(ebcdic::to_text));
            (!text.starts_with("!LIMIT (CORE,64)")).then(|| text.trim_end().to_owned())
        }
    };
    deck.as_chunks().0.iter().filter_map(line).collect()
}

/// What CP-V prints for the file that an option gives it.
fn batch(folder: &Folder, option: &str, file: &str) -> String {
    batch_with_status(0, folder, option, file)
}

fn batch_with_status(status: i32, folder: &Folder, option: &str, file: &str) -> String {
    let mut command = folder.command(&["cpv", option, file, "--printer", "paper"]);
    Outcome::of(command.write_stdin("")).fails(status, "CP-V has shut down");
    folder.read("paper")
}

#[test]
fn the_first_job_that_calls_lisp_loads_it() {
    let deck =
        "!JOB 1,A\n!MESSAGE HI\n!JOB 2,B\n!LISP DB\nREAD ()\n!DATA\nX\n!FIN\n!JOB\nCAR ((A))";
    let cards = punched("a.job", deck, &["--compile", "--account", "games,me"]);
    let (job, run) = ("!JOB GAMES,ME", "!RUN (LMN,LISP7)|!DATA| LISP7 COMPILE");
    let expected = format!(
        "{job}|!MESSAGE HI|{job}|!LOAD (BI),(ABS),(LMN,LISP7),(PERM)|module|module|!EOD|\
         {run},DB|READ ()|STOP|X|{job}|{run}|CAR ((A))|!FIN"
    );
    assert_eq!(cards.join("|"), expected);
}

#[test]
fn an_assembly_program_is_loaded_and_run() {
    let expected = "!JOB :SYS,LBE|!LOAD (BI),(ABS)|module|!EOD|!RUN|!DATA|!FIN";
    assert_eq!(punched("a.s", HELLO, &[]).join("|"), expected);
}

#[test]
fn what_cpv_cannot_take_is_refused() {
    for (name, program, reason) in [
        ("a.lisp", "(defun f (x) x)\n(f 1)", "today's notation"),
        ("a.lisp", "CAR ((A\n!B))", "a.lisp:2:1: CP-V would take"),
        ("a.s", " DATA 0\n END", "no start address"),
        (
            "a.s",
            " ASECT\n ORG X'5000'\nA DATA 0\n END A",
            "from X'A200'",
        ),
        ("a.s", " NONSENSE", "no deck is punched"),
    ] {
        let folder = Folder::with(name, program);
        let outcome = folder.run(&["punch", "--cpv", name, "-o", "deck"]);
        outcome.fails(1, reason);
        assert!(!folder.path("deck").exists());
    }
    let account = ["punch", "--cpv", "a", "-o", "b", "--account", "A,B. C"];
    Folder::new().run(&account).fails(2, "expected an account");
}

#[test]
fn our_monitor_loads_the_object_decks_too() {
    let folder = Folder::with("hello.s", HELLO);
    folder
        .run(&["asm", "hello.s", "--object", "HELLO"])
        .succeeds();
    folder.write("LISP7", sigma7_lisp_image::cpv_object());
    let runs = ORIGINALS.map(|name| format!("!LISP7\n{}", original(name, "lisp")));
    let loads = "!JOB\n!LOAD (EF,(HELLO))\n!RUN\n!LOAD (EF,(LISP7)),(LMN,LISP7),(PERM)\n";
    folder.write("a.job", format!("{loads}{}", runs.concat()));
    let paper = folder.run(&["run", "a.job", "--folder", "."]).succeeds();
    assert!(paper.stdout.contains("\nHELLO\n"), "{}", paper.stdout);
    assert_lists_the_originals(&paper.stdout);
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn lisp_prints_the_same_under_cpv() {
    let folder = system();
    let jobs = ORIGINALS.map(|name| format!("!JOB\n{}", original(name, "lisp")));
    folder.write("originals.job", jobs.concat());
    assert_lists_the_originals(&batch(&folder, "--program", "originals.job"));

    folder.write(
        "more.job",
        "!JOB\n!ASSIGN F:1,(FILE,ONE),(OUTIN)\n!ASSIGN F:2,(FILE,ABSENT),(IN)\n!LISP DB
DEFINE (((SUM (LAMBDA (N) (COND ((ZEROP N) 0) (T (PLUS N (SUM (SUB1 N)))))))))
COMPILE ((SUM)) SUM (1000) MREAD (2) MPRINT ((A . B) 1) REWIND (1)
(LAMBDA () (CDR (LIST 1 (MREAD 1)))) () QUOTIENT (1.0 0.0)\n",
    );
    let paper = batch_with_status(1, &folder, "--program", "more.job");
    let printed = significant(&paper);
    let expected = [
        " 500500",
        " INVALID UNIT NUMBER",
        "((A . B))",
        " ARITHMETIC OVERFLOW",
    ];
    for start in expected {
        let is_printed = printed.iter().any(|line| line.starts_with(start));
        assert!(is_printed, "no `{start}` in:\n{paper}");
    }
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn lisp_runs_in_an_ordinary_account() {
    let folder = system();
    let create = ":SYS,LBE\nSUPER\nC GAMES,ME\nB$PRIV=C0\n\nEND\n";
    Outcome::of(folder.command(&["cpv"]).write_stdin(create)).fails(0, "has shut down");
    folder.write("a.lisp", "CONS (A B)");
    let punch = [
        "punch",
        "--cpv",
        "a.lisp",
        "-o",
        "deck",
        "--account",
        "GAMES,ME",
    ];
    folder.run(&punch).succeeds();
    let paper = batch(&folder, "--cards", "deck");
    assert!(paper.contains("(A . B)"), "{paper}");
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn cpv_relocates_and_answers_calls_as_we_do() {
    let folder = system();
    let program = [
        include_str!("../monitor/prelude.s"),
        include_str!("../monitor/like-cpv.s"),
        " END START\n",
    ];
    folder.write("like-cpv.s", program.concat());
    let paper = batch(&folder, "--program", "like-cpv.s");
    let expected: Vec<_> = include_str!("../monitor/like-cpv.words")
        .split_whitespace()
        .collect();
    let (_, run) = paper.split_once("RUN\n").expect(&paper);
    let printed: Vec<_> = run.split_whitespace().take(expected.len()).collect();
    assert_eq!(printed, expected);
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn a_careless_deck_runs_and_its_troubles_are_told() {
    let folder = system();
    folder.write("a.txt", "CAR ((A))");
    folder
        .run(&["cpv", "--cards", "a.txt"])
        .fails(2, "a.txt: the first card is not a !JOB");
    let jobs = "!JOB NO,ONE\n!FIN\n\n!JOB :SYS,LBE\n!LIMIT (TIME,9999)\n!job :sys,lbe\n!show\n";
    folder.write("a.txt", jobs);
    Outcome::of(folder.command(&["cpv", "--cards", "a.txt"]).write_stdin(""))
        .fails(1, "OFF ABORTED")
        .fails(1, "NEEDS PARTITION CHANGE")
        .fails(1, "the printout is in");
    assert!(
        folder
            .read("printer.txt")
            .contains("MAXIMUM SERVICE LIMITS")
    );
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn a_job_may_sleep_without_being_shut_down() {
    let folder = system();
    folder.write("a.s", HELLO.replace("START M:", "START M:WAIT 20\n M:"));
    assert!(batch(&folder, "--program", "a.s").contains("HELLO"));
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn a_job_gets_its_tape_before_the_system_shuts_down() {
    let folder = system();
    let job = "!JOB :SYS,LBE\n!LIMIT (9T,1)\n!PCL\nCOPY BPM TO LT#MINE/KEPT\nEND\n";
    folder.write("a.txt", job);
    let cpv = [
        "cpv",
        "--cards",
        "a.txt",
        "--tape",
        "a.tap",
        "--write-ring",
        "0",
    ];
    Outcome::of(folder.command(&cpv).write_stdin("")).fails(0, "has shut down");
    let files = folder.run(&["tape", "list", "a.tap"]).succeeds().stdout;
    assert!(files.contains("KEPT"), "{files}");
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn a_job_that_fails_fails_its_own_run_and_not_the_next() {
    let folder = system();
    folder.write("hello.s", HELLO);
    folder.write("abort.s", HELLO.replace("M:EXIT", "M:XXX"));
    folder.write("error.s", HELLO.replace("M:EXIT", "M:ERR"));
    folder.write("error.lisp", "UNDEFINED (1)");
    for (program, reason) in [
        ("abort.s", "OFF ABORTED"),
        ("error.s", "JOB ERRORED"),
        ("error.lisp", "JOB ERRORED"),
    ] {
        let outcome = folder.run(&["cpv", "--program", program]);
        outcome.fails(1, reason).fails(1, "a batch job has failed");
    }
    folder.run(&["cpv", "--program", "hello.s"]).succeeds();
}

/// The differences that the manual lists.
#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn cpv_is_stricter_with_cards_and_leaves_no_completion_type() {
    let folder = system();
    let read = " M:READ M:SI,(BUF,BUFFER),(SIZE,4),(ABN,CODE),(ERR,CODE)\n".repeat(3);
    let body = format!(
        " M:WRITE F:A,(BUF,TWO),(SIZE,3),(WAIT)\n LW,2 F:A+2\n AND,2 =X'FE0000'\n SHOW,2\n{read} M:EXIT
F:A DSECT 1\nF:A M:DCB (FILE,'A'),(OUTIN)\n USECT START\n END START\n"
    );
    folder.write(
        "a.s",
        include_str!("../monitor/prelude.s").to_owned() + &body,
    );
    folder.write("card", "FITS\n");
    let ours = folder.run(&["run", "a.s", "--data", "card"]).succeeds();
    assert_eq!(ours.stdout, "00020000\n06000000\n54000000\n");

    let punch = ["punch", "--cpv", "a.s", "--data", "card", "-o", "deck"];
    folder.run(&punch).succeeds();
    let paper = batch_with_status(1, &folder, "--cards", "deck");
    let (_, run) = paper.split_once("RUN\n").expect(&paper);
    let theirs: Vec<_> = run.split_whitespace().take(5).collect();
    assert_eq!(theirs, ["00000000", "07000000", "06000000", "5400", "YOU"]);
}
