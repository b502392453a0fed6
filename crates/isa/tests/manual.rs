//! `docs/instructions.md` is made from the opcode and timing tables.

use sigma7_isa::{AddressMode, Equipment, Opcode, OperandClass, SigmaTime, TimingTable};
use std::{env, fs, path::Path};

const INTRODUCTION: &str = "\
# Instructions

This page is made from the opcode table and the timing table. After changing either, run
`SIGMA7_UPDATE=1 cargo test -p sigma7-isa --test manual`.

```text
 0   1      7 8  11 12 14 15                  31
| * | code   | R   | X   | reference address    |
| 0 | code   | R   | value                      |   immediate and byte-string instructions
```

`*` asks for indirection, and X names an index register, 1 to 7. Indirection comes first. The index
counts in the unit of the operand: bytes, halfwords, words or doublewords. Addresses 0 to 15 are the
registers.

Times are in microseconds, for direct, indexed, indirect, and indirect indexed addressing. *Each* is
added for every word, byte, digit or place handled. *Overlapped* is the direct time at its best, when
core has several banks. **The times are model-recalled or estimated, not
read from Xerox's manual**: see [accuracy](accuracy.md#time). The grade is a judgement, from A (firm)
to C (weak).
";

const TIMES: &str = "Direct | Indexed | Indirect | Both | Each | Overlapped | Basis | Remark |";

fn micros(time: SigmaTime) -> String {
    match time {
        SigmaTime::ZERO => String::new(),
        _ => time.as_micros_f64().to_string(),
    }
}

/// The rows of the built-in table: its name, four times, four more, each, overlapped, basis, grade and remark.
fn rows() -> impl Iterator<Item = Vec<&'static str>> {
    let lines = TimingTable::BUILT_IN
        .lines()
        .filter(|line| !line.starts_with('#'));
    lines
        .skip(1)
        .map(|line| line.split('\t').chain([""]).collect())
}

fn instruction(opcode: Opcode) -> String {
    let operand = match opcode.class() {
        OperandClass::ByteString => "byte string".into(),
        class => format!("{class:?}").to_lowercase(),
    };
    let needs = [
        opcode.is_privileged().then_some("master mode"),
        (opcode.option() == Equipment::FloatingPoint).then_some("floating-point option"),
        (opcode.option() == Equipment::Decimal).then_some("decimal option"),
        (opcode.option() == Equipment::Multiprocessor).then_some("a later machine"),
    ];
    let needs = needs.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let table = TimingTable::default();
    let timing = table.of(opcode);
    let times = AddressMode::ALL.map(|mode| match micros(timing.not_taken(mode)) {
        _ if mode != AddressMode::Direct && !opcode.class().has_address() => String::new(),
        not_taken if not_taken.is_empty() => micros(timing.base(mode)),
        not_taken => format!("{} / {not_taken}", micros(timing.base(mode))),
    });
    let row = rows()
        .find(|row| row[0] == opcode.mnemonic())
        .expect("a row for each instruction");
    format!(
        "| {opcode} | {:02X} | {} | {operand} | {needs} | {} | {} | {} | {} {} | {} |\n",
        opcode.code(),
        opcode.name(),
        times.join(" | "),
        micros(timing.per_unit()),
        row[10],
        row[11],
        row[12],
        row[13]
    )
}

fn page() -> String {
    let mut opcodes = Opcode::ALL.to_vec();
    opcodes.sort_by_key(|opcode| opcode.mnemonic());
    let instructions: String = opcodes.into_iter().map(instruction).collect();
    let special: String = rows()
        .filter(|row| Opcode::from_mnemonic(row[0]).is_none())
        .map(|row| {
            let times = row[1..5].join(" | ");
            format!(
                "| `{}` | {times} | {} | {} | {} {} | {} |\n",
                row[0], row[9], row[10], row[11], row[12], row[13]
            )
        })
        .collect();
    let by_code: String = (0..8_u8)
        .map(|high| {
            let name = |low: u8| Opcode::from_code(high * 16 + low).map_or("", Opcode::mnemonic);
            format!(
                "| **{high}0** | {} |\n",
                (0..16).map(name).collect::<Vec<_>>().join(" | ")
            )
        })
        .collect();
    let digits: String = (0..16).map(|low| format!(" {low:X} |")).collect();
    let rule = |columns| "|---".repeat(columns) + "|";
    format!(
        "{INTRODUCTION}
## By name

A branch has two times: taken / not taken.

| Mnemonic | Code | Name | Operand | Needs | {TIMES}
{}
{instructions}
## Variants and additions

A row with a dot replaces its instruction's time. The others add to the time of any instruction.

| Row | {TIMES}
{}
{special}
## By code

A code with no name traps as a nonexistent instruction.

| |{digits}
{}
{by_code}",
        rule(13),
        rule(9),
        rule(17),
    )
}

#[test]
fn the_manual_agrees_with_the_tables() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/instructions.md");
    if env::var_os("SIGMA7_UPDATE").is_some() {
        fs::write(&path, page()).unwrap();
    }
    let found = fs::read_to_string(&path).unwrap();
    assert!(
        found.lines().eq(page().lines()),
        "docs/instructions.md is stale: its head says how to remake it"
    );
}
