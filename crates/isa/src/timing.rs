//! Instruction times, as data.
//!
//! The built-in table is `data/timing.tsv`. Nearly all of it is model-recalled, and each row says
//! what it rests on, so that whoever holds the manual can correct it.

use crate::{Address, AddressMode, Equipment, Instruction, Opcode, SigmaTime};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, LazyLock};

const VERSION_LINE: &str = "# sigma7 timing table, version ";
const MODE_COLUMNS: [&str; 4] = ["direct", "direct_index", "indirect", "indirect_index"];
/// Bounds every figure, so that no sum of them can overflow.
const LONGEST: SigmaTime = SigmaTime::from_millis(10);
const CODES: usize = 128;

/// How long an access holds its bank of core. It is model-recalled.
pub const CORE_CYCLE: SigmaTime = SigmaTime::from_nanos(850);

macro_rules! cases {
    ($($case:ident $name:literal,)*) => {
        /// A row that is not an instruction's usual time: a variant of one, or an addition to any.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Case {
            $(#[doc = concat!("The row `", $name, "`.")] $case,)*
        }

        const CASE_NAMES: &[&str] = &[$($name,)*];
    };
}

cases! {
    ShiftRight "S.right",
    ShiftFloatingRight "SF.right",
    ShiftFloatingLong "SF.long",
    ShiftFloatingLongRight "SF.long-right",
    MoveWords "MBS.words",
    TestByte "MTB.test",
    TestHalfword "MTH.test",
    TestWord "MTW.test",
    StartIoOddRegister "SIO.odd",
    TestIoOddRegister "TIO.odd",
    IoWithoutStatus "SIO.zero",
    AcknowledgeWithoutStatus "AIO.zero",
    DirectExternal "RD.external",
    RegisterFetch "register-fetch",
    RegisterOperand "register-operand",
    RegisterIndirect "register-indirect",
    Map "map",
    Trap "trap",
    CounterInterrupt "counter-interrupt",
}

impl Case {
    /// The cases before this one replace an instruction's time; the others add to it.
    const FIRST_ADDITION: Self = Self::RegisterFetch;

    /// The row that replaces an opcode's because of the R field.
    #[inline]
    pub fn of_register_field(opcode: Opcode, r: u8) -> Option<Self> {
        use Opcode::*;
        Some(match (opcode, r, r % 2) {
            (MTB, 0, _) => Self::TestByte,
            (MTH, 0, _) => Self::TestHalfword,
            (MTW, 0, _) => Self::TestWord,
            (AIO, 0, _) => Self::AcknowledgeWithoutStatus,
            (SIO | TIO | TDV | HIO, 0, _) => Self::IoWithoutStatus,
            (SIO, _, 1) => Self::StartIoOddRegister,
            (TIO | TDV | HIO, _, 1) => Self::TestIoOddRegister,
            _ => return None,
        })
    }

    /// The row that replaces SF's. A negative count is to the right.
    #[inline]
    pub fn of_floating_shift(is_long: bool, count: i32) -> Option<Self> {
        match (is_long, count) {
            (false, 0..) => None,
            (false, _) => Some(Self::ShiftFloatingRight),
            (true, 0..) => Some(Self::ShiftFloatingLong),
            (true, _) => Some(Self::ShiftFloatingLongRight),
        }
    }

    /// The row that replaces RD's or WD's. Modes 0 and 1 are inside the processor.
    #[inline]
    pub fn of_direct_mode(mode: u32) -> Option<Self> {
        (mode > 1).then_some(Self::DirectExternal)
    }
}

/// One row of the table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timing {
    base: [SigmaTime; 4],
    not_taken: [SigmaTime; 4],
    per_unit: SigmaTime,
    #[serde(default)]
    overlap: SigmaTime,
    basis: String,
}

impl Timing {
    /// No instruction may come to take no time.
    fn most_overlap(&self) -> SigmaTime {
        SigmaTime::from_nanos(self.base.iter().min().map_or(0, |time| time.as_nanos() / 2))
    }

    /// The fixed part of the time; for a branch, when it is taken.
    #[inline]
    pub fn base(&self, mode: AddressMode) -> SigmaTime {
        self.base[mode as usize]
    }

    /// The time of a branch that is not taken.
    #[inline]
    pub fn not_taken(&self, mode: AddressMode) -> SigmaTime {
        self.not_taken[mode as usize]
    }

    /// What each word, byte, digit or place adds.
    #[inline]
    pub fn per_unit(&self) -> SigmaTime {
        self.per_unit
    }

    /// What is saved when no two accesses in a row fall on one bank of core.
    #[inline]
    pub fn overlap(&self) -> SigmaTime {
        self.overlap
    }

