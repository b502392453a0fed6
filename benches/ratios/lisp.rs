//! The Sigma time that LISP needs, beside what the original needed. These figures do not depend on
//! the host.

use crate::chart::Bar;
use crate::measure::{Bench, geometric_mean};
use anyhow::{Context, Result, ensure};
use std::{fs, path::Path};

const MODES: [(&str, &str, f64); 2] = [
    ("", "Interpreted LISP, against the original", 5.0),
    ("--compile", "Compiled LISP, against the original", 30.0),
];

pub fn against_the_original(bench: &Bench) -> Result<Vec<Bar>> {
    println!("LISP: seconds of Sigma time, and how many times less than the original's");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/lisp");
    let table = folder.join("original.tsv");
    let table =
        fs::read_to_string(&table).with_context(|| format!("reading {}", table.display()))?;
    println!(
        "  {:8}{:>10}{:>18}{:>18}",
        "deck", "original", "interpreted", "--compile"
    );
    let mut ratios = [Vec::new(), Vec::new()];
    for row in table.lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let [name, _, original] = cells[..] else {
            anyhow::bail!("{row:?} in original.tsv is not a deck, a count and a time");
        };
        let original = original.parse::<f64>()? / 1e6;
        for extension in ["lisp", "values"] {
            bench.copy(
                &folder.join(format!("{name}.{extension}")),
                &format!("case.{extension}"),
            )?;
        }
        print!("  {name:8}{original:10.1}");
        for ((option, ..), ratios) in MODES.iter().zip(&mut ratios) {
            // A quick wrong answer must not count.
            bench.sigma7(&format!("regress case.lisp {option}"))?;
            let seconds = bench
                .stats(&format!("run case.lisp {option}"))?
                .sigma_microseconds
                / 1e6;
            print!("{seconds:10.2}{:8.1}", original / seconds);
            ratios.push(original / seconds);
        }
        println!();
    }
    let slowest = least(&ratios[1]);
    let [interpreted, compiled] = ratios.map(|ratios| geometric_mean(&ratios));
    println!("  {:18}{interpreted:18.1}{compiled:18.1}", "geometric mean");
    println!("  {:18}{:18}{:18}", "target", MODES[0].2, MODES[1].2);
    let bars = MODES.into_iter().zip([interpreted, compiled]);
    let bars = bars.map(|((_, label, target), ratio)| Bar {
        label,
        ratio,
        target,
    });
    Ok(bars
        .chain([Bar {
            label: "Its slowest deck, against the original",
            ratio: slowest,
            target: 80.0,
        }])
        .collect())
}

/// Gives the least of the gains, with start-up, reading and compiling counted.
pub fn defuns(bench: &Bench) -> Result<Bar> {
    println!("Programs for the prompt: seconds of Sigma time, interpreted and with --compile");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compiler/everyday");
    let mut files = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    files.sort_by_key(fs::DirEntry::file_name);
    let mut ratios = Vec::new();
    for file in files {
        bench.copy(&file.path(), "forms.lisp")?;
        let run = |option| -> Result<_> {
            let stats = bench.stats(&format!("run forms.lisp {option}"))?;
            Ok((stats.sigma_microseconds / 1e6, bench.read("stdout")?))
        };
        let ((interpreted, expected), (compiled, printed)) = (run("")?, run("--compile")?);
        let (name, ratio) = (
            file.file_name().display().to_string(),
            interpreted / compiled,
        );
        ensure!(
            printed == expected,
            "{name} prints something else when compiled"
        );
        println!("  {name:18}{interpreted:8.2}{compiled:8.2}{ratio:8.1}");
        ratios.push(ratio);
    }
    let (ratio, target) = (least(&ratios), 5.0);
    println!(
        "  geometric mean {:.1}, least {ratio:.1}    (target {target})",
        geometric_mean(&ratios)
    );
    Ok(Bar {
        label: "The slowest DEFUNs, against interpreting",
        ratio,
        target,
    })
}

fn least(ratios: &[f64]) -> f64 {
    ratios.iter().copied().fold(f64::INFINITY, f64::min)
}
