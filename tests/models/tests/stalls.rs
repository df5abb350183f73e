//! Endpoints that halt.

mod common;

use common::{Rig, e1, equipment};
use ss7lab_bridge::synccom::Clock;
use ss7lab_models::{Device, SyncCom};
use ss7lab_view::Verdict;

const PASS: (Verdict, Option<String>) = (Verdict::Pass, None);
const SYNC_COM_ENDPOINTS: [u8; 4] = [0x01, 0x81, 0x06, 0x82];

#[test]
fn a_stall_of_the_sync_com_spoils_one_card() {
    let halts: [fn(&mut Rig); 4] = [
        |rig| rig.device.halt(0x01),
        |rig| rig.device.halt(0x81),
        |rig| rig.device.halt(0x06),
        |rig| rig.device.halt(0x82),
    ];
    for (at, halt) in halts.into_iter().enumerate() {
        let mut rig = Rig::sync_com(None);
        // Each place among the transfers that a look and a unit take.
        for step in 500..508 {
            let outcome = rig.run("q781/1.21", (step, halt));
            assert_eq!(outcome.verdict, Verdict::Inconclusive, "halt {at} at {step}");
            assert!(outcome.reason.as_ref().unwrap().contains("a USB stall"), "{:?}", outcome.reason);
            rig.wait(300);
        }
        assert_eq!(rig.slips.len(), 8, "halt {at}: {:?}", rig.slips);
        assert_eq!(rig.verdict("q781/8.1"), PASS, "halt {at}");
    }
}

#[test]
fn the_sync_com_starts_whenever_an_endpoint_halts() {
    for (endpoint, step) in SYNC_COM_ENDPOINTS.into_iter().flat_map(|it| (0..10).map(move |step| (it, step))) {
        let mut rig = Rig::with_sync_com(SyncCom::new(equipment(None)), Clock::Internal);
        rig.wait(step);
        rig.device.halt(endpoint);
        rig.wait(300);
        assert_eq!(rig.name().unwrap(), "Commtech Sync Com, board 2, controller 7");
        // An endpoint shows its halt only when it is used.
        rig.verdict("q781/8.1");
        rig.wait(300);
        assert_eq!(rig.verdict("q781/8.1"), PASS, "{endpoint:#x} at {step}");
    }
}

#[test]
fn the_sync_com_recovers_when_all_its_endpoints_halt() {
    let mut rig = Rig::sync_com(None);
    let halt = |rig: &mut Rig| SYNC_COM_ENDPOINTS.into_iter().for_each(|endpoint| rig.device.halt(endpoint));
    assert_eq!(rig.run("q781/1.21", (500, halt)).verdict, Verdict::Inconclusive);
    rig.wait(500);
    assert_eq!(rig.verdict("q781/8.1"), PASS);
}

#[test]
fn a_transfer_that_fails_ends_the_connection_unless_a_halt_has_just_been_cleared() {
    let mut rig = Rig::sync_com(None);
    rig.device.halt(0x81);
    rig.wait(10);
    rig.fails_next = true;
    rig.wait(1000);
    assert_eq!(rig.verdict("q781/8.1"), PASS);
    rig.fails_next = true;
    let end = (0..10).try_for_each(|_| rig.try_to_pass(1));
    assert_eq!(end.unwrap_err(), "it was unplugged, or a USB transfer failed");
}

#[test]
fn an_alarm_lost_in_a_stall_of_the_ice1usb_is_found() {
    let mut rig = Rig::ice1usb(e1(&[16], true), None);
    rig.device.halt(0x83);
    rig.device.set_cable(false);
    rig.wait(300);
    assert_eq!(rig.slips, ["a report of errors was lost on its way from the icE1usb (a USB stall)"]);
    assert_eq!(rig.alarms(), ["loss of signal", "no frame alignment"]);
    rig.device.set_cable(true);
    rig.wait(300);
    assert_eq!(rig.alarms(), [""; 0]);
    assert_eq!(rig.verdict("q781/1.21"), PASS);
}

#[test]
fn an_endpoint_that_keeps_halting_ends_the_connection() {
    for (mut rig, endpoint) in Rig::both(None).into_iter().zip([0x81, 0x83]) {
        rig.device.set_cable(false);
        let end = (0..1000).try_for_each(|_| {
            rig.device.halt(endpoint);
            rig.try_to_pass(1)
        });
        assert_eq!(end.unwrap_err(), "its USB transfers keep stalling. Unplug it and plug it in again");
    }
}
