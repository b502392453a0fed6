//! The priority interrupt system.
//!
//! A level is known by its location, and a lower location has the higher priority:
//!
//! | Locations | Levels | Inhibit |
//! |---|---|---|
//! | 52-55, 56 | count pulses of the four counters, memory parity | none |
//! | 58-5B | a counter has reached zero | CI |
//! | 5C, 5D | input/output, control panel | II |
//! | 60-13F | external groups 2 to 15 | EI |

use crate::Inhibits;
use serde::{Deserialize, Serialize};
use sigma7_isa::Address;

const GROUPS: usize = 16;
/// The levels that exist in group 0, as WD selects them: 52 is the leftmost bit.
const INTERNAL_LEVELS: u16 = 0xFFF0;
const COUNTER_LEVELS: u16 = 0x03C0;
const IO_LEVELS: u16 = 0x0030;

/// One level, as WD addresses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    group: usize,
    position: u32,
}

impl Level {
    pub const IO: Self = Self::internal(10);
    pub const PANEL: Self = Self::internal(11);
    pub const COUNT_PULSES: [Self; 4] = [
        Self::internal(0),
        Self::internal(1),
        Self::internal(2),
        Self::internal(3),
    ];

    const fn internal(position: u32) -> Self {
        Self { group: 0, position }
    }

    pub fn location(self) -> Address {
        let first = if self.group == 0 {
            0x52
        } else {
            0x40 + 16 * self.group as u32
        };
        Address::new(first + self.position)
    }

    /// The level that is triggered when this one's count reaches zero.
    pub fn counter_zero(self) -> Option<Self> {
        Self::COUNT_PULSES
            .contains(&self)
            .then(|| Self::internal(self.position + 6))
    }

    fn bit(self) -> u16 {
        0x8000 >> self.position
    }
}

/// Where an interrupt level is in its cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LevelState {
    /// It ignores its signal.
    Disarmed,
    Armed,
    /// It has had its signal, and waits to be enabled, uninhibited and first in priority.
    Waiting,
    /// Its routine is running, and holds off every lower level.
    Active,
}

/// An interrupt level, for display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InterruptLevel {
    pub location: Address,
    pub state: LevelState,
    pub is_enabled: bool,
}

/// Sixteen levels. A level is in at most one of `armed`, `waiting` and `active`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Group {
    armed: u16,
    waiting: u16,
    active: u16,
    enabled: u16,
}

impl Group {
    fn disarm(&mut self, levels: u16) {
        self.armed &= !levels;
        self.waiting &= !levels;
        self.active &= !levels;
    }

    fn arm(&mut self, levels: u16) {
        self.disarm(levels);
        self.armed |= levels;
    }

    fn trigger(&mut self, levels: u16) {
        self.waiting |= levels & self.armed;
        self.armed &= !levels;
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Interrupts {
    groups: [Group; GROUPS],
}

fn installed(group: usize) -> u16 {
    match group {
        0 => INTERNAL_LEVELS,
        1 => 0,
        _ => u16::MAX,
    }
}

fn inhibited(group: usize, inhibits: Inhibits) -> u16 {
    let levels = |inhibit, levels| {
        if inhibits.contains(inhibit) {
            levels
        } else {
            0
        }
    };
    match group {
        0 => levels(Inhibits::COUNTER, COUNTER_LEVELS) | levels(Inhibits::IO, IO_LEVELS),
        _ => levels(Inhibits::EXTERNAL, u16::MAX),
    }
}

impl Interrupts {
    /// Carries out WD's interrupt control `function` on the selected `levels` of a group.
    pub fn control(&mut self, function: u32, group: usize, levels: u16) {
        let levels = levels & installed(group);
        let group = &mut self.groups[group];
        match function {
            1 => group.disarm(levels),
            2 | 3 => group.arm(levels),
            7 => group.trigger(levels),
            _ => {}
        }
        match function {
            2 | 4 => group.enabled |= levels,
            3 | 5 => group.enabled &= !levels,
            6 => group.enabled = levels,
            _ => {}
        }
    }

    pub fn trigger(&mut self, level: Level) {
        self.groups[level.group].trigger(level.bit());
    }

    /// Triggers a level of the first external group, and says whether it was armed.
    pub fn trigger_external(&mut self, position: u32) -> bool {
        let level = Level { group: 2, position };
        let is_armed = self.is_armed(level);
        self.trigger(level);
        is_armed
    }

    pub fn is_armed(&self, level: Level) -> bool {
        self.groups[level.group].armed & level.bit() != 0
    }

    /// Whether triggering a level that no inhibit covers would interrupt the processor.
    pub fn would_interrupt(&self, level: Level) -> bool {
        let group = self.groups[level.group];
        group.armed & group.enabled & level.bit() != 0 && self.outranks_active(level)
    }

    /// The level that should interrupt the processor now.
    #[inline(always)]
    pub fn ready(&self, inhibits: Inhibits) -> Option<Level> {
        let candidates = |group: &Group| group.waiting & group.enabled;
        // The first group is read apart, since the host stalls on a wide read of what has just been written.
        let [internal, external @ ..] = &self.groups;
        if (external.iter()).fold(candidates(internal), |any, group| any | candidates(group)) == 0 {
            return None;
        }
        self.first(|number, group| candidates(group) & !inhibited(number, inhibits))
            .filter(|&level| self.outranks_active(level))
    }

    pub fn activate(&mut self, level: Level) {
        let group = &mut self.groups[level.group];
        group.waiting &= !level.bit();
        group.active |= level.bit();
    }

    /// Ends the highest active level, leaving it armed or disarmed.
    pub fn clear_highest_active(&mut self, rearm: bool) {
        match self.highest_active() {
            Some(level) if rearm => self.groups[level.group].arm(level.bit()),
            Some(level) => self.groups[level.group].disarm(level.bit()),
            None => {}
        }
    }

    /// Every level, in order of priority.
    pub fn levels(&self) -> impl Iterator<Item = InterruptLevel> {
        let all =
            (0..GROUPS).flat_map(|group| (0..16).map(move |position| Level { group, position }));
        all.filter(|level| installed(level.group) & level.bit() != 0)
            .map(|level| {
                let (group, is_in) = (self.groups[level.group], |set: u16| set & level.bit() != 0);
                let state = match [group.armed, group.waiting, group.active].map(is_in) {
                    [true, _, _] => LevelState::Armed,
                    [_, true, _] => LevelState::Waiting,
                    [_, _, true] => LevelState::Active,
                    _ => LevelState::Disarmed,
                };
                InterruptLevel {
                    location: level.location(),
                    state,
                    is_enabled: is_in(group.enabled),
                }
            })
    }

    fn outranks_active(&self, level: Level) -> bool {
        let as_high = !(level.bit() - 1);
        self.groups[level.group].active & as_high == 0
            && self.groups[..level.group]
                .iter()
                .all(|group| group.active == 0)
    }

    fn highest_active(&self) -> Option<Level> {
        self.first(|_, group| group.active)
    }

    fn first(&self, select: impl Fn(usize, &Group) -> u16) -> Option<Level> {
        self.groups.iter().enumerate().find_map(|(group, levels)| {
            let position = select(group, levels).leading_zeros();
            (position < 16).then_some(Level { group, position })
        })
    }
}
