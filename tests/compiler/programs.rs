//! Random programs, made from a list of choices. They always end, and mostly without an error.

const FUNCTIONS: usize = 4;
/// Each variable usually holds a number (M, N) or a list of numbers (L, K).
const VARIABLES: [&str; 4] = ["M", "N", "L", "K"];
const DEPTH: u32 = 4;
const NUMBERS: [&str; 26] = [
    "0",
    "1",
    "1",
    "2",
    "2",
    "3",
    "5",
    "6",
    "7",
    "-1",
    "-6",
    "-7",
    "127",
    "128",
    "249",
    "250",
    "255",
    "256",
    "1000",
    "268435456",
    "-268435457",
    "2147483647",
    "1.0",
    "2.5",
    "0.0",
    "X'3'",
];

/// What a program may do besides computing with its own variables.
#[derive(Clone, Copy, Debug)]
pub struct Liberties {
    /// Use the variables of its callers.
    pub free_variables: bool,
    /// Change what atoms mean, and leave the PROGs of its callers.
    pub meddling: bool,
}

pub struct Writer<'a> {
    choices: std::iter::Cycle<std::slice::Iter<'a, u32>>,
    liberties: Liberties,
    parameters: Vec<Vec<&'static str>>,
    /// The function being written. It may call later ones, and itself while FUEL lasts.
    function: usize,
    scope: Vec<&'static str>,
    in_prog: bool,
    may_recur: bool,
}

impl<'a> Writer<'a> {
    pub fn new(choices: &'a [u32], liberties: Liberties) -> Self {
        let mut writer = Self {
            choices: choices.iter().cycle(),
            liberties,
            parameters: Vec::new(),
            function: 0,
            scope: Vec::new(),
            in_prog: false,
            may_recur: false,
        };
        writer.parameters = (0..FUNCTIONS).map(|_| writer.variables()).collect();
        writer
    }

    fn below(&mut self, limit: usize) -> usize {
        self.choices.next().map_or(0, |&n| n as usize % limit)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn variables(&mut self) -> Vec<&'static str> {
        let mut chosen: Vec<_> = VARIABLES.into();
        chosen.rotate_left(self.below(4));
        chosen.truncate(self.below(5));
        chosen
    }

