//! What to say of a name that LISP does not know: that we lack it, or what may have been meant.
//! And what to say of a file that is for another dialect.

use sigma7_lisp_image::heap::Pointer;
use sigma7_machine::Machine;
use sigma7_media::text::Text;

use super::dialect::Dialect;
use super::{editing, meter};

/// Well-known names of Common Lisp that `eval` lacks, and what serves in their place.
#[rustfmt::skip]
const LACKING: [(&str, &str); 17] = [
    ("format pprint write-char princ-to-string prin1-to-string write-to-string finish-output \
      force-output", "print with PRINC and TERPRI"),
    ("loop", "use DOLIST, DOTIMES or DO"),
    ("make-hash-table gethash remhash maphash hash-table-count clrhash", "use ASSOC or GET"),
    ("make-array aref svref vector vectorp arrayp vector-push vector-push-extend array-dimensions",
     "use a list, or LISP 1.5's ARRAY"),
    ("defstruct defclass defmethod defgeneric make-instance slot-value with-slots deftype",
     "use lists or GET"),
    ("values values-list multiple-value-bind multiple-value-list multiple-value-setq nth-value",
     "a function has one value, which may be a list"),
    ("handler-case handler-bind ignore-errors unwind-protect define-condition signal warn cerror \
      restart-case check-type break", "use CATCH and THROW, or ERRORSET"),
    ("defpackage in-package use-package export require provide", "there are no packages"),
    ("char schar char-code code-char char= char< char-equal char-upcase char-downcase characterp \
      alpha-char-p digit-char-p upper-case-p lower-case-p make-string",
     "there are no characters, but SUBSEQ gives a string of one"),
    ("open close with-open-file read-line read-char read-from-string with-output-to-string \
      with-input-from-string y-or-n-p yes-or-no-p", "LOAD reads a file, and READ what is typed"),
    ("time get-internal-real-time get-internal-run-time get-universal-time room", "use :time"),
    ("step", "use :debug"),
    ("describe documentation apropos", "use :help"),
    ("typep type-of typecase etypecase coerce", "use NUMBERP, SYMBOLP, CONSP, FLOAT and the like"),
    ("equalp tree-equal", "use EQUAL"),
    ("numerator denominator rational rationalp complex realpart imagpart",
     "there are only integers and floats"),
    ("exp log sin cos tan asin acos atan ash logior lognot realp parse-integer string-trim \
      string-capitalize string/= string<= string>= string-lessp macrolet symbol-macrolet tagbody \
      progv prog* psetf shiftf the declaim proclaim eval-when defsetf define-modify-macro \
      makunbound fmakunbound make-symbol symbol-plist remf mapl merge fill replace mismatch \
      revappend nbutlast ldiff tailp copy-seq copy-alist nsubst subst-if substitute-if rassoc-if \
      delete-if-not delete-duplicates count-if-not position-if-not member-if-not nunion \
      set-exclusive-or sleep", ""),
];

/// What to add to the message of an error.
pub fn on_error(message: &str, dialect: Dialect, machine: &Machine) -> Option<String> {
    let (kind, name) = message.rsplit_once(" - ")?;
    let name = name.trim_end().to_ascii_uppercase();
    let indicators: &[&str] = if kind.contains("FUNCTION NOT DEFINED") {
        &["@EXPR", "@FEXPR", "@SUBR", "@FSUBR"]
    } else if kind.contains("UNBOUND VARIABLE") {
        if dialect == Dialect::Eval
            && let Some(advice) = on_notation(&name)
        {
            return Some(advice.to_owned());
        }
        return nearest(&name, dialect, names_with(&["@APVAL"], dialect, machine));
    } else {
        return None;
    };
    let lack = lacking(&name).filter(|_| dialect == Dialect::Eval);
    let known = names_with(indicators, dialect, machine).into_iter();
    lack.or_else(|| nearest(&name, dialect, known.chain(editing::library_names(dialect))))
}