    /// What the row rests on.
    pub fn basis(&self) -> &str {
        &self.basis
    }
}

/// How many banks of core take turns by address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Interleave {
    #[default]
    One = 1,
    Two = 2,
    Four = 4,
}

impl Interleave {
    /// The bank that a real address falls on.
    #[inline]
    pub fn bank(self, address: Address) -> u32 {
        address.get() % self as u32
    }
}

/// The time of every instruction. Clones share their rows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "StoredTable", into = "StoredTable")]
pub struct TimingTable {
    /// A row for each code, then one for each [`Case`].
    rows: Arc<[Timing; ROWS]>,
    interleave: Interleave,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredTable {
    OneBank(Vec<Timing>),
    Interleaved {
        rows: Vec<Timing>,
        interleave: Interleave,
    },
}

const ROWS: usize = CODES + CASE_NAMES.len();

/// What is wrong with a timing file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {problem}")]
pub struct TimingError {
    pub line: usize,
    pub problem: String,
}

impl TimingTable {
    /// The built-in table, in the format that [`TimingTable::parse`] reads.
    pub const BUILT_IN: &str = include_str!("../data/timing.tsv");

    /// Reads tab-separated rows under a line of column names. Rows that the text lacks keep their
    /// built-in times, and unknown columns are ignored.
    pub fn parse(text: &str) -> Result<Self, TimingError> {
        Self::default().corrected_by(text)
    }

    /// The same rows, for core that is interleaved so.
    pub fn with_interleave(self, interleave: Interleave) -> Self {
        Self { interleave, ..self }
    }

    #[inline]
    pub fn interleave(&self) -> Interleave {
        self.interleave
    }

    #[inline]
    pub fn of(&self, opcode: Opcode) -> &Timing {
        &self.rows[usize::from(opcode.code())]
    }

    #[inline]
    pub fn case(&self, case: Case) -> &Timing {
        &self.rows[CODES + case as usize]
    }

    /// What an instruction pays for naming a register as its operand or its indirect word.
    pub fn register_addition(&self, instruction: Instruction) -> SigmaTime {
        use Opcode::*;
        let mode = instruction.mode();
        let case = match instruction.opcode() {
            Some(opcode) if !opcode.class().has_address() => None,
            _ if !instruction.reference().is_register() => None,
            _ if instruction.is_indirect() => Some(Case::RegisterIndirect),
            Some(BAL | BCR | BCS | BDR | BIR | EXU | S | SF | DSA | CAL1 | CAL2 | CAL3 | CAL4)
            | Some(RD | WD | SIO | TIO | TDV | HIO | AIO | MMC | WAIT | LAS | LMS) => None,
            _ => (mode == AddressMode::Direct).then_some(Case::RegisterOperand),
        };
        case.map_or(SigmaTime::ZERO, |case| self.case(case).base(mode))
    }

    /// Whether only those rows gain from overlap that do so in the built-in table.
    pub fn has_usual_overlaps(&self) -> bool {
        let gains = |row: &Timing| row.overlap != SigmaTime::ZERO;
        (self.rows.iter().zip(Self::default().rows.iter()))
            .all(|(row, usual)| gains(usual) || !gains(row))
    }

    /// The least time that an instruction can take without overlap.
    pub fn shortest(&self) -> SigmaTime {
        let instructions = Opcode::ALL.iter().map(|&opcode| self.of(opcode));
        let variants = &self.rows[CODES..CODES + Case::FIRST_ADDITION as usize];
        let branches = [Opcode::BCR, Opcode::BCS, Opcode::BDR, Opcode::BIR];
        let times = instructions.chain(variants).flat_map(|row| row.base);
        let times = times.chain(
            branches
                .iter()
                .flat_map(|&opcode| self.of(opcode).not_taken),
        );
        times.min().unwrap_or_default()
    }