    fn variable(&mut self, names: &[&'static str]) -> Option<&'static str> {
        let name = self.pick(names);
        let may_be_free = self.liberties.free_variables && self.below(6) == 0;
        let bound = [name].into_iter().chain(names.iter().copied());
        bound
            .into_iter()
            .find(|name| may_be_free || self.scope.contains(name))
    }

    /// Fills each hole of a pattern: `#` a number, `@` a list, `?` a truth, `~` anything.
    fn fill(&mut self, pattern: &str, depth: u32) -> String {
        let mut text = String::new();
        for mark in pattern.chars() {
            let mark = match mark {
                '#' if self.below(300) != 1 => mark,
                '#' | '~' => self.pick(&['#', '@', '?']),
                other => other,
            };
            match mark {
                '#' => text += &self.number(depth),
                '@' => text += &self.list(depth),
                '?' => text += &self.truth(depth),
                other => text.push(other),
            }
        }
        text
    }

    fn one_of(&mut self, patterns: &[&str], depth: u32) -> String {
        let pattern = self.pick(patterns);
        self.fill(pattern, depth - 1)
    }

    fn value_for(&mut self, variable: &str, depth: u32) -> String {
        self.fill(if "MN".contains(variable) { "#" } else { "@" }, depth)
    }

    /// Fills the pattern within a LAMBDA that binds `variables`.
    fn within(&mut self, variables: &[&'static str], pattern: &str, depth: u32) -> String {
        let (outer, in_prog) = (self.scope.clone(), self.in_prog);
        self.scope.extend(variables);
        self.in_prog = false;
        let body = self.fill(pattern, depth);
        (self.scope, self.in_prog) = (outer, in_prog);
        format!("(LAMBDA ({}) {body})", variables.join(" "))
    }

    fn arguments(&mut self, variables: &[&str], depth: u32) -> String {
        let values = variables.iter().map(|name| self.value_for(name, depth));
        values.collect::<Vec<_>>().join(" ")
    }

    fn call(&mut self, function: usize, fuel: &str, depth: u32) -> String {
        let arguments = self.arguments(&self.parameters[function].clone(), depth);
        format!("(G{function} {arguments} {fuel})")
    }

    fn assignment(&mut self, names: &[&'static str], depth: u32) -> String {
        match self.variable(names) {
            Some(name) => format!("(SETQ {name} {})", self.value_for(name, depth)),
            None => self.value_for(names[0], depth),
        }
    }

    fn number(&mut self, depth: u32) -> String {
        if depth == 0 || self.below(5) == 0 {
            let variable = self.variable(&VARIABLES[..2]).filter(|_| self.below(3) > 0);
            let few = self.pick(&[9, 9, 19, NUMBERS.len()]);
            return variable.unwrap_or(self.pick(&NUMBERS[..few])).to_owned();
        }
        match self.below(20) {
            0..=2 if self.function + 1 < FUNCTIONS => {
                let callee = self.function + 1 + self.below(FUNCTIONS - self.function - 1);
                self.call(callee, "1", depth - 1)
            }
            3 if self.may_recur => self.call(self.function, "(SUB1 FUEL)", depth - 1),
            4 | 5 => self.assignment(&VARIABLES[..2], depth - 1),
            6 => self.program(depth - 1),
            7 => {
                let variables = self.variables();
                let function = self.within(&variables, "#", depth - 1);
                format!("({function} {})", self.arguments(&variables, depth - 1))
            }
            8 if self.in_prog => self.one_of(&["(COND (? (RETURN #)) (? (GO OUT)) (T #))"], depth),
            9 if self.liberties.meddling && self.below(6) == 0 => {
                format!("(PROG2 {} {})", self.meddling(), self.number(depth - 1))
            }
            10 if self.below(8) == 0 => {
                let function = self.within(&["N"], "#", depth - 1);
                let with = self.number(depth - 1);
                format!("(CALLWITH (FUNCTION {function}) {with})")
            }
            _ => self.one_of(&NUMBER_PATTERNS, depth),
        }
    }

    fn list(&mut self, depth: u32) -> String {
        if depth == 0 || self.below(4) == 0 {
            let variable = self.variable(&VARIABLES[2..]);
            let constant = self.pick(&["NIL", "(QUOTE (4 300))", "(LIST 2)"]);
            return variable.unwrap_or(constant).to_owned();
        }
        match self.below(10) {
            0 => self.assignment(&VARIABLES[2..], depth - 1),
            1 | 2 => {
                let (mapping, variable, body) = self.pick(&[
                    ("MAPCAR", "N", "#"),
                    ("MAPLIST", "K", "#"),
                    ("MAPCON", "L", "(LIST #)"),
                    ("MAP", "K", "~"),
                ]);
                let quoting = self.pick(&["FUNCTION", "QUOTE"]);
                let function = self.within(&[variable], body, depth - 1);
                format!(
                    "({mapping} {} ({quoting} {function}))",
                    self.list(depth - 1)
                )
            }
            _ => self.one_of(&LIST_PATTERNS, depth),
        }
    }

    fn truth(&mut self, depth: u32) -> String {
        match depth {
            0 => self.one_of(&["T", "F", "(NULL @)", "(LESSP # #)"], 1),
            _ => self.one_of(&TRUTH_PATTERNS, depth),
        }
    }

    fn program(&mut self, depth: u32) -> String {
        let (outer, in_prog) = (self.scope.clone(), self.in_prog);
        let variables = self.variables();
        self.scope.extend(&variables);
        self.in_prog = true;
        let mut text = format!("(PROG (I {}) (SETQ I 2)", variables.join(" "));
        for name in variables.iter().filter(|name| "MN".contains(**name)) {
            text += &format!(" (SETQ {name} {})", self.pick(&NUMBERS[..19]));
        }
        text += " AGAIN ";
        for _ in 0..=self.below(3) {
            text += &match self.below(3) {
                0 => self.fill("(COND (? (RETURN #)) (? (GO OUT)) (? ~))", depth.min(2)),
                _ => self.assignment(&VARIABLES, depth),
            };
            text.push(' ');
        }
        text += "(COND ((GREATERP (SETQ I (SUB1 I)) 0) (GO AGAIN))) OUT ";
        self.in_prog = false;
        text += &self.fill("(RETURN #))", depth);
        (self.scope, self.in_prog) = (outer, in_prog);
        text
    }

    fn meddling(&mut self) -> String {
        let function = format!("G{}", self.below(FUNCTIONS));
        let form = self.pick(&MEDDLINGS);
        form.replace("SOME", &function)
    }

    /// `(name (LAMBDA ...))`. The first clause is often one that needs no frame.
    pub fn definition(&mut self, function: usize) -> String {
        self.function = function;
        self.scope = self.parameters[function].clone();
        let first = match self.below(3) {
            0 => String::new(),
            1 => format!("({} {})", self.truth(1), self.number(0)),
            _ => self.fill("((EQ # #) (COND ((ATOM ~) #) (T #)))", 0),
        };
        let last = self.number(1);
        self.may_recur = true;
        let body = match self.below(4) {
            0 => self.call(function, "(SUB1 FUEL)", 2),
            _ => self.number(DEPTH),
        };
        self.may_recur = false;
        let variables = self.scope.join(" ");
        format!(
            "(G{function} (LAMBDA ({variables} FUEL)\n\
             (COND {first} ((ZEROP FUEL) {last}) (T {body}))))\n"
        )
    }

    pub fn definitions(&mut self) -> String {
        let all: String = (0..FUNCTIONS).map(|n| self.definition(n)).collect();
        format!(
            "DEFINE (({all} (CALLWITH (LAMBDA (FN X) (FN X)))))\n\
             DEFLIST (((PEEK (LAMBDA (FORMS A) (EVAL (CAR FORMS) A)))) FEXPR)\n\
             CSET (TALLY 0)\n"
        )
    }

    /// A doublet that calls a function with every variable bound, and shows them afterward.
    pub fn trial(&mut self) -> String {
        let function = self.below(FUNCTIONS);
        (self.function, self.scope) = (FUNCTIONS, VARIABLES.into());
        let call = self.call(function, "2", 0);
        let numbers = [0, 1].map(|_| self.pick(&NUMBERS)).join(" ");
        format!(
            "(LAMBDA (M N L K) (PROG () (RETURN (LIST {call} M N L K TALLY (SPEAK)))))\n\
             ({numbers} (1 2 260) (3))\n"
        )
    }

    /// A doublet that changes the program.
    pub fn change(&mut self) -> String {
        if self.below(3) == 0 {
            let function = self.below(FUNCTIONS);
            return format!("DEFINE (({}))\n", self.definition(function));
        }
        format!("PROG (() {})\n", self.meddling())
    }
}

const NUMBER_PATTERNS: [&str; 30] = [
    "(PLUS # #)",
    "(PLUS # #)",
    "(PLUS # # #)",
    "(PLUS #)",
    "(DIFFERENCE # #)",
    "(DIFFERENCE # #)",
    "(TIMES # #)",
    "(TIMES # 2 #)",
    "(QUOTIENT # 3)",
    "(REMAINDER # (MAX 1 #))",
    "(ADD1 #)",
    "(SUB1 #)",
    "(SUB1 #)",
    "(MINUS #)",
    "(MIN # # #)",
    "(LOGAND (FIX #) 63)",
    "(LOGXOR (LOGOR (FIX #)) 5)",
    "(LENGTH @)",
    "(CAR (CONS # @))",
    "(CADR (LIST ~ # ~))",
    "(PROG2 ~ #)",
    "(PRINT #)",
    "(CAR (CSETQ TALLY (PLUS TALLY 1)))",
    "(COND (? #) (T #))",
    "(COND (? #) (? #) (T #))",
    "(COND (? #) ((AND ? (NOT T))) (#))",
    "(COND (? #) (? #) (? #) (? #))",
    "(SELECT # (# #) (2 #) #)",
    "(CDR (SASSOC # (QUOTE ((1 . 2) (3 . 4))) (FUNCTION (LAMBDA () (CONS 0 7)))))",
    "(CAR (RPLACA (CONS 0 @) #))",
];

const LIST_PATTERNS: [&str; 10] = [
    "(CONS # @)",
    "(CONS # @)",
    "(LIST # #)",
    "(CDR (CONS ~ @))",
    "(APPEND @ @)",
    "(REVERSE @)",
    "(CONC (LIST #) (LIST #) @)",
    "(COND (? @) (T @))",
    "(MAPCAR @ (FUNCTION ADD1))",
    "((LAMBDA (Z) (PRINT (LIST (CAR Z) (CAR (RPLACA Z 9)) (CAR Z)))) (LIST #))",
];

const TRUTH_PATTERNS: [&str; 18] = [
    "(LESSP # #)",
    "(GREATERP # #)",
    "(NOT (LESSP # #))",
    "(EQUAL # #)",
    "(EQUAL ~ ~)",
    "(EQUAL ~ (QUOTE A))",
    "(EQ # #)",
    "(EQ ~ ~)",
    "(ZEROP #)",
    "(ONEP #)",
    "(MINUSP #)",
    "(ATOM ~)",
    "(NULL @)",
    "@",
    "(AND ? ?)",
    "(OR ? ? ?)",
    "(MEMBER # @)",
    "(NUMBERP ~)",
];

/// SOME stands for one of the program's functions.
const MEDDLINGS: [&str; 15] = [
    "(TRACE (QUOTE (SOME)))",
    "(UNTRACE (QUOTE (SOME CAR)))",
    "(TRACE (QUOTE (CAR)))",
    "(CSETQ N 11)",
    "(REMPROP (QUOTE N) (QUOTE APVAL))",
    "(COUNT 100000)",
    "(UNCOUNT NIL)",
    "(DEFINE (QUOTE ((ADD1 (LAMBDA (X) (PLUS X M))))))",
    "(DEFINE (QUOTE ((LENGTH (LAMBDA (X) (RETURN N))))))",
    "(REMPROP (QUOTE LENGTH) (QUOTE EXPR))",
    "(DEFLIST (QUOTE ((REVERSE (LAMBDA (X A) (LIST (LENGTH A)))))) (QUOTE FEXPR))",
    "(RPLACA (CADR (CADDR (GET (QUOTE SOME) (QUOTE EXPR)))) (QUOTE (ZEROP FUEL)))",
    "(PRINT (PEEK M))",
    "(SET (CAR (QUOTE (M))) 4)",
    "(RECLAIM)",
];
