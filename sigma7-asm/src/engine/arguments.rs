//! A procedure's arguments. They are lists of expressions, evaluated only when they are used.

use super::{Engine, Field, FrameId};
use crate::syntax::{Expr, ExprKind, Flag, Intrinsic, Span, Symbol};
use crate::value::{Element, Value};

/// What an expression comes to once LF, CF and AF have been followed back to the call.
#[derive(Clone, Debug)]
pub(super) struct Argument<'t> {
    pub shape: Shape<'t>,
    pub starred: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Shape<'t> {
    Written(&'t Expr, FrameId),
    List(Field<'t>),
    Value(Value),
}

impl<'t> From<Shape<'t>> for Argument<'t> {
    fn from(shape: Shape<'t>) -> Self {
        Self {
            shape,
            starred: false,
        }
    }
}

impl From<Element> for Argument<'_> {
    fn from(element: Element) -> Self {
        Self {
            shape: Shape::Value(element.value),
            starred: element.starred,
        }
    }
}

impl Argument<'_> {
    pub fn symbol(&self) -> Option<(Symbol, FrameId)> {
        match self.shape {
            Shape::Written(expr, frame) => expr.symbol().map(|symbol| (symbol, frame)),
            _ => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        match &self.shape {
            Shape::Written(expr, _) => matches!(expr.kind, ExprKind::Constant(Value::Blank)),
            Shape::List(field) => field.entries.is_empty(),
            Shape::Value(value) => *value == Value::Blank,
        }
    }

    /// Where it was written, if it was.
    pub fn span(&self) -> Option<Span> {
        match self.shape {
            Shape::Written(expr, _) => Some(expr.span),
            Shape::List(field) => field.entries.first().map(|entry| entry.span),
            Shape::Value(_) => None,
        }
    }
}

