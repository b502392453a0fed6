//! The collector keeps all that is in use, and frees all that is not.

use sigma7_isa::Word;
use sigma7_lisp_image::heap::{Damage, Heap, Pointer};
use sigma7_machine::Config;

use crate::job::Job;

const FREE_STORAGE: u32 = 24 * 1024;

fn in_64k() -> Config {
    Config {
        memory_words: 64 * 1024,
        ..Config::default()
    }
}

#[test]
fn consing_many_times_the_size_of_storage_gives_the_right_answer() {
    let deck = "DEFINE (((UPTO (LAMBDA (N) (PROG (L)
                  A (COND ((ZEROP N) (RETURN L)))
                    (SETQ L (CONS N L)) (SETQ N (SUB1 N)) (GO A))))
                  (TOTAL (LAMBDA (L) (COND ((NULL L) 0) (T (PLUS (CAR L) (TOTAL (CDR L)))))))))
                COUNT (1000000)
                PROG ((I S) (SETQ I 0) (SETQ S 0)
                  A (SETQ I (ADD1 I)) (SETQ S (PLUS S (TOTAL (REVERSE (UPTO I)))))
                    (COND ((LESSP I 500) (GO A))) (RETURN S))
                SPEAK (NIL)";
    let sum: u32 = (1..=500).map(|i| i * (i + 1) / 2).sum();
    let conses = 500 * 501 / 2;
    assert!(conses > 5 * FREE_STORAGE);
    for config in [Config::default(), in_64k()] {
        let job = Job::new("", deck, config).finish();
        assert_eq!(job.values()[2..], [sum.to_string(), conses.to_string()]);
        assert!(job.heap().variable("COLLECTIONS") > 5);
        job.heap().check().unwrap();
    }
}

#[test]
fn structure_as_deep_as_storage_allows_survives() {
    // Each level has two lists under it, so marking cannot just run along one.
    let deck = "PROG ((X N) (SETQ N 0)
                  A (SETQ X (CONS (CONS X 1.5) (CONS 70000 NIL)))
                    (SETQ N (ADD1 N)) (COND ((LESSP N 6500) (GO A)))
                    (RECLAIM) (RECLAIM)
                  B (COND ((NULL X) (RETURN N))
                          ((AND (EQ (CDAR X) 1.5) (EQ (CADR X) 70000)) (SETQ N (SUB1 N))))
                    (SETQ X (CAAR X)) (GO B))
                PROG ((X N) (SETQ N 0)
                  A (SETQ X (CONS (CONS 1.5 N) X)) (SETQ X (CONS X (CONS 70000 NIL)))
                    (SETQ N (ADD1 N)) (COND ((LESSP N 2000) (GO A)))
                    (RECLAIM) (CSETQ KEPT X)
                  B (COND ((NULL X) (RETURN N))
                          ((EQ (CDAAR X) (SUB1 N)) (SETQ N (SUB1 N))))
                    (SETQ X (CDAR X)) (GO B))";
    for config in [Config::default(), in_64k()] {
        let job = Job::new("", deck, config).finish();
        assert_eq!(job.values(), ["0", "0"]);
        assert!(job.heap().check().unwrap().live_cells > 14_000);
    }
}

#[test]
fn each_collection_leaves_every_word_in_use_or_free() {
    let deck = "(LAMBDA (X) (LIST (MAPCAR X (FUNCTION (LAMBDA (N) (TIMES N 1000.0))))
                                  (SUBST (GENSYM) 2 X))) ((1 2))";
    let mut job = Job::new("STRESS", deck, Config::default());
    let mut collections = 0;
    while job.run_to("COLLECTEND") && collections < 4 {
        job.heap().check_collected().unwrap();
        collections += 1;
    }
    assert_eq!(collections, 4);
    let job = job.finish();
    assert_eq!(job.values(), ["(( 1000.0  2000.0)( 1 G001))"]);
    job.heap().check().unwrap();
}

#[test]
fn stress_collects_once_for_each_cell_and_each_full_word() {
    let collections = |items: &str| {
        let job = Job::run("STRESS", &format!("ATOM (({items}))"));
        job.heap().variable("COLLECTIONS")
    };
    // A number that is not small takes a full word and three cells, and one more in the list.
    assert_eq!(collections("1 70000 2 3") - collections("1"), 5 + 2);
}

