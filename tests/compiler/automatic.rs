//! What the option COMPILE compiles, and what it leaves.

use crate::common::{Outcome, project, sigma7};
use crate::job::Job;
use crate::{compiled, in_64k, listing};

const FIB: &str = "DEFINE (((FIB (LAMBDA (N) (COND ((LESSP N 2) N)
    (T (PLUS (FIB (SUB1 N)) (FIB (DIFFERENCE N 2)))))))))";

/// Checks that the option changes nothing in the listing, and gives what is compiled at the end.
#[track_caller]
fn compiled_by_option(deck: &str) -> Vec<String> {
    let job = Job::run("DB,COMPILE", deck);
    assert_eq!(listing(&job), listing(&Job::run("DB", deck)));
    compiled(&job)
}

#[track_caller]
fn regress(folder: &str, options: &[&str]) {
    let mut command = sigma7();
    command.args(["regress", "--compile"]).args(options);
    Outcome::of(command.arg(project(folder))).succeeds();
}

#[test]
fn the_corpus_gives_the_same_results() {
    regress("tests/lisp", &[]);
    regress("tests/lisp/small", &["--memory", "64K"]);
}

#[test]
fn also_while_collecting_at_every_allocation() {
    regress("tests/lisp/small", &["--gc-stress"]);
}

#[test]
fn closed_functions_are_compiled_when_first_called() {
    let deck = "DEFINE ((
        (OUTER (LAMBDA (SEEN) (MAPCAR (QUOTE (1 2)) (FUNCTION INNER))))
        (INNER (LAMBDA (X) (SETQ SEEN (CONS X SEEN))))
        (UNUSED (LAMBDA () NIL))))
        OUTER (NIL) GET (OUTER EXPR) GET (OUTER SUBR)";
    assert_eq!(compiled_by_option(deck), ["INNER", "OUTER"]);
}

#[test]
fn an_open_function_and_its_callers_are_left_but_not_its_callees() {
    let deck = "DEFINE ((
        (CALLER (LAMBDA (X) (OPEN X)))
        (OPEN (LAMBDA (X) (LEAF (EVAL X NIL))))
        (LEAF (LAMBDA (X) (CONS X X)))))
        CALLER (1)";
    assert_eq!(compiled_by_option(deck), ["LEAF"]);
}

#[test]
fn a_function_is_compiled_once_its_callee_is_defined() {
    let deck = "DEFINE (((FIRST (LAMBDA () (LATER))))) FIRST ()
        DEFINE (((LATER (LAMBDA () 1)))) FIRST ()";
    assert_eq!(compiled_by_option(deck), ["FIRST", "LATER"]);
}

#[test]
fn discarded_code_gives_its_room_back() {
    let deck = format!("{FIB} FIB (5)\n").repeat(250);
    assert_eq!(compiled_by_option(&deck), ["FIB"]);
}

#[test]
fn what_does_not_fit_is_interpreted() {
    let calls = "(SETQ N (PLUS N N (MINUS N) 1))\n".repeat(100);
    let deck = format!("DEFINE (((BIG (LAMBDA (N) (PROG () {calls} (RETURN N)))))) BIG (0)");
    assert_eq!(compiled_by_option(&deck), ["BIG"]);
    let job = in_64k("COMPILE", &deck);
    assert_eq!(job.values()[1], "100");
    assert_eq!(compiled(&job), [""; 0]);
}

#[test]
fn a_program_that_keeps_changing_properties_is_not_slowed_much() {
    let deck = format!(
        "{FIB} DEFINE (((CHURN (LAMBDA (N) (PROG () AGAIN
            (RPLACD (QUOTE N) (CDR (QUOTE N))) (FIB 1)
            (COND ((GREATERP (SETQ N (SUB1 N)) 0) (GO AGAIN))))))))
         CHURN (3000)"
    );
    let [plain, compiling] = ["DB", "COMPILE"].map(|option| Job::run(option, &deck).instructions());
    assert!(compiling < 2 * plain, "{compiling} against {plain}");
}

#[test]
fn the_object_list_and_gensym_do_not_show_the_compiler() {
    let deck = format!("{FIB} FIB (5) GENSYM () RESERVED ()");
    assert_eq!(compiled_by_option(&deck), ["FIB"]);
}
