//! An error names its culprit, and costs only the expression that it is in.

use crate::repl;

/// Each input must give just this message, and leave a definition from before it working.
#[track_caller]
fn check(dialect: &str, [definition, call, values]: [&str; 3], cases: &[(&str, &str)]) {
    for memory in ["64K", "128K"] {
        let lines = cases.iter().map(|(input, _)| format!("{input}\n"));
        let input = format!("{definition}\n{}{call}\n", lines.collect::<String>());
        let outcome = repl(&["--dialect", dialect, "--memory", memory], input);
        assert_eq!(outcome.stdout, values, "{}", outcome.stderr);
        assert_eq!(outcome.stderr.lines().count(), cases.len());
        for ((line, (input, message)), number) in outcome.stderr.lines().zip(cases).zip(2..) {
            let (place, found) = line.split_once(": error: ").expect("a place");
            assert_eq!(found, *message, "{input}");
            assert_eq!(place.split(':').nth(1), Some(&*number.to_string()));
        }
    }
}

#[test]
fn in_eval() {
    let too_long = format!("'({} b)", "a".repeat(121));
    let too_deep = format!("'{}\")\"{}", "(".repeat(9000), ")".repeat(9000));
    #[rustfmt::skip]
    check("eval", ["(defun next (n) (+ n 1))", "(next 1)", "NEXT\n2\n"], &[
        ("nowhere", "UNBOUND VARIABLE - EVAL - NOWHERE"),
        ("f", "UNBOUND VARIABLE - EVAL - F"),
        ("(nothing 1)", "FUNCTION NOT DEFINED - EVAL - NOTHING"),
        ("((lambda (g) (g)) 'g)", "FUNCTION NOT DEFINED - EVAL - G"),
        ("(1 2)", "FUNCTION NOT DEFINED - EVAL - 1"),
        ("((list 1) 2)", "NOT A FUNCTION - (1)"),
        ("(next 'a)", "ARITH FUNCTION GIVEN NON-NUMERIC ARGUMENT - A, in NEXT"),
        ("(< 2 1 \"c\")", "ARITH FUNCTION GIVEN NON-NUMERIC ARGUMENT - \"c\""),
        ("(next 2147483647)", "ARITHMETIC OVERFLOW, in NEXT"),
        ("(/ 5 0)", "DIVISION BY ZERO - 5"),
        ("(next)", "WRONG NUMBER OF ARGUMENTS - (LAMBDA (N) (+ N 1)), in NEXT"),
        ("(cons 1)", "WRONG NUMBER OF ARGUMENTS - CONS"),
        ("(quote)", "WRONG NUMBER OF ARGUMENTS - (QUOTE)"),
        ("(car 'a)", "NOT A LIST - A"),
        ("(caddr '(a . b))", "NOT A LIST - B"),
        ("`(a ,@'b)", "NOT A LIST - B"),
        ("(car . x)", "MALFORMED EXPRESSION - (CAR . X)"),
        ("(cond x)", "MALFORMED EXPRESSION - X"),
        ("(setq t 1)", "NOT A NAME - T"),
        ("(set \"s\" 1)", "NOT A NAME - \"s\""),
        ("(defun next (1) 2)", "NOT A NAME - 1"),
        ("(defun quote (x) x)", "CANNOT BE REDEFINED - QUOTE"),
        ("(error '(my own))", "ERROR - (MY OWN)"),
        ("((lambda (x) (rplacd x x)) (list 1))", "CIRCULAR LIST"),
        ("(progn (defun deep (n) (+ 1 (deep n))) (deep 1))", "SYSTEM STACK OVERFLOW, in DEEP"),
        ("(progn (define (last) (last)) (last))", "SYSTEM STACK OVERFLOW, in LAST"),
        ("(prog (l) more (setq l (cons l l)) (go more))", "INSUFFICIENT MEMORY - RECLAIM"),
        (")", "MISPLACED RIGHT PARENTHESIS - READ"),
        ("(a . b c (print 1) \")\")", "MISPLACED DOT - READ"),
        ("(list 99999999999 (print 1))", "NUMBER TOO LARGE - READ - 99999999999"),
        (&too_long, "NAME LONGER THAN 120 CHARACTERS - READ"),
        (&too_deep, "SYSTEM STACK OVERFLOW"),
        (":what", ":what is no command; :help lists them"),
    ]);
}

