//! The accesses of one step, laid out in time and drawn.
//!
//! The timing table gives only an instruction's whole time, so the processor's accesses are spread
//! evenly over it. Each holds its bank for a cycle of core.

use sigma7_isa::timing::{CORE_CYCLE, Interleave};
use sigma7_isa::{Address, SigmaTime};
use sigma7_machine::Event;

use crate::spent::Spent;

const MOST_ROWS: usize = 24;
const COLUMNS: u64 = 50;
const COLUMNS_PER_MARK: usize = 10;

struct Access {
    kind: &'static str,
    address: Address,
    /// There is none for a register.
    bank: Option<u32>,
    wanted: SigmaTime,
    /// How much of its wait is for an IOP. The rest is for the processor's own last access.
    behind_iop: SigmaTime,
    start: SigmaTime,
    end: SigmaTime,
}

pub(crate) struct Timeline(Vec<Access>);

/// The kind and the address of an access, and whether it is the processor's.
fn access(event: &Event) -> Option<(&'static str, Address, bool)> {
    Some(match *event {
        Event::Fetch { address, .. } => ("fetch", address, true),
        Event::Read { address, .. } => ("read", address, true),
        Event::Write { address, .. } => ("write", address, true),
        Event::ChannelRead { address, .. } => ("IOP read", address, false),
        Event::ChannelWrite { address, .. } => ("IOP write", address, false),
        _ => return None,
    })
}

impl Timeline {
    /// For a step that began with the PSD at `from`, and left the next instruction at `next`.
    /// `lost_overlap` is the part of its execution that free banks would have saved.
    pub fn new(
        events: &[Event],
        spent: Spent,
        lost_overlap: SigmaTime,
        interleave: Interleave,
        from: Address,
        next: Address,
    ) -> Self {
        // What the IOP does for an I/O instruction is part of that instruction's time.
        let does_io = events.iter().any(|event| matches!(event, Event::Io { .. }));
        let accesses = || {
            let all = events.iter().filter_map(access);
            all.scan(false, |has_begun, (kind, address, is_own)| {
                *has_begun |= is_own;
                Some((kind, address, is_own || does_io && *has_begun))
            })
        };
        // While an IOP works, the processor is taken to want the bank that its PSD points to.
        let mut contested = interleave.bank(from);
        let count = accesses().filter(|&(.., is_own)| is_own).count() as u64;
        let spacing = SigmaTime::from_nanos(spent.execution.as_nanos() / count.max(1));
        // A long instruction may take several bytes from one access.
        let hold = CORE_CYCLE.min(spacing.max(SigmaTime::from_nanos(1)) * interleave as u64);
        let bank_of = |address: Address| (!address.is_register()).then(|| interleave.bank(address));
        let mut rows = Vec::new();
        let mut free_at = [SigmaTime::ZERO; Interleave::Four as usize];
        let (mut wanted, mut delay, mut unspent) =
            (SigmaTime::ZERO, SigmaTime::ZERO, spent.core_wait);
        for (kind, address, is_own) in accesses() {
            let bank = bank_of(address);
            let free = bank.map_or(SigmaTime::ZERO, |bank| free_at[bank as usize]);
            let start = (wanted + delay).max(if is_own { free } else { SigmaTime::ZERO });
            let end = start + if is_own { hold } else { CORE_CYCLE };
            rows.push(Access {
                kind,
                address,
                bank,
                wanted: if is_own { wanted } else { start },
                behind_iop: if is_own { delay } else { SigmaTime::ZERO },
                start,
                end,
            });
            if is_own {
                wanted += std::mem::take(&mut delay) + spacing;
                contested = interleave.bank(from + 1);
                if let Some(bank) = bank {
                    free_at[bank as usize] = end;
                }
            } else if bank == Some(contested) && unspent >= CORE_CYCLE {
                (delay, unspent) = (delay + CORE_CYCLE, unspent - CORE_CYCLE);
            }
        }
        let start = spent.execution + spent.core_wait;
        rows.push(Access {
            kind: "next fetch",
            address: next,
            bank: bank_of(next),
            wanted: start - delay - lost_overlap,
            behind_iop: delay,
            start,
            end: start + CORE_CYCLE,
        });
        Self(rows)
    }

    /// A scale, and a line for each access: `#` while it holds its bank, and `.` while it waits.
    pub fn lines(&self) -> Vec<String> {
        let shown = &self.0[..self.0.len().min(MOST_ROWS)];
        let span = shown
            .iter()
            .map(|row| row.end.as_nanos())
            .max()
            .unwrap_or(0);
        let column = (0..)
            .flat_map(|power| [100, 200, 500].map(|nanos| nanos * 10_u64.pow(power)))
            .find(|nanos| nanos * COLUMNS >= span)
            .expect("the scales have no end");
        let at = |time: SigmaTime| ((time.as_nanos() + column / 2) / column) as usize;
        let width = at(SigmaTime::from_nanos(span));
        let marks = (0..=width).step_by(COLUMNS_PER_MARK);
        let scale: String = marks
            .map(|mark| format!("{:<COLUMNS_PER_MARK$}", mark as u64 * column / 1000))
            .collect();
        let mut lines = vec![format!("{:16} bank  {} us", "", scale.trim_end())];
        for row in shown {
            let (wanted, start) = (at(row.wanted), at(row.start));
            let (bank, mark) = row
                .bank
                .map_or(("-".into(), "r"), |bank| (bank.to_string(), "#"));
            let bar = " ".repeat(wanted)
                + &".".repeat(start - wanted)
                + &mark.repeat((at(row.end) - start).max(1));
            let remark = match (row.behind_iop, row.start - row.wanted) {
                _ if row.bank.is_none() => "a register".into(),
                (_, SigmaTime::ZERO) => String::new(),
                (SigmaTime::ZERO, wait) => format!("would be {wait} sooner in another bank"),
                (wait, _) => format!("waits {wait} for the IOP"),
            };
            let line = format!(
                "{:11}{} {bank:>4}  {bar:width$}  {remark}",
                row.kind, row.address
            );
            lines.push(line.trim_end().into());
        }
        if let more @ 1.. = self.0.len() - shown.len() {
            lines.push(format!("and {more} more"));
        }
        lines
    }
}
