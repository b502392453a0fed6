//! Running forwards and backwards until something says stop.

use std::ops::ControlFlow;

use sigma7_machine::{Fences, Limit};

use crate::calls::Calls;
use crate::lisp::may_change_ways;
use crate::points::Hit;
use crate::target::{Halt, Step};
use crate::{Debugger, Frontend, Scene, Tone, report};

/// Steps between looks at the front end: a few milliseconds' worth, one at a time or at full speed.
const SLOW_SLICE: u64 = 1 << 14;
const FAST_SLICE: u64 = 1 << 18;
/// A search of the past starts with a short stretch of it, and doubles that.
const FIRST_STRETCH: u64 = 1 << 10;
/// How far back the calls in progress are looked for, at least.
const LONGEST_STRETCH: u64 = 1 << 22;

/// Is shown each step, with the scene after it, and says whether the command has got there.
pub(crate) type Goal<'a> = &'a mut dyn FnMut(&Step, &Scene) -> bool;

/// Why a motion ended.
#[derive(Clone, Debug)]
pub(crate) enum Ending {
    Arrived,
    /// Arrived at the evaluation of this form.
    Form(String),
    Hits(Vec<Hit>),
    Halted(Halt),
    Interrupted,
    /// At the limit that the user gave for the whole session.
    Exhausted,
    StartOfHistory,
    /// For a reason of the front end's.
    Attended(String),
}

impl Debugger {
    /// Runs to the moment `last` at most.
    pub(crate) fn forward(
        &mut self,
        last: u64,
        mut goal: Option<Goal>,
        frontend: &mut dyn Frontend,
    ) -> Ending {
        loop {
            let deadline = frontend.deadline(self.history.machine().now());
            let limit = Limit {
                instructions: last,
                deadline,
            };
            let goal = goal.as_mut().map(|goal| &mut **goal as Goal);
            if let Some(ending) = self.slice(limit, goal, frontend) {
                return ending;
            }
            if frontend.is_interrupted() {
                return Ending::Interrupted;
            }
            // Whatever a machine waited for in the past, it was given.
            if let Some(reason) = frontend
                .attend(self.target())
                .filter(|_| !self.is_in_the_past())
            {
                return Ending::Attended(reason);
            }
        }
    }

    /// Runs a short way towards `limit`.
    pub(crate) fn slice(
        &mut self,
        limit: Limit,
        mut goal: Option<Goal>,
        frontend: &mut dyn Frontend,
    ) -> Option<Ending> {
        let wants_every_step = goal.is_some() || self.is_tracing;
        let is_watched = wants_every_step || self.points.iter().any(|point| point.is_enabled);
        let mut fences = self.fences().filter(|_| !wants_every_step);
        let slice = if fences.is_some() {
            FAST_SLICE
        } else {
            SLOW_SLICE
        };
        let end = (self.history.now() + 1).next_multiple_of(slice);
        let near = Limit {
            instructions: end.min(limit.instructions).min(self.most_instructions),
            ..limit
        };
        let mut step = Step::default();
        while self.history.now() < near.instructions && self.machine().now() < near.deadline {
            if let Some(halt) = self.history.halt() {
                return Some(Ending::Halted(halt));
            }
            if !is_watched {
                self.history.run(near, frontend);
                self.follow_program(frontend);
                continue;
            }
            let before = self.history.now();
            self.stride(near, &mut fences, &mut step, frontend);
            if self.is_tracing {
                frontend.say(Tone::Plain, &report::trace(&step, &self.scene()));
            }
            let hits = self.hits(&step);
            let has_arrived = goal.as_mut().is_some_and(|goal| goal(&step, &self.scene()));
            let hits = self.count_hits(hits);
            if !hits.is_empty() {
                return Some(Ending::Hits(hits));
            } else if has_arrived {
                return Some(Ending::Arrived);
            } else if self.history.now() == before {
                break;
            }
        }
        self.history.keep_checkpoint();
        match self.history.halt() {
            Some(halt) => Some(Ending::Halted(halt)),
            None if self.history.now() >= limit.instructions => Some(Ending::Arrived),
            None if self.history.now() >= self.most_instructions => Some(Ending::Exhausted),
            None => None,
        }
    }

    /// Where the points need a step to be looked at, unless they need every step.
    fn fences(&self) -> Option<Fences> {
        let (scene, mut fences) = (self.scene(), Fences::default());
        let mut points = self.points.iter().filter(|point| point.is_enabled);
        points
            .all(|point| point.trigger.fence(&scene, &mut fences))
            .then_some(fences)
    }

    /// Takes one observed step, or as many unremarkable ones as there are before the next fence.
    #[inline]
    fn stride(
        &mut self,
        limit: Limit,
        fences: &mut Option<Fences>,
        step: &mut Step,
        frontend: &mut dyn Frontend,
    ) {
        match fences {
            Some(fences) if self.history.glide(limit, fences, frontend) => step.make_unremarkable(),
            _ => self.history.step(step, frontend),
        }
        let is_another_program = self.follow_program(frontend);
        if fences.is_some() && (is_another_program || may_change_ways(&self.scene())) {
            *fences = self.fences();
        }
    }

