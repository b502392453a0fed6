//! The emulator's speed beside SIMH's, on the same work.

use crate::chart::Bar;
use crate::measure::{Bench, best_of, geometric_mean, outside, sigma7};
use crate::programs::{MAPPED, PROGRAMS, Program};
use anyhow::{Context, Result, ensure};
use sigma7_isa::{Address, Word};
use sigma7_machine::io::{DeviceAddress, Reel};
use sigma7_machine::{Config, Limit, Machine, Stop};
use std::fs;
use std::path::{Path, PathBuf};

/// A neighbour on a shared host can halve the speed of several runs in a row.
const ROUNDS: usize = 5;
const WORKLOAD: &str = include_str!("workload.lisp");
const AUTO_INSTRUCTIONS: u64 = 250_000_000;
/// Where 7 AUTO keeps its count of passes, in the left half, and of tests within the pass.
const AUTO_PROGRESS: Address = Address::new(0x4B4);

pub fn simh() -> Option<PathBuf> {
    outside("SIGMA7_SIMH", "SIMH's sigma binary")
}

fn report(label: &'static str, target: f64, instructions: u64, [ours, theirs]: [f64; 2]) -> Bar {
    let (millions, ratio) = (instructions as f64 / 1e6, theirs / ours);
    println!(
        "  sigma7  {ours:7.3} s  {:.0} million instructions a second",
        millions / ours
    );
    println!("  SIMH    {theirs:7.3} s");
    println!("  ratio   {ratio:7.1}    (target {target})");
    Bar {
        label,
        ratio,
        target,
    }
}

/// The lines that are not empty.
fn listing(paper: &str) -> Vec<&str> {
    let lines = paper.split(['\n', '\x0C']).map(str::trim_end);
    let lines = lines
        .skip_while(|line| !line.contains("SYSTEM INITIATED"))
        .skip(1);
    lines.filter(|line| !line.is_empty()).collect()
}

pub fn deck(bench: &Bench) -> Result<Option<Bar>> {
    println!("A punched LISP deck, from LOAD to WAIT");
    let Some(simh) = simh() else {
        return Ok(None);
    };
    bench.write("workload.lisp", WORKLOAD)?;
    bench.sigma7("punch workload.lisp -o deck")?;
    bench.write(
        "deck.ini",
        "set cpu 128k\nattach -r cr deck\nattach -n lp theirs\nboot cr\nquit\n",
    )?;
    let boot = "boot --cards deck --printer ours";
    let instructions = bench.stats(boot)?.instructions;
    let times = best_of(ROUNDS, |which| match which {
        0 => bench.sigma7(boot),
        _ => bench.run(&simh, "deck.ini", None, 0),
    })?;
    let (ours, theirs) = (bench.read("ours")?, bench.read("theirs")?);
    ensure!(
        !listing(&ours).is_empty() && listing(&ours) == listing(&theirs),
        "the listings differ:\n{ours}\n{theirs}"
    );
    Ok(Some(report(
        "A punched LISP deck",
        17.0,
        instructions,
        times,
    )))
}

/// Times a program on both machines, each of which must print its sum.
fn program(bench: &Bench, simh: &Path, program: &Program) -> Result<f64> {
    let (option, device) = match program.kind {
        MAPPED => ("--tape", "mt0"),
        _ => ("--cards", "cr"),
    };
    bench.write("medium", program.medium()?)?;
    let script = format!(
        "set cpu 128k\nattach -r {device} medium\nattach -n lp theirs\nboot {device}\nquit\n"
    );
    bench.write("program.ini", script)?;
    let [ours, theirs] = best_of(ROUNDS, |which| match which {
        0 => bench.sigma7(&format!("boot {option} medium --printer ours")),
        _ => bench.run(simh, "program.ini", None, 0),
    })?;
    program.check(&bench.read("ours")?)?;
    program.check(&bench.read("theirs")?)?;
    let (Program { kind, name, .. }, ratio) = (program, theirs / ours);
    println!("  {kind:16}{name:10}{ours:8.3}{theirs:8.3}{ratio:8.1}");
    Ok(ratio)
}

