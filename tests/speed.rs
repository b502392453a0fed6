//! Counts that stand for speed, and do not depend on how fast the host is.

mod common;
#[path = "../benches/programs/mod.rs"]
mod programs;

use common::{Folder, project};
use programs::{MAPPED, PROGRAMS};
use sigma7_isa::TimingTable;
use sigma7_isa::timing::Interleave;
use sigma7_machine::io::{CardDeck, DeviceAddress, Reel};
use sigma7_machine::{Config, Limit, Machine, Stop};

/// Seconds of Sigma time, interpreted and compiled. A change that saves time should lower them.
const LISP_SECONDS: [(&str, [f64; 2]); 4] = [
    ("tak", [36.25, 2.53]),
    ("fib", [23.90, 2.05]),
    ("queens", [56.50, 5.02]),
    ("deriv", [23.30, 2.94]),
];
const LEEWAY: f64 = 1.05;

#[test]
fn the_lisp_benchmarks_take_no_more_sigma_time() {
    let (folder, mut slower) = (Folder::new(), Vec::new());
    for (name, times) in LISP_SECONDS {
        let deck = project(&format!("benches/lisp/{name}.lisp"));
        let values = std::fs::read_to_string(deck.with_extension("values")).unwrap();
        for (options, most) in [&[][..], &["--compile"]].into_iter().zip(times) {
            let run = [
                "run",
                deck.to_str().unwrap(),
                "--values",
                "--stats",
                "stats",
            ];
            let printed = folder.run(&[&run, options].concat()).succeeds().stdout;
            assert_eq!(printed.replace(' ', ""), values.replace(' ', ""), "{name}");
            let stats: serde_json::Value = serde_json::from_str(&folder.read("stats")).unwrap();
            let seconds = stats["sigma_microseconds"].as_f64().unwrap() / 1e6;
            if seconds > most * LEEWAY {
                slower.push(format!(
                    "{name} {options:?}: {seconds:.2} s, and was {most}"
                ));
            }
        }
    }
    assert!(slower.is_empty(), "{slower:#?}");
}

/// Runs a machine to its WAIT. At most `plain` of its instructions may be plain steps, and, where
/// the host translates, at most `threaded` of them threaded code.
fn run_in_the_fast_tiers(name: &str, mut machine: Machine, plain: f64, threaded: f64) -> String {
    assert_eq!(machine.run(Limit::instructions(1 << 30)), Stop::Wait);
    let tiers = machine.tiers();
    let share = |count: u64| count as f64 / machine.instructions() as f64;
    let shares = [tiers.plain, tiers.threaded].map(share);
    assert!(shares[0] <= plain, "{name}: {shares:?}");
    if cfg!(all(target_arch = "x86_64", unix)) {
        assert!(shares[1] <= threaded, "{name}: {shares:?}");
    }
    machine.io_mut().take_printout()
}

fn loading_cards(deck: &[u8], interleave: Interleave) -> Machine {
    let timing = TimingTable::default().with_interleave(interleave);
    let mut machine = Machine::new(Config {
        timing,
        ..Config::default()
    });
    let deck = CardDeck::from_image(deck).unwrap();
    machine.io_mut().load_cards(deck);
    machine.load(DeviceAddress::READER);
    machine
}

#[test]
fn every_kind_of_program_runs_in_the_fast_tiers() {
    for program in PROGRAMS {
        let medium = program.medium().unwrap();
        let paper = if program.kind == MAPPED {
            let mut machine = Machine::new(Config::default());
            let reel = Reel::from_image(&medium).unwrap();
            machine.io_mut().mount_tape(0, reel);
            machine.load(DeviceAddress::TAPE);
            run_in_the_fast_tiers(program.name, machine, 0.005, 0.03)
        } else {
            run_in_the_fast_tiers(
                program.name,
                loading_cards(&medium, Interleave::One),
                0.002,
                0.05,
            )
        };
        program.check(&paper).unwrap();
    }
}

#[test]
fn lisp_runs_in_the_fast_tiers() {
    let (folder, source) = (Folder::new(), project("benches/lisp/deriv.lisp"));
    let punch = ["punch", source.to_str().unwrap(), "-o", "deck"];
    folder.run(&punch).succeeds();
    let deck = std::fs::read(folder.path("deck")).unwrap();
    for interleave in [Interleave::One, Interleave::Four] {
        run_in_the_fast_tiers("deriv", loading_cards(&deck, interleave), 0.005, 0.05);
    }
}
