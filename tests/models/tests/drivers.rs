//! Each USB driver against its model, on virtual time.

mod common;

use common::{Rig, e1, e1_port};
use ss7lab_bridge::ice1usb;
use ss7lab_models::Device;
use ss7lab_view::Verdict;
use ss7lab_view::hardware::LoopTest;

#[test]
fn cards_pass_on_a_full_line_and_a_defect_fails() {
    for mut rig in Rig::both(None) {
        assert!(rig.measure_delay() <= ss7lab_wire::time::Duration::from_millis(2));
        for id in ["q781/1.5", "q781/1.21", "q781/3.5", "q781/8.1", "q781/8.2", "q781/8.5", "q781/8.12", "q781/10.1"] {
            assert_eq!(rig.verdict(id), (Verdict::Pass, None), "{id}");
        }
    }
    for mut rig in Rig::both(Some("ignores-negative-ack")) {
        assert_eq!(rig.verdict("q781/8.2").0, Verdict::Fail);
    }
}

#[test]
fn only_the_ice1usb_can_send_any_bits_and_fill_the_line() {
    let [mut sync_com, mut ice1usb] = Rig::both(None);
    for id in ["q781/5.1", "q781/5.4", "q781/6.4"] {
        assert_eq!(sync_com.verdict(id).0, Verdict::NotApplicable, "{id}");
        assert_eq!(ice1usb.verdict(id), (Verdict::Pass, None), "{id}");
    }
}

#[test]
fn lost_data_is_inconclusive_and_the_line_recovers() {
    for mut rig in Rig::both(None) {
        let outcome = rig.run("q781/1.21", (2000, |rig| rig.device.stumble()));
        assert_eq!(outcome.verdict, Verdict::Inconclusive, "{:?}", outcome.reason);
        (0..1000).for_each(|_| rig.pass(1));
        let outcome = rig.run("q781/1.21", (0, |_| {}));
        assert_eq!(outcome.verdict, Verdict::Pass, "{:?}", outcome.reason);
        assert!((outcome.measured[0].value - 0.5).abs() < 0.02, "{:?}", outcome.measured);
    }
}

#[test]
fn a_host_that_stalls_gets_no_false_verdict_from_the_sync_com() {
    let stalls: [fn(&mut Rig); 3] = [|rig| rig.pass(30), |rig| rig.pass(200), |rig| rig.pass(900)];
    let mishaps = (0..1600).step_by(70).flat_map(|step| stalls.map(|stall| (step, stall)));
    let verdicts: Vec<_> = mishaps.map(|mishap| Rig::sync_com(None).run("q781/8.2", mishap).verdict).collect();
    assert!(
        verdicts.contains(&Verdict::Pass)
            && verdicts.contains(&Verdict::Inconclusive)
            && !verdicts.contains(&Verdict::Fail)
    );
}

#[test]
fn the_self_test_needs_a_loop_and_the_right_settings() {
    for mut rig in Rig::both(None) {
        assert!(matches!(rig.self_test(), LoopTest::Failed(why) if why.starts_with("Only 0 of 48")));
        rig.device.equipment().is_looped = true;
        assert!(matches!(rig.self_test(), LoopTest::Passed(_)));
    }
    for (settings, alarms) in [(e1(&[15], true), vec![]), (e1(&[16], false), vec!["no frame alignment"])] {
        let mut rig = Rig::ice1usb(settings, None);
        rig.device.equipment().is_looped = true;
        assert!(matches!(rig.self_test(), LoopTest::Failed(_)));
        assert_eq!(rig.tester.links()[0].alarms, alarms);
    }
}

#[test]
fn the_ice1usb_refuses_bad_settings_and_old_firmware() {
    let refusal = |data, settings| ice1usb::IcE1usb::new(&e1_port(data), settings).err().unwrap();
    assert!(refusal(388, e1(&[16], true)).contains("release 0.2"));
    assert!(refusal(292, ice1usb::Settings { port: 1, ..e1(&[16], true) }).contains("no E1 port 1"));
    for timeslots in [&[][..], &[0], &[32], &[5, 5]] {
        assert!(refusal(292, e1(timeslots, true)).contains("from 1 to 31"));
    }
}
