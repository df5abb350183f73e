//! Debian's osmo-stp and osmo-msc as the equipment under test, over the real SCTP of a guest kernel.
//! `docs/interop-sigtran.md` must say just what happens.
//!
//! With `UPDATE_INTEROP=1` the rows are rewritten, keeping the causes that they name. `INTEROP_CARD=m3ua/2.9` runs
//! one card and prints its ladder, and with `SS7LAB_PEER_LOG=1` the peer's log. `INTEROP_LEAD=300` suits a busy host.

mod guest;
mod table;

use std::fs;

use guest::{MSC, Outcome, SS7LAB, STP, alone, in_time, lead, outcomes, root, shell, tells_of_lateness};

/// The ids of the suite's cards in which A is an SGP, or of the rest.
fn m3ua_cards(of_an_sgp: bool) -> Vec<String> {
    let cards = ss7lab_cards::all().into_iter().filter(|card| card.id.starts_with("m3ua/"));
    cards.filter(|card| card.text.contains("set A m3ua.role=sgp") == of_an_sgp).map(|card| card.id).collect()
}

fn own_card(name: &str) -> String {
    format!("crates/cli/tests/osmo/cards/{name}.card")
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore = "the guest needs Linux on x86-64")]
fn the_rows_of_the_gateway_are_true() {
    table::compare("osmo-stp as an SGP", &STP, &[m3ua_cards(true), vec![own_card("dialogue")]].concat());
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore = "the guest needs Linux on x86-64")]
fn the_rows_of_the_asp_are_true() {
    table::compare("osmo-msc as an ASP", &MSC, &m3ua_cards(false));
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore = "the guest needs Linux on x86-64")]
fn the_rows_of_sccp_are_true() {
    let (own, library) = (["reset", "title", "test", "notice"].map(own_card), ["tcap/11.4", "tcap/11.5"]);
    table::compare("osmo-msc as an SCCP", &MSC, &[&own[..], &library.map(String::from)].concat());
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore = "the guest needs Linux on x86-64")]
fn one_lab_tests_the_m2pa_of_another() {
    let run = || outcomes(&shell(&["crates/cli/tests/osmo/two_labs.sh", SS7LAB, &lead()]));
    let both = alone(|| in_time(run(), run, |both| both.iter().any(Outcome::was_late)));
    assert_eq!(
        Vec::from_iter(both.iter().map(|it| (&*it.id, &*it.verdict, it.judged > 0))),
        [("m2pa/1.22", "pass", true), ("osmo/far-end", "pass", true)],
        "{both:#?}"
    );
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore = "the guest needs Linux on x86-64")]
fn the_manuals_first_run_gives_the_verdict_that_it_shows() {
    let page = fs::read_to_string(root().join("docs/sigtran.md")).unwrap();
    let (_, rest) = page.split_once("cargo xtask guest sh -c '").unwrap();
    let script = rest.split_once('\'').unwrap().0.replace("target/debug/ss7lab", SS7LAB);
    let run = || shell(&["-c", &format!("{script}; true")]);
    let ladder = alone(|| in_time(run(), run, |ladder| tells_of_lateness(ladder)));
    let shown = rest.split("```").nth(2).unwrap();
    assert_eq!(without_times(&ladder), without_times(shown));
}

/// What lies right of a ladder's first line of life, and each line that has none.
fn without_times(ladder: &str) -> Vec<&str> {
    ladder.trim().lines().map(|line| line.split_once('|').map_or(line, |(_, rest)| rest).trim_end()).collect()
}
