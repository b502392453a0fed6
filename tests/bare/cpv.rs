//! The real CP-V. `SIGMA7_CPV` names a folder with its disks, which are only ever copied.

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread::JoinHandle;

use crate::common::{Folder, Outcome, PATIENCE, outside};
use crate::running::{Client, Paper, Running};

const MACHINE: &str = "set mux lines=64\nset dpb chan=b,dva=f\nset rad chan=c,dva=f
att rad rad\natt dpb1 sys1\natt dpb2 sys2\natt lp paper\n";

const JOB: &str = "!JOB :SYS,LBE,7
!FORTRAN LS
      PRINT 2
    2 FORMAT(' FROM CARDS')
      END
!PCL
COPY KEPT TO LP
END
!FIN
";

pub fn system() -> Folder {
    let folder = Folder::new();
    for disk in ["rad", "sys1", "sys2"] {
        folder.write(disk, fs::read(outside("SIGMA7_CPV").join(disk)).unwrap());
    }
    folder
}

/// What the terminal shows when these lines are typed after logging on.
fn session(folder: &Folder, options: &[&str], lines: &str) -> String {
    let mut command = folder.command(&[&["cpv", "--date", "2026-03-04 05:06"], options].concat());
    let outcome = Outcome::of(command.write_stdin(format!(":SYS,LBE\n{lines}")));
    outcome.fails(0, "CP-V has shut down").stdout
}

#[track_caller]
fn assert_shows(shown: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(shown.contains(piece), "no `{piece}` in:\n{shown}");
    }
}