#[test]
fn in_mccarthy() {
    #[rustfmt::skip]
    check("mccarthy", ["(defun first (x) (car x))", "(first '(a))", "first\na\n"], &[
        ("blank", "UNBOUND VARIABLE - EVAL - blank"),
        ("(null 'a)", "FUNCTION NOT DEFINED - EVAL - null"),
        ("(first 'a)", "NOT A LIST - a, in first"),
        ("(car)", "WRONG NUMBER OF ARGUMENTS - (car)"),
        ("((a b) 'c)", "NOT A FUNCTION - (a b)"),
        ("(cond ('f 'a))", "CONDITIONAL UNSATISFIED - (cond ((quote f) (quote a)))"),
        ("((label on (lambda () (on))))", "SYSTEM STACK OVERFLOW, in on"),
        ("((lambda (g) (g)) 'g)", "SYSTEM STACK OVERFLOW, in g"),
    ]);
}

#[test]
fn in_evalquote() {
    let definition = "DEFINE (((ON (LAMBDA (X) (COND (X (ON X)) (T X))))))";
    #[rustfmt::skip]
    check("evalquote", [definition, "ON (NIL)", "(ON)\nNIL\n"], &[
        ("NOTHING ()", "FUNCTION NOT DEFINED - APPLY - NOTHING"),
        ("ADD1 (A)", "ARITH FUNCTION GIVEN NON-NUMERIC ARGUMENT - A"),
        ("CAR (A B)", "WRONG NUMBER OF ARGUMENTS - CAR"),
        ("ON (A B)", "ARGUMENT LISTS NOT SAME LENGTH - PAIR, in ON"),
        ("ON (A)", "SYSTEM STACK OVERFLOW, in ON"),
        ("PROG ((L) MORE (SETQ L (CONS L L)) (GO MORE))", "INSUFFICIENT MEMORY - RECLAIM"),
        ("PRINT ((A . . B))", "CONTEXT ERROR - READ"),
        (")", "FIRST OBJECT ON INPUT LIST ILLEGAL - READ"),
    ]);
}

#[test]
fn a_global_that_fills_storage_can_be_let_go() {
    // Pairs use up free storage, and in 64K distinct numbers use up the full words first.
    for item in ["l", "(setq n (+ n 1))"] {
        let fill = format!("(prog () more (setq l (cons {item} l)) (go more))\n");
        let input = format!(
            "(setq l nil n 1000)\n{}(atom l)\n(setq l nil)\n(length (list 'new-name 5000 \"text\"))\n",
            fill.repeat(4)
        );
        for memory in ["64K", "128K"] {
            let outcome = repl(&["--memory", memory], input.repeat(2));
            assert_eq!(outcome.stdout, "1000\nNIL\nNIL\n3\n".repeat(2));
            assert_eq!(outcome.stderr.matches("INSUFFICIENT MEMORY").count(), 8);
        }
    }
}

#[test]
fn an_open_expression_at_the_end_is_named_where_it_began() {
    for open in ["(car\n'(a b)\n", "\"text\n"] {
        let outcome = repl(&[], format!("1\n  {open}"));
        assert_eq!(outcome.stdout, "1\n");
        assert!(
            outcome
                .stderr
                .starts_with("<stdin>:2:3: error: END OF FILE")
        );
    }
    let outcome = repl(&["--dialect", "evalquote"], "CAR\n");
    assert_eq!(
        outcome.stderr,
        "<stdin>:1: error: INCOMPLETE DOUBLET - CAR\n"
    );
}