impl<'t> Engine<'t> {
    /// The list that `symbol` stands for, if it is LF, CF or AF inside a call.
    pub(super) fn callers_field(&self, symbol: Symbol, frame: FrameId) -> Option<Field<'t>> {
        if frame == FrameId::SOURCE || symbol.local.is_some() {
            return None;
        }
        let frame = &self.frames[frame.0];
        match Intrinsic::of(symbol.name)? {
            Intrinsic::Lf => Some(frame.label),
            Intrinsic::Cf => Some(frame.command),
            Intrinsic::Af => Some(frame.arguments),
            _ => None,
        }
    }

    /// A field of a statement. A lone LF, CF or AF hands on the whole of the caller's list.
    pub(super) fn field(&self, entries: &'t [Expr], frame: FrameId) -> Field<'t> {
        let handed_on = match entries {
            [only] => only
                .symbol()
                .and_then(|symbol| self.callers_field(symbol, frame)),
            _ => None,
        };
        handed_on.unwrap_or(Field { entries, frame })
    }

    pub(super) fn resolve(&mut self, expr: &'t Expr, frame: FrameId) -> Argument<'t> {
        match &expr.kind {
            ExprKind::Starred(inner) => Argument {
                starred: true,
                ..self.resolve(inner, frame)
            },
            ExprKind::List(entries) => Shape::List(self.field(entries, frame)).into(),
            ExprKind::Symbol(symbol) if let Some(field) = self.callers_field(*symbol, frame) => {
                match field.entries {
                    [only] if !matches!(only.kind, ExprKind::List(_)) => {
                        self.resolve(only, field.frame)
                    }
                    _ => Shape::List(field).into(),
                }
            }
            ExprKind::Apply(symbol, subscripts)
                if let Some(field) = self.callers_field(*symbol, frame) =>
            {
                if !self.descend(expr.span) {
                    return Shape::Value(Value::Unknown).into();
                }
                let argument = self.subscript(Shape::List(field).into(), subscripts, frame);
                self.depth -= 1;
                argument
            }
            _ => Shape::Written(expr, frame).into(),
        }
    }

    pub(super) fn subscript(
        &mut self,
        mut list: Argument<'t>,
        subscripts: &'t [Expr],
        frame: FrameId,
    ) -> Argument<'t> {
        for subscript in subscripts {
            list = match self.index(subscript, frame) {
                Some(index) => self.member(&list, index),
                None => Shape::Value(Value::Unknown).into(),
            };
        }
        list
    }

    /// A subscript, counted from 0.
    pub(super) fn index(&mut self, subscript: &'t Expr, frame: FrameId) -> Option<usize> {
        let number = self.integer(subscript, frame)?;
        if number < 1 {
            self.error(
                Flag::Expression,
                subscript.span,
                format!("the subscript is {number}, but subscripts start at 1"),
            );
            return None;
        }
        usize::try_from(number - 1).ok()
    }

    /// An element of a list, counted from 0. Anything else is its own first element.
    pub(super) fn member(&mut self, list: &Argument<'t>, index: usize) -> Argument<'t> {
        let missing = || Shape::Value(Value::Blank).into();
        let of_list = |value: &Value| match value {
            Value::List(list) => Some(
                list.elements()
                    .get(index)
                    .cloned()
                    .map_or_else(missing, Argument::from),
            ),
            Value::Unknown => Some(Shape::Value(Value::Unknown).into()),
            _ => None,
        };
        let found = match &list.shape {
            Shape::List(field) => Some(match field.entries.get(index) {
                Some(entry) => self.resolve(entry, field.frame),
                None => missing(),
            }),
            Shape::Written(expr, frame) => self
                .list_named_by(expr, *frame)
                .and_then(|value| of_list(&value)),
            Shape::Value(value) => of_list(value),
        };
        found.unwrap_or_else(|| if index == 0 { list.clone() } else { missing() })
    }

    /// What NUM gives.
    pub(super) fn count(&mut self, list: &Argument<'t>) -> usize {
        match &list.shape {
            Shape::List(field) => field.entries.len(),
            Shape::Written(expr, frame) => match self.list_named_by(expr, *frame) {
                Some(value) => value.count(),
                None => usize::from(!list.is_blank()),
            },
            Shape::Value(value) => value.count(),
        }
    }

    /// The value of `expr`, if that is a list or nothing. A keyword needs no value, so none is sought.
    fn list_named_by(&mut self, expr: &'t Expr, frame: FrameId) -> Option<Value> {
        let (ExprKind::Symbol(symbol) | ExprKind::Apply(symbol, _)) = expr.kind else {
            return None;
        };
        if matches!(Intrinsic::of(symbol.name), Some(Intrinsic::Literal)) {
            return None;
        }
        let value = self.tolerantly(|engine| engine.evaluate(expr, frame));
        matches!(value, Value::List(_) | Value::Blank).then_some(value)
    }

    pub(super) fn force(&mut self, argument: Argument<'t>) -> Element {
        let element = match argument.shape {
            Shape::Written(expr, frame) => self.element(expr, frame),
            Shape::List(field) => self.list(field).into(),
            Shape::Value(value) => value.into(),
        };
        Element {
            starred: element.starred || argument.starred,
            ..element
        }
    }

    pub(super) fn list(&mut self, field: Field<'t>) -> Value {
        let Some(first) = field.entries.first() else {
            return Value::Blank;
        };
        let elements = field
            .entries
            .iter()
            .map(|entry| self.element(entry, field.frame))
            .collect();
        self.bounded(Value::list(elements), first.span)
    }

    /// The value of a whole field, as SET takes it: one entry stands for itself.
    pub(super) fn field_value(&mut self, entries: &'t [Expr], frame: FrameId) -> Element {
        let field = self.field(entries, frame);
        match field.entries {
            [only] if !matches!(&only.kind, ExprKind::List(inner) if inner.len() > 1) => {
                let element = self.element(only, field.frame);
                match &only.kind {
                    ExprKind::List(_) => Element {
                        value: element.value.unwrapped(),
                        ..element
                    },
                    _ => element,
                }
            }
            _ => self.list(field).into(),
        }
    }

    /// The values of a field, with its lists flattened, and where each came from.
    pub(super) fn flattened(&mut self, entries: &'t [Expr], frame: FrameId) -> Vec<(Value, Span)> {
        let field = self.field(entries, frame);
        let mut values = Vec::with_capacity(field.entries.len());
        for entry in field.entries {
            let argument = self.resolve(entry, field.frame);
            let span = argument.span().unwrap_or(entry.span);
            let value = self.force(argument).value;
            if self.spend(value.size()) {
                value.for_each_leaf(&mut |leaf| values.push((leaf.clone(), span)));
            }
        }
        values
    }

    /// The symbols that a field names, with any subscripts, each in its own frame.
    pub(super) fn written(
        &mut self,
        entries: &'t [Expr],
        frame: FrameId,
        found: &mut Vec<(&'t Expr, FrameId)>,
    ) {
        for entry in entries {
            let argument = self.resolve(entry, frame);
            match argument.shape {
                _ if argument.is_blank() => {}
                Shape::Written(expr, frame) => found.push((expr, frame)),
                Shape::List(field) if self.descend(entry.span) => {
                    self.written(field.entries, field.frame, found);
                    self.depth -= 1;
                }
                Shape::List(_) | Shape::Value(Value::Unknown) => {}
                Shape::Value(_) => self.error(Flag::Label, entry.span, "expected a symbol"),
            }
        }
    }
}
