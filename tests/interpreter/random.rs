//! Property tests: READ undoes PRINT, and the image agrees with the reference evaluator.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::job::Job;
use crate::reference::{Evaluator, Exit, Value, atom, cons, list};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1004),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A text's atoms and punctuation, so that spacing does not count.
fn tokens(text: &str) -> Vec<String> {
    let spaced = text
        .replace('(', " ( ")
        .replace(')', " ) ")
        .replace(").", ") .");
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// Atoms and numbers of every kind, each written as PRINT would write it. No `!`, which
/// might fall in column 1 and make a control card.
fn any_atom() -> impl Strategy<Value = Value> {
    prop_oneof![
        "[A-Z*/=@#:?<>_%;&][A-Z0-9$*/=+@#:?<>_%;&-]{0,29}".prop_map(|name| atom(&name)),
        any::<i32>().prop_map(Value::Number),
        (-300..300).prop_map(Value::Number),
        any::<u32>().prop_map(|bits| atom(&format!("X'{bits:X}'"))),
        "-?[1-9]\\.[0-9]{0,4}[1-9](E[+-][1-6][0-9])?".prop_map(|text| atom(&text)),
        "-?([1-9][0-9]{0,2}|0)\\.[1-9]{1,3}".prop_map(|text| atom(&text)),
    ]
}

fn tree(leaf: impl Strategy<Value = Value> + 'static) -> BoxedStrategy<Value> {
    leaf.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 0..5).prop_map(list),
            1 => (inner.clone(), inner).prop_map(|(head, tail)| cons(head, tail)),
        ]
    })
    .boxed()
}

fn named(names: &'static [&'static str]) -> impl Strategy<Value = Value> + Clone {
    select(names).prop_map(atom)
}

fn call(name: &str, arguments: impl IntoIterator<Item = Value>) -> Value {
    cons(atom(name), list(Vec::from_iter(arguments)))
}

fn lambda(variables: &[&str], body: Value) -> Value {
    call("LAMBDA", [list(variables.iter().map(|v| atom(v))), body])
}

/// Forms whose values are mostly numbers. They see M and N as numbers and L as a list of them, and
/// may call the functions G and H.
fn number_form() -> BoxedStrategy<Value> {
    let constant = prop_oneof![4 => -8..9, 2 => 250..260, 1 => any::<i32>()];
    let leaf = prop_oneof![constant.prop_map(Value::Number), named(&["M", "N"])];
    leaf.prop_recursive(4, 30, 3, |number| {
        let (items, test) = (list_form(number.clone()), test_form(number.clone()));
        let two = || (number.clone(), number.clone());
        let binary = select(&["PLUS", "DIFFERENCE", "TIMES", "QUOTIENT", "PROG2", "G"][..]);
        prop_oneof![
            4 => (binary, two()).prop_map(|(f, (x, y))| call(f, [x, y])),
            2 => (select(&["ADD1", "SUB1", "H"][..]), number.clone())
                .prop_map(|(f, x)| call(f, [x])),
            2 => (select(&["CAR", "CADR", "LENGTH"][..]), items).prop_map(|(f, l)| call(f, [l])),
            2 => (test.clone(), two(), named(&["T", "T", "T", "F"])).prop_map(
                |(p, (x, y), last)| call("COND", [list([p, x]), list([last, y])])
            ),
            1 => (named(&["M", "N", "UNSET"]), number.clone())
                .prop_map(|(v, x)| call("SETQ", [v, x])),
            1 => two().prop_map(|(x, body)| list([lambda(&["N"], body), x])),
            1 => (test, two()).prop_map(|(p, (x, y))| counted_loop(p, x, y)),
        ]
    })
    .boxed()
}

fn counted_loop(leave_early: Value, step: Value, result: Value) -> Value {
    let set = |variable, form| call("SETQ", [atom(variable), form]);
    let again = call(
        "GREATERP",
        [set("I", call("SUB1", [atom("I")])), Value::Number(0)],
    );
    let clauses = [
        list([leave_early, call("RETURN", [atom("I")])]),
        list([again, call("GO", [atom("AGAIN")])]),
    ];
    call(
        "PROG",
        [
            list([atom("I")]),
            set("I", Value::Number(3)),
            atom("AGAIN"),
            set("M", step),
            call("COND", clauses),
            call("RETURN", [result]),
        ],
    )
}