#[test]
fn a_collection_in_deep_structure_leaves_every_word_in_use_or_free() {
    let deck = "PROG ((X N) (SETQ N 300)
                  A (SETQ X (CONS (CONS X N) (LIST N 0.5 (QUOTE A)))) (SETQ N (ADD1 N))
                    (COND ((LESSP N 400) (GO A))) (RECLAIM))";
    let mut job = Job::new("", deck, Config::default());
    assert!(job.run_to("COLLECTEND"));
    job.heap().check_collected().unwrap();
}

#[test]
fn numbers_and_removed_atoms_are_collected() {
    let live = |deck: &str| {
        let job = Job::run("", &format!("{deck} RECLAIM ()"));
        job.heap().check().unwrap().live_full_words
    };
    let counting =
        |n| format!("PROG ((N) (SETQ N 0) A (SETQ N (ADD1 N)) (COND ((LESSP N {n}) (GO A))))");
    assert_eq!(live(&counting(10)), live(&counting(30_000)));
    assert_eq!(live("ATOM (EXAMPLE)"), live("REMOB (EXAMPLE)") + 2);
}

#[test]
fn a_program_may_hold_the_list_of_numbers() {
    let deck = "PROG ((L) (SETQ L (CAR (REVERSE OBLIST))) (PLUS 5000 1) (CSETQ NEW (PLUS 5000 2))
                  (RECLAIM) (RETURN (LIST (EQ NEW (PLUS 5001 1)) (MEMBER 5000 L))))";
    let job = Job::run("", deck);
    assert_eq!(job.values(), ["(*T* *T*)"]);
    job.heap().check().unwrap();
}

#[test]
fn full_storage_and_a_full_stack_are_errors() {
    let full = "ERROR INSUFFICIENT MEMORY - RECLAIM";
    let overflow = "ERROR SYSTEM STACK OVERFLOW";
    let cases = [
        ("PROG ((L) A (SETQ L (CONS L L)) (GO A))", &[full][..]),
        ("PROG ((L) A (SETQ L (CONS (GENSYM) L)) (GO A))", &[full]),
        ("ARRAY (((BIG (200 200) LIST)))", &[full]),
        ("(LABEL G (LAMBDA () (G))) ()", &[overflow, "*T*"]),
        (
            "(LABEL G (LAMBDA (A B C D) (G (ADD1 A) B C D))) (1 2 3 4)",
            &[overflow, "*T*"],
        ),
        ("APPLY (G NIL ((G . G)))", &[overflow, "*T*"]),
        ("(LAMBDA (X) (COPY (RPLACA X X))) ((A))", &[overflow, "*T*"]),
    ];
    for (doublet, expected) in cases {
        for config in [Config::default(), in_64k()] {
            let job = Job::new("DB", &format!("{doublet} ATOM (A)"), config).finish();
            assert_eq!(job.values(), expected, "{doublet}");
            job.heap().check().unwrap();
        }
    }
}

#[test]
fn the_checker_notices_damage() {
    let job = Job::run("", "CSET (KEPT (70000 70001))");
    let heap = job.heap();
    let cell = heap.cell(heap.find("KEPT").unwrap()).tail;
    let free = Pointer::new(heap.register("FREE").0);
    let damaged = |at: Pointer, change: &dyn Fn(u32) -> u32| {
        let (mut memory, registers) = job.state();
        let word = &mut memory[heap.address(at).get() as usize];
        *word = Word(change(word.0));
        Heap::new(&memory, registers).check()
    };
    let beyond = heap.variable("FRONTIER");
    let seven = Pointer::new(0xF7);
    let eight = Pointer::new(0xF8);

    assert_eq!(
        damaged(cell, &|word| word | 1 << 31),
        Err(Damage::Marked(cell))
    );
    assert_eq!(
        damaged(cell, &|word| word & 0xFFFF | free.get() << 16),
        Err(Damage::Freed(free))
    );
    assert_eq!(
        damaged(cell, &|word| word & 0xFFFF | beyond << 16),
        Err(Damage::Wild(Pointer::new(beyond)))
    );
    assert_eq!(damaged(free, &|_| free.get()), Err(Damage::FreeList(free)));
    assert_eq!(
        damaged(eight, &|_| heap.word(seven).0),
        Err(Damage::Twins(seven, eight))
    );
}
