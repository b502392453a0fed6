//! A small evaluator written from the report's M-expressions, to compare the image with.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Value {
    Atom(Rc<str>),
    Number(i32),
    Pair(Rc<(Value, Value)>),
    Funarg(Rc<(Value, Bindings)>),
}

/// The a-list, newest first.
pub type Bindings = Vec<(Value, Rc<RefCell<Value>>)>;

/// Why an evaluation gave no value.
#[derive(Debug)]
pub enum Exit {
    Error(&'static str),
    /// The report leaves the outcome open, or the program runs too long to follow.
    Unspecified,
    Return(Value),
    Go(Value),
}

type Outcome = Result<Value, Exit>;

pub fn atom(name: &str) -> Value {
    Value::Atom(name.into())
}

pub fn cons(head: Value, tail: Value) -> Value {
    Value::Pair(Rc::new((head, tail)))
}

pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
    let items = items.into_iter().rev();
    items.fold(atom("NIL"), |tail, head| cons(head, tail))
}

fn truth(holds: bool) -> Value {
    atom(if holds { "*T*" } else { "NIL" })
}

impl Value {
    fn is(&self, name: &str) -> bool {
        matches!(self, Self::Atom(own) if **own == *name)
    }

    fn parts(&self) -> Result<&(Value, Value), Exit> {
        match self {
            Self::Pair(pair) => Ok(pair),
            _ => Err(Exit::Unspecified),
        }
    }

    fn items(&self) -> Result<Vec<Value>, Exit> {
        let (mut items, mut rest) = (Vec::new(), self);
        while !rest.is("NIL") {
            let (head, tail) = rest.parts()?;
            items.push(head.clone());
            rest = tail;
        }
        Ok(items)
    }

    fn number(&self) -> Result<i32, Exit> {
        match self {
            Self::Number(number) => Ok(*number),
            _ => Err(Exit::Error("ARITH FUNCTION GIVEN NON-NUMERIC ARGUMENT")),
        }
    }

    fn is_atom(&self) -> bool {
        matches!(self, Self::Atom(_) | Self::Number(_))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => f.write_str(name),
            Self::Number(number) => write!(f, "{number}"),
            Self::Funarg(_) => f.write_str("(FUNARG ...)"),
            Self::Pair(pair) => {
                write!(f, "({:?}", pair.0)?;
                let mut rest = &pair.1;
                while let Self::Pair(next) = rest {
                    write!(f, " {:?}", next.0)?;
                    rest = &next.1;
                }
                if !rest.is("NIL") {
                    write!(f, " . {rest:?}")?;
                }
                f.write_str(")")
            }
        }
    }
}

pub struct Evaluator {
    definitions: HashMap<Rc<str>, Value>,
    steps_left: u32,
    depth: u32,
}

impl Evaluator {
    const MAX_DEPTH: u32 = 60;

    pub fn new(definitions: &[(&str, Value)]) -> Self {
        let definitions = definitions.iter();
        Self {
            definitions: definitions
                .map(|(name, lambda)| (Rc::from(*name), lambda.clone()))
                .collect(),
            steps_left: 1000,
            depth: 0,
        }
    }

