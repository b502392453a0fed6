//! The commands that move through time.

use sigma7_isa::Opcode;
use sigma7_lisp_image::heap::Pointer;

use super::Call;
use super::points::Location;
use crate::calls::Calls;
use crate::error::{Error, Result};
use crate::motion::Ending;
use crate::points::Point;
use crate::report::Before;
use crate::target::{Step, next_instruction};
use crate::{Scene, Tone};

const FOREVER: u64 = u64::MAX;

impl Call<'_> {
    fn now(&self) -> u64 {
        self.debugger.history.now()
    }

    /// Makes a motion, and reports where it ended.
    fn travel(&mut self, motion: impl FnOnce(&mut Self) -> Result<Ending>) -> Result {
        let before = Before::of(self.debugger.machine());
        let ending = motion(self)?;
        self.debugger.report(&ending, &before, self.frontend);
        match ending {
            Ending::Exhausted => Err(self.debugger.exhaustion()),
            _ => Ok(()),
        }
    }

    /// Makes a motion as often as the command's count says, while each ends as it should.
    fn repeat(
        &mut self,
        is_ordinary: fn(&Ending) -> bool,
        motion: impl Fn(&mut Self) -> Ending,
    ) -> Result {
        let count = self.count(self.text)?;
        self.travel(|call| {
            let mut ending = motion(call);
            for _ in 1..count {
                if !is_ordinary(&ending) {
                    break;
                }
                ending = match call.frontend.is_interrupted() {
                    true => Ending::Interrupted,
                    false => motion(call),
                };
            }
            Ok(ending)
        })
    }

    fn run_until(&mut self, mut goal: impl FnMut(&Step, &Scene) -> bool) -> Ending {
        self.debugger
            .forward(FOREVER, Some(&mut goal), self.frontend)
    }

    /// The calls in progress, of which there must be one.
    fn calls(&mut self) -> Result<Calls> {
        let calls = self
            .debugger
            .calls(|calls| calls.depth() > 0, self.frontend);
        match calls.depth() {
            0 => Err(Error::impossible(
                "no subroutine is known to be in progress",
            )),
            _ => Ok(calls),
        }
    }

    fn require_lisp_program(&self) -> Result {
        match self.scene().symbols.is_lisp() {
            true => Ok(()),
            false => self.scene().require_lisp().map(drop),
        }
    }

    /// If a motion has come to a form, that is its reason.
    fn at_form(&self, ending: Ending) -> Ending {
        let lisp = self.scene().lisp();
        let form = lisp.and_then(|lisp| Some(lisp.show_within(lisp.form()?, 40)));
        match (ending, form) {
            (Ending::Arrived, Some(form)) => Ending::Form(form),
            (ending, _) => ending,
        }
    }

    fn say_value(&mut self) {
        if let Some(lisp) = self.scene().lisp()
            && let Some(value) = Pointer::held_by(lisp.heap.register("A1"))
        {
            let line = format!("Value: {}", lisp.show_within(value, 40));
            self.frontend.say(Tone::Reason, &line);
        }
    }
}

fn is_arrival(ending: &Ending) -> bool {
    matches!(ending, Ending::Arrived | Ending::Form(_))
}

fn is_hit(ending: &Ending) -> bool {
    matches!(ending, Ending::Hits(_))
}

fn is_at_form(_: &Step, scene: &Scene) -> bool {
    scene
        .image()
        .is_some_and(|image| image.may_evaluate(scene.here()))
        && scene.lisp().and_then(|lisp| lisp.form()).is_some()
}

pub(super) fn step(call: &mut Call) -> Result {
    let last = call.now().saturating_add(call.count(call.text)?);
    call.travel(|call| Ok(call.debugger.forward(last, None, call.frontend)))
}

pub(super) fn next(call: &mut Call) -> Result {
    call.repeat(is_arrival, |call| {
        let mut calls = Calls::default();
        call.run_until(|step, scene| {
            calls.follow(step, scene);
            calls.depth() == 0
        })
    })
}

pub(super) fn finish(call: &mut Call) -> Result {
    let mut calls = call.calls()?;
    let depth = calls.depth();
    let gives_value = calls.0.last().is_some_and(|newest| newest.is_lisp_call());
    call.travel(|call| {
        let ending = call.run_until(|step, scene| {
            calls.follow(step, scene);
            calls.depth() < depth
        });
        if gives_value && is_arrival(&ending) {
            call.say_value();
        }
        Ok(ending)
    })
}

pub(super) fn until(call: &mut Call) -> Result {
    if call.text.is_empty() {
        let origin = call.scene().here();
        let mut calls = call
            .debugger
            .calls(|calls| calls.depth() > 0, call.frontend);
        let depth = calls.depth();
        let is_beyond = |step: &Step, scene: &Scene| {
            calls.follow(step, scene);
            calls.depth() < depth || calls.depth() == depth && scene.here() > origin
        };
        return call.travel(|call| Ok(call.run_until(is_beyond)));
    }
    let trigger = Location::read(call, call.text)?.trigger();
    call.travel(|call| {
        call.debugger.points.push(Point::new(Point::GOAL, trigger));
        let ending = call.debugger.forward(FOREVER, None, call.frontend);
        call.debugger.points.pop();
        Ok(ending)
    })
}

