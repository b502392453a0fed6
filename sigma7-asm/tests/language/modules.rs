//! SYSTEM files, and what modules hand to the linker.

use sigma7_asm::{LinkOptions, Options, Source, assemble, link};
use sigma7_isa::Address;

use crate::assembly;

#[test]
fn modules_share_defs_and_dummy_sections() {
    let first = " DEF START\n REF FAR,SIZE\n SREF MAYBE\nSTART LW,1 FAR-1\n DATA BA(FAR),SIZE,MAYBE\nBOTH DSECT\n DATA 1\n END START";
    let second = " DEF FAR,SIZE\n REF START\nSIZE EQU 9\nFAR DATA FAR-START,BOTH\nBOTH DSECT\n RES 1\n DATA 2";
    let modules = [first, second].map(|text| assembly(text).into_module().unwrap());
    let options = LinkOptions {
        origin: Address::new(0x100),
        ..LinkOptions::default()
    };
    let program = link(&modules, &options).unwrap();
    let words: Vec<u32> = program.words().map(|(_, word)| word.0).collect();
    assert_eq!(words, [0x3210_0105, 0x418, 9, 0, 1, 2, 6, 0x104]);
    assert_eq!(program.entry, Some(Address::new(0x100)));
}

#[test]
fn a_system_may_hold_code_and_its_lines_are_mapped() {
    let mut systems = |name: &str| {
        Ok((name == "PART").then(|| Source::new("part.s", "* Part\nINNER DATA 2\n END\n DATA 9")))
    };
    let source = Source::new(
        "main.s",
        " DATA 1\n system part\n DO 0\n SYSTEM ABSENT\n SYSTEM PART\n FIN\n DATA 3",
    )
    .starting_at_line(10);
    let module = assemble(&source, &Options::default(), &mut systems)
        .into_module()
        .unwrap();
    let program = link(&[module], &LinkOptions::default()).unwrap();
    let lines: Vec<_> = program
        .lines()
        .map(|(_, line)| (line.file, line.line))
        .collect();
    assert_eq!(lines, [("main.s", 10), ("part.s", 2), ("main.s", 16)]);
    assert_eq!(program.symbols["INNER"].value, 1);
}

#[test]
fn standard_dcbs_are_supplied_on_request() {
    let modules = [assembly(" REF M:SI\n DATA M:SI").into_module().unwrap()];
    assert!(link(&modules, &LinkOptions::default()).is_err());
    let program = link(
        &modules,
        &LinkOptions {
            standard_dcbs: true,
            ..LinkOptions::default()
        },
    )
    .unwrap();
    let words: Vec<u32> = program.words().map(|(_, word)| word.0).collect();
    assert_eq!(words[..4], [2, 0x1600_0003, 9, 0x0A00_0000]);
}

#[test]
fn a_dcb_needs_no_section_of_its_own() {
    let words = crate::words(" SYSTEM BPM\n DATA F:IN\nF:IN M:DCB (DEVICE,'SI'),IN\n DATA $");
    assert_eq!((words[0], words[2], words[23]), (1, 0x0003_E2C9, 23));
}