fn log_on(address: std::net::SocketAddr) -> Client {
    let mut user = Client::call(address);
    user.until("LOGON PLEASE:");
    user.ask(":SYS,LBE", "!");
    user
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn the_languages_run_and_a_file_outlasts_the_shutdown() {
    let folder = system();
    let basic = "basic\n10 print 6*7+1000\nRUN\nSYS\n";
    let apl = "APL\n+/2 3 1000\n)OFF HOLD\n";
    let fortran = "BUILD KEPT\n      I=2+2\n      END\n\nFORT4 KEPT OVER OBJECT\n\n";
    let shown = session(&folder, &[], &[basic, apl, fortran].concat());
    let compiled = "HIGHEST ERROR SEVERITY: 0";
    assert_shows(
        &shown,
        &["LOGON PLEASE:", "MAR 04,'98", "1042", "1005", compiled],
    );

    folder.write("job", JOB);
    let shown = session(&folder, &["--cards", "job"], "COPY KEPT TO ME\n");
    assert_shows(&shown, &["I=2+2"]);
    assert_shows(
        &folder.read("printer.txt"),
        &["FROM CARDS", compiled, "I=2+2"],
    );
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn four_users_work_at_once_and_a_kill_loses_no_closed_file() {
    let folder = system();
    folder.write("m.ini", format!("{MACHINE}att mux 0\n"));
    let mut machine = Running::start(&folder, &["boot", "--ini", "m.ini"]);
    let address = machine.address();
    machine.type_text("12/24/78\n12:00\nN\nN\nON 107\n");
    machine.typewriter.until("!ON 107\n");

    let mut users = [(); 4].map(|()| log_on(address));
    for user in &mut users {
        user.ask("BASIC", ">");
    }
    let [looper, others @ ..] = &mut users;
    looper.ask("10 GOTO 10", ">");
    looper.ask("RUN", "RUN");
    for (number, user) in (1..).zip(others) {
        user.ask(&format!("10 PRINT {number}*1111"), ">");
        user.ask("RUN", &(number * 1111).to_string());
    }
    looper.send([0xFF, 0xF3]);
    looper.until(">");
    looper.ask("SYS", "!");
    looper.ask("BUILD KEPT", "1.000");
    looper.ask("SAFE AND SOUND", "2.000");
    looper.ask("", "!");

    // Whoever gets a line that was dropped must log on afresh.
    let [_, dropped, ..] = users;
    drop(dropped);
    log_on(address);
    drop(machine);
    assert_shows(
        &session(&folder, &[], "COPY KEPT TO ME\n"),
        &["SAFE AND SOUND"],
    );
}

#[test]
#[cfg_attr(
    not(all(sigma7_cpv, sigma7_simh)),
    ignore = "SIGMA7_CPV or SIGMA7_SIMH is not set"
)]
fn simh_takes_up_our_disks_and_we_take_up_its() {
    let folder = system();
    session(&folder, &[], "BUILD OURS\nMADE HERE\n\n");

    let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = port.local_addr().unwrap();
    drop(port);
    let dialogue = [
        ("YY)=", "12/24/78"),
        ("MM)=", "12:00"),
        ("DELTA (Y/N)", "N"),
        ("N)?", "N"),
    ];
    let answers = dialogue.map(|(question, answer)| {
        format!("expect \"{question}\" send after=20000 \"{answer}\\r\"; continue\n")
    });
    let keyin = |after, keyin| {
        format!(
            "expect \"{after}\" send after=2000000 delay=500000 \"\\020{keyin}\\r\"; continue\n"
        )
    };
    let keyins = keyin("FOR COMMANDS", "ON 107") + &keyin("SYS OFF", "ZAP");
    let end = "expect \"FOLKS\" exit\nboot rad\nexit\n";
    let ini = format!(
        "{MACHINE}att mux {address}\n{}{keyins}{end}",
        answers.concat()
    );
    let mut simh = Command::new(outside("SIGMA7_SIMH"));
    let simh = simh
        .current_dir(folder.path(""))
        .arg(folder.write("theirs.ini", ini));
    let simh = simh.stdin(Stdio::null()).stdout(Stdio::piped());
    let mut simh = simh.spawn().unwrap();
    let mut console = Paper(simh.stdout.take().unwrap());
    let _watch = Watch::over(simh);
    console.until("!ON 107");
    let mut user = log_on(address);
    user.ask("COPY OURS TO ME", "MADE HERE");
    user.until("!");
    user.ask("COPY OURS TO THEIRS", "!");
    user.0.write_all(b"OFF\r").unwrap();
    console.until("FOLKS");
    // Its output ends when it has written the disks and gone.
    std::io::copy(&mut console.0, &mut std::io::sink()).unwrap();

    folder.write("m.ini", MACHINE);
    let mut machine = Running::start(&folder, &["boot", "--ini", "m.ini"]);
    machine.type_text("12/24/78\n12:00\nN\nN\nZAP\n");
    machine.typewriter.until("FOLKS");
    assert!(machine.succeeds());
    assert_shows(
        &session(&folder, &[], "COPY THEIRS TO ME\n"),
        &["MADE HERE"],
    );
}

/// Kills a program that hangs, or that a failure leaves running. SIMH's own limit will not do:
/// it counts instructions, and a shutdown takes the host's seconds.
struct Watch(mpsc::Sender<()>, Option<JoinHandle<()>>);

impl Watch {
    fn over(mut child: Child) -> Self {
        let (stop, stopped) = mpsc::channel();
        let watcher = std::thread::spawn(move || {
            let _ = stopped.recv_timeout(PATIENCE);
            let _ = child.kill().and_then(|()| child.wait());
        });
        Self(stop, Some(watcher))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.0.send(());
        let _ = self.1.take().map(JoinHandle::join);
    }
}

#[test]
#[cfg_attr(not(sigma7_cpv), ignore = "SIGMA7_CPV is not set")]
fn a_deck_that_never_ends_does_not_keep_the_system_up() {
    let folder = system();
    folder.write("job", JOB.replace("!FIN\n", ""));
    folder.write("m.ini", format!("{MACHINE}att cr job\n"));
    let outcome = folder.run(&["cpv", "--ini", "m.ini"]);
    outcome.fails(0, "CP-V has shut down");
}
