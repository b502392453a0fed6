//! What holds for any source.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sigma7_asm::{LinkOptions, link};

const COMMANDS: &str = "DATA DATA,1 GEN,A,B GEN,8,24 SET SET EQU DO DO1 ELSE FIN WHILE GOTO GOTO,A CNAME FNAME PROC PEND \
    COM,32 A B,1 P P,A LOCAL OPEN CLOSE ORG ORG,1 LOC RES RES,A BOUND CSECT DSECT ASECT USECT DEF REF TEXT TEXTC \
    LW,1 SLS,A SIO,0 LCFI ERROR DISP TITLE SPACE S:SIN,1";
const PIECES: &str = "A B P $ $$ 0 1 2 -1 63 X'7FFFFFFFFFFFFFFF' 'AB' FL'1' D'1' + - * ** / // & | < = ~ , , , ( ( ) ) ' ; \
    AF AF( CF( LF AFA( NAME NUM( BA( DA( L( CS( ABSVAL( SCOR( TCOR( S:KEYS( S:UT( S:PT( S:UFV( S:IFR( é";

fn one_of(words: &'static str) -> impl Strategy<Value = &'static str> {
    prop::sample::select(words.split_whitespace().collect::<Vec<_>>())
}

fn line() -> impl Strategy<Value = String> {
    let label = prop::sample::select(vec!["", "", "A", "B", "P", "LF", "A(2)", "AF(1)"]);
    let argument = prop::collection::vec(one_of(PIECES), 0..5).prop_map(|pieces| {
        let text = pieces.concat();
        let open = text
            .matches('(')
            .count()
            .saturating_sub(text.matches(')').count());
        text + &")".repeat(open)
    });
    (label, one_of(COMMANDS), argument)
        .prop_map(|(label, command, argument)| format!("{label} {command} {argument}\n"))
}

/// An expression with no more parentheses than it needs, its rank, and its value.
fn expression() -> impl Strategy<Value = (String, u8, i64)> {
    let number = (0..100_i64).prop_map(|number| (number.to_string(), 7, number));
    number.prop_recursive(4, 16, 2, |inner| {
        (inner.clone(), 0..6, inner).prop_map(
            |((left, left_rank, a), which, (right, right_rank, b))| {
                let (sign, rank, value) = match which {
                    0 => ("*", 5, a.wrapping_mul(b)),
                    1 => ("+", 4, a.wrapping_add(b)),
                    2 => ("-", 4, a.wrapping_sub(b)),
                    3 => ("<=", 3, (a <= b).into()),
                    4 => ("&", 2, a & b),
                    _ => ("||", 1, a ^ b),
                };
                let wrapped =
                    |text: String, needed: bool| if needed { format!("({text})") } else { text };
                (
                    wrapped(left, left_rank < rank) + sign + &wrapped(right, right_rank <= rank),
                    rank,
                    value,
                )
            },
        )
    })
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn nonsense_is_reported_in_place(outer in prop::collection::vec(line(), 0..8), body in prop::collection::vec(line(), 0..4)) {
        let text = format!("P CNAME\n PROC\n{} PEND\n{} P 1,(A,B)\n", body.concat(), outer.concat());
        let assembly = crate::assembly(&text);
        for diagnostic in assembly.diagnostics.iter() {
            prop_assert!(diagnostic.location.line as usize <= text.lines().count());
            prop_assert!(diagnostic.to_string().contains("test.s:"));
        }
        if let Ok(program) = link(&[assembly.module], &LinkOptions::default()) {
            prop_assert!(program.end() <= 1 << 17);
        }
    }

    #[test]
    fn operators_keep_their_ranks((text, _, value) in expression()) {
        let words = crate::words(&format!(" DATA,8 {text}{:81}.", ""));
        prop_assert_eq!(words, [(value >> 32) as u32, value as u32]);
    }

    #[test]
    fn a_long_constant_is_within_a_rounding_of_the_hosts(digits in 1..999_999_999_u32, power in -60..60) {
        let words = crate::words(&format!(" DATA,8 FL'{digits}E{power}'"));
        let fraction = (u64::from(words[0] & 0xFF_FFFF) << 32 | u64::from(words[1])) as f64;
        let ours = fraction * 16_f64.powi((words[0] >> 24) as i32 - 64 - 14);
        let hosts: f64 = format!("{digits}e{power}").parse().unwrap();
        prop_assert!(words[0] & 0xF0_0000 != 0 && (ours / hosts - 1.0).abs() < 1e-15);
    }
}
