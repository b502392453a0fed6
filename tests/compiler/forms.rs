//! Random programs in the dialect eval, for `random.rs`.

/// In a template, N, L, P and G stand for forms that give a number, a list, a truth and a function
/// of a number. S gives what the whole does, and X anything. F is a function defined earlier.
const NUMBERS: &str = "(+ N N);(- N N);(* N N);(/ N N);(+ N N N);(- N);(* N N N);(1+ N);(- N 6);\
    (max N N);(abs N);(mod N N);(floor N N);(length L);(float N);(fix N);(incf x N);(setq y N);\
    (reduce #'+ L);(apply #'+ N L);(logand 255 N);(car L);(count-if G L);(funcall G N);\
    (decf *d* N);(setq global N)";
const LISTS: &str = "(list N N);(cons N L);(cdr L);(append L L);(append L L L);(reverse L);\
    (mapcar G L);(mapcar L G);(mapcar #'+ L L);(remove-if G L);(sort L #'<);`(1 ,N ,@L);\
    `(,@L . ,L);(push N l);(list (pop l));(remove N L :key G);(list X X X X X)";
const TRUTHS: &str = "(< N N);(> N N);(= N N);(<= N N);(>= N N N);(/= N N);(zerop N);(eq X X);\
    (eql N N);(equal X X);(atom X);(not P);(and P P);(or P X);(member N L);(floatp X);(some G L)";
const FUNCTIONS: &str = "(lambda (x) N);#'(lambda (x &optional (y N)) N);(lambda (&rest l) N);\
    #'1+;'abs;#'-;(let ((x N)) (lambda (y) (setq x N)));'(lambda (z) (+ x z))";
const CONTROLS: &str = "(if P S S);(cond (P S) (P) (t X S));(let ((x N) (y N)) X S);\
    (let ((*d* N)) X S);(dotimes (y 3 S) X);(dolist (x L S) (if P (return S)));\
    (block b (if P (return-from b S)) S);(catch 'c (if P (throw 'c S)) S);(case N (1 S) (t S));\
    (labels ((f (k x) (if (< k 1) S (f (- k 1) N)))) (f 2 N));(F N N L);(apply #'F N N (list L));\
    (prog () (if P (go e)) X e (return S));(progn (print X) S);((lambda (x y) S) N N);\
    (if P S (return S));(progn (eval '(incf x)) S)";
const CONSTANTS: &str = "0;1;2;3;-1;-7;127;250;256;1000;-70000;268435455;-268435456;2147483647;\
    0.0;1.5;-2.25;0.1;3e8;1e-12";

struct Writer<Choices> {
    choices: Choices,
    defined: usize,
}

impl<Choices: Iterator<Item = u32>> Writer<Choices> {
    fn below(&mut self, limit: usize) -> usize {
        self.choices.next().unwrap() as usize % limit
    }

    fn one_of(&mut self, items: &'static str) -> &'static str {
        let items: Vec<_> = items.split(';').collect();
        items[self.below(items.len())]
    }

    fn form(&mut self, kind: char, depth: u32) -> String {
        let is_wrong = self.below(100) == 0;
        let kind = match kind == 'X' || is_wrong {
            true => ['N', 'N', 'L', 'P'][self.below(4)],
            false => kind,
        };
        let (leaves, templates) = match kind {
            'N' => ("x;y;x;y;*d*;global;1;1000;0.5", NUMBERS),
            'L' => ("l;l;nil;'(1 2 3);'(1000 2.5)", LISTS),
            'P' => ("t;nil;x;'a", TRUTHS),
            _ => ("#'1+;(lambda (x) (+ x y))", FUNCTIONS),
        };
        let items = match self.below(10) {
            _ if depth == 0 => leaves,
            0 => leaves,
            1..=4 => CONTROLS,
            _ => templates,
        };
        let template = self.one_of(items);
        let expand = |character| match character {
            'F' if self.defined == 0 => "list".to_owned(),
            'F' => format!("f{}", self.below(self.defined)),
            'S' => self.form(kind, depth - 1),
            'A'..='Z' => self.form(character, depth - 1),
            other => other.to_string(),
        };
        template.chars().map(expand).collect()
    }
}

/// Some functions, and calls of each.
pub fn requests(choices: &[u32]) -> String {
    let choices = choices.iter().copied().cycle();
    let mut writer = Writer {
        choices,
        defined: 0,
    };
    let mut text = String::from("(defvar *d* 1) (setq global 2)\n");
    for defined in 0..8 {
        writer.defined = defined;
        text += &format!("(defun f{defined} (x y l) {})\n", writer.form('X', 3));
        for _ in 0..4 {
            let [x, y, z] = [(); 3].map(|()| writer.one_of(CONSTANTS));
            text += &format!("(list 'gave (f{defined} {x} {y} '({z} 2)))\n");
        }
    }
    text
}
