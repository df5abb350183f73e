//! An exchange with a timer or a limit wrong.

use ss7lab_sim::defect::Defect;

use crate::defects::settings;

pub(super) const DEFECTS: &[Defect] = &[
    settings("tup-t2-too-short", "Gives up on a call after 10 s with no ACM.", "tup.t2=10s"),
    settings("tup-t2-never-started", "Waits for ever for an ACM.", "tup.t2=48h"),
    settings("tup-t3-too-long", "Waits 20 s for the CLF after a failure signal.", "tup.t3=20s"),
    settings("tup-t4-too-short", "Repeats CFL every 2 s.", "tup.t4=2s"),
    settings("tup-t5-too-short", "Gives up on CFL after 30 s.", "tup.t5=30s"),
    settings("tup-t5-never-started", "Repeats CFL for ever.", "tup.t5=48h"),
    settings("tup-t6-never-started", "Never repeats a CLF.", "tup.t6=48h"),
    settings(
        "tup-t8-too-short",
        "Waits 400 ms for the check tone, which is too little for a satellite.",
        "tup.t8=400ms",
    ),
    settings("tup-t9-too-short", "Retests a circuit half a second after its check has failed.", "tup.t9=500ms"),
    settings("tup-t9-too-long", "Waits 30 s before the first retest of a circuit.", "tup.t9=30s"),
    settings("tup-t10-too-long", "Retests a circuit only every 4 minutes.", "tup.t10=4min"),
    settings("tup-t20-too-long", "Takes two group resets half a minute apart for a pair.", "tup.t20=30s"),
    settings("waits-for-digits-for-ever", "Never decides that a number is incomplete.", "tup.digit=48h"),
    settings("rings-for-ever", "Never clears an unanswered call.", "tup.no-answer=48h"),
    settings("no-answer-too-short", "Clears a call that has rung for one minute.", "tup.no-answer=1min"),
    settings(
        "holds-for-ever-after-cbk",
        "Keeps a call for as long as the caller's handset is up.",
        "tup.clear-back=48h",
    ),
    settings("cbk-releases-at-once", "Clears as soon as the called party hangs up.", "tup.clear-back=100ms"),
    settings("pilot-too-hasty", "Blocks a circuit when its pilot fades for a second.", "tup.pilot=1s"),
    settings(
        "no-repeat-attempt",
        "Gives the caller congestion tone where it should try another circuit.",
        "tup.repeat-attempts=0",
    ),
];
