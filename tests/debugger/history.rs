//! Going back, saving and gliding, each against a plain run.

use std::sync::LazyLock;

use proptest::prelude::*;
use sigma7_debugger::{Debugger, Frontend, Output, Recorder, Target, Tone};
use sigma7_machine::io::{CardDeck, DeviceAddress};
use sigma7_machine::{Config, Limit, Machine};
use sigma7_monitor::{Host, NoFiles, Pause, resident};

use crate::common::seeded;
use crate::session::{Session, batch, fixture};

/// LISP under the monitor, and a program on the bare machine, read from cards and printing.
static TARGETS: LazyLock<[Run; 2]> = LazyLock::new(|| {
    let deck: CardDeck =
        resident::punch(&mut batch("sum.s", &fixture("sum.s")), &mut NoFiles).unwrap();
    let mut bare = Machine::new(Config::default());
    bare.io_mut().load_cards(deck);
    bare.load(DeviceAddress::READER);
    [
        batch("fact.lisp", &fixture("fact.lisp")).into(),
        bare.into(),
    ]
    .map(Run::of)
});

struct Run {
    start: Target,
    end: Machine,
    paper: String,
}

impl Run {
    fn of(start: Target) -> Self {
        let (end, paper) = plainly(&start, u64::MAX);
        assert!(!paper.is_empty());
        Self { start, end, paper }
    }

    fn moment(&self, fraction: f64) -> u64 {
        (self.end.instructions() as f64 * fraction) as u64
    }
}

/// The machine and its output after so many steps with no debugger.
fn plainly(target: &Target, steps: u64) -> (Machine, String) {
    match target.clone() {
        Target::Bare(mut machine) => {
            machine.run(Limit::instructions(steps));
            machine.io_mut().take_typescript();
            let paper = machine.io_mut().take_printout();
            (*machine, paper)
        }
        Target::Batch(mut batch) => {
            while !matches!(
                batch.run(Limit::instructions(steps), &mut NoFiles),
                Pause::Limit | Pause::Finished
            ) {}
            let events: Vec<_> =
                std::iter::from_fn(|| batch.next_event().map(Output::Monitor)).collect();
            (batch.machine().clone(), paper(&events))
        }
    }
}

fn paper(outputs: &[Output]) -> String {
    let text = |output: &Output| match output {
        Output::Printout(text) => text.clone(),
        Output::Monitor(event) => format!("{event:?}\n"),
        _ => String::new(),
    };
    outputs.iter().map(text).collect()
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_restored_run_equals_an_unbroken_one(fraction in 0.0..1.0) {
        for run in &*TARGETS {
            let mut first = Session::on(run.start.clone());
            first.run(&format!("goto {}\nsave file", run.moment(fraction)));
            let mut second = Session::on(Machine::new(Config::default()));
            second.recorder.files = first.recorder.files;
            second.run("restore file\ncontinue");
            prop_assert!(*second.debugger.machine() == run.end);
            prop_assert_eq!(&(paper(&first.recorder.outputs) + &paper(&second.recorder.outputs)), &run.paper);
        }
    }

    #[test]
    fn any_way_to_a_moment_gives_the_same_machine_and_prints_once(
        fractions in prop::collection::vec(0.0..1.0, 4),
        back in 1..2000_u64,
    ) {
        for run in &*TARGETS {
            let mut session = Session::on(run.start.clone());
            for &fraction in &fractions {
                let moment = run.moment(fraction);
                session.run(&format!("goto {moment}\nreverse-step {back}"));
                prop_assert_eq!(session.now(), moment.saturating_sub(back));
                prop_assert!(*session.debugger.machine() == plainly(&run.start, session.now()).0);
            }
            session.run("continue");
            prop_assert!(*session.debugger.machine() == run.end);
            prop_assert_eq!(&paper(&session.recorder.outputs), &run.paper);
        }
    }
}

#[test]
fn points_stop_at_the_same_steps_at_full_speed_step_by_step_and_backwards() {
    let mut session = Session::of("fact.lisp", &fixture("fact.lisp"));
    session.run("break FACT\nbreak CONS\nbreak COND\nbreak NCONC\nbreak *EVALQUOTE\ncatch error\ncatch sweep\ncatch call WRITE");
    let arrivals = session.stops("continue");
    assert!(arrivals.len() > 50);
    let mut backwards = session.stops("reverse-continue");
    backwards.reverse();
    assert_eq!(backwards, arrivals);
    // A watch on reads needs every step.
    session.run("rwatch X'1FFF0'");
    assert_eq!(session.stops("continue"), arrivals);

    session.run("delete\nwatch ERRORS\nwatch COLLECTED+3, 2\nwatch ILIST");
    let mut writes = session.stops("reverse-continue");
    writes.reverse();
    writes.iter_mut().for_each(|(step, _)| *step += 1);
    assert!(writes.len() > 5);
    assert_eq!(session.stops("continue"), writes);
    session.run("rwatch X'1FFF0'\ngoto start");
    assert_eq!(session.stops("continue"), writes);
}

