//! The times that Xerox gave for its routines, beside those that the same routines take here.

use std::fmt::Write as _;
use std::ops::RangeInclusive;

use sigma7_isa::timing::Interleave;
use sigma7_isa::{Opcode, TimingTable};
use sigma7_machine::Event;
use sigma7_monitor::{NoFiles, Pause};
use sigma7_session::{System, supplied};

use crate::common::project;
use crate::xerox::with_tapes;

/// A program of ours that calls some of Xerox's routines.
struct Calls {
    deck: &'static str,
    /// Where the compiler on the tape puts the program's own code.
    code: RangeInclusive<u32>,
    /// The steps of a call that come before its routine.
    skipped: usize,
    /// A name and Xerox's microseconds for each call in turn. One that has no figure has 0.
    figures: &'static [(&'static str, u32)],
}

const FORTRAN: Calls = Calls {
    deck: include_str!("times/fortran.job"),
    code: 0xA405..=0xA419,
    skipped: 1,
    figures: &[
        ("logarithm near 1", 63),
        ("Logarithm", 102),
        ("Exponential", 95),
        ("Power", 220),
        ("", 0),
    ],
};

#[rustfmt::skip]
const BASIC: Calls = Calls {
    deck: include_str!("times/basic.job"),
    code: 0xC4D0..=0xC540,
    skipped: 0,
    figures: &[
        ("MLS", 38), ("VLS", 15), ("MVS", 43), ("VVS", 20),
        ("", 0), ("FORPRT", 17), ("", 0), ("", 0), ("", 0), ("FORGRT", 24), ("", 0), ("COMPGO", 22),
        ("LOG", 122), ("LOG", 185), ("LGT", 134), ("LGT", 186), ("LTW", 132), ("LTW", 174),
        ("EXP", 184), ("SIN", 143), ("ATN", 93), ("ATN", 165), ("ATN", 200), ("ATN", 127),
        // For TAN and POWER, these are the middles of ranges.
        ("SQR", 125), ("TAN", 210), ("HSN", 245), ("HTN", 250), ("ASN", 400), ("POWER", 371),
        ("", 0),
    ],
};

/// The figures in the manual's table: FORTRAN's, and then BASIC's short routines.
const TABLED: usize = 11;
const RECALLED: f64 = 1.2;

impl Calls {
    /// The microseconds of each call that has a figure.
    fn run(&self, tape: &[u8], timing: TimingTable) -> Vec<f64> {
        let mut system = System::default();
        system.config.timing = timing;
        let mut batch = system.batch();
        batch.mount_system(tape).unwrap();
        batch.append(self.deck.lines().map(|card| supplied(card, "deck")));
        let (mut calls, mut events) = (Vec::<Vec<f64>>::new(), Vec::new());
        loop {
            let (from, start) = (
                batch.machine().psd().address,
                batch.machine().processor_time(),
            );
            events.clear();
            if batch.step_observed(&mut events, &mut NoFiles) == Pause::Finished {
                break;
            }
            let is_call = matches!(events[..], [Event::Fetch { instruction, .. }] if instruction.opcode() == Some(Opcode::BAL));
            let time = (batch.machine().processor_time() - start).as_micros_f64();
            match (self.code.contains(&from.get()), calls.last_mut()) {
                (true, _) if is_call => calls.push(Vec::new()),
                (false, Some(call)) => call.push(time),
                _ => {}
            }
        }
        let calls = calls[calls.len() - self.figures.len()..]
            .iter()
            .zip(self.figures);
        let timed = calls.filter(|(_, figure)| figure.1 > 0);
        timed
            .map(|(steps, _)| steps[self.skipped..].iter().sum())
            .collect()
    }
}

/// Our time for each routine with no addition for an operand in a register, and with the recalled one.
struct Measured([Vec<f64>; 2]);

impl Measured {
    fn new(tape: &[u8], interleave: Interleave) -> Self {
        let free = "mnemonic\tdirect\tdirect_index\tindirect\tindirect_index\nregister-operand\t0\t0\t0\t0";
        Self(
            [TimingTable::parse(free).unwrap(), TimingTable::default()].map(|table| {
                let runs = [FORTRAN, BASIC]
                    .map(|it| it.run(tape, table.clone().with_interleave(interleave)));
                runs.concat()
            }),
        )
    }

    fn time(&self, routine: usize, addition: f64) -> f64 {
        let [free, recalled] = self.0.each_ref().map(|times| times[routine]);
        free + (recalled - free) * addition / RECALLED
    }

    fn percent(&self, routine: usize, addition: f64) -> f64 {
        100.0 * (self.time(routine, addition) / f64::from(figures()[routine].1) - 1.0)
    }

    fn root_mean_square(&self, routines: &[usize], addition: f64) -> f64 {
        let squares = routines
            .iter()
            .map(|&it| self.percent(it, addition).powi(2));
        (squares.sum::<f64>() / routines.len() as f64).sqrt()
    }
}

fn figures() -> Vec<(&'static str, u32)> {
    let all = FORTRAN.figures.iter().chain(BASIC.figures);
    all.filter(|figure| figure.1 > 0).copied().collect()
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn the_manual_gives_our_times_for_xeroxs_routines() {
    let tape = std::fs::read(with_tapes(&["00f0.tap"]).path("00f0.tap")).unwrap();
    let banks = [Interleave::One, Interleave::Two, Interleave::Four];
    let measured = banks.map(|interleave| Measured::new(&tape, interleave));
    let mut lines = String::new();
    for (routine, (name, xerox)) in figures()[..TABLED].iter().enumerate() {
        let [one, two] = [0, 1].map(|at| measured[at].percent(routine, RECALLED));
        let ours = measured[0].time(routine, RECALLED);
        writeln!(
            lines,
            "{name} | {xerox} | {ours:.1} | {one:+.0}% | {two:+.0}% |"
        )
        .unwrap();
    }

    let fortran = FORTRAN.figures.iter().filter(|it| it.1 > 0).count();
    let groups: [Vec<usize>; 5] = [
        (0..fortran).collect(),
        (fortran..TABLED).collect(),
        (0..TABLED).step_by(2).collect(),
        (1..TABLED).step_by(2).collect(),
        (TABLED..figures().len()).collect(),
    ];
    let rules =
        (0..banks.len()).flat_map(|at| (0..=30).map(move |tenths| (at, f64::from(tenths) / 10.0)));
    let error =
        |&(at, addition): &(usize, f64)| measured[at].root_mean_square(&groups[2], addition);
    let tuned = rules.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap();
    for (at, addition) in [(0, 0.0), (0, RECALLED), (1, 0.0), (1, RECALLED), tuned] {
        write!(lines, "| {} | {addition} |", banks[at] as u32).unwrap();
        for group in &groups {
            write!(
                lines,
                " {:.1} |",
                measured[at].root_mean_square(group, addition)
            )
            .unwrap();
        }
        lines.push('\n');
    }

    let page = std::fs::read_to_string(project("docs/accuracy.md")).unwrap();
    assert!(lines.lines().all(|line| page.contains(line)), "{lines}");
}
