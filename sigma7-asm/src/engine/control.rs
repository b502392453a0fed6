//! The order in which statements are assembled: loops, jumps and calls.

use std::ops::Range;

use super::listed::decoded;
use super::{Command, Engine, Frame, FrameId, Procedure};
use crate::syntax::{Directive, Expr, Fault, Flag, Link, Name, Span, Statement, Symbol};
use crate::value::{Element, Value};
use crate::{limits, systems};

/// A DO or WHILE in progress.
struct Loop {
    head: usize,
    fin: usize,
    turn: i64,
    turns: i64,
}

impl<'t> Engine<'t> {
    /// Assembles the whole text, or the body of a procedure.
    pub(super) fn run(&mut self, body: Range<usize>, frame: FrameId) {
        let mut loops = Vec::new();
        let mut next = body.start;
        while next < body.end && !self.stopped {
            next = self.step(next, body.end, &mut loops, frame);
        }
    }

    /// Assembles one statement, and says which comes next.
    fn step(&mut self, index: usize, end: usize, loops: &mut Vec<Loop>, frame: FrameId) -> usize {
        let statement = self.begin(index, frame);
        match (statement.directive, statement.link) {
            (_, Link::Loop { otherwise, fin }) => {
                let turns = self.turns(statement, frame);
                self.set_index(statement, turns.min(1), frame);
                if turns == 0 {
                    return otherwise + 1;
                }
                loops.push(Loop {
                    head: index,
                    fin,
                    turn: 1,
                    turns,
                });
                index + 1
            }
            (_, Link::Within { head }) => self.end_turn(head, loops, frame),
            (_, Link::Body { pend }) => {
                self.define_procedures(index, pend);
                pend + 1
            }
            (Some(Directive::Do1), _) => self.repeat_next(index, end, frame),
            (Some(Directive::Goto), _) => {
                let target = self.destination(index, end, frame).unwrap_or(index + 1);
                loops.retain(|open| open.fin >= target);
                target
            }
            _ => {
                self.obey(statement, frame);
                index + 1
            }
        }
    }

