//! Each USB driver against its model, on virtual time.

use std::collections::BTreeMap;

use ss7lab_bridge::usb::{Driver, Endpoint, Setting, Transfer};
use ss7lab_bridge::{ice1usb, synccom};
use ss7lab_engine::live::Tester;
use ss7lab_models::{Device, Equipment, IcE1usb, SyncCom, Urb};
use ss7lab_view::hardware::{DEFAULT_LEAD_MS, LoopTest};
use ss7lab_view::{Options, Outcome, Verdict};
use ss7lab_wire::time::{Duration, Time};

const LEAD: Duration = Duration::from_millis(DEFAULT_LEAD_MS as u64);

struct Rig {
    driver: Box<dyn Driver>,
    device: Box<dyn Device>,
    tester: Tester,
    micros: u64,
    under_way: BTreeMap<u32, Transfer>,
    ids: std::ops::RangeFrom<u32>,
}

fn setting(alternate: u8, class: [u8; 3], endpoints: &[(u8, bool, u32)]) -> Setting {
    let endpoints = endpoints.iter().map(|&(address, is_isochronous, packet_size)| Endpoint {
        address,
        is_isochronous,
        packet_size,
    });
    Setting { interface: 0, alternate, class, endpoints: endpoints.collect() }
}

fn e1_port(data: u32) -> [Setting; 1] {
    [setting(1, [0xff, 0xe1, 0], &[(0x81, true, 3), (0x82, true, data), (0x01, true, data), (0x83, false, 10)])]
}

fn e1(timeslots: &[u8], crc4: bool) -> ice1usb::Settings {
    ice1usb::Settings { port: 0, timeslots: timeslots.into(), crc4, follows_line: true, lead: LEAD }
}

impl Rig {
    fn new(driver: impl Driver + 'static, device: impl Device + 'static) -> Self {
        let tester = Tester::new(DEFAULT_LEAD_MS).unwrap();
        let mut rig = Self {
            driver: Box::new(driver),
            device: Box::new(device),
            tester,
            micros: 0,
            under_way: BTreeMap::new(),
            ids: 0..,
        };
        (0..300).for_each(|_| rig.pass(1));
        rig
    }

    fn sync_com(defect: Option<&str>) -> Self {
        let bulk = [0x01, 0x81, 0x06, 0x82].map(|address| (address, false, 512));
        let driver = synccom::SyncCom::new(&[setting(0, [0xff, 0, 0], &bulk)], synccom::Clock::Internal).unwrap();
        Self::new(driver, SyncCom::new(Equipment::new(defect.map(Into::into)).unwrap()))
    }

    fn ice1usb(settings: ice1usb::Settings, defect: Option<&str>) -> Self {
        let driver = ice1usb::IcE1usb::new(&e1_port(292), settings).unwrap();
        Self::new(driver, IcE1usb::new(Equipment::new(defect.map(Into::into)).unwrap()))
    }

    fn both(defect: Option<&str>) -> [Self; 2] {
        [Self::sync_com(defect), Self::ice1usb(e1(&[16], true), defect)]
    }

    fn pass(&mut self, milliseconds: u64) {
        self.micros += milliseconds * 1000;
        let now = Time::START + Duration::from_micros(self.micros);
        self.device.advance(self.micros);
        while let Some(Urb { id, packets, .. }) = self.device.reap() {
            self.driver.handle_completion(now, &self.under_way.remove(&id).unwrap(), Some(&packets)).unwrap();
        }
        self.tester.poll(self.driver.line(), now).unwrap();
        while let Some(transfer) = self.driver.poll_transfer(now) {
            let (endpoint, packets) = match transfer.clone() {
                Transfer::Claim { .. } | Transfer::SelectAlternate { .. } => {
                    self.driver.handle_completion(now, &transfer, Some(&[])).unwrap();
                    continue;
                }
                Transfer::Control { request, data, .. } => (0, vec![[vec![request], data].concat()]),
                Transfer::In { endpoint, .. } => (0x80 | endpoint, vec![Vec::new()]),
                Transfer::Out { endpoint, data } => (endpoint, vec![data]),
                Transfer::IsochronousIn { endpoint, packets, .. } => (0x80 | endpoint, vec![Vec::new(); packets]),
                Transfer::IsochronousOut { endpoint, packets } => (endpoint, packets),
            };
            let id = self.ids.next().unwrap();
            self.under_way.insert(id, transfer);
            self.device.submit(Urb { id, endpoint, packets });
        }
    }

    fn operate(&mut self, words: &str) -> String {
        self.device.equipment().operate(words);
        loop {
            self.pass(1);
            if let Some(answer) = self.device.equipment().poll_answer() {
                return answer.unwrap();
            }
        }
    }

    /// `mishap` comes after so many steps of a millisecond.
    fn run(&mut self, id: &str, mishap: (u64, fn(&mut Self))) -> Outcome {
        let options = Options { roles: vec!["A=device".into()], ..Options::default() };
        let card = ss7lab_cards::compile(ss7lab_cards::find(id).unwrap(), &options).unwrap();
        self.tester.start(card, self.driver.line().capabilities().unwrap(), true, Vec::new());
        for step in 0.. {
            if step == mishap.0 {
                mishap.1(self);
            }
            self.pass(1);
            if let Some(prompt) = self.tester.prompt() {
                let is_so = match prompt.sentence.starts_with("Is this so") {
                    true => prompt
                        .words
                        .split(' ')
                        .filter_map(|it| it.split_once('='))
                        .all(|(name, value)| self.operate(&format!("read {name}")) == value),
                    false => self.operate(&prompt.words).is_empty(),
                };
                self.tester.answer(prompt.ticket, is_so);
            }
            if let Some((_, run)) = self.tester.take_finished() {
                return run.outcome;
            }
        }
        unreachable!()
    }

    fn verdict(&mut self, id: &str) -> (Verdict, Option<String>) {
        let outcome = self.run(id, (0, |_| {}));
        (outcome.verdict, outcome.reason)
    }

    fn self_test(&mut self) -> LoopTest {
        self.tester.start_loop_test(self.driver.line().capabilities().unwrap());
        (0..4000).for_each(|_| self.pass(1));
        self.tester.loop_test().unwrap()
    }
}

#[test]
fn cards_pass_on_a_full_line_and_a_defect_fails() {
    for mut rig in Rig::both(None) {
        for id in ["q781/1.5", "q781/1.21", "q781/3.5", "q781/8.1", "q781/8.2", "q781/8.5", "q781/8.12", "q781/10.1"] {
            assert_eq!(rig.verdict(id), (Verdict::Pass, None), "{id}");
        }
    }
    for mut rig in Rig::both(Some("ignores-negative-ack")) {
        assert_eq!(rig.verdict("q781/8.2").0, Verdict::Fail);
    }
}

#[test]
fn only_the_ice1usb_can_send_damaged_units() {
    let [mut sync_com, mut ice1usb] = Rig::both(None);
    for id in ["q781/5.1", "q781/5.4", "q781/7.1", "q781/6.4"] {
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
