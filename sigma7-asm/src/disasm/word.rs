//! One word as one statement.

use std::fmt;

use sigma7_isa::{Address, Instruction, Opcode, OperandClass, Word};

/// Shifts by the type in bits 21 to 23 of their address.
const SHIFTS: &[&str] = &["SLS", "SLD", "SCS", "SCD", "SAS", "SAD"];
const FLOATING_SHIFTS: &[&str] = &["SFS", "SFL"];

/// The command and argument fields of a line of assembly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// Such as `LW,3`.
    pub command: String,
    /// Such as `*TABLE,2`. It may be empty.
    pub argument: String,
}

impl Statement {
    pub(super) fn new(command: impl Into<String>, argument: impl Into<String>) -> Self {
        Self {
            command: command.into(),
            argument: argument.into(),
        }
    }

    pub(super) fn data(word: Word) -> Self {
        match word.0 {
            small @ ..16 => Self::new("DATA", small.to_string()),
            bits => Self::new("DATA", format!("X'{bits:08X}'")),
        }
    }
}

/// Shows the fields in their usual columns, and pads the whole to any width that is asked for.
impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(format!("{:<8} {}", self.command, self.argument).trim_end())
    }
}

/// The statement that assembles to `word`: an instruction if one does, and otherwise DATA.
///
/// ```
/// use sigma7_asm::disasm::statement;
/// use sigma7_isa::Word;
///
/// assert_eq!(statement(Word(0xB234_1000)).to_string(), "LW,3     *X'1000',2");
/// assert_eq!(statement(Word(0x2520_007F)).to_string(), "SLS,2    -1");
/// assert_eq!(statement(Word(0x700)).to_string(), "DATA     X'00000700'");
/// ```
pub fn statement(word: Word) -> Statement {
    statement_with(word, |_| None)
}

/// The same, with the name that `name_of` gives to an address in memory.
pub fn statement_with(word: Word, name_of: impl FnOnce(Address) -> Option<String>) -> Statement {
    // These are also instructions, of a kind that nobody writes.
    if (-0x1_0000..0).contains(&word.signed()) {
        return Statement::new("DATA", word.signed().to_string());
    }
    let instruction = Instruction(word);
    let name = memory_reference(instruction).and_then(name_of);
    decode(instruction, name).unwrap_or_else(|| Statement::data(word))
}

/// The word of memory that an instruction names, unless its address field means something else.
pub(super) fn memory_reference(instruction: Instruction) -> Option<Address> {
    use Opcode::*;
    let opcode = instruction.opcode()?;
    let is_number = matches!(
        opcode,
        S | SF | DSA | RD | WD | SIO | TIO | TDV | HIO | AIO | MMC
    );
    let reference = instruction.reference();
    (opcode.class().has_address()
        && !reference.is_register()
        && (instruction.is_indirect() || !is_number))
        .then_some(reference)
}

/// The instruction, with `operand` in place of the number in its address or value field.
pub(super) fn decode(instruction: Instruction, operand: Option<String>) -> Option<Statement> {
    use Opcode::*;
    let opcode = instruction.opcode()?;
    let (mnemonic, r) = (opcode.mnemonic(), instruction.r());
    let with_r = |mnemonic: &str| format!("{mnemonic},{r}");
    if !opcode.class().has_address() {
        return match opcode {
            _ if instruction.is_indirect() => None,
            LCFI if operand.is_none() => load_conditions(instruction),
            LCFI => None,
            _ => Some(Statement::new(
                with_r(mnemonic),
                operand.unwrap_or_else(|| value(opcode, instruction)),
            )),
        };
    }
    if operand.is_none()
        && let Some(statement) =
            shift(opcode, instruction).or_else(|| move_to_control(opcode, instruction))
    {
        return Some(statement);
    }
    let command = match (opcode, r) {
        (BCR | BCS, _) => branch(opcode, r).map_or_else(|| with_r(mnemonic), str::to_owned),
        (LCF, 1) => "LF".to_owned(),
        (LCF, 2) => "LC".to_owned(),
        (LCF, 3) | (EXU | LRP | STCF | DSA | WAIT, 0) => mnemonic.to_owned(),
        (LCF | EXU | LRP | STCF | DSA | MMC, _) => return None,
        (MTB | MTH | MTW, 8..) => format!("{mnemonic},-{}", 16 - r),
        _ => with_r(mnemonic),
    };
    Some(Statement::new(command, address(instruction, operand)))
}

/// Decimal up to a register's number, and hexadecimal beyond.
pub(super) fn number(value: i64) -> String {
    let sign = if value < 0 { "-" } else { "" };
    match value.unsigned_abs() {
        size @ ..16 => format!("{sign}{size}"),
        size => format!("{sign}X'{size:X}'"),
    }
}

fn value(opcode: Opcode, instruction: Instruction) -> String {
    let value = instruction.value();
    if opcode.class() == OperandClass::Immediate && value.abs() < 256 {
        value.to_string()
    } else {
        number(value.into())
    }
}

fn address(instruction: Instruction, name: Option<String>) -> String {
    let star = if instruction.is_indirect() { "*" } else { "" };
    let name = name.unwrap_or_else(|| number(instruction.reference().get().into()));
    format!("{star}{name}{}", index(instruction))
}

fn index(instruction: Instruction) -> String {
    match instruction.x() {
        0 => String::new(),
        x => format!(",{x}"),
    }
}

fn branch(opcode: Opcode, mask: u8) -> Option<&'static str> {
    let (if_reset, if_set) = match mask {
        0 => return (opcode == Opcode::BCR).then_some("B"),
        1 => ("BGE", "BL"),
        2 => ("BLE", "BG"),
        3 => ("BE", "BNE"),
        _ => return None,
    };
    Some(if opcode == Opcode::BCR {
        if_reset
    } else {
        if_set
    })
}

fn shift(opcode: Opcode, instruction: Instruction) -> Option<Statement> {
    let names = match opcode {
        Opcode::S => SHIFTS,
        Opcode::SF => FLOATING_SHIFTS,
        _ => return None,
    };
    let word = instruction.word();
    let name = names.get(word.bits(15, 23) as usize)?;
    let count = word.signed() << 25 >> 25;
    (!instruction.is_indirect() && !word.bit(24)).then(|| {
        Statement::new(
            format!("{name},{}", instruction.r()),
            format!("{count}{}", index(instruction)),
        )
    })
}

/// MMC has no address: its index field says what to load.
fn move_to_control(opcode: Opcode, instruction: Instruction) -> Option<Statement> {
    let is_plain = !instruction.is_indirect() && instruction.reference().get() == 0;
    (opcode == Opcode::MMC && is_plain).then(|| {
        Statement::new(
            format!("MMC,{}", instruction.r()),
            instruction.x().to_string(),
        )
    })
}

fn load_conditions(instruction: Instruction) -> Option<Statement> {
    let word = instruction.word();
    let (conditions, floating) = (word.bits(24, 27), word.bits(28, 31));
    match (instruction.r(), word.bits(12, 23), conditions, floating) {
        (0, 0, 0, 0) => Some(Statement::new("NOP", "")),
        (0, ..) => Some(Statement::new("NOP", address(instruction, None))),
        (1, 0, 0, _) => Some(Statement::new("LFI", floating.to_string())),
        (2, 0, _, 0) => Some(Statement::new("LCI", conditions.to_string())),
        (3, 0, ..) => Some(Statement::new("LCFI", format!("{conditions},{floating}"))),
        _ => None,
    }
}
