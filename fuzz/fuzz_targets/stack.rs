//! A running stack of each level, sent any octets between ordinary orders.
#![no_main]

use ss7lab_wire::hex;

/// Each level's start, how octets are sent to A there, and the orders that may come between.
const LEVELS: [(&str, &str, &[&str]); 7] = [
    (
        "level 2\ngiven in-service",
        "raw \"",
        &["A: send-msu x3", "A: stop", "A: start", "A: set-lpo", "A: clear-lpo", "A: congest", "A: decongest"],
    ),
    (
        "level 3\nconfig B\ngiven in-service settle=35s",
        "raw \"",
        &["start-traffic rate=4", "break 2-1", "restore 2-1", "A: inhibit 2-2", "A: uninhibit 2-2", "A: set-lpo 3-1"],
    ),
    (
        "level tup",
        "raw \"04 01 80 00 ",
        &["A: dial 2001", "A: hang-up", "A: answer", "A: block cic=1", "A: reset cic=1"],
    ),
    (
        "level tcap\nset tcap.edition=1993",
        "raw \"03 01 80 00 00 ",
        &["A: TC-INVOKE", "A: TC-BEGIN", "A: TC-CONTINUE", "A: TC-END", "A: TC-U-ABORT", "A: TC-RESULT-L"],
    ),
    ("level omap", "raw \"03 01 80 00 00 ", &["A: mrvt B", "A: srvt 44", "A: cvt B cic=1", "A: measure-delay at=B"]),
    (
        "level isup",
        "raw \"05 01 80 00 00 ",
        &["A: dial 2001", "A: hang-up", "A: answer", "A: block cic=1", "A: reset cic=1"],
    ),
    (
        "level tup+isup+tcap\nset line.carrier=ideal",
        "raw \"",
        &["A: dial 2001", "A: isup.dial 2001", "A: TC-BEGIN", "break 1-1", "restore 1-1", "A: set-lpo 1-1"],
    ),
];

// After the level's number, each piece is an order, a wait, or a length and that many octets.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&level, mut rest)) = input.split_first() else { return };
    let (start, send, orders) = LEVELS[usize::from(level) % LEVELS.len()];
    let mut text = format!("card fuzz\n{start}\n");
    while let Some((&first, after)) = rest.split_first() {
        let length = if first < 0xe0 { after.len().min(first.into()) } else { 0 };
        text += &match first {
            0xf8.. => format!("wait {}ms\n", 10 << (first & 7)),
            0xe0.. => format!("{}\n", orders[usize::from(first) % orders.len()]),
            _ => format!("B -> A {send}{} 00\"\n", hex::spaced(&after[..length])),
        };
        rest = &after[length..];
    }
    ss7lab_fuzz::run_briefly(&ss7lab_cards::compile(&(text + "wait 1s"), &Default::default()).expect("it is sound"));
});
