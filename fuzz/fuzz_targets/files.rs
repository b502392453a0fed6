//! The host's files as a job reads them: text, keyed and random files, reels and labelled reels.
//! The first byte chooses one, and the rest is its contents.
#![no_main]

use std::sync::LazyLock;

use sigma7_asm::{NoSystems, Options, Source, assemble, link};
use sigma7_machine::io::{CardDeck, Disk, RadModel};
use sigma7_machine::{Config, Limit};
use sigma7_monitor::{Batch, Card, Event, Host, Origin, Pause, Settings, link_options};

const ASSIGNMENTS: [&str; 5] = [
    "(FILE,F)",
    "(FILE,F),(KEYED),(DIRECT)",
    "(FILE,F),(RANDOM)",
    "(DEVICE,9T),(SN,R)",
    "(LABEL,F),(SN,R)",
];

/// Moves about in the file and changes it, whatever goes wrong.
const PROGRAM: &str = "
 SYSTEM SIG7
 SYSTEM BPM
F:1 DSECT 1
F:1 M:DCB (INOUT),(ERR,IGNORE),(ABN,IGNORE)
 CSECT
BUFFER RES 20
KEY TEXTC 'K'
IGNORE B *8
START LI,1 8
NEXT M:READ F:1,(BUF,BUFFER),(SIZE,80),(ERR,IGNORE),(ABN,IGNORE)
 BDR,1 NEXT
 M:PRECORD F:1,(N,3),(REV),(ABN,IGNORE)
 M:PFIL F:1,(EOF)
 M:READ F:1,(BUF,BUFFER),(SIZE,80),(KEY,KEY),(ERR,IGNORE),(ABN,IGNORE)
 M:WRITE F:1,(BUF,BUFFER),(SIZE,9),(KEY,KEY),(ONEWKEY),(ERR,IGNORE),(ABN,IGNORE)
 M:PFIL F:1,(BOF)
 M:CLOSE F:1,(SAVE)
 M:EXIT
 END START
";

static LOADED: LazyLock<[Batch; ASSIGNMENTS.len()]> = LazyLock::new(|| {
    let assembly = assemble(
        &Source::new("P", PROGRAM),
        &Options::default(),
        &mut NoSystems,
    );
    let program = link(&[assembly.into_module().unwrap()], &link_options()).unwrap();
    ASSIGNMENTS.map(|assignment| {
        let mut batch = Batch::new(Config::default(), Settings::default());
        batch.install("P", program.clone());
        let deck = ["!JOB", &format!("!ASSIGN F:1,{assignment}"), "!RUN (LMN,P)"];
        batch.append(deck.map(|card| Card::from_text(card, Origin::new("deck", 1))));
        while batch.run(Limit::NONE, &mut OneFile(&[])) != Pause::Loaded {}
        batch
    })
});

struct OneFile<'a>(&'a [u8]);

impl Host for OneFile<'_> {
    fn file(&mut self, name: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(matches!(name, "F" | "R.tap").then(|| self.0.to_vec()))
    }
}

/// Runs the program on a file, and gives what it saved.
fn run(batch: &Batch, contents: &[u8]) -> Option<Vec<u8>> {
    let mut batch = batch.clone();
    while batch.run(Limit::NONE, &mut OneFile(contents)) != Pause::Finished {}
    std::iter::from_fn(|| batch.next_event()).find_map(|event| match event {
        Event::Saved { contents, .. } => Some(contents),
        _ => None,
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, contents)) = bytes.split_first() else {
        return;
    };
    let _ = CardDeck::from_image(contents);
    let _ = Disk::from_image(RadModel::default(), contents);
    let batch = &LOADED[usize::from(choice) % LOADED.len()];
    if let Some(saved) = run(batch, contents) {
        run(batch, &saved);
    }
});