const COUNTER: &str =
    " SYSTEM SIG7\nSTART MTW,1 ONCE\nLOOP AI,1 1\n B LOOP\nONCE DATA 0\n END START\n";

#[test]
fn a_long_run_keeps_few_checkpoints_and_all_of_its_past() {
    let mut session = Session::of("count.s", COUNTER);
    let answer = session.run("step 40000001\ninfo history");
    assert!(
        answer[0].ends_with("Checkpoints: 48 of at most 48."),
        "{answer:?}"
    );
    session.run("reverse-step 2\nassert R1 == 19999999\ngoto 2001\nassert R1 == 1000\ngoto end");
    session.run("watch ONCE\nreverse-continue\nassert PC == START && *ONCE == 0");
}

#[test]
fn points_hold_in_code_that_is_hot_before_or_after_they_are_set() {
    let source = " SYSTEM SIG7\nLOOP AI,1 1\n LW,2 1\nSHIFT SLS,2 -18\n STW,1 TABLE,2\n B LOOP\nTABLE RES 99\n END LOOP\n";
    let mut session = Session::of("hot.s", source);
    session.run("step 1000000\nbreak SHIFT\ncontinue\nassert PC == SHIFT && R1 == 200001");
    session.run("condition 1 R1 == 220000\ncontinue\nassert PC == SHIFT && R1 == 220000\ndelete");
    session.run("watch TABLE+3\ncontinue\nassert *(TABLE+3) == 3 << 18");
    session.run("delete\nwatch TABLE+1\nreverse-continue\nassert *(TABLE+1) == (2 << 18) - 2");
}

#[test]
fn an_edit_is_part_of_history_until_an_earlier_one_replaces_it() {
    let mut session = Session::of("count.s", COUNTER);
    session
        .run("step 11\nset R1 = 100\nstep 10\ngoto 9\nassert R1 == 4\ngoto end\nassert R1 == 105");
    session
        .run("goto 11\nassert R1 == 100\ngoto 5\nset R2 = 1\ngoto 21\nassert R1 == 10 && R2 == 1");
}

#[test]
fn next_and_finish_keep_to_their_own_level_of_a_recursion() {
    let source = " SYSTEM SIG7\n SYSTEM BPM\nSTART LI,1 3\n BAL,15 DOWN\n DATA 7\nDONE M:EXIT\n\
        DOWN STW,15 LINKS,1\n BDR,1 $+2\n B OUT\nAGAIN BAL,15 DOWN\n DATA 7\nOUT AI,1 1\n LW,7 LINKS,1\n B 1,7\n\
        LINKS RES 4\n END START\n";
    let mut session = Session::of("down.s", source);
    session.run("until AGAIN\nnext\nassert PC == OUT && R1 == 2\nreverse-next\nassert PC == AGAIN && R1 == 2");
    assert_eq!(session.run("until OUT\nbacktrace").len(), 4);
    session.run("finish\nfinish\nassert PC == OUT && R1 == 2\nfinish\nassert PC == DONE");
}

#[test]
fn a_breakpoint_on_a_timer_routine_is_not_missed() {
    let source =
        " SYSTEM SIG7\n SYSTEM BPM\nSTART M:STIMER (TUN,1),TICK\n B $\nTICK M:EXIT\n END START\n";
    let mut session = Session::of("timer.s", source);
    session.run("break TICK\ncontinue\nassert PC == TICK\nreverse-step\nassert PC == START+1");
}

/// A host whose one file changes each time that it is read.
#[derive(Default)]
struct Fickle(Recorder, u8);

impl Host for Fickle {
    fn system(&mut self, name: &str) -> Result<Option<sigma7_asm::Source>, String> {
        self.1 += u8::from(name == "OWN");
        let source = sigma7_asm::Source::new(name, format!("N EQU {}\n END\n", self.1));
        Ok((name == "OWN").then_some(source))
    }
}

impl Frontend for Fickle {
    fn say(&mut self, _: Tone, _: &str) {}

    fn deliver(&mut self, _: Output) {}

    fn host(&mut self) -> &mut dyn Host {
        self
    }

    fn read_file(&mut self, path: &str) -> Result<Vec<u8>, String> {
        self.0.read_file(path)
    }

    fn write_file(&mut self, path: &str, contents: &[u8]) -> Result<(), String> {
        self.0.write_file(path, contents)
    }
}

#[test]
fn a_replay_sees_the_files_as_they_were() {
    let step = |first: &str| {
        format!(
            "!JOB\n!METASYM SI,GO\n SYSTEM SIG7\n{first}\nS LI,1 N\n CAL1,9 1\n END S\n!LOAD (GO)\n!RUN\n"
        )
    };
    let mut host = Fickle::default();
    let mut debugger = Debugger::new(
        batch("two.job", &(step("N EQU 0") + &step(" SYSTEM OWN"))),
        &mut host,
    );
    for line in ["continue", "assert R1 == 1", "run", "assert R1 == 1"] {
        debugger.execute(line, &mut host).unwrap();
    }
}
