//! The Sync Com's driver against what the card is known to do, and to be left with.

mod common;

use common::{Rig, equipment};
use ss7lab_bridge::synccom::Clock;
use ss7lab_models::{Device, SyncCom, Urb};
use ss7lab_view::Verdict;
use ss7lab_view::hardware::LoopTest;

const PASS: (Verdict, Option<String>) = (Verdict::Pass, None);

fn rig(prepare: impl FnOnce(&mut SyncCom)) -> Rig {
    let mut device = SyncCom::new(equipment(None));
    prepare(&mut device);
    Rig::with_sync_com(device, Clock::External).started()
}

#[test]
fn replies_left_from_an_earlier_use_are_harmless() {
    let (untagged, firmware): (&[u8], &[u8]) = (&[0, 0, 0, 5], &[1, 10]);
    let (version, status): (&[u8], &[u8]) = (&[0x80, 0x98, 0, 0x30, 2, 7], &[0x80, 0x30, 0, 0, 0, 0]);
    let (waiting, count): (&[u8], &[u8]) = (&[0x80, 0x20, 0, 0, 0, 9], &[0x80, 0x08, 0, 0, 0, 7]);
    for left in [&[untagged][..], &[firmware], &[version], &[waiting, count, count], &[version, status], &[count; 40]] {
        let mut rig = rig(|device| device.replies.extend(left.iter().map(|reply| reply.to_vec())));
        assert_eq!(rig.name().unwrap(), "Commtech Sync Com, board 2, controller 7", "{left:x?}");
        assert_eq!(rig.verdict("q781/8.1"), PASS, "{left:x?}");
        assert_eq!(rig.slips, [""; 0], "{left:x?}");
    }
}

#[test]
fn a_reply_from_the_wrong_register_spoils_one_card() {
    let read_version = |rig: &mut Rig| {
        rig.device.submit(Urb { id: u32::MAX, endpoint: 0x01, packets: vec![vec![0x6c, 0x80, 0x98]] });
    };
    let mut rig = rig(|_| {});
    assert_eq!(rig.run("q781/1.21", (500, read_version)).verdict, Verdict::Inconclusive);
    rig.wait(300);
    assert_eq!(rig.verdict("q781/8.1"), PASS);
    assert_eq!(rig.slips, ["a reply was lost on its way from the Sync Com"]);
}

#[test]
fn options_left_in_the_board_control_register_are_cleared() {
    let mut rig = rig(|device| _ = device.registers.insert(0x0040, 0x0007_0000));
    assert_eq!(rig.verdict("q781/8.1"), PASS);
}

/// A packet that ends with a status unit ends in `00 04`. One that ends with a FISU, whose length
/// is odd, ends in the filler and `00`.
#[test]
fn a_stale_packet_length_loses_nothing() {
    for (filler, every, padding) in [(0x55, 7, 0), (0, 7, 0), (0, 2, 58), (0x55, 1, 58), (4, 3, 1)] {
        let mut rig = rig(|device| {
            (device.filler, device.stale_length_every, device.equipment().padding) = (filler, every, padding);
        });
        let case = format!("filler {filler}, one in {every}, {padding} flags");
        assert_eq!(rig.verdict("q781/8.1"), PASS, "{case}");
        rig.device.equipment().is_looped = true;
        rig.wait(300);
        assert!(matches!(rig.self_test(), LoopTest::Passed(_)), "{case}");
        assert_eq!(rig.slips, [""; 0], "{case}");
    }
}

#[test]
fn cards_that_count_units_with_a_bad_fcs_pass_and_catch_their_defects() {
    let cards = [
        ("q781/5.2", "no-octet-counting"),
        ("q781/6.3", "suerm-threshold-doubled"),
        ("q781/6.3", "suerm-threshold-halved"),
        ("q781/7.1", "aerm-too-touchy"),
        ("q781/7.2", "aerm-too-lax"),
        ("q781/7.3", "proves-for-ever"),
        ("q781/7.4", "emergency-aerm-too-lax"),
        ("field/2", "misses-gap-in-fisu"),
    ];
    for (id, defect) in cards {
        assert_eq!(Rig::sync_com(None).verdict(id), PASS, "{id}");
        assert_eq!(Rig::sync_com(Some(defect)).verdict(id).0, Verdict::Fail, "{id}");
    }
}

#[test]
fn the_lack_of_a_clock_is_told_as_soon_as_it_is_known() {
    // Reports also come every 250 ms, so try it at several places between two.
    for delay in [0, 60, 120, 180] {
        let mut rig = rig(|_| {});
        assert_eq!(rig.verdict("q781/8.1"), PASS);
        rig.wait(delay);
        assert_eq!(rig.alarms(), [""; 0]);
        rig.device.set_cable(false);
        rig.wait(520);
        assert_eq!(rig.alarms(), ["no transmit clock"], "{delay}");
        rig.device.set_cable(true);
        rig.wait(12);
        assert_eq!(rig.alarms(), [""; 0], "{delay}");
    }
}
