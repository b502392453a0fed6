//! LAP, COMPILE and the option COMPILE, run on the emulated machine.

#[path = "../common/mod.rs"]
mod common;
// Not every test file uses all of it.
#[allow(dead_code)]
#[path = "../interpreter/job.rs"]
mod job;

mod area;
mod automatic;
mod defuns;
mod forms;
mod manual;
mod programs;
mod random;

use job::Job;
use sigma7_machine::Config;

fn in_64k(options: &str, deck: &str) -> Job {
    let config = Config {
        memory_words: 64 * 1024,
        ..Config::default()
    };
    Job::new(options, deck, config).finish()
}

/// The names of the functions in the program area.
fn compiled(job: &Job) -> Vec<String> {
    let heap = job.heap();
    let functions = heap.compiled().into_iter();
    let mut names: Vec<_> = functions.filter_map(|f| heap.name(f.name)).collect();
    names.sort();
    names
}

/// The listing, without the lines that tell of time or of collections.
fn listing(job: &Job) -> Vec<&str> {
    let lines = job.lines.iter().map(String::as_str);
    lines
        .skip_while(|line| !line.contains("SYSTEM INITIATED"))
        .filter(|line| !line.contains("LISP 1.5 SYSTEM") && !line.starts_with("RECLAIM  "))
        .collect()
}
