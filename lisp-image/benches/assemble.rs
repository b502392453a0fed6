//! How long the LISP image takes to assemble, and how the time grows with the source.

use std::collections::HashMap;
use std::fmt::Write as _;

use std::path::Path;
use std::time::Duration;

use cpu_time::ProcessTime;
use sigma7_asm::{NoSystems, Options, Source, Systems, assemble};

const RUNS: usize = 15;
const ROUTINES: usize = 700;

/// Processor time, which other work on the host disturbs less than it does the clock.
fn best_time(source: &Source, systems: &mut dyn Systems) -> Duration {
    let times = (0..RUNS).map(|_| {
        let start = ProcessTime::now();
        let assembly = assemble(source, &Options::default(), systems);
        assert!(
            !assembly.diagnostics.has_errors(),
            "{}",
            assembly.diagnostics
        );
        start.elapsed()
    });
    times.min().unwrap_or_default()
}

fn report(what: &str, lines: usize, time: Duration) {
    println!(
        "{what:24}{lines:7} lines {:8.1} ms",
        time.as_secs_f64() * 1e3
    );
}

fn lisp_image() {
    let system_name = |path: &str| {
        Path::new(path)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_uppercase()
    };
    let files: HashMap<String, &str> = sigma7_lisp_image::sources()
        .iter()
        .map(|&(path, text)| (system_name(path), text))
        .collect();
    let mut systems = |name: &str| Ok(files.get(name).map(|&text| Source::new(name, text)));
    let time = best_time(&Source::new("LISP", files["LISP"]), &mut systems);
    report(
        "the LISP image",
        files.values().map(|text| text.lines().count()).sum(),
        time,
    );
}

/// Routines with global and local labels, forward references, literals, loops and calls.
fn routines(count: usize) -> String {
    let mut text =
        "CALL CNAME\n PROC\n LOCAL BACK\nLF LI,15 BACK\n B AF\nBACK RES 0\n PEND\n".to_owned();
    for n in 0..count {
        let next = (n + 1) % count;
        writeln!(
            text,
            " LOCAL DONE\nROUTINE{n} LW,1 ={n}\n BEZ DONE\n CALL ROUTINE{next}"
        )
        .unwrap_or_default();
        writeln!(
            text,
            "I DO 2\n AI,I DATA{n}+I\n FIN\n* Back.\nDONE B *15\nDATA{n} TEXTC 'R{n}'"
        )
        .unwrap_or_default();
    }
    text
}

fn main() {
    lisp_image();
    let [small, large] = [ROUTINES, 10 * ROUTINES].map(|count| {
        let text = routines(count);
        let time = best_time(&Source::new("routines", &text), &mut NoSystems);
        report(&format!("{count} routines"), text.lines().count(), time);
        time
    });
    println!(
        "ten times the source takes {:.1} times as long",
        large.div_duration_f64(small)
    );
}
