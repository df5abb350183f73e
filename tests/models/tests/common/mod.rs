//! A driver, its model and the tester, on virtual time.
#![allow(dead_code, reason = "each file of tests uses a part of it")]

use std::collections::BTreeMap;

use ss7lab_bridge::usb::{Driver, Endpoint, Errand, Setting, Transfer};
use ss7lab_bridge::{Capabilities, Event, Line, Request, ice1usb, synccom};
use ss7lab_engine::live::TestSet;
use ss7lab_models::{CLEAR_FEATURE, Device, Equipment, Halting, IcE1usb, SyncCom, Urb};
use ss7lab_view::hardware::{DEFAULT_LEAD_MS, LoopTest};
use ss7lab_view::{Options, Outcome, Verdict};
use ss7lab_wire::time::{Duration, Time};

const LEAD: Duration = Duration::from_millis(DEFAULT_LEAD_MS as u64);

pub(crate) struct Rig {
    driver: Box<dyn Driver>,
    pub device: Halting,
    pub tester: TestSet,
    /// What the line has told of lost data.
    pub slips: Vec<String>,
    pub statuses: usize,
    /// Sees each transfer as it starts.
    pub watch: Box<dyn FnMut(&Transfer)>,
    /// Whether the host is one that knows of errands.
    pub runs_errands: bool,
    /// The host fails the next transfer to end.
    pub fails_next: bool,
    profile: Option<String>,
    micros: u64,
    under_way: BTreeMap<u32, Work>,
    ids: std::ops::RangeFrom<u32>,
}

enum Work {
    Transfer(Transfer),
    Errand(Errand),
}

/// Notes the slips, and counts the statuses, on their way to the tester.
struct Tap<'a>(&'a mut dyn Line, &'a mut Vec<String>, &'a mut usize);

impl Line for Tap<'_> {
    fn capabilities(&self) -> Option<&Capabilities> {
        self.0.capabilities()
    }

    fn horizon(&self) -> Time {
        self.0.horizon()
    }

    fn request(&mut self, due: Time, request: Request) {
        self.0.request(due, request);
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        let event = self.0.poll_event();
        match &event {
            Some((_, Event::Slip(what))) => self.1.push(what.clone()),
            Some((_, Event::Status { .. })) => *self.2 += 1,
            _ => {}
        }
        event
    }
}

pub(crate) fn equipment(defect: Option<&str>) -> Equipment {
    Equipment::new(defect.map(Into::into)).unwrap()
}

fn setting(alternate: u8, class: [u8; 3], endpoints: &[(u8, bool, u32)]) -> Setting {
    let endpoints = endpoints.iter().map(|&(address, is_isochronous, packet_size)| Endpoint {
        address,
        is_isochronous,
        packet_size,
    });
    Setting { interface: 0, alternate, class, endpoints: endpoints.collect() }
}

pub(crate) fn e1_port(data: u32) -> [Setting; 1] {
    [setting(1, [0xff, 0xe1, 0], &[(0x81, true, 3), (0x82, true, data), (0x01, true, data), (0x83, false, 10)])]
}

pub(crate) fn e1(timeslots: &[u8], crc4: bool) -> ice1usb::Settings {
    ice1usb::Settings { port: 0, timeslots: timeslots.into(), crc4, follows_line: true, lead: LEAD }
}

impl Rig {
    fn new(driver: impl Driver + 'static, device: impl Device + 'static, lead: Duration) -> Self {
        Self {
            driver: Box::new(driver),
            device: Halting::new(device),
            tester: TestSet::new(lead.periods(Duration::from_millis(1)) as u32).unwrap(),
            slips: Vec::new(),
            statuses: 0,
            watch: Box::new(|_| {}),
            runs_errands: true,
            fails_next: false,
            profile: None,
            micros: 0,
            under_way: BTreeMap::new(),
            ids: 0..,
        }
    }

    /// Before its first transfer.
    pub(crate) fn with_sync_com(device: SyncCom, clock: synccom::Clock) -> Self {
        let bulk = [0x01, 0x81, 0x06, 0x82].map(|address| (address, false, 512));
        Self::new(synccom::SyncCom::new(&[setting(0, [0xff, 0, 0], &bulk)], clock).unwrap(), device, LEAD)
    }

    /// Before its first transfer.
    pub(crate) fn with_ice1usb(device: IcE1usb, settings: ice1usb::Settings) -> Self {
        let lead = settings.lead;
        Self::new(ice1usb::IcE1usb::new(&e1_port(292), settings).unwrap(), device, lead)
    }

    pub(crate) fn started(mut self) -> Self {
        self.wait(300);
        self
    }

    pub(crate) fn sync_com(defect: Option<&str>) -> Self {
        Self::with_sync_com(SyncCom::new(equipment(defect)), synccom::Clock::Internal).started()
    }

