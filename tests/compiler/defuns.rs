//! The option COMPILE at the prompt of the dialect eval.

use crate::common::{Folder, Outcome, project, sigma7};

const REQUESTS: &str = include_str!("defuns.lisp");
const CLOSURES: &str = include_str!("closures.lisp");

fn repl(options: &[&str], input: &str) -> Outcome {
    Outcome::of(sigma7().arg("repl").args(options).write_stdin(input)).succeeds()
}

/// What the requests print, which must be the same with the option and without, as must the errors.
#[track_caller]
pub fn agreed(requests: &str) -> String {
    let [plain, compiled] = [&[][..], &["--compile"]].map(|options| repl(options, requests));
    assert_eq!(plain.stdout, compiled.stdout, "{requests}");
    assert_eq!(plain.stderr, compiled.stderr, "{requests}");
    plain.stdout
}

/// The seconds of Sigma time that `:time` gives for the call.
fn seconds(options: &[&str], definitions: &str, call: &str) -> f64 {
    let outcome = repl(options, &format!("{definitions}\n:time {call}\n"));
    let text = outcome.stdout + &outcome.stderr;
    let (_, reading) = text.split_once("Sigma time ").expect(&text);
    let (number, unit) = reading.split_once(' ').unwrap();
    number.parse::<f64>().unwrap() / if unit.starts_with("ms") { 1e3 } else { 1.0 }
}

#[test]
fn values_and_errors_are_the_interpreters() {
    assert!(agreed(REQUESTS).contains("\n450015000\n"));
    assert!(agreed(CLOSURES).contains("\n(2000 AFTER)\n"));
}

/// Start-up, reading and compiling are all counted.
#[test]
fn everyday_programs_are_five_times_as_fast() {
    let (folder, mut ratios) = (Folder::new(), Vec::new());
    for entry in std::fs::read_dir(project("tests/compiler/everyday")).unwrap() {
        let path = entry.unwrap().path();
        let run = ["run", path.to_str().unwrap(), "--stats", "stats"];
        let [plain, compiled] = [&[][..], &["--compile"]].map(|options| {
            let outcome = folder.run(&[&run, options].concat()).succeeds();
            assert_eq!(outcome.stderr, "");
            let stats: serde_json::Value = serde_json::from_str(&folder.read("stats")).unwrap();
            (
                outcome.stdout,
                stats["sigma_microseconds"].as_f64().unwrap(),
            )
        });
        assert_eq!(plain.0, compiled.0, "{path:?}");
        ratios.push((plain.1 / compiled.1, path));
    }
    assert!(ratios.len() > 10);
    ratios.retain(|&(ratio, _)| ratio < 5.0);
    assert_eq!(ratios, []);
}

#[test]
fn a_collection_at_every_allocation_loses_nothing() {
    let input = "(defvar *d* 1)
        (defun tag (x l) (if l (cons (list x *d* (car l)) (tag (+ x 1000) (cdr l)))))
        (let ((*d* 70000)) (tag 1000 '(a b)))
        (defun all (f &rest l) (let ((*d* (* 2 (car l)))) `(,@(mapcar f l) ,(lambda () l) ,*d*)))
        (all (lambda (x) (* x *d*)) 1.5 1000)
        (all '(lambda (x) (cons x l)) 500)";
    let outcome = repl(&["--compile", "--gc-stress"], input);
    assert_eq!(
        outcome.stdout,
        "*D*\nTAG\n((1000 70000 A) (2000 70000 B))\nALL\n\
         (4.5 3000.0 (LAMBDA NIL L) 3.0)\n((500 500) (LAMBDA NIL L) 1000)\n"
    );
}

#[test]
fn a_defun_is_five_times_as_fast_with_the_compiling_included() {
    let definitions = "
        (defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
        (defun sum (n total) (if (= n 0) total (sum (- n 1) (+ total n))))
        (defun squares (n) (let (l) (dotimes (i n l) (push (mod (* i i) 7) l))))
        (defun join (a b) (cond ((null a) b) (t (cons (car a) (join (cdr a) b)))))
        (defun turn (l) (if l (join (turn (cdr l)) (list (car l)))))";
    let turn = format!("(turn '({}))", "a ".repeat(50));
    for call in ["(fib 14)", "(sum 2000 0)", "(squares 3000)", &turn] {
        let ratio = seconds(&[], definitions, call) / seconds(&["--compile"], definitions, call);
        assert!(ratio >= 5.0, "{call}: {ratio}");
    }
}

#[test]
fn closures_that_are_typed_do_not_fill_the_area_for_good() {
    let mut definitions = String::from("(defun call (f) (funcall f 1))\n");
    definitions += &"(call (lambda (x) (+ x 1 2 3 4 5 6 1 2 3 4 5 6)))\n".repeat(300);
    definitions += "(defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
    let [plain, compiled] =
        [&[][..], &["--compile"]].map(|options| seconds(options, &definitions, "(fib 14)"));
    assert!(plain > 5.0 * compiled);
}

#[test]
fn in_64k_the_option_changes_nothing() {
    let [plain, compiled] = [&["--memory=64K"][..], &["--memory=64K", "--compile"]]
        .map(|options| seconds(options, "(defun next (n) (+ n 1))", "(next 1)"));
    assert_eq!(plain, compiled);
}