    fn corrected_by(mut self, text: &str) -> Result<Self, TimingError> {
        let rows = Arc::make_mut(&mut self.rows);
        let mut columns: Option<Vec<&str>> = None;
        let mut seen = [false; ROWS];
        for (line, content) in (1..).zip(text.lines()) {
            let at_line = |problem| TimingError { line, problem };
            if let Some(version) = content.strip_prefix(VERSION_LINE)
                && version.trim() != "1"
            {
                let problem = format!("this is version {version:?}; only version 1 is known");
                return Err(at_line(problem));
            }
            if content.starts_with('#') || content.trim().is_empty() {
                continue;
            }
            let cells: Vec<&str> = content.split('\t').map(str::trim).collect();
            let Some(columns) = &columns else {
                check_columns(&cells).map_err(at_line)?;
                columns = Some(cells);
                continue;
            };
            let row = Row { columns, cells };
            let index = row.index().map_err(at_line)?;
            if std::mem::replace(&mut seen[index], true) {
                return Err(at_line(format!(
                    "a second row for {}",
                    row.cell("mnemonic")
                )));
            }
            rows[index] = row.timing(&rows[index], index).map_err(at_line)?;
        }
        if !seen.contains(&true) {
            let (line, problem) = (text.lines().count().max(1), "the table has no rows".into());
            return Err(TimingError { line, problem });
        }
        Ok(self)
    }
}

impl Default for TimingTable {
    fn default() -> Self {
        static BUILT_IN: LazyLock<TimingTable> = LazyLock::new(|| {
            let rows = Arc::new(std::array::from_fn(|_| Timing::default()));
            let interleave = Interleave::One;
            let table = TimingTable { rows, interleave }.corrected_by(TimingTable::BUILT_IN);
            table.expect("the built-in table is well formed")
        });
        BUILT_IN.clone()
    }
}

impl TryFrom<Vec<Timing>> for TimingTable {
    type Error = &'static str;

    fn try_from(rows: Vec<Timing>) -> Result<Self, Self::Error> {
        let is_bounded = |row: &Timing| {
            let mut times = row.base.iter().chain(&row.not_taken).chain([&row.per_unit]);
            times.all(|&time| time <= LONGEST) && row.overlap <= row.most_overlap()
        };
        match <[Timing; ROWS]>::try_from(rows) {
            Ok(rows) if rows.iter().all(is_bounded) => Ok(Self {
                rows: Arc::new(rows),
                interleave: Interleave::One,
            }),
            _ => Err("the timing table is damaged"),
        }
    }
}

impl From<TimingTable> for Vec<Timing> {
    fn from(table: TimingTable) -> Self {
        table.rows.to_vec()
    }
}

impl TryFrom<StoredTable> for TimingTable {
    type Error = &'static str;

    fn try_from(stored: StoredTable) -> Result<Self, Self::Error> {
        match stored {
            StoredTable::OneBank(rows) => rows.try_into(),
            StoredTable::Interleaved { rows, interleave } => {
                Ok(Self::try_from(rows)?.with_interleave(interleave))
            }
        }
    }
}

impl From<TimingTable> for StoredTable {
    fn from(table: TimingTable) -> Self {
        match (table.interleave, table.into()) {
            (Interleave::One, rows) => Self::OneBank(rows),
            (interleave, rows) => Self::Interleaved { rows, interleave },
        }
    }
}

fn check_columns(names: &[&str]) -> Result<(), String> {
    let mut needed = ["mnemonic"].iter().chain(&MODE_COLUMNS);
    match needed.find(|name| !names.contains(name)) {
        Some(name) => Err(format!("the tab-separated column names lack `{name}`")),
        None => Ok(()),
    }
}

/// A line of a timing file, under its column names.
struct Row<'a> {
    columns: &'a [&'a str],
    cells: Vec<&'a str>,
}