/// Gives for each kind of program the ratio of its slowest, and then the mean of those for the four
/// kinds of instruction.
pub fn programs(bench: &Bench) -> Result<Vec<Bar>> {
    println!("Assembly programs, from LOAD to WAIT, in seconds");
    let Some(simh) = simh() else {
        return Ok(Vec::new());
    };
    println!("  {:26}{:>8}{:>8}{:>8}", "", "sigma7", "SIMH", "ratio");
    let mut bars = Vec::new();
    for alike in PROGRAMS.chunk_by(|a, b| a.kind == b.kind) {
        let (label, mut ratio) = (alike[0].kind, f64::INFINITY);
        for each in alike {
            ratio = ratio.min(program(bench, &simh, each)?);
        }
        let target = if label == MAPPED { 8.0 } else { 5.0 };
        bars.push(Bar {
            label,
            ratio,
            target,
        });
    }
    let kinds = bars.iter().filter(|bar| bar.label != MAPPED);
    let ratios: Vec<_> = kinds.map(|bar| bar.ratio).collect();
    let (label, ratio, target) = (
        "Geometric mean of those four",
        geometric_mean(&ratios),
        10.0,
    );
    println!("  geometric mean of the lesser of each pair {ratio:8.1}    (target {target})");
    bars.insert(
        ratios.len(),
        Bar {
            label,
            ratio,
            target,
        },
    );
    Ok(bars)
}

/// How many instructions take this machine as far through 7 AUTO as `progress`. It needs more than
/// SIMH, since it polls devices that take their real time, and its clocks keep the Sigma's time.
fn instructions_to_reach(progress: Word, tape: &[u8]) -> Result<u64> {
    let mut machine = Machine::new(Config::default());
    machine.io_mut().mount_tape(0, Reel::from_image(tape)?);
    machine.io_mut().type_text("7 AUTO\n");
    machine.load(DeviceAddress::TAPE);
    let mut next = AUTO_INSTRUCTIONS / 2;
    loop {
        let stop = machine.run(Limit::instructions(next));
        ensure!(
            stop == Stop::InstructionLimit && next < 2 * AUTO_INSTRUCTIONS,
            "7 AUTO failed"
        );
        if machine.peek(AUTO_PROGRESS) >= progress {
            return Ok(next);
        }
        next += 100_000;
    }
}

pub fn auto(bench: &Bench) -> Result<Option<Bar>> {
    println!("Xerox's diagnostic 7 AUTO, from LOAD to the same pass");
    let Some((simh, kit)) = simh().zip(outside("SIGMA7_KIT", "the folder that holds MTLU00.tap"))
    else {
        return Ok(None);
    };
    let tape = kit.join("MTLU00.tap");
    bench.copy(&tape, "library.tap")?;
    bench.write("name", "7 AUTO\n")?;
    let script = format!(
        "set cpu 128k\nattach -r mt0 library.tap\nrunlimit {AUTO_INSTRUCTIONS}\n\
         expect \"\\r\\n-\" send \"7 AUTO\\r\"; continue\nboot mt0\nexamine {AUTO_PROGRESS:X}\nquit\n"
    );
    bench.write("auto.ini", script)?;
    bench.run(&simh, "auto.ini", None, 0)?;
    let output = bench.read("stdout")?;
    let examined = output
        .lines()
        .find_map(|line| line.strip_prefix(&format!("{AUTO_PROGRESS:X}:")));
    let progress = Word(u32::from_str_radix(
        examined.context(output.clone())?.trim(),
        16,
    )?);
    println!("  {} passes", progress.bits(0, 15));

    let instructions = instructions_to_reach(progress, &fs::read(tape)?)?;
    let boot = format!("boot --tape library.tap --max-instructions {instructions}");
    let times = best_of(ROUNDS, |which| match which {
        0 => bench.run(sigma7(), &boot, Some("name"), 1),
        _ => bench.run(&simh, "auto.ini", None, 0),
    })?;
    Ok(Some(report("7 AUTO", 7.0, instructions, times)))
}
