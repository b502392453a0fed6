//! A LISP job run in this process, so that a test can look into its memory.

use sigma7_isa::Word;
use sigma7_lisp_image::heap::{Heap, symbol};
use sigma7_machine::{Config, Limit};
use sigma7_monitor::{Batch, Card, Event, NoFiles, Origin, Pause, Settings};

/// Far more than any test needs.
const PATIENCE: u64 = 3_000_000_000;
const COLUMNS: usize = 72;

pub struct Job {
    batch: Batch,
    pub lines: Vec<String>,
}

impl Job {
    /// A job that has not started. Long lines of `program` run on over cards.
    pub fn new(options: &str, program: &str, config: Config) -> Self {
        let mut batch = Batch::new(config, Settings::default());
        batch.install("LISP", sigma7_lisp_image::program());
        let deck = format!("!JOB\n!LISP NOLS,{options}\n{program}\nSTOP");
        let cards = deck.lines().flat_map(|line| {
            let line: Vec<char> = line.chars().chain([' ']).collect();
            let texts: Vec<String> = line.chunks(COLUMNS).map(String::from_iter).collect();
            texts
        });
        batch.append(cards.map(|text| Card::from_text(&text, Origin::new("deck", 1))));
        Self {
            batch,
            lines: Vec::new(),
        }
    }

    /// Runs `program` to its end in 128K.
    pub fn run(options: &str, program: &str) -> Self {
        Self::new(options, program, Config::default()).finish()
    }

    fn advance(&mut self, instructions: u64) -> bool {
        assert!(self.instructions() < PATIENCE, "the job does not end");
        let limit = Limit::instructions(self.instructions() + instructions);
        let pause = self.batch.run(limit, &mut NoFiles);
        while let Some(event) = self.batch.next_event() {
            if let Event::Printed(line) = event {
                self.lines.push(line.text.trim_end().to_owned());
            }
        }
        pause != Pause::Finished
    }

    pub fn finish(mut self) -> Self {
        while self.advance(PATIENCE) {}
        self
    }

    /// Steps until the next instruction is at `label`; false if the job ends first.
    pub fn run_to(&mut self, label: &str) -> bool {
        let address = symbol(label);
        while self.advance(1) {
            if self.batch.machine().psd().address.get() == address {
                return true;
            }
        }
        false
    }

    pub fn instructions(&self) -> u64 {
        self.batch.machine().instructions()
    }

    pub fn heap(&self) -> Heap<'_> {
        let machine = self.batch.machine();
        Heap::new(machine.memory(), machine.registers())
    }

    /// A copy of memory and the registers.
    pub fn state(&self) -> (Vec<Word>, [Word; 16]) {
        let machine = self.batch.machine();
        (machine.memory().to_vec(), machine.registers())
    }

    /// What each doublet gave: its value as printed, or `ERROR` and the message.
    pub fn values(&self) -> Vec<String> {
        let doublets = self.lines.split(|line| line.contains("HAS BEEN ENTERED"));
        doublets.skip(1).map(outcome).collect()
    }
}

fn outcome(lines: &[String]) -> String {
    let after = |text| Some(lines.iter().position(|line| line.contains(text))? + 1);
    match (after("VALUE IS.."), after("**** ERROR ****")) {
        (Some(value), _) => {
            let printed = lines[value..].iter().take_while(|line| !line.is_empty());
            printed.cloned().collect::<String>().trim().to_owned()
        }
        (None, Some(message)) => format!("ERROR{}", lines[message]),
        (None, None) => panic!("neither a value nor an error in {lines:#?}"),
    }
}
