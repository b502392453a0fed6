//! The monitor as a library: arbitrary calls and cards, slices, snapshots and a reader that waits.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sigma7_asm::{NoSystems, Options, Program, Source, assemble, link};
use sigma7_isa::{Address, Instruction, Opcode, Word};
use sigma7_machine::{Config, Limit};
use sigma7_monitor::{Batch, Card, Event, NoFiles, Origin, Pause, Settings, link_options};

use crate::source;

fn program(body: &str) -> Program {
    let assembly = assemble(
        &Source::new("test.s", source(body)),
        &Options::default(),
        &mut NoSystems,
    );
    link(&[assembly.into_module().unwrap()], &link_options()).unwrap()
}

fn cards(deck: &str) -> Vec<Card> {
    let card = |(line, text)| Card::from_text(text, Origin::new("deck", line));
    (1..).zip(deck.lines()).map(card).collect()
}

/// A batch with a 64K machine, in which `!TEST` runs `program`.
fn batch(program: &Program, deck: &str) -> Batch {
    let mut batch = Batch::new(
        Config {
            memory_words: 1 << 16,
            ..Config::default()
        },
        Settings::default(),
    );
    batch.install("TEST", program.clone());
    batch.append(cards(deck));
    batch
}

/// Runs up to a pause that the host must act on, and gives that with the events.
fn settle(batch: &mut Batch, mut run: impl FnMut(&mut Batch) -> Pause) -> (Pause, Vec<Event>) {
    let mut events = Vec::new();
    loop {
        let pause = run(batch);
        events.extend(std::iter::from_fn(|| batch.next_event()));
        if !matches!(pause, Pause::Progress | Pause::Loaded) {
            return (pause, events);
        }
    }
}

fn flat_out(batch: &mut Batch) -> Pause {
    batch.run(Limit::NONE, &mut NoFiles)
}

fn text(events: &[Event]) -> String {
    let printed = events.iter().map(|event| match event {
        Event::Printed(line) => line.to_string(),
        Event::Typed(message) => format!("{message}\n"),
        other => format!("{other:?}\n"),
    });
    printed.collect()
}

const COPY: &str = "
 M:INT BREAK
 M:STIMER (TUN,1),BREAK
NEXT M:READ M:SI,(BUF,BUFFER),(SIZE,80),(ABN,DONE)
 ECHO M:SI
 LI,2 500
 BDR,2 $
 B NEXT
DONE M:TYPE (MESS,WHERE)
 M:EXIT
BREAK M:WRITE M:LO,(BUF,ONE),(SIZE,3)
 M:TRTN
WHERE TEXTC 'CARD 2 COLUMN 5: HERE'";

#[test]
fn stepping_and_snapshots_change_nothing() {
    let start = batch(&program(COPY), "!TEST\nA\nB\nC\nD\n");
    let mut whole = start.clone();
    let (_, events) = settle(&mut whole, flat_out);
    assert_eq!(
        text(&events).replace("ONE\n", ""),
        "A\nB\nC\nD\ndeck:3:5: HERE\n"
    );
    assert_eq!(text(&events).matches("ONE").count(), 1);

    let mut stepped = start;
    let (_, stepped_events) = settle(&mut stepped, |batch| {
        if batch.machine().instructions() == 700 {
            *batch = serde_json::from_str(&serde_json::to_string(batch).unwrap()).unwrap();
        }
        match batch.step_observed(&mut Vec::new(), &mut NoFiles) {
            Pause::Limit => Pause::Progress,
            pause => pause,
        }
    });
    assert_eq!(stepped_events, events);
    assert!(stepped.machine() == whole.machine());
}

