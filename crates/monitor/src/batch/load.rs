//! The LOAD card.

use std::sync::Arc;

use sigma7_asm::object::{DeckKind, Frame};
use sigma7_asm::{LinkOptions, Module, Program, link, object};
use sigma7_isa::Address;
use sigma7_isa::card::{BINARY_BYTES, text_image};
use sigma7_media::stored::Record;

use super::assemble::GO_FILE;
use super::state::Batch;
use crate::cpv::{self, Libraries};
use crate::devices::fetch::Form;
use crate::devices::name::Name;
use crate::fault::{Abort, Condition, Fault};
use crate::job::LoadModule;
use crate::job::statement::Statement;
use crate::step::dcb::Target;
use crate::{Event, Host, Message, PROGRAM_ORIGIN};

pub(super) const DEFAULT_STACK_WORDS: u32 = 512;
/// The worst errors in a compiler's or a tape's modules that are passed over, unless SL says.
const TOLERATED_SEVERITY: u32 = 4;
/// The file of object modules that an account offers as a library.
const LIBRARY: &str = ":BLIB";
/// Options about tables, listings and rights that change nothing here.
const IGNORED: [&str; 20] = [
    "ABS", "REL", "LIB", "EXEC", "J0", "NI", "M10", "M100", "CORELIB", "TEMP", "ERTABLE",
    "ERSTACK", "LDEF", "UDEF", "RDEF", "READ", "WRITE", "EXECUTE", "EXPIRE", "NOTCB",
];
const MOST_STACK_WORDS: u32 = 0x7FFF;
/// How many programs a job may make, and likewise how many may be permanent.
const MOST_LOAD_MODULES: usize = 200;

/// How the monitor links a program.
pub fn link_options() -> LinkOptions {
    LinkOptions {
        origin: PROGRAM_ORIGIN,
        standard_dcbs: true,
        ..LinkOptions::default()
    }
}

impl Batch {
    pub(super) fn load(&mut self, card: &Statement, host: &mut dyn Host) -> Result<(), Abort> {
        let (mut files, mut name, mut tolerated) = (Vec::new(), None, None);
        let (mut options, mut stack_words) = (link_options(), DEFAULT_STACK_WORDS);
        let (mut permanent, mut map) = (false, false);
        let (mut libraries, mut accounts, mut uses_system_library) =
            (Libraries::default(), Vec::new(), true);
        for item in &card.items()? {
            match item.key.as_str() {
                "GO" | "BI" => files.push(GO_FILE.to_owned()),
                "EF" => {
                    for file in &item.values {
                        let account = file.values.first().map(|account| &*account.key);
                        let name = self.devices.store.system.name(&file.key, account)?;
                        files.push(name.as_str().to_owned());
                    }
                }
                "LMN" => name = Some(card.word(item)?.to_owned()),
                "PERM" => permanent = true,
                "MAP" => map = true,
                "SL" => tolerated = Some(card.number(item, 16)?),
                "TSS" => stack_words = card.number(item, 16)?.min(MOST_STACK_WORDS),
                "BIAS" => options.origin = Address::new(card.number(item, 16)?).max(PROGRAM_ORIGIN),
                "NOSYSLIB" | "NL" => uses_system_library = false,
                "UNSAT" => accounts.extend(item.values.iter().map(|account| account.key.clone())),
                "NP" => libraries.forbids_core = true,
                "P0" | "P1" | "P4" | "PC" => libraries.core = Some(format!(":{}", item.key)),
                key if IGNORED.contains(&key) => {}
                _ => return Err(card.unknown_option(item)),
            }
        }
        if self.job.load_modules.len() >= MOST_LOAD_MODULES
            || (permanent && self.library.len() >= MOST_LOAD_MODULES)
        {
            return Err(card.refuse(format!(
                "there can be at most {MOST_LOAD_MODULES} load modules"
            )));
        }
        if files.is_empty() {
            files.push(GO_FILE.to_owned());
        }
        let mut modules = Vec::new();
        for (index, file) in files.iter().enumerate() {
            if !files[..index].contains(file) {
                modules.extend(self.modules(file, tolerated, host)?);
            }
        }
        // Loading the GO file empties it, for the job's next program.
        if files.iter().any(|file| file == GO_FILE) {
            self.job.objects.retain(|object| object.file != GO_FILE);
            self.devices.store.release(&Name::scratch("M:GO"));
        }
        let program = if self.devices.store.system.is_empty() && !cpv::is_written_for_cpv(&modules)
        {
            link(&modules, &options).map_err(|errors| Abort::Load(errors.to_string()))?
        } else {
            libraries.members = self.library_members(&accounts, uses_system_library, host)?;
            cpv::link(
                modules,
                libraries,
                options.origin,
                &self.devices.store.system,
            )?
        };
        if map {
            self.print_listing(&load_map(&program))?;
        }
        let program = Arc::new(program);
        if let (Some(name), true) = (&name, permanent) {
            self.install(name, program.clone());
        }
        self.job.load_modules.push(LoadModule {
            name,
            program,
            stack_words,
        });
        Ok(())
    }

