//! The example programs compute what they should.

use crate::common::{Folder, project};

fn printed_by(example: &str) -> String {
    let path = project("docs/examples").join(example);
    let outcome = Folder::new()
        .run(&["run", path.to_str().unwrap()])
        .succeeds();
    assert_eq!(outcome.stderr, "");
    outcome.stdout
}

#[test]
fn the_greeting_is_printed() {
    assert_eq!(printed_by("hello.s").trim(), "HELLO FROM THE SIGMA 7");
}

#[test]
fn the_sieve_finds_the_primes() {
    let printed: Vec<u32> = printed_by("primes.s")
        .split_whitespace()
        .map(|prime| prime.parse().unwrap())
        .collect();
    let primes: Vec<u32> = (2..1000)
        .filter(|n| (2..*n).all(|divisor| n % divisor != 0))
        .collect();
    assert_eq!(printed, primes);
}

#[test]
fn the_towers_are_moved_by_the_rules() {
    let mut pegs = [vec![4, 3, 2, 1], vec![], vec![]];
    let printed = printed_by("hanoi.s");
    for line in printed.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let peg = |at: usize| usize::from(words[at].as_bytes()[0] - b'A');
        let disc: u32 = pegs[peg(4)].pop().unwrap();
        assert_eq!(disc.to_string(), words[2]);
        assert!(pegs[peg(6)].last().is_none_or(|&under| under > disc));
        pegs[peg(6)].push(disc);
    }
    assert_eq!((printed.lines().count(), pegs[2].len()), (15, 4));
}
