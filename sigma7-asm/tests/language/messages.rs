//! What people read: errors and listings.

use crate::assembly;

#[test]
fn an_error_shows_its_place_and_the_calls_that_led_to_it() {
    let text = "\
INNER    CNAME
         PROC
         DATA     100/AF
         PEND
OUTER    CNAME
         PROC
         INNER    AF-1
         PEND
         OUTER    1
";
    insta::assert_snapshot!(assembly(text).diagnostics);
}

#[test]
fn the_listing_has_the_periods_columns() {
    let text = "\
* Every kind of row.
         TITLE    'A SAMPLE'
         SYSTEM   BPM
         DEF      START
         REF      FAR
TWO      EQU      2
BOTH     CNAME
         PROC
LF       LW,TWO   AF(1)
         STW,TWO  AF(2)
         PEND
         SPACE    1
START\tBOTH\t=5,;
                  FAR+1
         DO       0
         DATA     1
         FIN
         M:WAIT   1
         DATA,1   1,2
         B        NOWHERE
         PAGE
         LIST     0
         DATA     3
         LIST     1
         GEN,16,16 START,START
         DISP     TWO*8
BUFFER   RES      4
         END      START
";
    let listing = assembly(text).listing.unwrap();
    insta::assert_snapshot!(
        listing
            .replace('\u{C}', "<form feed>\n")
            .replace(env!("CARGO_PKG_VERSION"), "x.y.z")
    );
}

#[test]
fn control_characters_of_the_source_reach_no_terminal() {
    let assembly = assembly(" TITLE '\u{1B}[2J'\n ERROR,3 '\u{1B}[2J' \u{7}\n DATA \u{1B}\n");
    for shown in [assembly.diagnostics.to_string(), assembly.listing.unwrap()] {
        assert!(
            shown.contains("[2J") && !shown.contains(['\u{1B}', '\u{7}']),
            "{shown}"
        );
    }
}

#[test]
fn a_warning_leaves_the_module_usable() {
    let assembly = assembly(" ERROR,* 'NOTE'\n DATA 1");
    assert_eq!(
        (
            assembly.diagnostics.iter().count(),
            assembly.diagnostics.severity()
        ),
        (1, 0)
    );
    assert!(assembly.into_module().is_ok());
}

#[test]
fn columns_73_to_80_are_ignored_only_on_cards() {
    let sum = format!(" DATA {}11", "1+".repeat(32));
    assert_eq!(sum.len(), 72);
    assert_eq!(crate::words(&format!("{sum}SEQ00010")), [43]);
    assert_eq!(crate::words(&format!("{sum}+1")), [44]);
    assert_eq!(crate::words(&format!("{sum}+1+1+1+1")), [47]);
    assert_eq!(crate::words(&format!("{sum}+1+1+1+1+1")), [48]);
}