    /// Fails a job that ends with modules in M:GO which LOAD would have refused, and says whether it
    /// did. FORTRAN exits normally after errors, so nothing else tells of them.
    pub(super) fn refuse_unloaded(&mut self, host: &mut dyn Host) -> bool {
        let name = Name::scratch("M:GO");
        let cards = self.object_cards(&name, host).ok().flatten();
        let severity = cards.map_or(0, |cards| severity(&cards));
        if self.job.is_aborted || u32::from(severity) <= TOLERATED_SEVERITY {
            return false;
        }
        self.devices.store.release(&name);
        self.devices.events.push_back(Event::StepFailed(Message {
            place: self.last_card().map(|card| card.origin().place()),
            text: format!("the job has compiled a module with errors of severity {severity}"),
        }));
        self.failed = true;
        true
    }

    /// The modules that this job has assembled into a file, and those that a program wrote there or
    /// the host has.
    fn modules(
        &mut self,
        file: &str,
        tolerated: Option<u32>,
        host: &mut dyn Host,
    ) -> Result<Vec<Module>, Abort> {
        let too_severe =
            |severity| Abort::Load(format!("its assembly had errors of severity {severity}"));
        let mut modules = Vec::new();
        for object in self.job.objects.iter().filter(|object| object.file == file) {
            if tolerated.map_or(object.has_errors, |most| u32::from(object.severity) > most) {
                return Err(too_severe(object.severity));
            }
            modules.push(Module::clone(&object.module));
        }
        let name = match self.job.target_of("M:GO") {
            _ if file != GO_FILE => Name::file(file)?,
            Some(Target::File(name)) => name.clone(),
            _ => Name::scratch("M:GO"),
        };
        if (modules.is_empty() || file == GO_FILE)
            && let Some(cards) = self.object_cards(&name, host)?
        {
            let severity = severity(&cards);
            if u32::from(severity) > tolerated.unwrap_or(TOLERATED_SEVERITY) {
                return Err(too_severe(severity));
            }
            modules.extend(read_objects(
                name.shown().trim_start_matches("*M:"),
                &cards,
            )?);
        }
        if modules.is_empty() {
            let hint = if file == GO_FILE {
                " (is the option GO on the compiler's card?)"
            } else {
                ""
            };
            return Err(Abort::Load(format!(
                "this job has assembled nothing into {file}{hint}"
            )));
        }
        Ok(modules)
    }

    /// A file as binary cards, unless it is absent or empty.
    fn object_cards(&mut self, name: &Name, host: &mut dyn Host) -> Result<Option<Vec<u8>>, Abort> {
        let records = match self.devices.store.read_file(name, Form::Cards, host) {
            Err(Fault::Condition(Condition::NO_SUCH_FILE)) => return Ok(None),
            records => records.map_err(|fault| fault.about(name.as_str().to_owned()))?,
        };
        let card = |record: &Record| {
            let bytes = record.bytes();
            let text = DeckKind::of(bytes)
                .is_none()
                .then(|| text_image(bytes))
                .flatten();
            text.unwrap_or_else(|| std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)))
        };
        Ok((!records.is_empty()).then(|| records.iter().flat_map(card).collect()))
    }

    /// The members of the libraries in some accounts, and then of the system's.
    fn library_members(
        &mut self,
        accounts: &[String],
        with_system: bool,
        host: &mut dyn Host,
    ) -> Result<Vec<Module>, Abort> {
        // An account that is on no system tape is the user's own.
        let system = &self.devices.store.system;
        let of_account = |account: &String| match system.has_account(account) {
            true => Ok(Name::in_system(account, LIBRARY)),
            false => Name::file(LIBRARY),
        };
        let mut names = accounts
            .iter()
            .map(of_account)
            .collect::<Result<Vec<_>, _>>()?;
        names.extend(with_system.then(|| Name::in_system(":SYS", LIBRARY)));
        let mut members = Vec::new();
        for name in names {
            if let Some(cards) = self.object_cards(&name, host)? {
                members.extend(read_objects(LIBRARY, &cards)?);
            }
        }
        Ok(members)
    }
}

fn read_objects(file: &str, cards: &[u8]) -> Result<Vec<Module>, Abort> {
    object::read(file, cards).map_err(|error| Abort::Load(format!("{file}: {error}")))
}

/// The worst errors that any of the modules admits to, in the item that ends it.
fn severity(cards: &[u8]) -> u8 {
    const END: u8 = 0x0E;
    let frames = cards
        .chunks(BINARY_BYTES)
        .flat_map(|card| Frame::read(card, DeckKind::Object, card[1].into()));
    let severities = frames.filter_map(|frame| match frame.contents {
        &[.., END, severity] if frame.is_last => Some(severity & 0xF),
        _ => None,
    });
    severities.max().unwrap_or(0)
}

fn load_map(program: &Program) -> String {
    let mut defs: Vec<_> = program.defs.iter().collect();
    defs.sort_by_key(|(_, symbol)| symbol.address());
    let lines = defs.iter().map(|(name, symbol)| match symbol.address() {
        Some(address) => format!("  DEF    {address}  {name}\n"),
        None => format!("  DEF {:08X}  {name}\n", symbol.value as u32),
    });
    let start = program
        .entry
        .map(|entry| format!("  START  {entry}\n"))
        .unwrap_or_default();
    format!(
        "LOAD MAP\n{}{start}  END    {:05X}\n",
        lines.collect::<String>(),
        program.end()
    )
}
