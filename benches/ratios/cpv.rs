//! A BASIC loop under CP-V, typed at a terminal line of each emulator.

use crate::chart::Bar;
use crate::measure::{Bench, best_of, outside, seconds_so_far, sigma7};
use crate::simh::simh;
use anyhow::{Context, Result, ensure};
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::process::Child;
use std::thread::sleep;
use std::time::{Duration, Instant};

/// A neighbour on a shared host can halve the speed of several runs in a row.
const ROUNDS: usize = 5;
const TARGET: f64 = 8.0;
const PATIENCE: Duration = Duration::from_secs(300);
const DISKS: [&str; 3] = ["rad", "sys1", "sys2"];
const PROGRAM: [&str; 7] = [
    "10 DIM A(10)",
    "20 FOR I=1 TO 200000",
    "30 FOR J=1 TO 10",
    "40 A(J)=A(J)+SQR(I)/(I+J)",
    "50 NEXT J",
    "60 NEXT I",
    "70 PRINT A(7)",
];

/// Answers the operator's questions, presses INTERRUPT and lets users on.
const SIMH_SCRIPT: &str = r#"set cpu 128k
set cpu laslms
set pt dva=7
set mux chan=a,dva=6,lines=8
set muxl0 7p
set dpb chan=b,dva=f
set rad chan=c,dva=f
attach mux 127.0.0.1:PORT
attach -n lp paper
attach rad rad
attach dpb1 sys1
attach dpb2 sys2
expect "DATE(MM/DD/YY)=" send "12/24/78\r"; continue
expect "TIME(HH:MM)=" send "12:00\r"; continue
expect "DELTA (Y/N)" send "N\r"; continue
expect "RECONSTRUCTION(Y/N)?" send "N\r"; continue
expect "FILL GHOST INITIATED" send after=5000000 "\020"; continue
expect "!" send "ON 107\r"; continue
boot rad
quit
"#;

/// An emulator that is running, and is ended when this is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// Gives what the line prints, up to and with `prompt`.
fn read_to(line: &mut TcpStream, prompt: &str) -> Result<String> {
    let (mut text, mut byte) = (String::new(), [0]);
    while !text.ends_with(prompt) {
        let read = line.read_exact(&mut byte);
        read.with_context(|| format!("waiting for {prompt:?} after {text:?}"))?;
        text.push((byte[0] & 0x7F).into());
    }
    Ok(text)
}

/// Starts an emulator on fresh disks. Gives the seconds from RUN to the next prompt, and the number
/// that was printed. `log` is the file that has the operator's typescript.
fn session(disks: &Path, program: &Path, arguments: &str, log: &str) -> Result<(f64, String)> {
    let bench = Bench::new()?;
    for name in DISKS {
        bench.copy(&disks.join(name), name)?;
    }
    let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?
        .local_addr()?
        .port();
    let with_port = |text: &str| text.replace("PORT", &port.to_string());
    bench.write("cpv.ini", with_port(SIMH_SCRIPT))?;
    let mut emulator = Running(bench.start(program, &with_port(arguments))?);
    let started = Instant::now();
    while !bench.read(log).is_ok_and(|text| text.contains("ON 107")) {
        let is_starting = emulator.0.try_wait()?.is_none() && started.elapsed() < PATIENCE;
        ensure!(
            is_starting,
            "CP-V did not come up:\n{}",
            bench.read("stderr")?
        );
        sleep(Duration::from_millis(100));
    }
    sleep(Duration::from_secs(2));

    let mut line = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    line.set_read_timeout(Some(PATIENCE))?;
    let logon = [("LOGON PLEASE:", ":SYS,LBE"), ("\n!", "BASIC")];
    for (prompt, keys) in logon.into_iter().chain(PROGRAM.map(|keys| (">", keys))) {
        read_to(&mut line, prompt)?;
        line.write_all(format!("{keys}\r").as_bytes())?;
    }
    read_to(&mut line, ">")?;
    let before = seconds_so_far(&emulator.0, started)?;
    line.write_all(b"RUN\r")?;
    let printed = read_to(&mut line, ">")?;
    let seconds = seconds_so_far(&emulator.0, started)? - before;
    let number = printed
        .lines()
        .map(str::trim)
        .find(|line| line.parse::<f64>().is_ok());
    Ok((seconds, number.context(printed.clone())?.to_owned()))
}

pub fn basic() -> Result<Option<Bar>> {
    println!("A BASIC loop under CP-V, from RUN to the next prompt");
    let Some((simh, disks)) = simh().zip(outside("SIGMA7_CPV", "the folder of CP-V's disks"))
    else {
        return Ok(None);
    };
    // At that speed the guest's clocks interrupt by Sigma time, and not by the host's.
    let ours = "cpv --port PORT --speed 1000000 --console log";
    let mut numbers = Vec::new();
    let [ours, theirs] = best_of(ROUNDS, |which| {
        let (seconds, number) = match which {
            0 => session(&disks, sigma7(), ours, "log")?,
            _ => session(&disks, &simh, "cpv.ini", "stdout")?,
        };
        numbers.push(number);
        Ok(seconds)
    })?;
    numbers.dedup();
    ensure!(numbers.len() == 1, "the results differ: {numbers:?}");
    let (label, ratio, target) = ("BASIC under CP-V", theirs / ours, TARGET);
    println!("  sigma7  {ours:7.3} s\n  SIMH    {theirs:7.3} s");
    println!("  ratio   {ratio:7.1}    (target {target})");
    Ok(Some(Bar {
        label,
        ratio,
        target,
    }))
}
