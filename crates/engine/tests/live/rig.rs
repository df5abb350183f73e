//! A bridge with the lab's stack behind it, on a cable whose time the test controls.

use ss7lab_bridge::serial::{Client, Server};
use ss7lab_bridge::{Capabilities, Event, Line, Request, Signal};
use ss7lab_engine::live::{FarStack, TestSet};
use ss7lab_script::run::Run;
use ss7lab_view::Options;
use ss7lab_view::hardware::DEFAULT_LEAD_MS;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::{Duration, Time};

pub(crate) struct Rig {
    pub test_set: TestSet,
    pub client: Client,
    pub stack: FarStack,
    server: Server,
    pub now: Time,
    /// What the line's statuses say.
    pub alarms: u8,
    /// Whether what the equipment sends is lost, so that ones come in its place.
    pub is_cut: bool,
    /// Whether that has been reported.
    was_cut: bool,
    /// Lines of the profile, after its first.
    pub profile: Option<String>,
}

/// With its alarms, whether it is cut, and whether it has said so.
struct Alarmed<'a>(&'a mut Client, u8, bool, &'a mut bool);

impl Line for Alarmed<'_> {
    fn capabilities(&self) -> Option<&Capabilities> {
        self.0.capabilities()
    }

    fn carries(&self, framing: Framing) -> bool {
        self.0.carries(framing)
    }

    fn horizon(&self) -> Time {
        self.0.horizon()
    }

    fn request(&mut self, due: Time, request: Request) {
        self.0.request(due, request);
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        let (time, mut event) = self.0.poll_event()?;
        match &mut event {
            Event::Status { .. } if self.2 && !std::mem::replace(self.3, true) => {
                event = Event::Signal { link: 0, signal: Signal::Ones }
            }
            Event::Status { status, .. } => status.alarms = self.1,
            Event::Signal { signal, .. } if self.2 => *signal = Signal::Ones,
            _ => {}
        }
        Some((time, event))
    }
}

pub(crate) fn reason(run: &Run) -> &str {
    run.outcome.reason.as_deref().unwrap_or_default()
}

impl Rig {
    pub(crate) fn new(defect: Option<&str>) -> Self {
        Self::with(defect, &[])
    }

    /// No card is told of these settings.
    pub(crate) fn with(defect: Option<&str>, settings: &[&str]) -> Self {
        let stack = FarStack::new(defect.map(Into::into), settings.iter().map(|&it| it.into()).collect()).unwrap();
        let test_set = TestSet::new(DEFAULT_LEAD_MS).unwrap();
        let (client, server) = (Client::new(1), Server::default());
        let mut rig = Self {
            test_set,
            client,
            stack,
            server,
            now: Time::START,
            alarms: 0,
            is_cut: false,
            was_cut: false,
            profile: None,
        };
        while rig.client.capabilities().is_none() {
            rig.pass(10, |_| {});
        }
        rig
    }

    /// The lab sees nothing of these milliseconds until they are over. `meddle` gets what it is sent.
    pub(crate) fn pass(&mut self, milliseconds: u64, meddle: impl FnOnce(&mut Vec<u8>)) {
        self.now += Duration::from_millis(milliseconds);
        self.server.handle_octets(&self.client.poll_octets(self.now), &mut self.stack);
        self.stack.advance(self.now);
        let mut octets = self.server.poll_octets(&mut self.stack);
        meddle(&mut octets);
        self.client.handle_octets(&octets).unwrap();
        self.test_set
            .poll(&mut Alarmed(&mut self.client, self.alarms, self.is_cut, &mut self.was_cut), self.now)
            .unwrap();
    }

    /// With an operator, the bridge is taken to read nothing, and to give no order but to build a network.
    pub(crate) fn start(&mut self, card: &str, has_operator: bool) {
        let text = ss7lab_cards::find(card).unwrap_or(card);
        let profile = self.profile.as_ref().map(|lines| format!("profile 1\n{lines}"));
        let options = Options { roles: vec!["A=device".into()], ..Options::default() }.with_profile(profile.as_deref());
        let card = ss7lab_cards::compile(text, &options).unwrap();
        let mut capabilities = self.client.capabilities().unwrap().clone();
        if has_operator {
            (capabilities.readings, capabilities.abilities.reports) = Default::default();
            capabilities
                .orders
                .retain(|order| card.level.name() != "2" && ["set-up", "begin"].contains(&order.as_str()));
        }
        self.test_set.start(card, &capabilities, has_operator, Vec::new());
    }

    pub(crate) fn run_with(&mut self, mut step: impl FnMut(&mut Self)) -> Run {
        loop {
            step(self);
            if let Some((_, run)) = self.test_set.take_finished() {
                return run;
            }
        }
    }

    /// The computer is uneven, but never falls a whole lead behind.
    pub(crate) fn run(&mut self, card: &str) -> Run {
        self.start(card, false);
        let mut steps = [3, 70, 11, 1, 47, 29].into_iter().cycle();
        self.run_with(|rig| rig.pass(steps.next().unwrap(), |_| {}))
    }
}
