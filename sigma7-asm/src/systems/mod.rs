//! The SYSTEM files that need no search path.

use std::collections::BTreeSet;

use crate::{Module, NoSystems, Options, Source, assemble};

/// The symbol through which a source learns its instruction set.
pub(crate) const INSTRUCTION_SET_SYMBOL: &str = "S:IVAL";

pub(crate) const BPM: &str = "BPM";

pub(crate) const PRIVILEGED: i64 = 1;
pub(crate) const DECIMAL: i64 = 2;
pub(crate) const FLOATING: i64 = 4;
const SIGMA_7: i64 = 8;
const SIGMA_9: i64 = 16;

/// The value of S:IVAL, if `name` is SIG7 or one of its kin.
pub(crate) fn instruction_set(name: &str) -> Option<i64> {
    let (model, mut letters) = name.strip_prefix("SIG")?.split_at_checked(1)?;
    let mut options = match model {
        "5" => 0,
        "6" => SIGMA_7 | DECIMAL,
        "7" => SIGMA_7,
        "8" => SIGMA_9 | FLOATING,
        "9" => SIGMA_9 | SIGMA_7 | FLOATING | DECIMAL,
        _ => return None,
    };
    for (letter, option) in [('F', FLOATING), ('D', DECIMAL), ('P', PRIVILEGED)] {
        if let Some(rest) = letters.strip_prefix(letter) {
            letters = rest;
            options |= option;
        }
    }
    letters.is_empty().then_some(options)
}

pub(crate) fn built_in(name: &str) -> Option<Source> {
    let text = match name {
        BPM => concat!(
            include_str!("bpm/frame.s"),
            include_str!("bpm/transfer.s"),
            include_str!("bpm/files.s"),
            include_str!("bpm/program.s"),
        ),
        _ => return None,
    };
    Some(Source::new(format!("<SYSTEM {name}>"), text))
}

/// The operational labels. Each has a standard DCB, M: and its name.
const LABELS: [&str; 18] = [
    "C", "OC", "LO", "LL", "DO", "PO", "BO", "LI", "SI", "BI", "SL", "SO", "CI", "CO", "AL", "EI",
    "EO", "GO",
];

/// A module with each standard DCB, and each DCB named F: something, that is imported and not defined.
pub(crate) fn missing_dcbs(modules: &[Module]) -> Option<Module> {
    let defined: BTreeSet<&str> = modules.iter().flat_map(Module::defs).collect();
    let imported: BTreeSet<&str> = modules.iter().flat_map(Module::refs).collect();
    let is_unit = |unit: &str| {
        (1..30).contains(&unit.len()) && unit.bytes().all(|c| c.is_ascii_alphanumeric())
    };
    let mut text = String::new();
    for name in imported.difference(&defined) {
        let options = match name.split_once(':') {
            Some(("M", "GO")) => String::new(),
            Some(("M", label)) if LABELS.contains(&label) => format!("(DEVICE,{label})"),
            Some(("F", unit)) if is_unit(unit) => String::new(),
            _ => continue,
        };
        text += &format!("{name} DSECT\n{name} M:DCB {options}\n");
    }
    let source = (!text.is_empty())
        .then(|| Source::new("<standard DCBs>", format!(" SYSTEM BPM\n{text}")))?;
    let module = assemble(&source, &Options::default(), &mut NoSystems).module;
    Some(Module {
        lines: Vec::new(),
        ..module
    })
}