    fn begin(&mut self, index: usize, frame: FrameId) -> &'t Statement {
        self.current = index;
        if frame == FrameId::SOURCE {
            self.outermost = index;
            if let Some(listing) = &mut self.listing {
                listing.begin(index);
            }
        }
        self.spend(1);
        let statement = &self.text.statements[index];
        if let Some(fault) = &statement.fault {
            self.fault(Fault::clone(fault));
        }
        statement
    }

    /// The first argument of a directive that takes a number.
    pub(super) fn number_argument(
        &mut self,
        statement: &'t Statement,
        frame: FrameId,
    ) -> Option<i64> {
        let span = statement
            .arguments
            .first()
            .map_or(statement.span, |argument| argument.span);
        let value = self
            .field_value(&statement.arguments, frame)
            .value
            .unwrapped();
        self.as_integer(&value, span)
    }

    /// The entry after the command's name, as the 8 in `DATA,8`.
    pub(super) fn modifier(
        &mut self,
        statement: &'t Statement,
        default: i64,
        frame: FrameId,
    ) -> Option<i64> {
        let Some(entry) = statement.command.get(1) else {
            return Some(default);
        };
        match self.scalar(entry, frame) {
            Value::Blank => Some(default),
            value => self.as_integer(&value, entry.span),
        }
    }

    fn turns(&mut self, statement: &'t Statement, frame: FrameId) -> i64 {
        let count = self.number_argument(statement, frame).unwrap_or(0).max(0);
        self.list_value(&count.into(), frame);
        if statement.directive == Some(Directive::While) {
            return if count > 0 { i64::MAX } else { 0 };
        }
        if count > limits::REPETITIONS {
            self.refuse_repetition(statement);
        }
        count
    }

    fn refuse_repetition(&mut self, statement: &Statement) {
        let message = format!(
            "the loop repeats more than the limit of {} times",
            limits::REPETITIONS
        );
        self.stop(statement.span, message);
    }

    fn set_index(&mut self, head: &'t Statement, turn: i64, frame: FrameId) {
        self.assign(&head.label, &Value::Integer(turn).into(), true, frame);
    }

    /// ELSE or FIN. The loop is not open if it is in its ELSE part, or was entered by a GOTO.
    fn end_turn(&mut self, head: usize, loops: &mut Vec<Loop>, frame: FrameId) -> usize {
        let statement = &self.text.statements[head];
        if let Some(open) = loops.last_mut().filter(|open| open.head == head) {
            let goes_on = match statement.directive {
                Some(Directive::While) => self.turns(statement, frame) > 0,
                _ => open.turn < open.turns,
            };
            if goes_on {
                open.turn += 1;
                if open.turn > limits::REPETITIONS {
                    self.refuse_repetition(statement);
                }
                self.set_index(statement, open.turn, frame);
                return head + 1;
            }
            loops.pop();
        }
        match statement.link {
            Link::Loop { fin, .. } => fin + 1,
            _ => self.current + 1,
        }
    }

    fn repeat_next(&mut self, index: usize, end: usize, frame: FrameId) -> usize {
        let statement = &self.text.statements[index];
        self.label_here(statement, frame);
        let turns = self.turns(statement, frame);
        let next = index + 1;
        if next == end {
            self.error(
                Flag::Structure,
                statement.span,
                "DO1 has no statement after it",
            );
            return next;
        }
        if turns == 0 {
            return match self.text.statements[next].link {
                Link::Included { after } => after,
                Link::Body { pend } => pend + 1,
                _ => next + 1,
            };
        }
        let steers = |directive| matches!(directive, Directive::Do1 | Directive::Goto);
        let repeated = &self.text.statements[next];
        if turns > 1
            && (repeated.directive.is_some_and(steers) || !matches!(repeated.link, Link::None))
        {
            self.error(
                Flag::Structure,
                repeated.span,
                "DO1 cannot repeat this directive",
            );
            return next;
        }
        for _ in 1..turns {
            if self.stopped {
                break;
            }
            self.begin(next, frame);
            self.obey(repeated, frame);
        }
        next
    }

    /// Where a GOTO leads, if anywhere.
    fn destination(&mut self, index: usize, end: usize, frame: FrameId) -> Option<usize> {
        let statements = &self.text.statements;
        let statement = &statements[index];
        let choice = self
            .modifier(statement, 1, frame)
            .filter(|&choice| choice > 0)?;
        let choices = self.spread(&statement.arguments, frame);
        let entry = choices.get(choice as usize - 1)?;
        if entry.is_blank() {
            return None;
        }
        let Some((wanted, _)) = entry.symbol() else {
            self.error(Flag::Syntax, entry.span, "expected the label to go to");
            return None;
        };
        let is_wanted = |label: &Expr| {
            label
                .symbol()
                .is_some_and(|symbol| symbol.name == wanted.name)
        };
        let mut next = index + 1;
        // A procedure's PEND, which is just past its body, may be the place.
        while let Some(candidate) = statements
            .get(next)
            .filter(|_| next <= end && self.spend(1))
        {
            if candidate.label.iter().any(is_wanted) {
                return Some(next);
            }
            next = match candidate.link {
                Link::Body { pend } => pend + 1,
                _ => next + 1,
            };
        }
        let message = format!("no later line is labelled `{}`", self.spelling(wanted.name));
        self.fault(
            Fault::new(Flag::Structure, entry.span, message)
                .help("GOTO only goes forward, and not out of a procedure"),
        );
        None
    }

    /// Assembles a statement that does not steer the assembly.
    fn obey(&mut self, statement: &'t Statement, frame: FrameId) {
        let Some(command) = statement.command.first() else {
            if self.has_command_for_label(statement) {
                let fault = Fault::new(
                    Flag::Remark,
                    statement.span,
                    "this is taken for a label, not a command",
                );
                self.report(fault.help("a command needs a blank before it"), 0, None);
            }
            return self.label_here(statement, frame);
        };
        if let Some(directive) = statement.directive {
            return self.directive(directive, statement, frame);
        }
        let symbol = command.symbol().or_else(|| {
            self.resolve(command, frame)
                .symbol()
                .map(|(symbol, _)| symbol)
        });
        let Some(Symbol { name, .. }) = symbol else {
            if statement.fault.is_none() {
                let fault = Fault::new(
                    Flag::Illegal,
                    command.span,
                    "expected the name of a command",
                );
                return self.refuse_command(statement, fault, frame);
            }
            return self.stand_in_for(statement, frame);
        };
        match self.commands[name.index()].clone() {
            Some(Command::Instruction(mnemonic)) => self.instruction(mnemonic, statement, frame),
            Some(Command::Procedure(procedure)) => {
                if let Some(inner) = self.call_command(statement, name, procedure.values, frame) {
                    self.run(procedure.start + 1..procedure.pend, inner);
                    self.frames.pop();
                }
            }
            Some(Command::Pattern(pattern)) => {
                if let Some(inner) = self.call_command(statement, name, Value::Blank, frame) {
                    self.fill_pattern(pattern, inner);
                    self.frames.pop();
                }
            }
            None if let Some(directive) = Directive::of(name) => {
                self.directive(directive, statement, frame)
            }
            None => {
                let message = format!(
                    "`{}` is not an instruction, a directive or a procedure",
                    self.spelling(name)
                );
                self.refuse_command(
                    statement,
                    Fault::new(Flag::Illegal, command.span, message).about(name),
                    frame,
                );
            }
        }
    }

    fn refuse_command(&mut self, statement: &'t Statement, fault: Fault, frame: FrameId) {
        if self.has_command_for_label(statement) {
            self.fault(
                fault.help(
                    "what starts in column 1 is a label, so a command needs a blank before it",
                ),
            );
        } else {
            self.fault(fault);
            self.stand_in_for(statement, frame);
        }
    }

    fn directive(&mut self, directive: Directive, statement: &'t Statement, frame: FrameId) {
        use Directive::*;
        match directive {
            Equ | Set => self.equate(statement, directive == Set, frame),
            Def => self.export(statement, frame),
            Ref | Sref => self.import(statement, directive == Sref, frame),
            Cname | Fname => self.announce(statement, directive, frame),
            Com => self.define_command(statement, &Command::Pattern(statement), frame),
            Sin => self.define_instruction(statement, frame),
            Asect | Csect | Dsect | Psect => self.start_section(statement, directive, frame),
            Usect => self.resume_section(statement, frame),
            Org | Loc => self.set_counter(statement, directive == Org, frame),
            Bound => self.bound(statement, frame),
            Res => self.reserve(statement, frame),
            Data => self.data(statement, frame),
            Gen => self.generate(statement, frame),
            Text | Textc => self.characters(statement, directive == Textc, frame),
            Error => self.remark(statement, frame),
            End => self.end(statement, frame),
            Local | System => match statement.link {
                Link::Region(region) => drop(self.enter_region(region, frame)),
                Link::InstructionSet(options) => self.choose_instruction_set(options),
                _ => {}
            },
            Disp | List | Page | Pcc | Psr | Psys | Space | Title => {
                self.control_listing(directive, statement, frame)
            }
            // These were dealt with as the text was read, or are only the unmatched ends of blocks.
            Open | Close | Do | Do1 | While | Else | Fin | Goto | Proc | Pend => {}
            Cdisp | Fdisp | Relp | Socw => {}
        }
    }

    fn choose_instruction_set(&mut self, options: i64) {
        self.instruction_set = Some(options | self.instruction_set.unwrap_or(0));
        if let Some(name) = self.text.names.find(systems::INSTRUCTION_SET_SYMBOL) {
            let entry = &mut self.symbols[name.into()];
            (entry.value, entry.defined_in, entry.redefinable) =
                (Some(options.into()), self.pass, true);
        }
    }

    /// ERROR.
    fn remark(&mut self, statement: &'t Statement, frame: FrameId) {
        if let Some(condition) = statement.command.get(2) {
            let value = self.scalar(condition, frame);
            if self
                .as_integer(&value, condition.span)
                .is_none_or(|truth| truth <= 0)
            {
                return;
            }
        }
        let severity = self.modifier(statement, 0, frame).unwrap_or(0).clamp(0, 15) as u8;
        let mut message = String::new();
        for (value, _) in self.flattened(&statement.arguments, frame) {
            match &value {
                Value::Text(codes) => message += &decoded(codes),
                Value::Blank => {}
                _ => message.extend(value.number().map(|number| number.to_string())),
            }
        }
        if message.trim().is_empty() {
            message = "an ERROR line was assembled".to_owned();
        }
        self.report(
            Fault::new(Flag::Remark, statement.span, message.trim()),
            severity,
            None,
        );
    }

    fn call_command(
        &mut self,
        statement: &'t Statement,
        name: Name,
        values: Value,
        frame: FrameId,
    ) -> Option<FrameId> {
        let inner = Frame {
            label: self.spread(&statement.label, frame).into(),
            command: self.spread(&statement.command, frame).into(),
            arguments: self.spread(&statement.arguments, frame).into(),
            name_values: values,
            call: Some((name, statement.span)),
            regions: Vec::new(),
        };
        self.push_frame(inner)
    }

    pub(super) fn call_function(
        &mut self,
        function: &Procedure,
        call: (Name, Span),
        arguments: &'t [Expr],
        frame: FrameId,
    ) -> Element {
        let arguments = self.spread(arguments, frame).into();
        let caller = &self.frames[frame.0];
        let Some(inner) = self.push_frame(Frame {
            label: caller.label.clone(),
            command: caller.command.clone(),
            arguments,
            name_values: function.values.clone(),
            call: Some(call),
            regions: Vec::new(),
        }) else {
            return Value::Unknown.into();
        };
        let interrupted = self.current;
        self.run(function.start + 1..function.pend, inner);
        let pend = self.begin(function.pend, inner);
        let result = self.field_value(&pend.arguments, inner);
        self.frames.pop();
        self.current = interrupted;
        result
    }

    fn push_frame(&mut self, frame: Frame<'t>) -> Option<FrameId> {
        if let Some((_, span)) = frame
            .call
            .filter(|_| self.frames.len() > limits::CALL_DEPTH)
        {
            self.stop(
                span,
                format!(
                    "procedure calls are nested deeper than the limit of {}",
                    limits::CALL_DEPTH
                ),
            );
            return None;
        }
        self.frames.push(frame);
        Some(FrameId(self.frames.len() - 1))
    }
}
