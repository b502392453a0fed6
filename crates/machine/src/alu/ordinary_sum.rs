//! A short cut for the commonest floating-point sums. In a loop each sum waits for the last, so
//! what counts is the length of the chain of the host's instructions.

use super::floating::Precision;

const FRACTION: u64 = (1 << 56) - 1;
const LEADING_DIGIT: u64 = 0xF << 52;

/// A sum and the digits that are aligned for it, if it is normalized and has the exponent of the
/// greater operand. Such a sum cannot trap, and does not depend on the modes.
#[inline(always)]
pub fn ordinary_sum(a: u64, b: u64, subtracts: bool, precision: Precision) -> Option<(u64, u32)> {
    let (a, b) = (precision.guarded(a) as i64, precision.guarded(b) as i64);
    let b = if subtracts { b.wrapping_neg() } else { b };
    if a | b >= 0 {
        return of_magnitudes(a as u64, b as u64, false, precision);
    }
    let (magnitudes, is_difference) = ([a, b].map(i64::unsigned_abs), a ^ b < 0);
    let (sum, digits) = of_magnitudes(magnitudes[0], magnitudes[1], is_difference, precision)?;
    let greater = std::hint::select_unpredictable(magnitudes[0] > magnitudes[1], a, b);
    let sign = (greater >> 63) as u64;
    Some(((sum ^ sign).wrapping_sub(sign), digits))
}

#[inline(always)]
fn of_magnitudes(a: u64, b: u64, is_difference: bool, precision: Precision) -> Option<(u64, u32)> {
    let (greater, less) = (a.max(b), a.min(b));
    let gap = ((greater >> 56) - (less >> 56)) as u32;
    if less & FRACTION == 0 || gap > precision.digits() {
        return (less == 0 && greater & LEADING_DIGIT != 0).then_some((greater, 0));
    }
    // Only short addition has a guard digit.
    let part = precision.guarded((less & FRACTION) >> (4 * gap) << 4) >> 4;
    let sum = std::hint::select_unpredictable(
        is_difference,
        greater.wrapping_sub(part),
        greater.wrapping_add(part),
    );
    let is_ordinary = (sum ^ greater) >> 56 == 0 && sum & LEADING_DIGIT != 0;
    is_ordinary.then_some((precision.guarded(sum), gap))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alu::floating::calculate;
    use crate::psd::{Conditions, Modes};
    use proptest::prelude::*;
    use proptest::strategy::ValueTree;
    use proptest::test_runner::TestRunner;
    use sigma7_isa::Opcode::*;

    #[test]
    fn it_agrees_with_the_definition() {
        let exponent =
            prop_oneof![6 => 0x3E..0x44_u64, 2 => 0x30..0x50_u64, 1 => Just(0), 1 => Just(0x7F)];
        let fraction = (
            any::<u64>(),
            prop_oneof![4 => Just(8), 1 => 8..=64_u32],
            0..56_u32,
        )
            .prop_map(|(bits, left, right)| bits.unbounded_shr(left) >> right << right);
        let number =
            (exponent, fraction, any::<bool>()).prop_map(|(exponent, fraction, is_negative)| {
                let magnitude = exponent << 56 | fraction;
                if is_negative {
                    magnitude.wrapping_neg()
                } else {
                    magnitude
                }
            });
        let number = prop_oneof![20 => number, 1 => Just(0), 1 => Just(1 << 63)];
        let (mut runner, mut taken) = (TestRunner::deterministic(), 0);
        for _ in 0..30_000 {
            let (a, b, modes) = (&number, &number, any::<u8>())
                .new_tree(&mut runner)
                .unwrap()
                .current();
            for opcode in [FAS, FAL, FSS, FSL] {
                let sum = ordinary_sum(a, b, matches!(opcode, FSS | FSL), Precision::of(opcode));
                if let Some((bits, digits)) = sum {
                    let defined = calculate(opcode, a, b, Modes::from_bits_truncate(modes));
                    let conditions = Conditions::of_order((bits as i64).cmp(&0));
                    assert_eq!(
                        (defined.bits, defined.digits, defined.conditions),
                        (Some(bits), digits, conditions),
                        "{opcode} {a:016X} {b:016X}"
                    );
                    taken += 1;
                }
            }
        }
        assert!(taken > 30_000, "{taken}");
    }
}
