//! Memory, time, traps, the console and snapshots.

use crate::{run_program, source, words};

#[test]
fn pages_come_from_both_ends_until_they_meet() {
    let body = "
 M:GL
 SHOW,8
 SHOW,9
 M:GCP 2
 SHOW,9
 M:GL
 SHOW,8
 M:GP 1
 SHOW,9
 M:GP 1000
 STCF 7
 SHOW,7
 SHOW,8
 M:FP 3
 M:FCP 1
 M:GP 4
 STCF 7
 SHOW,7
 SHOW,9
 M:EXIT";
    assert_eq!(
        words(run_program(body, &["--memory", "64K"])),
        "0000FFFF 0000FFFF 0000FC00 0000FC00 00005000 80000000 00000055 00000000 0000F600"
    );
}

#[test]
fn a_single_page_is_given_once_and_stops_dynamic_pages() {
    let body = "
 M:GVP X'5400'
 BCS,8 WRONG
 M:GVP X'5401'
 BCR,8 WRONG
 M:GP 9
 SHOW,8
 M:FVP X'5400'
 BCS,8 WRONG
 M:GVP X'100'
 BCR,8 WRONG
 M:EXIT
WRONG M:XXX";
    assert_eq!(words(run_program(body, &[])), "00000002");
}

#[test]
fn the_clock_keeps_sigma_time_unless_it_is_fixed() {
    let body = "
 M:WAIT 150
 M:TIME BUFFER,TMS
 M:WRITE M:LO,(BUF,BUFFER),(SIZE,16)
 SHOW,8
 SHOW,9
 M:EXIT";
    assert_eq!(
        words(run_program(body, &[])),
        "12:03 AUG 01,'69 004500D5 0C030000"
    );
    let fixed = run_program(body, &["--date", "1972-02-29 07:05"]);
    assert_eq!(words(fixed), "07:05 FEB 29,'72 0048003C 07050000");
    run_program(body, &["--date", "1971-02-29"]).fails(2, "expected a date");
}

#[test]
fn a_timer_interrupts_a_loop_and_can_be_cancelled() {
    let body = "
 M:STIMER (MIN,2),RING
 M:TTIMER SEC,CANCEL
 SHOW,8
 M:TTIMER SEC
 SHOW,8
 M:STIMER (TUN,5),RING
LOOP LW,2 RUNG
 BEZ LOOP
 SHOW,2
 M:EXIT
RING MTW,7 RUNG
 M:TRTN
RUNG DATA 0";
    assert_eq!(
        words(run_program(body, &["--max-instructions", "100000"])),
        "00000077 00000000 00000007"
    );
}

/// Shows the trap's location, adds 1 to the saved R5, and goes on past the trap.
const HANDLER: &str = "
HANDLER LW,7 18,1
 SHOW,7
 MTW,1 0,1
 MTW,1 7,1
 M:TRTN";

#[test]
fn a_handler_sees_each_trap_and_may_edit_its_frame() {
    let body = format!(
        "
 M:TRAP HANDLER,(TRAP,ALL),(PERMIT,FX)
 LI,5 0
 STW,5 X'100'
 WAIT
 DW,4 =0
 FDS,4 =0
 CAL3,0 0
 CAL1,7 ONE
 SHOW,5
 M:EXIT{HANDLER}"
    );
    assert_eq!(
        words(run_program(&body, &[])),
        "00000040 00000040 00000043 00000044 0000004A 00000048 00000006"
    );
}

#[test]
fn a_handler_starts_with_the_kind_of_violation_in_its_condition_code() {
    let body = "
 M:TRAP KIND,(TRAP,NAO)
 LI,6 0
 STW,6 X'100'
 WAIT
 DATA 0
 M:EXIT
KIND STCF 6
 SHOW,6
 MTW,1 0,1
 M:TRTN";
    assert_eq!(words(run_program(body, &[])), "10000000 20000000 80000000");
}

#[test]
fn trap_settings_can_be_saved_and_restored() {
    let body = format!(
        "
 M:TRAP HANDLER,(TRAP,FX),(PERMIT,FX)
 M:TRAP (ABORT,ALL),(IGNORE,BOTH)
 STD,8 PAIR
 DW,4 =0
 M:TRAP (RESTORE,PAIR)
 DW,4 =0
 M:EXIT
 BOUND 8
PAIR RES 2{HANDLER}"
    );
    assert_eq!(words(run_program(&body, &[])), "00000043");
}

#[test]
fn an_unhandled_trap_names_its_line() {
    let line = source("").lines().count();
    let reason = format!("test.s:{line}: job aborted at X'");
    run_program(" NOP\n STW,1 X'40'", &[])
        .fails(1, &reason)
        .fails(1, "A4: memory protection trap");
}