pub(super) fn proceed(call: &mut Call) -> Result {
    call.repeat(is_hit, |call| {
        call.debugger.forward(FOREVER, None, call.frontend)
    })
}

pub(super) fn run(call: &mut Call) -> Result {
    call.travel(|call| {
        call.debugger.seek(0, call.frontend);
        Ok(call.debugger.forward(FOREVER, None, call.frontend))
    })
}

pub(super) fn trace(call: &mut Call) -> Result {
    let was_tracing = call.debugger.is_tracing;
    call.debugger.is_tracing = match call.text.to_lowercase().as_str() {
        "" => !was_tracing,
        "on" => true,
        "off" => false,
        _ => {
            call.debugger.is_tracing = true;
            let outcome = step(call);
            call.debugger.is_tracing = was_tracing;
            return outcome;
        }
    };
    call.say(if call.debugger.is_tracing {
        "Tracing is on."
    } else {
        "Tracing is off."
    })
}

pub(super) fn reverse_step(call: &mut Call) -> Result {
    let first = call.now().saturating_sub(call.count(call.text)?);
    call.travel(|call| Ok(call.debugger.backward(first, None, call.frontend)))
}

pub(super) fn reverse_next(call: &mut Call) -> Result {
    call.repeat(is_arrival, |call| {
        let now = call.now();
        let mut first = now.saturating_sub(1);
        call.debugger.seek(first, call.frontend);
        let last = next_instruction(call.debugger.machine());
        if last.is_indirect() || last.x() != 0 || last.code() == Opcode::LPSD.code() {
            let before = call
                .debugger
                .calls(|calls| calls.depth() > 0, call.frontend);
            let mut after = before.clone();
            let _ = call
                .debugger
                .replay((first, now), call.frontend, |debugger, step| {
                    after.follow(step, &debugger.scene());
                });
            first = before
                .0
                .get(after.depth())
                .map_or(first, |left| left.moment);
        }
        call.debugger.seek(now, call.frontend);
        call.debugger.backward(first, None, call.frontend)
    })
}

pub(super) fn reverse_finish(call: &mut Call) -> Result {
    let first = call.calls()?.0.last().map_or(0, |newest| newest.moment);
    call.travel(|call| Ok(call.debugger.backward(first, None, call.frontend)))
}

pub(super) fn reverse_continue(call: &mut Call) -> Result {
    call.repeat(is_hit, |call| {
        call.debugger.backward(0, None, call.frontend)
    })
}

pub(super) fn goto(call: &mut Call) -> Result {
    let history = &call.debugger.history;
    let (start, latest) = (history.start(), history.latest());
    let moment = match call.text {
        "start" => start,
        "end" => latest,
        text => text.parse().map_err(|_| call.usage())?,
    };
    if moment < start {
        return Err(Error::impossible(format!("history starts at step {start}")));
    }
    call.travel(|call| {
        call.debugger.seek(moment, call.frontend);
        if moment <= latest {
            return Ok(Ending::Arrived);
        }
        let points = std::mem::take(&mut call.debugger.points);
        let ending = call.debugger.forward(moment, None, call.frontend);
        call.debugger.points = points;
        call.debugger.place_points();
        Ok(ending)
    })
}

pub(super) fn lisp_step(call: &mut Call) -> Result {
    call.require_lisp_program()?;
    call.repeat(is_arrival, |call| {
        let ending = call.run_until(is_at_form);
        call.at_form(ending)
    })
}

pub(super) fn lisp_next(call: &mut Call) -> Result {
    call.require_lisp_program()?;
    call.repeat(is_arrival, |call| {
        let scene = call.scene();
        if let Some(lisp) = scene.lisp().filter(|lisp| lisp.form().is_some()) {
            let (sp, error) = (lisp.image.sp, lisp.image.errors[0]);
            let level = |scene: &Scene| scene.machine.register(sp);
            let (own, way_back) = (level(&scene), lisp.way_back());
            // A form that is evaluated in this one's stead, at its level, has the same way back.
            let has_returned =
                |scene: &Scene| Some(scene.here()) == way_back && level(scene) == own;
            let is_next = |step: &Step, scene: &Scene| {
                is_at_form(step, scene)
                    && (level(scene) > own
                        || level(scene) == own
                            && scene
                                .lisp()
                                .and_then(|lisp| lisp.way_back())
                                .is_none_or(|back| Some(back) != way_back))
            };
            let ending = call.run_until(|step, scene| {
                has_returned(scene) || is_next(step, scene) || scene.here() == error
            });
            if !is_arrival(&ending)
                || call
                    .scene()
                    .lisp()
                    .is_some_and(|lisp| lisp.form().is_some())
            {
                return call.at_form(ending);
            } else if has_returned(&call.scene()) {
                call.say_value();
            }
        }
        let ending = call.run_until(is_at_form);
        call.at_form(ending)
    })
}

pub(super) fn reverse_lisp_step(call: &mut Call) -> Result {
    call.require_lisp_program()?;
    call.repeat(is_arrival, |call| {
        let ending = call
            .debugger
            .backward(0, Some(&mut is_at_form), call.frontend);
        call.at_form(ending)
    })
}