fn list_form(number: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    let data = tree(named(&["A", "B", "NIL"])).prop_map(|x| call("QUOTE", [list([x])]));
    let base = prop_oneof![
        4 => named(&["L"]),
        2 => vec(number.clone(), 0..4).prop_map(|items| call("LIST", items)),
        1 => data,
    ];
    let closure = (named(&["FUNCTION", "QUOTE"]), number.clone())
        .prop_map(|(how, body)| list([how, lambda(&["N"], body)]));
    prop_oneof![
        base.clone(),
        (number, base.clone()).prop_map(|(x, l)| call("CONS", [x, l])),
        (select(&["CDR", "REVERSE"][..]), base.clone()).prop_map(|(f, l)| call(f, [l])),
        (base.clone(), base.clone()).prop_map(|(l, m)| call("APPEND", [l, m])),
        (base, closure).prop_map(|(l, f)| call("MAPCAR", [l, f])),
    ]
    .boxed()
}

fn test_form(number: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    let simple = prop_oneof![
        (
            select(&["LESSP", "GREATERP", "EQ", "EQUAL"][..]),
            number.clone(),
            number.clone()
        )
            .prop_map(|(f, x, y)| call(f, [x, y])),
        (
            select(&["ZEROP", "NUMBERP", "ATOM", "NULL"][..]),
            number.clone()
        )
            .prop_map(|(f, x)| call(f, [x])),
        number.prop_map(|x| call("MEMBER", [x, atom("L")])),
    ];
    let joined = (select(&["AND", "OR"][..]), vec(simple.clone(), 0..3));
    prop_oneof![3 => simple, 1 => joined.prop_map(|(f, tests)| call(f, tests))].boxed()
}

#[derive(Clone, Debug)]
struct Program {
    definitions: [(&'static str, Value); 2],
    forms: Vec<Value>,
}

fn program() -> impl Strategy<Value = Program> {
    let number = number_form();
    let form = prop_oneof![number.clone(), list_form(number.clone())].prop_map(|body| {
        let items = call("QUOTE", [list([3, 255, -70000].map(Value::Number))]);
        let function = lambda(&["M", "N", "L"], body);
        list([function, Value::Number(5), Value::Number(-6), items])
    });
    (number.clone(), number, vec(form, 1..8)).prop_map(|(g, h, forms)| Program {
        definitions: [("G", lambda(&["N", "M"], g)), ("H", lambda(&["N"], h))],
        forms,
    })
}

impl Program {
    /// The forms on which the report is clear, with what they give.
    fn expected(&self) -> Vec<(&Value, String)> {
        let outcome = |form| match Evaluator::new(&self.definitions).eval(form, &Vec::new()) {
            Ok(value) => Some((form, format!("{value:?}"))),
            Err(Exit::Error(message)) => Some((form, format!("ERROR {message}"))),
            Err(_) => None,
        };
        self.forms.iter().filter_map(outcome).collect()
    }

    fn check(&self, options: &str) -> Result<(), TestCaseError> {
        let [(g, g_lambda), (h, h_lambda)] = &self.definitions;
        let mut deck = format!("DEFINE ((({g} {g_lambda:?}) ({h} {h_lambda:?})))\n");
        let expected = self.expected();
        deck.extend(
            expected
                .iter()
                .map(|(form, _)| format!("EVAL ({form:?} NIL)\n")),
        );
        let job = Job::run(options, &deck);
        let values = job.values();
        prop_assert_eq!(values.len(), expected.len() + 1);
        for ((form, expected), value) in expected.iter().zip(&values[1..]) {
            prop_assert_eq!(tokens(value), tokens(expected), "{:?}", form);
        }
        prop_assert_eq!(job.heap().check().err(), None);
        Ok(())
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn read_reads_back_what_print_wrote(value in tree(any_atom())) {
        let written = format!("{value:?}");
        let printed = Job::run("", &format!("PROG2 (0 {written})")).values().remove(0);
        prop_assert_eq!(tokens(&printed), tokens(&written));
        let again = Job::run("", &format!("EQUAL ({written} {printed}) PROG2 (0 {printed})"));
        prop_assert_eq!(again.values(), ["*T*", &printed]);
    }

    #[test]
    fn random_programs_agree_with_the_reference(program in program()) {
        program.check("DB")?;
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn random_programs_agree_while_collecting_at_every_allocation(program in program()) {
        program.check("DB,STRESS")?;
    }
}

/// Or the two tests above would show little.
#[test]
fn most_random_forms_have_a_value() {
    let mut runner = TestRunner::new(seeded(1));
    let strategy = program();
    let (mut forms, mut values) = (0, 0);
    for _ in 0..100 {
        let program = strategy.new_tree(&mut runner).unwrap().current();
        forms += program.forms.len();
        let expected = program.expected();
        values += expected
            .iter()
            .filter(|(_, v)| !v.starts_with("ERROR"))
            .count();
    }
    assert!(values * 2 > forms, "{values} of {forms}");
}
