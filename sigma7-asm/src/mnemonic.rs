//! The instruction mnemonics: the opcode table's own, and Xerox's shorthands for them.

use sigma7_isa::{Opcode, OperandClass};

/// How an instruction is written, and where its operands go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// `op,r [*]address[,x]`
    Memory,
    /// The same, but the register and the address may be left out.
    Optional,
    /// `op [*]address[,x]`, with the R field part of the mnemonic.
    NoRegister,
    /// `op,r value`
    Immediate,
    /// `op,r displacement`
    ByteString,
    /// `op,r count[,x]`, with the type of shift part of the mnemonic.
    Shift,
    /// LCI, LFI and LCFI, whose R field says which operands there are.
    Conditions,
    /// `MMC,r type`
    MemoryControl,
    /// `op,r`
    RegisterOnly,
    /// `op,r iop[,x]`, which only later models have.
    Processor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mnemonic {
    pub form: Form,
    /// The bits that the name alone settles.
    pub template: u32,
}

impl Mnemonic {
    pub fn opcode(self) -> Option<Opcode> {
        Opcode::from_code((self.template >> 24) as u8)
    }
}

/// The names for BCR and for BCS with each mask.
const BRANCHES: &[(u32, &[&str], &[&str])] = &[
    (0, &["B"], &[]),
    (1, &["BGE", "BGEZ", "BSNE"], &["BL", "BLZ", "BSE"]),
    (2, &["BLE", "BLEZ"], &["BG", "BGZ", "BSU"]),
    (3, &["BE", "BEZ"], &["BNE", "BNEZ"]),
    (
        4,
        &["BAZ", "BNOV", "BWP", "BIODNO", "BIOSP", "BIOSS"],
        &["BANZ", "BOV", "BDP", "BSF", "BIODO", "BIOSNP", "BIOSNS"],
    ),
    (
        8,
        &["BNC", "BEV", "BLD", "BNSO", "BIOAR"],
        &["BC", "BOD", "BID", "BSO", "BIOANR"],
    ),
    (9, &["BIL"], &["BOL"]),
    (10, &["BNSU"], &[]),
    (12, &["BNCNO"], &[]),
    (15, &["BSNF"], &[]),
];

/// Name, form, opcode, and bits 8-31.
const SHORTHANDS: &[(&str, Form, Opcode, u32)] = &[
    ("SLS", Form::Shift, Opcode::S, 0x000),
    ("SLD", Form::Shift, Opcode::S, 0x100),
    ("SCS", Form::Shift, Opcode::S, 0x200),
    ("SCD", Form::Shift, Opcode::S, 0x300),
    ("SAS", Form::Shift, Opcode::S, 0x400),
    ("SAD", Form::Shift, Opcode::S, 0x500),
    ("SSS", Form::Shift, Opcode::S, 0x600),
    ("SSD", Form::Shift, Opcode::S, 0x700),
    ("SFS", Form::Shift, Opcode::SF, 0x000),
    ("SFL", Form::Shift, Opcode::SF, 0x100),
    ("LFI", Form::Conditions, Opcode::LCFI, 1 << 20),
    ("LCI", Form::Conditions, Opcode::LCFI, 2 << 20),
    ("NOP", Form::Optional, Opcode::LCFI, 0),
    ("LF", Form::NoRegister, Opcode::LCF, 1 << 20),
    ("LC", Form::NoRegister, Opcode::LCF, 2 << 20),
    ("LLOCKS", Form::RegisterOnly, Opcode::MMC, 1 << 17),
    ("LPC", Form::RegisterOnly, Opcode::MMC, 2 << 17),
    ("LMAP", Form::RegisterOnly, Opcode::MMC, 4 << 17),
    ("LMAPRE", Form::RegisterOnly, Opcode::MMC, 5 << 17),
    ("RIO", Form::Processor, Opcode::HIO, 2 << 13),
    ("POLP", Form::Processor, Opcode::HIO, 4 << 13),
    ("POLR", Form::Processor, Opcode::HIO, 6 << 13),
];

fn mnemonic(form: Form, opcode: Opcode, rest: u32) -> Mnemonic {
    Mnemonic {
        form,
        template: u32::from(opcode.code()) << 24 | rest,
    }
}

/// Every mnemonic, with its name.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, Mnemonic)> {
    let basic = Opcode::ALL.iter().map(|&opcode| {
        let (form, rest) = match (opcode, opcode.class()) {
            (Opcode::LCFI, _) => (Form::Conditions, 3 << 20),
            (Opcode::LCF, _) => (Form::NoRegister, 3 << 20),
            (Opcode::EXU | Opcode::LRP | Opcode::STCF | Opcode::DSA, _) => (Form::NoRegister, 0),
            (Opcode::WAIT, _) => (Form::Optional, 0),
            (Opcode::MMC, _) => (Form::MemoryControl, 0),
            (_, OperandClass::Immediate) => (Form::Immediate, 0),
            (_, OperandClass::ByteString) => (Form::ByteString, 0),
            _ => (Form::Memory, 0),
        };
        (opcode.mnemonic(), mnemonic(form, opcode, rest))
    });
    let branches = BRANCHES.iter().flat_map(|&(mask, reset, set)| {
        let named = move |names: &'static [&str], opcode| {
            names
                .iter()
                .map(move |&name| (name, mnemonic(Form::NoRegister, opcode, mask << 20)))
        };
        named(reset, Opcode::BCR).chain(named(set, Opcode::BCS))
    });
    let shorthands = SHORTHANDS
        .iter()
        .map(|&(name, form, opcode, rest)| (name, mnemonic(form, opcode, rest)));
    // Codes that the Sigma 7 leaves unassigned.
    let others = [
        ("PZE", Form::Optional, 0),
        ("LRA", Form::Memory, 0x2C << 24),
    ];
    let others = others.map(|(name, form, template)| (name, Mnemonic { form, template }));
    basic.chain(branches).chain(shorthands).chain(others)
}

/// What a mnemonic stands for, for the use of another assembler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Template {
    /// The mnemonic.
    pub name: &'static str,
    /// Its instruction, unless it is none.
    pub opcode: Option<Opcode>,
    /// The bits that the name alone settles.
    pub bits: u32,
    /// Whether the programmer names a register.
    pub takes_register: bool,
}

/// Every mnemonic that the assembler knows.
pub fn templates() -> impl Iterator<Item = Template> {
    all().map(|(name, mnemonic)| Template {
        name,
        opcode: mnemonic.opcode(),
        bits: mnemonic.template,
        takes_register: !matches!(mnemonic.form, Form::NoRegister | Form::Conditions),
    })
}