/// What to say before a file is loaded.
pub fn on_file(text: &Text, dialect: Dialect) -> Option<&'static str> {
    let is_name = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_alphabetic()) && !word.contains(char::is_whitespace)
    };
    let function = text.as_str().split_once('(').map(|(start, _)| start.trim());
    let is_deck = text.has_control_cards() || function.is_some_and(is_name);
    (is_deck && dialect != Dialect::Evalquote)
        .then_some("this looks like a deck of doublets, which needs --dialect evalquote")
}

/// That `eval` lacks this name of Common Lisp's, if it is one.
pub fn lacking(name: &str) -> Option<String> {
    let has = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(name));
    let (_, instead) = LACKING.iter().find(|(names, _)| has(names))?;
    let colon = if instead.is_empty() { "" } else { ": " };
    Some(format!(
        "this LISP lacks Common Lisp's {name}{colon}{instead}"
    ))
}

/// Common Lisp's notations that are mere names here.
fn on_notation(name: &str) -> Option<&'static str> {
    let is_integer = |text: &str| text.parse::<i128>().is_ok();
    if (name.split_once('/')).is_some_and(|(over, under)| is_integer(over) && is_integer(under)) {
        Some("this LISP lacks ratios")
    } else if name.starts_with('#') {
        Some("of the notations that start with #, this LISP has only #' and #|")
    } else if name.ends_with(['0', '1', '2']) && name.replacen('D', "E", 1).parse::<f64>().is_ok() {
        Some("an exponent is written with E")
    } else {
        None
    }
}

/// The names that have one of these properties, or are bound now.
fn names_with(indicators: &[&str], dialect: Dialect, machine: &Machine) -> Vec<String> {
    let heap = meter::heap(machine);
    let indicators: Vec<u32> = match dialect {
        Dialect::Mccarthy => ["Q:AXIOM", "Q:GLOBAL"].map(|it| heap.variable(it)).into(),
        _ => indicators.iter().map(|it| heap.symbol(it)).collect(),
    };
    let has = |atom, &indicator| heap.property(atom, Pointer::new(indicator)).is_some();
    let defined = (heap.objects()).filter(|&atom| indicators.iter().any(|it| has(atom, it)));
    let pairs = heap.elements(Pointer::new(heap.register("ALIST").0));
    let bound = pairs.map(|pair| heap.cell(pair).head);
    let names = bound.chain(defined).filter_map(|atom| heap.name(atom));
    (names.filter(|name| !name.contains(|c: char| c.is_ascii_lowercase()))).collect()
}

/// The known name that a slip or two would make this one.
pub fn nearest(
    name: &str,
    dialect: Dialect,
    known: impl IntoIterator<Item = String>,
) -> Option<String> {
    let slips = match name.len() {
        0..3 => return None,
        3..8 => 1,
        _ => 2,
    };
    let sorted = |text: &str| {
        let mut letters = text.as_bytes().to_vec();
        letters.sort_unstable();
        letters
    };
    // Of those that are as near, one with the same letters is likeliest, then a longer one.
    let rank = |it: &String| {
        let distance = strsim::osa_distance(name, it);
        (distance, sorted(it) != sorted(name), it.len() < name.len())
    };
    let is_near = |it: &String| it.len() > 1 && (1..=slips).contains(&rank(it).0);
    let best = known.into_iter().filter(is_near).min_by_key(rank)?;
    Some(match dialect {
        Dialect::Mccarthy => format!("did you mean {}?", best.to_ascii_lowercase()),
        Dialect::Eval | Dialect::Evalquote => format!("did you mean {best}?"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_the_library_has_is_said_to_be_lacking() {
        let names = editing::library_names(Dialect::Eval);
        let wrong: Vec<_> = names.filter_map(|name| lacking(&name)).collect();
        assert_eq!(wrong, [""; 0]);
        assert!(lacking("FORMAT").is_some());
    }
}
