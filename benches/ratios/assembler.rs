//! The assembler's speed on the LISP image, and its growth.

use crate::measure::{Whose, best_of, seconds};
use anyhow::{Context, Result, anyhow};
use sigma7_asm::{LinkOptions, Options, Source, assemble, link};
use std::hint::black_box;

const ROUNDS: usize = 10;
const ROUTINES: usize = 1000;

fn image_source(name: &str) -> Option<Source> {
    let (name, text) = sigma7_lisp_image::sources()
        .iter()
        .find(|file| file.0 == name)?;
    Some(Source::new(*name, *text))
}

fn seconds_to_build(source: &Source) -> Result<f64> {
    let mut systems = |name: &str| Ok(image_source(&format!("{}.s", name.to_lowercase())));
    seconds(Whose::Own, || {
        let module = assemble(source, &Options::default(), &mut systems).into_module();
        let module = module.map_err(|diagnostics| anyhow!("{diagnostics}"))?;
        black_box(link(&[module], &LinkOptions::default())?);
        Ok(())
    })
}

/// A program whose symbols, literals, forward references and procedure calls all grow with it.
fn program(routines: usize) -> Source {
    let head = "         SYSTEM   SIG7
BUMP     CNAME
         PROC
         LOCAL    DONE
LF       MTW,1    AF(1)
         BNEZ     DONE
         MTW,1    AF(1)
DONE     RES      0
         PEND
";
    let routine = |n: usize| {
        format!(
            "R{n} LW,1 ={n}\n CW,1 V{n}\n BE R{}\n BUMP V{n}\n B *15\nV{n} DATA {n}*3+1\n",
            (n + 7) % routines
        )
    };
    let body: String = (0..routines).map(routine).collect();
    Source::new("growth.s", format!("{head}{body} END R0\n"))
}

pub fn measure() -> Result<()> {
    println!("The assembler and the linker");
    let image = image_source("lisp.s").context("the LISP image has no lisp.s")?;
    let sources = [image, program(ROUTINES), program(10 * ROUTINES)];
    let times: [f64; 3] = best_of(ROUNDS, |which| seconds_to_build(&sources[which]))?;
    let [image, small, large] = times.map(|seconds| seconds * 1e3);
    let lines: usize = sigma7_lisp_image::sources()
        .iter()
        .map(|file| file.1.lines().count())
        .sum();
    println!("  the LISP image, {lines} lines: {image:.1} ms (target 100)");
    println!(
        "  {ROUTINES} routines: {small:.1} ms; ten times as many: {large:.1} ms, {:.1}x",
        large / small
    );
    Ok(())
}
