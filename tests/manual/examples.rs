//! Every example of every page is run.

use std::fs;

use clap::CommandFactory;
use regex::Regex;
use sigma7::commands::Cli;

use crate::common::{Folder, Outcome, outside};
use crate::page::{Page, Shown};
use crate::replay::{replay, shell, steps};

const NEED_THE_KIT: [&str; 3] = ["docs/accuracy.md", "docs/period.md", "docs/tapes.md"];
const CPV_GUIDE: &str = "docs/cpv.md";
/// It goes on with the files of the first guide and of the assembly tutorial.
const SECOND_GUIDE: &str = "docs/stepping.md";

/// A folder with the examples, both as a clone has them and as `sigma7 examples` writes them.
fn desk() -> Folder {
    let folder = Folder::new();
    for place in [".", "docs/examples"] {
        folder.run(&["examples", "--all", "-o", place]).succeeds();
    }
    folder
}

/// The same, with what the pages tell the reader to fetch from the kit.
fn desk_with_kit() -> Folder {
    let (folder, kit) = (desk(), outside("SIGMA7_KIT"));
    for path in ["MTLU00.tap", "BASIC/bas.tap", "f00/F00-00F0.tap.zip"] {
        let name = path.rsplit('/').next().unwrap();
        folder.write(name, fs::read(kit.join(path)).unwrap());
    }
    shell(&folder, "unzip F00-00F0.tap.zip; mkdir work").succeeds();
    folder
}

#[track_caller]
fn follow(page: &Page, folder: &Folder) {
    replay(page, folder).unwrap_or_else(|fault| panic!("{fault}"));
}

/// The example at the end of a command's help.
fn example_of(command: &str) -> String {
    let cli = Cli::command();
    let help = cli.find_subcommand(command).unwrap().get_after_help();
    help.unwrap().to_string().lines().last().unwrap().to_owned()
}

#[test]
fn no_page_has_a_block_that_no_test_runs() {
    let faults = Page::all()
        .into_iter()
        .filter_map(|page| steps(&page).err());
    assert_eq!(faults.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_pages_show_what_happens() {
    for page in Page::all() {
        let name = page.name.as_str();
        if !NEED_THE_KIT.contains(&name) && ![CPV_GUIDE, SECOND_GUIDE].contains(&name) {
            follow(&page, &desk());
        }
    }
}

#[test]
fn the_second_guide_and_its_table_of_commands_work_on_the_first_guide_s_deck() {
    let (folder, guide) = (desk(), Page::read(SECOND_GUIDE));
    follow(&Page::read("docs/running.md"), &folder);
    follow(&Page::read("docs/assembly-tutorial.md"), &folder);
    follow(&guide, &folder);
    let interleaved = "printf 'stepi 3\\ncycles' | sigma7 debug sum.s --interleave 2";
    let drawn = shell(&folder, interleaved).succeeds().stdout;
    assert!(drawn.contains("took 2.00 us") && guide.text.contains("takes 2.00 us"));

    let rows = guide.text.lines().filter(|line| line.starts_with('|'));
    let table = Page {
        text: rows.collect(),
        ..guide
    };
    assert!(table.shown().len() > 10);
    for shown in table.shown() {
        let Shown::Span(command) = shown else {
            unreachable!()
        };
        folder.write("steps", format!("break FACT\ncontinue 2\n{command}"));
        let debug = ["debug", "fact.lisp", "--script", "steps"];
        folder.run(&debug).succeeds();
    }
}

#[test]
fn a_page_that_is_wrong_or_untested_is_found_out() {
    let fault = |text: &str| {
        let (name, text) = ("new.md".to_owned(), text.replace("~~~", "```"));
        replay(&Page { name, text }, &desk()).unwrap_err()
    };
    for (text, reason) in [
        ("~~~lisp\nCAR ((A))\n~~~", "no test runs"),
        ("~~~\nsigma7 run hello.s\n~~~", "no test runs"),
        ("~~~console\n(sigma7) step\n~~~", "no test runs"),
        ("~~~text file=a.lisp\n~~~", "no command uses a.lisp"),
        (
            "~~~sh\nsigma7 run hello.s\nsigma7 run absent\n~~~",
            "status 2",
        ),
        ("Type `sigma7 run\nabsent`.", "status 2"),
        ("~~~console\n$ sigma7 run hello.s\n...\nBYE\n~~~", "HELLO"),
        ("~~~console\n$ sigma7 run hello.s\n~~~", "HELLO"),
    ] {
        assert!(fault(text).contains(reason), "{text}");
    }
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn the_pages_on_xerox_s_software_show_what_happens() {
    let folder = desk_with_kit();
    let game = outside("SIGMA7_KIT").join("games/Star_Trek_(BASIC)/build_BA.TREK");
    let basic = [
        "online", "BASIC", "--system", "00f0.tap", "--folder", "work",
    ];
    Outcome::of(folder.command(&basic).pipe_stdin(game).unwrap()).succeeds();
    for name in NEED_THE_KIT {
        follow(&Page::read(name), &folder);
    }
    shell(&folder, &example_of("online")).succeeds();
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn the_guide_to_cpv_gives_a_system_on_which_fortran_runs() {
    let (folder, system) = (desk_with_kit(), outside("SIGMA7_KIT").join("f00/f00rad"));
    let packed = "f00rad-system.zip";
    folder.write(packed, fs::read(system.join(packed)).unwrap());
    // Its port may be taken, so the host is left to choose one, on the loopback address.
    let startup = fs::read_to_string(system.join("cpf0.ini")).unwrap();
    let port = Regex::new("att mux .*").unwrap();
    folder.write(
        "f00/cpf0.ini",
        &*port.replace(&startup, "att mux 127.0.0.1:0"),
    );
    follow(&Page::read(CPV_GUIDE), &folder);

    let program = "      PRINT 2,111*111\n    2 FORMAT(I9)\n      END\n";
    let lines = format!(":SYS,LBE\nBUILD F\n{program}\nFORT4 F OVER B\n\nRUN B\n");
    folder.write("typed", lines);
    let shown = shell(&folder, &format!("{} <typed", example_of("cpv"))).succeeds();
    assert!(shown.stdout.contains("12321"), "{}", shown.stdout);
}

#[test]
#[cfg_attr(not(sigma7_simh), ignore = "SIGMA7_SIMH is not set")]
fn the_start_up_file_runs_the_deck_on_simh_too() {
    let folder = desk();
    follow(&Page::read("docs/machine.md"), &folder);
    fs::remove_file(folder.path("listing.txt")).unwrap();
    let simh = outside("SIGMA7_SIMH");
    shell(&folder, &format!("'{}' program.ini", simh.display())).succeeds();
    assert!(folder.read("listing.txt").contains("SYSTEM TERMINATED"));
}