#[test]
fn a_read_waits_for_the_host_and_survives_an_interrupt() {
    let mut batch = batch(&program(&COPY.replace(" M:STIMER", "*")), "!TEST\nA\n");
    batch.expect_more_cards(true);
    let next = |batch: &mut Batch| {
        let (pause, events) = settle(batch, flat_out);
        (pause, text(&events))
    };
    assert_eq!(next(&mut batch), (Pause::NeedsCard, "A\n".into()));
    assert_eq!(next(&mut batch), (Pause::NeedsCard, String::new()));
    assert!(batch.interrupt());
    assert_eq!(next(&mut batch), (Pause::NeedsCard, "ONE\n".into()));
    batch.append(cards("B"));
    batch.expect_more_cards(false);
    assert_eq!(
        next(&mut batch),
        (Pause::Finished, "B\ndeck:1:5: HERE\n".into())
    );
    assert!(!batch.interrupt());
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Words that mean something in a table more often than chance would have it.
fn table_word() -> impl Strategy<Value = u32> {
    prop_oneof![
        any::<u32>(),
        0..300_u32,
        0x4C00..0x4E00_u32,
        0xFFF0..0x1_0010_u32,
        Just(0x1_FFFF),
        any::<u32>().prop_map(|bits| bits & 0xFD00_00F3),
    ]
}

#[test]
fn no_series_of_calls_upsets_the_host() {
    let program = program(" REF M:EI,M:EO,M:BO\n M:EXIT");
    let dcbs: Vec<u32> = program
        .defs
        .values()
        .filter_map(|def| Some(def.address()?.get()))
        .collect();
    let family = prop_oneof![6 => Just(1), 2 => Just(8), 2 => 0..16_u8];
    let operand = prop_oneof![4 => proptest::sample::select(dcbs), 1 => table_word()];
    let call = (
        family,
        0..0x2C_u32,
        operand,
        proptest::collection::vec(table_word(), 12),
        0..44_u32,
    );
    let deck = "!ASSIGN M:EI,(DEVICE,9T)\n!ASSIGN M:EO,(FILE,K),(OUTIN),(KEYED)\n\
                !ASSIGN M:BO,(FILE,R),(OUTIN),(RANDOM)\n!TEST\nA\n!EOD\n";
    let mut loaded = batch(&program, deck);
    while flat_out(&mut loaded) != Pause::Loaded {}

    proptest!(seeded(16), |(calls in proptest::collection::vec(call, 150))| {
        let (at, mut batch) = (Address::new(0x6000), loaded.clone());
        for (family, code, operand, table, scribble) in calls {
            let mut trial = batch.clone();
            let machine = trial.machine_mut();
            machine.poke(at, Instruction::new(Opcode::CAL1, family, at + 1).word());
            machine.poke(at + 1, Word(code << 24 | operand));
            machine.poke_words(at + 2, &table.iter().copied().map(Word).collect::<Vec<_>>());
            if scribble < 22 {
                machine.poke(Address::new(operand) + scribble, Word(table[11]));
            }
            machine.jump(at);
            let before = machine.instructions();
            trial.run(Limit::instructions(before + 1), &mut NoFiles);
            let events: Vec<Event> = std::iter::from_fn(|| trial.next_event()).collect();
            let is_explained = events.iter().any(|event| matches!(event, Event::JobAborted(_) | Event::StepFailed(_)));
            prop_assert_eq!(trial.has_failed(), is_explained);
            if trial.program().is_some() {
                batch = trial;
            }
        }
    });
}

#[test]
fn any_deck_of_control_cards_comes_to_an_end() {
    let program = program(" M:EXIT");
    let name = "(JOB|LIMIT|ASSIGN F:1,|ASSIGN M:SI,|TITLE|METASYM|LOAD|RUN|PMD|EOD|DATA|TEST|)";
    let option = r"(\(|\)|,|;|\.|'| |DEVICE|FILE|SN|SEQ|TAB|TIME|LO|EF|LMN|BIAS|START|9T|1E99|99999999999|A)";
    let card = proptest::string::string_regex(&format!("!{name} {option}{{0,8}}")).unwrap();
    proptest!(seeded(200), |(deck in proptest::collection::vec(card, 1..6))| {
        let mut batch = batch(&program, &deck.join("\n!JOB\n"));
        prop_assert_eq!(settle(&mut batch, flat_out).0, Pause::Finished);
    });
}
