//! Both USB drivers, facing a device that answers anything.
#![no_main]

use std::collections::VecDeque;

use ss7lab_bridge::ice1usb::{IcE1usb, Settings};
use ss7lab_bridge::synccom::{Clock, SyncCom};
use ss7lab_bridge::usb::{Driver, Endpoint, Setting, Transfer};
use ss7lab_wire::time::{Duration, Time};

/// The packet that stands for a stall.
const STALL: &[u8] = &[0xff];

fn driver(is_e1: bool) -> Box<dyn Driver> {
    let setting = |endpoints: [(u8, bool, u32); 4]| {
        let endpoints =
            endpoints.map(|(address, is_isochronous, packet_size)| Endpoint { address, is_isochronous, packet_size });
        [Setting { interface: 0, alternate: 1, class: [0xff, 0xe1, 0], endpoints: endpoints.into() }]
    };
    if is_e1 {
        let port = setting([(0x82, true, 292), (0x01, true, 292), (0x81, true, 3), (0x83, false, 10)]);
        let lead = Duration::from_millis(80);
        Box::new(
            IcE1usb::new(&port, Settings { port: 0, timeslots: vec![16, 1], crc4: true, follows_line: true, lead })
                .unwrap(),
        )
    } else {
        Box::new(SyncCom::new(&setting([0x01, 0x81, 0x06, 0x82].map(|it| (it, false, 512))), Clock::Internal).unwrap())
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, mut rest)) = input.split_first() else { return };
    let (mut driver, mut now, mut under_way) = (driver(choice & 1 == 1), Time::START, VecDeque::new());
    let mut packet = || {
        let (&length, after) = rest.split_first()?;
        let packet;
        (packet, rest) = after.split_at(after.len().min(length.into()));
        Some(packet.to_vec())
    };
    for _ in 0..2000 {
        now += Duration::from_millis(1);
        // With this bit clear, the host is one that knows nothing of errands.
        while let Some(errand) = (choice & 2 != 0).then(|| driver.poll_errand()).flatten() {
            if driver.handle_errand(errand, packet().filter(|it| it != STALL).as_deref()).is_err() {
                return;
            }
        }
        under_way.extend(std::iter::from_fn(|| driver.poll_transfer(now)));
        let Some(transfer) = under_way.pop_front() else { continue };
        let packets = match transfer {
            Transfer::In { .. } => 1,
            Transfer::IsochronousIn { packets, .. } => packets,
            _ => 0,
        };
        let Some(read) = (0..packets).map(|_| packet()).collect::<Option<Vec<_>>>() else { return };
        let handled = match read == [STALL] {
            true => driver.handle_stall(now, &transfer),
            false => driver.handle_completion(now, &transfer, Some(&read)),
        };
        if handled.is_err() {
            return;
        }
        while driver.line().poll_event().is_some() {}
    }
});