impl Row<'_> {
    fn cell(&self, column: &str) -> &str {
        let at = self.columns.iter().position(|name| *name == column);
        at.and_then(|at| self.cells.get(at)).unwrap_or(&"")
    }

    fn index(&self) -> Result<usize, String> {
        let name = self.cell("mnemonic");
        let case = || CASE_NAMES.iter().position(|case| *case == name);
        Opcode::from_mnemonic(name)
            .map(|opcode| usize::from(opcode.code()))
            .or_else(|| case().map(|case| CODES + case))
            .ok_or_else(|| format!("{name:?} is neither an instruction nor a special row"))
    }

    fn time(&self, column: &str) -> Result<Option<SigmaTime>, String> {
        let cell = self.cell(column);
        let longest = LONGEST.as_micros_f64();
        match cell.parse::<f64>() {
            _ if cell.is_empty() => Ok(None),
            Ok(micros) if (0.0..=longest).contains(&micros) => {
                Ok(Some(SigmaTime::from_nanos((micros * 1e3).round() as u64)))
            }
            _ => Err(format!(
                "`{column}` is {cell:?}, not microseconds from 0 to {longest}"
            )),
        }
    }

    /// The row's times. An optional cell that is blank keeps what `old` has, except that floating-point
    /// arithmetic without `per_unit` takes one time for all operands.
    fn timing(&self, old: &Timing, index: usize) -> Result<Timing, String> {
        let mut timing = old.clone();
        for (mode, column) in MODE_COLUMNS.iter().enumerate() {
            let base = self.time(column)?;
            timing.base[mode] = base.ok_or_else(|| format!("`{column}` is blank"))?;
            if index < CODES && base == Some(SigmaTime::ZERO) {
                return Err(format!("`{column}` is 0, but an instruction takes time"));
            }
            let not_taken = self.time(&format!("nt_{column}"))?;
            timing.not_taken[mode] = not_taken.unwrap_or(old.not_taken[mode]);
        }
        let is_floating = Opcode::from_mnemonic(self.cell("mnemonic")).is_some_and(|opcode| {
            opcode.option() == Equipment::FloatingPoint && opcode != Opcode::SF
        });
        let blank = if is_floating {
            SigmaTime::ZERO
        } else {
            old.per_unit
        };
        timing.per_unit = self.time("per_unit")?.unwrap_or(blank);
        let (direct, most) = (timing.base(AddressMode::Direct), timing.most_overlap());
        timing.overlap = match self.time("overlapped")? {
            None => old.overlap.min(most),
            Some(time) if time <= direct && direct - time <= most => direct - time,
            Some(_) => {
                return Err(format!(
                    "`overlapped` must be from {} to {direct}",
                    direct - most
                ));
            }
        };
        timing.basis = self.cell("basis").into();
        Ok(timing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use AddressMode::*;

    const COLUMNS: &str = "mnemonic\tdirect\tdirect_index\tindirect\tindirect_index\n";

    #[test]
    fn every_instruction_and_case_has_a_row_with_a_basis() {
        let table = TimingTable::default();
        let instructions = Opcode::ALL.iter().map(|&opcode| table.of(opcode));
        for row in instructions.chain(&table.rows[CODES..]) {
            assert!(["recalled", "estimate"].contains(&row.basis()));
        }
        assert_eq!(table.shortest(), table.of(Opcode::BCR).base(Direct));
        assert_eq!(table.of(Opcode::BCR).not_taken(Indexed).as_nanos(), 2600);
        assert_eq!(
            table.case(Case::RegisterFetch).base(Direct).as_nanos(),
            1330
        );
    }

    #[test]
    fn a_file_replaces_the_rows_that_it_has() {
        let table = TimingTable::parse(&format!("{COLUMNS}LW\t1\t2\t3.25\t4\r\n")).unwrap();
        assert_eq!(table.of(Opcode::LW).base(Indirect).as_nanos(), 3250);
        assert_eq!(table.of(Opcode::AW), TimingTable::default().of(Opcode::AW));
    }

    #[test]
    fn a_floating_row_without_a_unit_is_one_time() {
        let table =
            TimingTable::parse(&format!("{COLUMNS}FAS\t4\t4\t4\t4\nS\t4\t4\t4\t4")).unwrap();
        let per_unit = [Opcode::FAS, Opcode::FAL, Opcode::S]
            .map(|opcode| table.of(opcode).per_unit().as_nanos());
        assert_eq!(per_unit, [0, 343, 100]);
    }

    #[test]
    fn overlap_cannot_save_more_than_half() {
        let text = "mnemonic\tdirect\tdirect_index\tindirect\tindirect_index\toverlapped\nLW\t2\t2\t2\t2\t";
        let parse = |time| TimingTable::parse(&format!("{text}{time}"));
        assert_eq!(
            parse("1.5").unwrap().of(Opcode::LW).overlap().as_nanos(),
            500
        );
        for time in ["0.9", "2.1"] {
            assert_eq!(
                parse(time).unwrap_err().to_string(),
                "line 2: `overlapped` must be from 1.00 us to 2.00 us"
            );
        }
    }

    #[test]
    fn a_fault_names_its_line() {
        for (rows, expected) in [
            ("LX\t1\t1\t1\t1", "line 2: \"LX\" is neither"),
            ("LW\t1\t-1\t1\t1", "line 2: `direct_index` is \"-1\""),
            ("LW\t1\t1\tNaN\t1", "line 2: `indirect` is \"NaN\""),
            ("LW\t1\t1\t1", "line 2: `indirect_index` is blank"),
            ("LW\t0\t1\t1\t1", "line 2: `direct` is 0"),
            ("LW\t1\t1\t1\t1\nLW\t1\t1\t1\t1", "line 3: a second row"),
            (
                "# sigma7 timing table, version 2",
                "line 2: this is version",
            ),
            ("", "line 1: the table has no rows"),
        ] {
            let error = TimingTable::parse(&format!("{COLUMNS}{rows}")).unwrap_err();
            assert!(error.to_string().starts_with(expected), "{error}");
        }
        assert_eq!(TimingTable::parse("LW 1 2 3 4").unwrap_err().line, 1);
    }
}
