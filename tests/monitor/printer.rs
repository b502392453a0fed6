//! The printer's page: format control, spacing, tabs and headings.

use crate::{run_deck, run_program, steps};

fn printed(body: &str) -> String {
    run_program(&format!("{body}\n M:EXIT"), &[])
        .succeeds()
        .stdout
}

/// Lines that write each of some records, given as the operands of TEXTC.
fn writing(records: &[&str]) -> String {
    let write = |(n, record): (usize, &&str)| {
        format!(
            " LB,2 T{n}\n M:WRITE M:LO,(BUF,T{n}),(BTD,1),(SIZE,*2)\n B U{n}\nT{n} TEXTC {record}\nU{n} RES 0\n"
        )
    };
    records.iter().enumerate().map(write).collect()
}

#[test]
fn a_format_byte_moves_the_paper_and_is_not_printed() {
    let records = writing(&["' X'", "'BY'", "'-Z'", "' _'", "'1P'"]);
    assert_eq!(
        printed(&format!(" M:DEVICE M:LO,(VFC)\n{records}")),
        "X\n\n\nY\nZ\r_\n\x0CP\n"
    );
    assert_eq!(printed(&records), " X\nBY\n-Z\n _\n1P\n");
}

#[test]
fn headings_spacing_and_margins_follow_the_dcb() {
    let body = format!(
        " M:DEVICE M:LO,(LINES,3)\n M:DEVICE M:LO,(HEADER,2,TOP)\n M:DEVICE M:LO,(COUNT,8)\n\
         \x20M:DEVICE M:LO,(SPACE,2)\n M:DEVICE M:LO,(DATA,3)\n{} M:DEVICE M:LO,(NLINES)\n\
         \x20M:DEVICE M:LO,(SPACE,1)\n SHOW,8\n M:EXIT\nTOP TEXTC 'TOP'",
        writing(&["'A'", "'B'", "'C'"])
    );
    assert_eq!(
        printed(&body),
        " TOP   1\n\n  A\n\n  B\n\x0C TOP   2\n\n  C\n  00000002\n"
    );
}

#[test]
fn tabs_go_to_their_stops_and_control_codes_never_reach_the_host() {
    let body = " M:DEVICE M:LO,(TAB,4,9)\n M:WRITE M:LO,(BUF,LINE),(SIZE,8)\n M:EXIT\nLINE DATA X'C105C205',X'C31B07C4'";
    assert_eq!(printed(body), "A  B    C  D\n");
}

#[test]
fn correspondence_is_of_devices() {
    let body = " M:DEVICE M:LO,(CORRES,M:DO)\n SHOW,8\n M:DEVICE M:LO,(CORRES,M:PO)\n SHOW,8";
    assert_eq!(printed(body), "00000001\n00000000\n");
}

#[test]
fn a_title_heads_every_page() {
    let body = " M:WRITE M:LO,(BUF,ONE),(SIZE,3)\n M:DEVICE M:LO,(PAGE)\n M:WRITE M:LO,(BUF,TWO),(SIZE,3)\n M:EXIT";
    let listing = run_deck(&format!("!TITLE MY RUN; 1.\n{}", steps(body)), &[])
        .succeeds()
        .stdout;
    assert_eq!(
        listing,
        format!("{0:90}1\n\nONE\n\x0C{0:90}2\n\nTWO\n", "MY RUN; 1.")
    );
}
