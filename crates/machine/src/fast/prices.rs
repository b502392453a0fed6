//! The times that depend on what an instruction finds when it runs, in nanoseconds.

use sigma7_isa::timing::{Case, Interleave};
use sigma7_isa::{AddressMode, Opcode, SigmaTime, TimingTable};

const CODES: usize = 128;

pub(super) struct Prices {
    pub table: TimingTable,
    /// No instruction takes less.
    pub shortest: SigmaTime,
    /// The time of a direct BAL, without the map and with it.
    pub branch_and_link: [i64; 2],
    /// By code and address mode: what a branch adds by being taken.
    taken: [[i64; 4]; CODES],
    /// By code.
    per_unit: [i64; CODES],
    /// By address mode: what a shift adds by going to the right.
    shift_right: [i64; 4],
    per_place_right: i64,
}

#[inline(always)]
fn nanos(time: SigmaTime) -> i64 {
    time.as_nanos() as i64
}

impl Prices {
    pub fn new(timing: &TimingTable) -> Self {
        let by_mode = |price: &dyn Fn(AddressMode) -> i64| AddressMode::ALL.map(price);
        let (left, right) = (timing.of(Opcode::S), timing.case(Case::ShiftRight));
        let [call, map] = [timing.of(Opcode::BAL), timing.case(Case::Map)]
            .map(|row| nanos(row.base(AddressMode::Direct)));
        let mut prices = Self {
            table: timing.clone(),
            shortest: match timing.interleave() {
                Interleave::One => timing.shortest(),
                // Overlap saves half at most.
                _ => SigmaTime::from_nanos(timing.shortest().as_nanos() / 2),
            },
            branch_and_link: [call, call + map],
            taken: [[0; 4]; CODES],
            per_unit: [0; CODES],
            shift_right: by_mode(&|mode| nanos(right.base(mode)) - nanos(left.base(mode))),
            per_place_right: nanos(right.per_unit()),
        };
        for &opcode in Opcode::ALL {
            let (row, code) = (timing.of(opcode), usize::from(opcode.code()));
            prices.taken[code] =
                by_mode(&|mode| nanos(row.base(mode)) - nanos(row.not_taken(mode)));
            prices.per_unit[code] = nanos(row.per_unit());
        }
        prices
    }

    #[inline(always)]
    pub fn taken(&self, branch: Opcode, mode: AddressMode) -> i64 {
        self.taken[usize::from(branch.code())][mode as usize]
    }

    /// What so many words, bytes or digits add.
    #[inline(always)]
    pub fn units(&self, opcode: Opcode, units: usize) -> i64 {
        self.per_unit[usize::from(opcode.code())] * units as i64
    }

    /// What a shift by `count` places adds.
    #[inline(always)]
    pub fn shift(&self, count: i32, mode: AddressMode) -> i64 {
        match count {
            0.. => self.units(Opcode::S, count as usize),
            _ => self.shift_right[mode as usize] - self.per_place_right * i64::from(count),
        }
    }

    /// As [`Prices::units`], where another row may take the place of the opcode's.
    #[inline(always)]
    pub fn variant(
        &self,
        opcode: Opcode,
        variant: Option<Case>,
        mode: AddressMode,
        units: usize,
    ) -> i64 {
        let Some(row) = variant.map(|case| self.table.case(case)) else {
            return self.units(opcode, units);
        };
        nanos(row.base(mode) + row.per_unit() * units as u64)
            - nanos(self.table.of(opcode).base(mode))
    }

    /// A row that adds to any instruction.
    #[inline(always)]
    pub fn addition(&self, case: Case, mode: AddressMode) -> i64 {
        nanos(self.table.case(case).base(mode))
    }
}
