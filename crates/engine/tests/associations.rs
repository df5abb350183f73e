//! The virtual association, and M3UA beneath level 3.

use ss7lab_script::run::Run;
use ss7lab_sim::trace::Event;
use ss7lab_view::{Options, Verdict};
use ss7lab_wire::sigtran::Adaptation;

/// A is an ASP of the gateway B, which has an M2PA link to the STP C, which has a line of bits to D.
const THREE_KINDS: &str = "point A\npoint B stp=yes\npoint C stp=yes\npoint D
    linkset 1 A B carrier=m3ua\nlinkset 2 B C carrier=m2pa\nlinkset 3 C D
    route A to=C+D via=1\nroute B to=D via=2\nroute C to=A via=2\nroute D to=A+B via=3";
const PEERS: &str = "point A\npoint B\nlinkset 1 A B carrier=m3ua";

fn passed(network: &str, lines: &str) -> Run {
    let text = format!("card x\nlevel 3\n{network}\n{lines}");
    let run = Run::of(&ss7lab_cards::compile(&text, &Options::default()).unwrap());
    assert_eq!(run.outcome.verdict, Verdict::Pass, "{:?}", run.outcome);
    run
}

/// The names of all that crossed the first link after the starting state, but for DATA.
fn crossed(run: &Run) -> Vec<String> {
    let variant = &run.variants[0];
    let entries = variant.trace.entries().iter().filter(|entry| entry.time >= variant.origin);
    let parcels = entries.filter_map(|entry| match &entry.event {
        Event::Units(units) if units.link == 0 => variant.variant.setup.frame(units).parcel(),
        _ => None,
    });
    let name = |it: ss7lab_wire::sigtran::Parcel<'_>| match it.message() {
        Some(octets) => Adaptation::M3ua.parse(octets).name.to_owned(),
        None => format!("{it:?}"),
    };
    parcels.map(name).filter(|name| name != "DATA").collect()
}

#[test]
fn traffic_crosses_three_kinds_of_link_intact() {
    passed(
        THREE_KINDS,
        "start-traffic\nwait 3s\nstop-traffic\nwait 1s\ncheck A -> D received=!0\ncheck traffic=intact",
    );
}

#[test]
fn a_gateway_tells_its_asp_of_a_tfp_a_tfa_and_a_upu() {
    let lines = "break 3-1\nA reports MTP-PAUSE D within 1s\nrestore 3-1\nA reports MTP-RESUME D\nwait 40s
        D: stop-user\nA: MTP-TRANSFER dpc=D\nA reports MTP-STATUS D cause=user-unavailable user=8 within 1s";
    assert_eq!(crossed(&passed(THREE_KINDS, lines)), ["DUNA", "DAVA", "DUPU"]);
}

#[test]
fn a_gateway_prohibits_its_asp_only_when_the_recovery_timer_has_run_out() {
    passed(
        THREE_KINDS,
        "break 1-1\nB -> C TFP dest=A after 2.1s..2.2s\nrestore 1-1\nB -> C TFA dest=A within 2s\nrole B stack",
    );
}

#[test]
fn an_asp_audits_a_destination_for_as_long_as_it_is_unavailable() {
    assert_eq!(crossed(&passed(THREE_KINDS, "break 3-1\nwait 70s"))[..3], ["DUNA", "DAUD", "DUNA"]);
}

#[test]
fn a_short_break_loses_nothing() {
    let lines = "start-traffic rate=400\nwait 1s\nbreak 1-1\nwait 100ms\nrestore 1-1\nwait 1s\nstop-traffic\nwait 1s
        check traffic=intact";
    assert_eq!(crossed(&passed(PEERS, lines)), [""; 0]);
}

#[test]
fn a_long_break_loses_the_association_and_it_comes_back() {
    let lines = "set sctp.detection=1s\nbreak 1-1\nwait 900ms\ncheck A 1-1 state=available\nwait 5s
        check A 1-1 state=failed\nrestore 1-1\nwait 1s\ncheck A 1-1 state=available";
    assert_eq!(crossed(&passed(PEERS, lines))[..3], ["Lost(\"the path is broken\")", "Up", "ASPUP"]);
}

#[test]
fn a_message_takes_the_delay_of_its_association() {
    let lines = "line A -> B: delay 300ms\nstart-traffic from=A to=B\nwait 1s\nstop-traffic\nwait 1s
        check A -> B delay=300ms..301ms traffic=intact";
    passed(PEERS, lines);
}

#[test]
fn deactivating_shuts_the_association_down_until_it_is_activated() {
    let lines = "A: deactivate 1-1\nwait 10s\ncheck B 1-1 state=failed\nA: activate 1-1\nwait 1s
        check B 1-1 state=available";
    assert_eq!(crossed(&passed(PEERS, lines))[..3], ["Shutdown", "Up", "ASPUP"]);
}

#[test]
fn traffic_moves_to_the_other_association_of_a_linkset() {
    let lines = "linkset 1 links=2\nstart-traffic\nwait 2s\ncheck A -> B links=1-1+1-2\nbreak 1-1\nwait 2s
        check A -> B links=1-2 accessible=yes\ncheck B -> A links=1-2\ncheck B 1-1 state=failed";
    passed(PEERS, lines);
}

#[test]
fn a_failure_names_the_error_that_came_and_each_choice_once() {
    let card = "card x\nlevel m3ua\nconfig sgp\nA: block-asp\nB -> A ASPUP\nA -> B ASPUP-ACK asp-id=$m3ua.asp-id|none";
    let reason = Run::of(&ss7lab_cards::compile(card, &Options::default()).unwrap()).outcome.reason;
    assert_eq!(reason.unwrap(), "expected ASPUP-ACK asp-id=none from A, but it sent ERR code=management-blocking");
}