    pub fn eval(&mut self, form: &Value, a: &Bindings) -> Outcome {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Exit::Unspecified)?;
        if self.depth == Self::MAX_DEPTH {
            return Err(Exit::Unspecified);
        }
        self.depth += 1;
        let outcome = match form {
            Value::Pair(pair) => self.eval_list(&pair.0, &pair.1.items()?, a),
            _ if form.is("T") => Ok(truth(true)),
            _ if form.is("NIL") || form.is("F") => Ok(truth(false)),
            Value::Atom(_) => {
                binding(form, a, "UNBOUND VARIABLE - EVAL -").map(|place| place.borrow().clone())
            }
            _ => Ok(form.clone()),
        };
        self.depth -= 1;
        outcome
    }

    fn eval_list(&mut self, head: &Value, forms: &[Value], a: &Bindings) -> Outcome {
        let name = match head {
            Value::Atom(name) => name,
            _ => "",
        };
        match (name, forms) {
            ("QUOTE", [x]) => Ok(x.clone()),
            ("FUNCTION", [f]) => Ok(Value::Funarg(Rc::new((f.clone(), a.clone())))),
            ("GO", [label]) => Err(Exit::Go(label.clone())),
            ("COND", clauses) => {
                let chosen = self.choose(clauses, a)?;
                chosen.ok_or(Exit::Error("CONDITIONAL UNSATISFIED - EVCON"))
            }
            ("PROG", [variables, statements @ ..]) => self.prog(variables, statements, a),
            ("SETQ", [variable, form]) => {
                let value = self.eval(form, a)?;
                binding(variable, a, "VARIABLE UNBOUND - SET -")?.replace(value.clone());
                Ok(value)
            }
            ("AND" | "OR", forms) => {
                let decisive = name == "OR";
                for form in forms {
                    if self.eval(form, a)?.is("NIL") != decisive {
                        return Ok(truth(decisive));
                    }
                }
                Ok(truth(!decisive))
            }
            _ => {
                let values = forms.iter().map(|form| self.eval(form, a));
                let values = values.collect::<Result<Vec<_>, _>>()?;
                self.apply(head, &values, a)
            }
        }
    }

    fn choose(&mut self, clauses: &[Value], a: &Bindings) -> Result<Option<Value>, Exit> {
        for clause in clauses {
            let clause = clause.items()?;
            if !self.eval(&clause[0], a)?.is("NIL") {
                return self.eval(&clause[1], a).map(Some);
            }
        }
        Ok(None)
    }

    fn prog(&mut self, variables: &Value, statements: &[Value], a: &Bindings) -> Outcome {
        let variables = variables.items()?;
        let a = bind(&variables, &vec![atom("NIL"); variables.len()], a)?;
        let mut next = 0;
        while let Some(statement) = statements.get(next) {
            next += 1;
            let outcome = match statement.parts() {
                Ok((head, clauses)) if head.is("COND") => {
                    self.choose(&clauses.items()?, &a).map(drop)
                }
                Ok(_) => self.eval(statement, &a).map(drop),
                Err(_) => Ok(()),
            };
            match outcome {
                Err(Exit::Return(value)) => return Ok(value),
                Err(Exit::Go(label)) => {
                    let place = statements.iter().position(|s| *s == label);
                    next = place.ok_or(Exit::Error("INVALID GO ARGUMENT"))?;
                }
                other => other?,
            }
        }
        Ok(atom("NIL"))
    }

    fn apply(&mut self, function: &Value, values: &[Value], a: &Bindings) -> Outcome {
        match function {
            Value::Funarg(closure) => self.apply(&closure.0, values, &closure.1),
            Value::Atom(name) => match self.definitions.get(name).cloned() {
                Some(lambda) => self.apply(&lambda, values, a),
                None => self.subr(name, values, a),
            },
            _ => {
                let lambda = function.items()?;
                self.eval(&lambda[2], &bind(&lambda[1].items()?, values, a)?)
            }
        }
    }

    fn subr(&mut self, name: &str, values: &[Value], a: &Bindings) -> Outcome {
        let sum = |result: Option<i32>| {
            let result = result.ok_or(Exit::Error("ARITHMETIC OVERFLOW"));
            result.map(Value::Number)
        };
        match (name, values) {
            ("CAR", [x]) => Ok(x.parts()?.0.clone()),
            ("CDR", [x]) => Ok(x.parts()?.1.clone()),
            ("CADR", [x]) => Ok(x.parts()?.1.parts()?.0.clone()),
            ("CONS", [x, y]) => Ok(cons(x.clone(), y.clone())),
            ("LIST", _) => Ok(list(values.to_vec())),
            ("ATOM", [x]) => Ok(truth(x.is_atom())),
            ("NULL", [x]) => Ok(truth(x.is("NIL"))),
            ("NUMBERP", [x]) => Ok(truth(x.number().is_ok())),
            ("EQ", [x, y]) if !x.is_atom() && !y.is_atom() => Err(Exit::Unspecified),
            ("EQ" | "EQUAL", [x, y]) => Ok(truth(x == y)),
            ("MEMBER", [x, l]) => Ok(truth(l.items()?.contains(x))),
            ("LENGTH", [l]) => Ok(Value::Number(l.items()?.len() as i32)),
            ("REVERSE", [l]) => Ok(list(l.items()?.into_iter().rev())),
            ("APPEND", [l, rest]) => {
                let items = l.items()?.into_iter().rev();
                Ok(items.fold(rest.clone(), |tail, head| cons(head, tail)))
            }
            ("MAPCAR", [l, f]) => {
                let results = l.items()?.into_iter().map(|x| self.apply(f, &[x], a));
                Ok(list(results.collect::<Result<Vec<_>, _>>()?))
            }
            ("PROG2", [_, y]) => Ok(y.clone()),
            ("RETURN", [x]) => Err(Exit::Return(x.clone())),
            ("ADD1", [x]) => sum(x.number()?.checked_add(1)),
            ("SUB1", [x]) => sum(x.number()?.checked_sub(1)),
            ("ZEROP", [x]) => Ok(truth(x.number()? == 0)),
            ("PLUS", [x, y]) => sum(x.number()?.checked_add(y.number()?)),
            ("DIFFERENCE", [x, y]) => sum(x.number()?.checked_sub(y.number()?)),
            ("QUOTIENT", [x, y]) => sum(x.number()?.checked_div(y.number()?)),
            ("TIMES", [Value::Number(x), y]) => sum(x.checked_mul(y.number()?)),
            ("LESSP", [x, y]) => Ok(truth(x.number()? < y.number()?)),
            ("GREATERP", [x, y]) => Ok(truth(x.number()? > y.number()?)),
            // TIMES may find its first argument wrong before it evaluates the second.
            _ => Err(Exit::Unspecified),
        }
    }
}

fn bind(variables: &[Value], values: &[Value], a: &Bindings) -> Result<Bindings, Exit> {
    if variables.len() != values.len() {
        return Err(Exit::Error("ARGUMENT LISTS NOT SAME LENGTH - PAIR"));
    }
    let places = values.iter().map(|value| Rc::new(value.clone().into()));
    let pairs = variables.iter().cloned().zip(places);
    Ok(pairs.chain(a.iter().cloned()).collect())
}

fn binding<'a>(
    variable: &Value,
    a: &'a Bindings,
    unbound: &'static str,
) -> Result<&'a RefCell<Value>, Exit> {
    let pair = a.iter().find(|(name, _)| name == variable);
    pair.map(|(_, place)| &**place).ok_or(Exit::Error(unbound))
}
