//! Every function and constant of section 4.2 exists, and the corpus uses it.

use std::collections::HashSet;
use std::fs;

use crate::common::project;
use crate::job::Job;

/// The names under each indicator, in the report's order.
const SECTION_4_2: [(&str, &str); 4] = [
    (
        "SUBR",
        "CAR HEAD CDR TAIL CONS ATOM EQ EQUAL NULL RPLACA RPLACD REPLHD REPLTL NOT
         EVALQUOTE APPLY EVAL EVLIS SET RETURN
         DEFINE DEFLIST ATTRIB PROP GET CSET REMPROP FLAG REMFLAG
         PAIR SASSOC SUBST SUBLIS APPEND NCONC COPY REVERSE MEMBER LENGTH EFFACE
         MAPLIST MAPCON MAP SEARCH
         DIFFERENCE MINUS ADD1 SUB1 RECIP QUOTIENT REMAINDER DIVIDE EXPT
         LESSP GREATERP ZEROP ONEP MINUSP NUMBERP FIXP FLOATP LEFTSHIFT ARRAY
         READ PRINT PUNCH PRIN1 TERPRI MPRINT MREAD REWIND BACKSPACE
         PACK CLEARBUFF MKNAM NUMOB UNPACK INTERN LITER DIGIT OPCHAR DASH
         STARTREAD ADVANCE ENDREAD ERROR1
         TRACE UNTRACE OBKEEP RESERVED SPACE EJECT VERBOS COUNT UNCOUNT SPEAK ERROR
         PROG2 CP1 GENSYM TEMPUS RECLAIM PAUSE DUMP REMOB",
    ),
    (
        "FSUBR",
        "LIST AND OR QUOTE FUNCTION COND PROG GO SETQ CSETQ CONC
         PLUS TIMES MAX MIN LOGOR LOGAND LOGXOR SELECT",
    ),
    ("EXPR", "TRACESET UNTRACESET PRINTPROP PUNCHDEF"),
    (
        "APVAL",
        "BLANK CHARCOUNT COMMA CURCHAR DASH DOLLAR EOF EOR EQSIGN F LPAR MINUSS NIL OBLIST
         PERIOD PLUSS RPAR SLASH STAR T *T* UPARROW",
    ),
];

pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    SECTION_4_2
        .into_iter()
        .flat_map(|(indicator, names)| names.split_whitespace().map(move |name| (name, indicator)))
}

/// The atoms that a text mentions.
pub fn atoms(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "(),.`".contains(c))
}

#[test]
fn each_name_has_the_property_that_the_report_gives_it() {
    let job = Job::run("", "");
    let heap = job.heap();
    for (name, indicator) in names() {
        let atom = heap.find(name).unwrap_or_else(|| panic!("no atom {name}"));
        let property = heap.property(atom, heap.find(indicator).unwrap());
        assert!(property.is_some(), "{name} has no {indicator}");
    }
}

#[test]
fn each_name_is_used_by_the_corpus() {
    let decks: Vec<String> = ["tests/lisp/small", "tests/lisp/large"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(project(folder)).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| {
            path.extension()
                .is_some_and(|end| end == "lisp" || end == "job")
        })
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let used: HashSet<&str> = decks.iter().flat_map(|deck| atoms(deck)).collect();
    let unused: Vec<_> = names().filter(|(name, _)| !used.contains(name)).collect();
    assert_eq!(unused, []);
}
