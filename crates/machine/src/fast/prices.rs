//! The times that depend on what an instruction finds when it runs, in nanoseconds.

use sigma7_isa::timing::Case;
use sigma7_isa::{AddressMode, Opcode, SigmaTime, TimingTable};

const CODES: usize = 128;

pub(super) struct Prices {
    /// No instruction takes less.
    pub shortest: SigmaTime,
    /// The time of a direct BAL.
    pub branch_and_link: i64,
    /// By code and address mode: what a branch adds by being taken.
    pub taken: [[i64; 4]; CODES],
    /// By code.
    pub per_unit: [i64; CODES],
    /// By address mode: what a shift adds by going to the right.
    pub shift_right: [i64; 4],
    pub per_place_right: i64,
}

fn nanos(time: SigmaTime) -> i64 {
    time.as_nanos() as i64
}

impl Prices {
    pub fn new(timing: &TimingTable) -> Self {
        let by_mode = |price: &dyn Fn(AddressMode) -> i64| AddressMode::ALL.map(price);
        let (left, right) = (timing.of(Opcode::S), timing.case(Case::ShiftRight));
        let mut prices = Self {
            shortest: timing.shortest(),
            branch_and_link: nanos(timing.of(Opcode::BAL).base(AddressMode::Direct)),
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
}