    pub(crate) fn ice1usb(settings: ice1usb::Settings, defect: Option<&str>) -> Self {
        Self::with_ice1usb(IcE1usb::new(equipment(defect)), settings).started()
    }

    pub(crate) fn both(defect: Option<&str>) -> [Self; 2] {
        [Self::sync_com(defect), Self::ice1usb(e1(&[16], true), defect)]
    }

    /// With a host that attends every millisecond.
    pub(crate) fn wait(&mut self, milliseconds: u64) {
        (0..milliseconds).for_each(|_| self.pass(1));
    }

    /// With a host that attends only at the end.
    pub(crate) fn pass(&mut self, milliseconds: u64) {
        self.try_to_pass(milliseconds).unwrap();
    }

    /// An error is the end of the connection.
    pub(crate) fn try_to_pass(&mut self, milliseconds: u64) -> Result<(), String> {
        self.micros += milliseconds * 1000;
        let now = Time::START + Duration::from_micros(self.micros);
        self.device.advance(self.micros);
        while let Some(Urb { id, packets, .. }) = self.device.reap() {
            // A test may start a transfer of its own.
            let Some(work) = self.under_way.remove(&id) else { continue };
            match work {
                Work::Errand(errand) => self.driver.handle_errand(errand, packets.first().map(Vec::as_slice))?,
                Work::Transfer(transfer) if std::mem::take(&mut self.fails_next) => {
                    self.driver.handle_completion(now, &transfer, None)?
                }
                Work::Transfer(transfer) if packets.is_empty() => self.driver.handle_stall(now, &transfer)?,
                Work::Transfer(transfer) => self.driver.handle_completion(now, &transfer, Some(&packets))?,
            }
        }
        self.tester.poll(&mut Tap(self.driver.line(), &mut self.slips, &mut self.statuses), now)?;
        loop {
            let errand = if self.runs_errands { self.driver.poll_errand() } else { None };
            match errand.map(Work::Errand).or_else(|| self.driver.poll_transfer(now).map(Work::Transfer)) {
                Some(work) => self.start(now, work)?,
                None => return Ok(()),
            }
        }
    }

    fn start(&mut self, now: Time, work: Work) -> Result<(), String> {
        let (endpoint, packets) = match &work {
            Work::Errand(Errand::Read { request, .. }) => (0x80, vec![vec![*request]]),
            Work::Errand(Errand::ClearHalt { address }) => (0, vec![vec![CLEAR_FEATURE, *address]]),
            Work::Transfer(transfer) => {
                (self.watch)(transfer);
                match transfer.clone() {
                    Transfer::Claim { .. } | Transfer::SelectAlternate { .. } => {
                        return self.driver.handle_completion(now, transfer, Some(&[]));
                    }
                    Transfer::Control { request, data, .. } => (0, vec![[vec![request], data].concat()]),
                    Transfer::In { endpoint, .. } => (0x80 | endpoint, vec![Vec::new()]),
                    Transfer::Out { endpoint, data } => (endpoint, vec![data]),
                    Transfer::IsochronousIn { endpoint, packets, .. } => (0x80 | endpoint, vec![Vec::new(); packets]),
                    Transfer::IsochronousOut { endpoint, packets } => (endpoint, packets),
                }
            }
        };
        let id = self.ids.next().unwrap();
        self.under_way.insert(id, work);
        self.device.submit(Urb { id, endpoint, packets });
        Ok(())
    }

    /// `None` until the line is ready.
    pub(crate) fn name(&mut self) -> Option<String> {
        self.driver.line().capabilities().map(|it| it.name.clone())
    }

    pub(crate) fn alarms(&self) -> Vec<String> {
        self.tester.links()[0].alarms.clone()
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
    pub(crate) fn run(&mut self, id: &str, mishap: (u64, fn(&mut Self))) -> Outcome {
        let options =
            Options { roles: vec!["A=device".into()], ..Options::default() }.with_profile(self.profile.as_deref());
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

    pub(crate) fn verdict(&mut self, id: &str) -> (Verdict, Option<String>) {
        let outcome = self.run(id, (0, |_| {}));
        (outcome.verdict, outcome.reason)
    }

    /// As a user would: with a loop plug for a while, and then in the profile.
    pub(crate) fn measure_delay(&mut self) -> Duration {
        self.device.equipment().is_looped = true;
        self.self_test();
        self.device.equipment().is_looped = false;
        let delay = self.tester.measured_delay().unwrap();
        self.profile = Some(format!("profile 1\nline.delay={delay}"));
        delay
    }

    pub(crate) fn self_test(&mut self) -> LoopTest {
        self.tester.start_loop_test(self.driver.line().capabilities().unwrap());
        self.wait(4000);
        self.tester.loop_test().unwrap()
    }
}