    #[inline]
    fn hits(&self, step: &Step) -> Vec<Hit> {
        let scene = self.scene();
        self.points
            .iter()
            .filter_map(|point| point.test(step, &scene))
            .collect()
    }

    /// Counts hits, and keeps those that are not to be ignored.
    #[inline]
    fn count_hits(&mut self, mut hits: Vec<Hit>) -> Vec<Hit> {
        hits.retain(|hit| {
            let mut points = self.points.iter_mut();
            points
                .find(|point| point.number == hit.number)
                .is_some_and(|point| {
                    point.hits += 1;
                    let is_heeded = point.to_ignore == 0;
                    point.to_ignore = point.to_ignore.saturating_sub(1);
                    is_heeded
                })
        });
        hits
    }

    pub(crate) fn seek(&mut self, moment: u64, frontend: &mut dyn Frontend) {
        self.history.seek(moment, frontend);
        self.follow_program(frontend);
    }

    /// Shows `look` each step between two known moments, and ends at the second. It breaks off if
    /// the user interrupts.
    pub(crate) fn replay(
        &mut self,
        span: (u64, u64),
        frontend: &mut dyn Frontend,
        look: impl FnMut(&Self, &Step),
    ) -> ControlFlow<()> {
        self.skim(span, true, frontend, look)
    }

    /// As [`Debugger::replay`], but it may pass over the steps that cannot set off a point.
    fn skim(
        &mut self,
        (from, to): (u64, u64),
        wants_every_step: bool,
        frontend: &mut dyn Frontend,
        mut look: impl FnMut(&Self, &Step),
    ) -> ControlFlow<()> {
        self.seek(from, frontend);
        let mut fences = self.fences().filter(|_| !wants_every_step);
        let mut step = Step::default();
        while self.history.now() < to && self.history.halt().is_none() {
            let slice_end = (self.history.now() + 1).next_multiple_of(SLOW_SLICE);
            self.stride(
                Limit::instructions(to.min(slice_end)),
                &mut fences,
                &mut step,
                frontend,
            );
            look(self, &step);
            if self.history.now() == slice_end && frontend.is_interrupted() {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }

    /// Goes back to the latest hit or the latest step that meets the goal, but not beyond `first`.
    ///
    /// What a step did, such as a write, is met just before that step.
    pub(crate) fn backward(
        &mut self,
        first: u64,
        mut goal: Option<Goal>,
        frontend: &mut dyn Frontend,
    ) -> Ending {
        let (origin, start) = (self.history.now(), self.history.start());
        let floor = first.max(start);
        let is_watched = goal.is_some() || self.points.iter().any(|point| point.is_enabled);
        let (mut end, mut stretch) = (origin, FIRST_STRETCH);
        while is_watched && end > floor {
            let from = end.saturating_sub(stretch).max(floor);
            let mut latest: Option<(u64, Vec<Hit>)> = None;
            let flow = self.skim((from, end), goal.is_some(), frontend, |debugger, step| {
                let now = debugger.history.now();
                let has_arrived = goal
                    .as_mut()
                    .is_some_and(|goal| goal(step, &debugger.scene()));
                let (effects, arrivals): (Vec<_>, Vec<_>) = debugger
                    .hits(step)
                    .into_iter()
                    .partition(|hit| hit.is_effect);
                if (has_arrived || !arrivals.is_empty()) && now < origin {
                    latest = Some((now, arrivals));
                } else if !effects.is_empty() {
                    latest = Some((now.saturating_sub(1), effects));
                }
            });
            if flow.is_break() {
                self.seek(end, frontend);
                return Ending::Interrupted;
            }
            if let Some((moment, hits)) = latest {
                self.seek(moment, frontend);
                return if hits.is_empty() {
                    Ending::Arrived
                } else {
                    Ending::Hits(hits)
                };
            }
            (end, stretch) = (from, 2 * stretch);
        }
        self.seek(floor, frontend);
        if floor == start {
            Ending::StartOfHistory
        } else {
            Ending::Arrived
        }
    }

    /// The calls in progress, found by a replay that reaches further back until `is_enough`.
    pub(crate) fn calls(
        &mut self,
        is_enough: impl Fn(&Calls) -> bool,
        frontend: &mut dyn Frontend,
    ) -> Calls {
        let (now, start) = (self.history.now(), self.history.start());
        let mut stretch = FIRST_STRETCH;
        loop {
            let from = now.saturating_sub(stretch).max(start);
            let mut calls = Calls::default();
            let follow = |debugger: &Self, step: &Step| calls.follow(step, &debugger.scene());
            if self.replay((from, now), frontend, follow).is_break() {
                self.seek(now, frontend);
                return Calls::default();
            }
            if from == start || stretch > LONGEST_STRETCH || is_enough(&calls) {
                return calls;
            }
            stretch *= 8;
        }
    }
}