#[test]
fn a_handler_that_traps_again_fills_the_stack() {
    run_program(" M:TRAP AGAIN,(TRAP,ALL)\nAGAIN WAIT", &[])
        .fails(1, "code A3: no room on the temp stack");
    run_program(" M:TRTN", &[]).fails(1, "holds no trap's frame");
}

#[test]
fn a_frame_is_no_way_out_of_slave_mode() {
    let body = "
 M:TRAP ESCAPE,(TRAP,NAO)
 WAIT
ESCAPE LI,2 INSIDE
 LI,3 0
 STW,2 0,1
 STW,3 1,1
 M:TRAP (ABORT,NAO)
 M:TRTN
INSIDE WAIT";
    run_program(body, &[]).fails(1, "privileged instruction trap");
}

#[test]
fn a_call_that_is_not_served_is_named() {
    for (body, reason) in [
        (
            " CAL1,8 $+1\n DATA X'02000000'",
            "code AE: M:LINK is not a call",
        ),
        (
            " CAL1,1 $+1\n DATA X'7E000000'",
            "CAL1,1 with code X'7E' is not a call",
        ),
        (" CAL2,0 0", "code B2: CAL2 is not a call"),
        (" M:REW BUFFER", "code AF: M:REW names X'"),
        (" M:TIME X'100'", "outside the program's memory"),
        (" M:XXX", "the program called M:XXX"),
        (" M:ERR", "ended in error"),
    ] {
        run_program(body, &[]).fails(1, reason);
    }
}

#[test]
fn a_call_may_be_indexed_indirect_executed_or_in_registers() {
    let body = "
 LI,1 1
 LI,2 TABLE
 CAL1,1 TABLE-1,1
 CAL1,1 *2
 EXU CALL
 LCI 4
 LM,4 TABLE
 CAL1,1 4
 LI,2 M:LO
 LI,3 TWO
 LI,4 2
 M:WRITE *2,(BUF,*3),(SIZE,*4),(BTD,1)
 M:EXIT
CALL CAL1,1 TABLE
TABLE GEN,8,24 X'11',M:LO
 DATA X'30000010',ONE,3";
    assert_eq!(words(run_program(body, &[])), "ONE ONE ONE ONE WO");
}

#[test]
fn the_operator_is_told_and_answers_from_the_command_line() {
    let body = "
 M:PRINT (MESS,ASK)
 M:KEYIN (MESS,ASK),(REPLY,BUFFER),(SIZE,20),(ECB,EVENT)
 SHOW,BUFFER
 SHOW,EVENT
 M:EXIT
ASK TEXTC 'GO ON?'
EVENT DATA X'80000000'";
    let answered = run_program(body, &["--reply", "NO"]);
    assert_eq!(answered.stderr, "GO ON?\n");
    assert_eq!(words(answered), "GO ON? 03D5D615 00000000");
    assert!(
        run_program(body, &[])
            .succeeds()
            .stderr
            .contains("M:KEYIN has no reply")
    );
}

#[test]
fn snapshots_obey_counts_and_relations() {
    let body = "
 LI,2 6
AGAIN M:COUNT FLAG,2,6,2
 M:AND FLAG,(2,0,GT,TWICE,0)
 M:SNAPC FLAG,'HERE',(ONE,TWO)
 BDR,2 AGAIN
 M:EXIT
FLAG DATA 0
TWICE DATA 2";
    let listing = run_program(body, &[]).succeeds().stdout;
    let passes = listing.lines().filter(|line| line.starts_with("R0"));
    let counts: Vec<_> = passes
        .filter_map(|line| line.split_whitespace().nth(3))
        .collect();
    assert_eq!(counts, ["00000005", "00000003"]);
    assert!(
        listing.contains("SNAP HERE") && listing.contains("D6D5C540 E3E6D640"),
        "{listing}"
    );
    assert!(listing.contains("*ONE TWO *"), "{listing}");
}

#[test]
fn a_handler_can_hand_a_trap_or_an_error_back_to_the_monitor() {
    let trap = " M:TRAP BACK,(TRAP,FP)\n FDS,4 =0\nBACK M:TRAP (ABORT,FP)\n M:STRAP";
    run_program(trap, &[]).fails(1, "floating-point fault trap");
    let error = " M:READ M:LO,(BUF,BUFFER),(SIZE,1),(ERR,BACK)\nBACK M:MERC\n M:EXIT";
    run_program(error, &[]).fails(1, "M:LO: a read of an output file or device (error 40)");
}
