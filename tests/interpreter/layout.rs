//! Storage is laid out as section 4.1 of the report says. These tests take the words apart
//! themselves, and use the heap view only to fetch them.

use sigma7_isa::{Word, ebcdic};
use sigma7_lisp_image::heap::{Heap, Pointer};

use crate::job::Job;

const ATOM: u32 = 0x7FFF;

fn word(heap: &Heap, displacement: u32) -> u32 {
    heap.word(Pointer::new(displacement)).0
}

/// The head and tail of a cell that has neither the mark nor the number flag.
#[track_caller]
fn halves(heap: &Heap, displacement: u32) -> (u32, u32) {
    let word = word(heap, displacement);
    assert_eq!(word & 0x8000_8000, 0, "bits 0 and 16 of {word:08X}");
    (word >> 16, word & 0x7FFF)
}

fn list(heap: &Heap, mut rest: u32) -> Vec<u32> {
    let mut elements = Vec::new();
    while rest != 0 {
        let (head, tail) = halves(heap, rest);
        elements.push(head);
        rest = tail;
    }
    elements
}

fn atom(heap: &Heap, name: &str) -> u32 {
    heap.find(name).expect("an atom of that name").get()
}

/// The elements of the list that the deck has made the constant KEPT.
fn kept(heap: &Heap) -> Vec<u32> {
    let [ATOM, apval, value, ..] = list(heap, atom(heap, "KEPT"))[..] else {
        panic!("KEPT has no properties");
    };
    assert_eq!(apval, atom(heap, "APVAL"));
    list(heap, list(heap, value)[0])
}

fn characters(text: &[u8; 4]) -> u32 {
    Word::from_bytes(text.map(|byte| ebcdic::encode(byte.into()).unwrap())).0
}

#[test]
fn a_list_is_a_chain_of_one_word_cells_that_ends_at_nil() {
    let job = Job::run("", "CSET (KEPT (ONE (TWO . THREE) NIL)) RECLAIM ()");
    let heap = &job.heap();
    let [one, pair, nil] = kept(heap)[..] else {
        panic!("not three elements");
    };
    assert_eq!(one, atom(heap, "ONE"));
    assert_eq!(
        word(heap, pair),
        atom(heap, "TWO") << 16 | atom(heap, "THREE")
    );
    assert_eq!((nil, atom(heap, "NIL")), (0, 0));
    assert_eq!(halves(heap, 0).0, ATOM);
}

#[test]
fn an_atom_is_a_property_list_with_its_name_in_full_words() {
    let job = Job::run("", "ATOM (EXAMPLE)");
    let heap = &job.heap();
    let [ATOM, indicator, name] = list(heap, atom(heap, "EXAMPLE"))[..] else {
        panic!("not a header and one property");
    };
    assert_eq!(indicator, atom(heap, "PNAM"));
    let full_words = list(heap, name);
    assert!(full_words.iter().all(|&at| at >= 24 * 1024));
    let contents: Vec<u32> = full_words.iter().map(|&at| word(heap, at)).collect();
    assert_eq!(contents, [characters(b"EXAM"), characters(b"PLE ")]);
}

#[test]
fn a_number_has_the_flag_a_type_and_a_full_word() {
    let job = Job::run("", "CSET (KEPT (X'CAFE' -70000 2.5 7))");
    let heap = &job.heap();
    let parts = |number| {
        let header = word(heap, number);
        assert_eq!(header & 0xFFFF_8000, 0x7FFF_8000);
        let (kind, full_word) = halves(heap, header & 0x7FFF);
        (kind, word(heap, full_word))
    };
    let numbers: Vec<_> = kept(heap).into_iter().map(parts).collect();
    let minus_70000 = 70000_u32.wrapping_neg();
    assert_eq!(
        numbers,
        [(0, 0xCAFE), (1, minus_70000), (2, 0x4128_0000), (1, 7)]
    );
}

#[test]
fn a_character_or_a_digit_lies_at_its_code() {
    let job = Job::run("", "CSET (KEPT (A Z $ 0 9))");
    assert_eq!(kept(&job.heap()), [0xC1, 0xE9, 0x5B, 0xF0, 0xF9]);
}

#[test]
fn the_object_list_has_a_list_for_each_letter_the_rest_and_the_numbers() {
    let job = Job::run("", "CSET (KEPT (ARK JAY SKY ZOO *STAR 70000))");
    let heap = &job.heap();
    let lists: Vec<Vec<u32>> = heap.object_list().map(|at| list(heap, at.get())).collect();
    assert_eq!(lists.len(), 28);
    let home = |object| lists.iter().position(|list| list.contains(&object));
    let homes: Vec<_> = kept(heap).into_iter().filter_map(home).collect();
    assert_eq!(homes, [0, 9, 18, 25, 26, 27]);
}

#[test]
fn the_a_list_and_the_input_list_are_ordinary_lists() {
    let deck = "(LAMBDA (X Y) (RECLAIM)) (ONE TWO)\nCAR ((LATER))";
    let mut job = Job::new("", deck, Default::default());
    assert!(job.run_to("RECLAIM"));
    let heap = &job.heap();
    let pairs: Vec<_> = list(heap, heap.register("ALIST").0)
        .into_iter()
        .map(|pair| halves(heap, pair))
        .collect();
    let named = |name, value| (atom(heap, name), atom(heap, value));
    assert_eq!(pairs, [named("X", "ONE"), named("Y", "TWO")]);
    assert_eq!(list(heap, heap.variable("ILIST"))[0], atom(heap, "CAR"));
}
