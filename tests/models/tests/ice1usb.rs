//! The icE1usb's driver against the firmware's pacing and its reports of errors.

mod common;

use std::cell::Cell;
use std::rc::Rc;

use common::{Rig, e1, equipment};
use ss7lab_bridge::ice1usb::Settings;
use ss7lab_bridge::usb::Transfer;
use ss7lab_models::{Device, IcE1usb};
use ss7lab_view::Verdict;
use ss7lab_wire::time::Duration;

const PASS: (Verdict, Option<String>) = (Verdict::Pass, None);

fn rig(lead_ms: u64, prepare: impl FnOnce(&mut IcE1usb)) -> Rig {
    let mut device = IcE1usb::new(equipment(None));
    prepare(&mut device);
    Rig::with_ice1usb(device, Settings { lead: Duration::from_millis(lead_ms), ..e1(&[16], true) })
}

#[test]
fn the_pace_settles_at_every_lead() {
    for lead in (50..=300).rev().step_by(10).chain([57, 299]) {
        for gain in [-2500, 0, 2500] {
            let mut rig = rig(lead, |device| device.gain = gain);
            rig.wait(2000);
            let against_the_drift = Rc::new(Cell::new(0));
            let count = against_the_drift.clone();
            rig.watch = Box::new(move |transfer| {
                let Transfer::IsochronousOut { packets, .. } = transfer else { return };
                let extra = packets.iter().map(|packet| packet.len() as i64 / 32 - 8);
                count.set(count.get() + extra.filter(|&extra| extra != 0 && extra != gain.signum()).count());
            });
            rig.wait(6000);
            assert_eq!((&rig.slips[..], against_the_drift.get()), (&[][..], 0), "{lead} ms, {gain} ppm");
        }
    }
}

#[test]
fn the_line_recovers_from_an_underrun_at_every_lead() {
    for lead in [300, 280, 150, 50] {
        let mut rig = rig(lead, |_| {}).started();
        rig.pass(lead + 100);
        rig.wait(2000);
        assert!(rig.slips.iter().any(|slip| slip.contains("underrun")), "{lead} ms: {:?}", rig.slips);
        rig.slips.clear();
        let outcome = rig.run("q781/1.21", (0, |_| {}));
        assert_eq!((outcome.verdict, &rig.slips[..]), (Verdict::Pass, &[][..]), "{lead} ms");
        assert!((outcome.measured[0].value - 0.5).abs() < 0.02, "{lead} ms: {:?}", outcome.measured);
    }
}

fn without_cable(device: &mut IcE1usb) {
    device.set_cable(false);
    device.leave_used(0);
}

#[test]
fn a_cable_that_was_missing_before_shows_its_alarm() {
    let mut rig = rig(80, without_cable).started();
    assert_eq!(rig.alarms(), ["loss of signal", "no frame alignment"]);
    rig.device.set_cable(true);
    rig.wait(300);
    assert_eq!(rig.alarms(), [""; 0]);
    assert_eq!(rig.verdict("q781/1.21"), PASS);
}

#[test]
fn with_no_error_record_a_missing_cable_shows_by_the_lack_of_frames() {
    for (gives_errors, runs_errands) in [(false, true), (true, false)] {
        let mut rig = rig(80, |device| {
            without_cable(device);
            device.gives_errors = gives_errors;
        });
        rig.runs_errands = runs_errands;
        rig.wait(300);
        assert_eq!(rig.alarms(), ["no frame alignment"]);
        rig.device.set_cable(true);
        rig.wait(300);
        assert_eq!(rig.alarms(), [""; 0]);
        assert_eq!(rig.verdict("q781/1.21"), PASS);
    }
}

#[test]
fn statuses_keep_coming_with_no_cable() {
    for lead in [50, 300] {
        let mut rig = rig(lead, without_cable).started();
        rig.statuses = 0;
        // Longer than the tester bears a line whose clock stands still.
        rig.wait(12_000);
        assert_eq!(rig.statuses, 12 * 4, "{lead} ms");
    }
}

#[test]
fn underflows_of_an_earlier_use_are_no_slip() {
    // With two, the message that waits is older than the record.
    for (unheard, gives_errors) in [(0, true), (1, true), (2, true), (0, false), (1, false), (2, false)] {
        let mut rig = rig(80, |device| {
            device.leave_used(7);
            (0..unheard).for_each(|_| device.underflow_unheard());
            device.gives_errors = gives_errors;
        });
        rig.wait(300);
        // Any change brings a message with the count in it.
        rig.device.set_cable(false);
        rig.wait(300);
        assert_eq!(rig.slips, [""; 0], "{unheard} unheard, {gives_errors}");
    }
}

#[test]
fn the_first_underflow_of_this_use_is_a_slip() {
    for gives_errors in [true, false] {
        let mut rig = rig(80, |device| {
            device.leave_used(7);
            device.gives_errors = gives_errors;
        });
        rig.wait(300);
        rig.device.stumble();
        rig.wait(100);
        assert_eq!(rig.slips, ["the icE1usb ran out of frames to send (an underrun)"]);
    }
}

#[test]
fn a_loss_of_alignment_too_short_for_an_alarm_is_a_slip() {
    let flicker = |rig: &mut Rig| [false, true].into_iter().for_each(|is_in| rig.device.set_cable(is_in));
    let outcome = rig(80, |_| {}).started().run("q781/1.21", (2000, flicker));
    assert_eq!(outcome.verdict, Verdict::Inconclusive);
    assert!(outcome.reason.as_ref().unwrap().contains("lost frame alignment"), "{:?}", outcome.reason);
}
