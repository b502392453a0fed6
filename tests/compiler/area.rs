//! The loader, the program area, and what compiled code takes of storage.

use sigma7_lisp_image::heap::symbol;
use sigma7_machine::Config;

use crate::job::Job;
use crate::{compiled, in_64k};

const IDENTITY: &str = "DEFINE (((ID (LAMBDA (X) X)))) COMPILE ((ID)) ID (A)";

#[test]
fn a_job_that_does_not_compile_never_loads_the_compiler() {
    let mut job = Job::new("DB", "CONS (A B) RECLAIM ()", Config::default());
    assert!(!job.run_to("LOADCOMPILER"));
    assert_eq!(job.heap().variable("LOADED"), 0);
}

#[test]
fn the_compiler_itself_takes_no_storage() {
    let cells_left = |doublet: &str| {
        let deck = format!("UNSPECIAL {doublet} RECLAIM ()");
        Job::run("DB", &deck).heap().variable("CELLSLEFT")
    };
    let unloaded = Job::run("DB", "COPY (NIL) RECLAIM ()");
    assert_eq!(cells_left("(NIL)"), unloaded.heap().variable("CELLSLEFT"));
}

#[test]
fn the_compiler_was_compiled_into_the_image() {
    let part = symbol("ENTRIES")..symbol("COMPILEREND");
    assert!(part.contains(&symbol("LISP:GENERATEFUNCTION")));
    let mut job = Job::new("DB", IDENTITY, Config::default());
    assert!(job.run_to("LISP:GENERATEFUNCTION"));
}

#[test]
fn in_64k_storage_grows_over_the_compiler_unless_the_job_wants_it() {
    let churn = "PROG ((N) (SETQ N 250) AGAIN (COPY OBLIST)
        (COND ((GREATERP (SETQ N (SUB1 N)) 0) (GO AGAIN))))";
    let job = in_64k("DB", &format!("{churn} {IDENTITY}"));
    assert_eq!(job.values(), ["NIL", "(ID)", "(ID)", "A"]);
    assert_eq!(compiled(&job), ["ID"]);

    let unforeseen = format!("{churn} SPECIAL ((X))");
    let job = in_64k("DB", &unforeseen);
    let refusal = "ERROR COMPILER OVERWRITTEN - USE THE OPTION LAP";
    assert_eq!(job.values(), ["NIL", refusal]);
    assert_eq!(job.heap().variable("FRONTIER"), 23552);
    assert_eq!(in_64k("DB,LAP", &unforeseen).values(), ["NIL", "(X)"]);
}

#[test]
fn a_full_area_is_an_error_that_loses_nothing() {
    let deck = format!(
        "DEFINE (((PAD (LAMBDA (N) (PROG (CODE) AGAIN
            (SETQ CODE (CONS (QUOTE (AI A1 0)) CODE))
            (COND ((GREATERP (SETQ N (SUB1 N)) 0) (GO AGAIN)))
            (RETURN (LAP (CONS (QUOTE (PADDED SUBR 1)) CODE) NIL)))))))
         PAD (2000) PAD (1000) PADDED (A) {IDENTITY}
         PROG (() AGAIN (DEFINE (QUOTE ((NEXT (LAMBDA (X) (CONS X X))))))
                        (COMPILE (QUOTE (NEXT))) (GO AGAIN))
         NEXT (B)"
    );
    let full = "ERROR PROGRAM AREA FULL";
    assert_eq!(
        in_64k("DB", &deck).values(),
        [
            "(PAD)", "NIL", full, "A", "(ID)", "(ID)", "A", full, "(B . B)"
        ]
    );
}

#[test]
fn intermediate_numbers_take_no_storage() {
    let full_words = |times: u32| {
        let deck = format!(
            "DEFINE (((SQUARES (LAMBDA (N) (PROG (SUM) (SETQ SUM 0) AGAIN
                (SETQ SUM (REMAINDER (PLUS SUM (TIMES N N)) 1000003))
                (COND ((GREATERP (SETQ N (SUB1 N)) 0) (GO AGAIN)))
                (RETURN SUM))))))
             COMPILE ((SQUARES)) SQUARES ({times})"
        );
        let job = Job::run("DB", &deck);
        let sum = (1..=u64::from(times)).map(|n| n * n).sum::<u64>() % 1_000_003;
        assert_eq!(job.values()[2], sum.to_string());
        assert_eq!(job.heap().variable("COLLECTIONS"), 0);
        job.heap().variable("FULLFRONT")
    };
    assert_eq!(full_words(15_000), full_words(300));
}

#[test]
fn a_backtrace_names_compiled_and_interpreted_functions() {
    let deck = "DEFINE ((
        (OUTER (LAMBDA (X) (LIST (MIDDLE X))))
        (MIDDLE (LAMBDA (X) (INNER X)))
        (INNER (LAMBDA (X) (PLUS (TIMES 1000 1000) (ADD1 X))))))
        COMPILE ((OUTER INNER)) OUTER (A)";
    let lines = Job::run("DB", deck).lines;
    let message = lines.iter().position(|line| line.contains("NON-NUMERIC"));
    assert_eq!(
        lines[message.unwrap() + 1..][..4],
        ["OUTER", "MIDDLE", "INNER", ""]
    );
}
