//! A bridge with the lab's stack behind it, on a cable whose time the test controls.

use ss7lab_bridge::Line;
use ss7lab_bridge::serial::{Client, Server};
use ss7lab_engine::live::{FarStack, Tester};
use ss7lab_script::run::Run;
use ss7lab_view::Options;
use ss7lab_view::hardware::DEFAULT_LEAD_MS;
use ss7lab_wire::time::{Duration, Time};

pub struct Rig {
    pub tester: Tester,
    pub client: Client,
    pub stack: FarStack,
    server: Server,
    pub now: Time,
}

impl Rig {
    pub fn new(defect: Option<&str>) -> Self {
        let stack = FarStack::new(defect.map(Into::into), Vec::new()).unwrap();
        let tester = Tester::new(DEFAULT_LEAD_MS).unwrap();
        let mut rig = Self { tester, client: Client::new(1), stack, server: Server::default(), now: Time::START };
        while rig.client.capabilities().is_none() {
            rig.pass(10, |_| {});
        }
        rig
    }

    /// The lab sees nothing of these milliseconds until they are over. `meddle` gets what it is sent.
    pub fn pass(&mut self, milliseconds: u64, meddle: impl FnOnce(&mut Vec<u8>)) {
        self.now += Duration::from_millis(milliseconds);
        self.server.handle_octets(&self.client.poll_octets(self.now), &mut self.stack);
        self.stack.advance(self.now);
        let mut octets = self.server.poll_octets(&mut self.stack);
        meddle(&mut octets);
        self.client.handle_octets(&octets).unwrap();
        self.tester.poll(&mut self.client, self.now).unwrap();
    }

    /// With an operator, the bridge is taken to be able to give no order and read nothing.
    pub fn start(&mut self, card: &str, has_operator: bool) {
        let text = ss7lab_cards::find(card).unwrap_or(card);
        let card =
            ss7lab_cards::compile(text, &Options { roles: vec!["A=device".into()], ..Options::default() }).unwrap();
        let mut capabilities = self.client.capabilities().unwrap().clone();
        if has_operator {
            (capabilities.orders, capabilities.readings, capabilities.abilities.reports) = Default::default();
        }
        self.tester.start(card, &capabilities, has_operator, Vec::new());
    }

    pub fn run_with(&mut self, mut step: impl FnMut(&mut Self)) -> Run {
        loop {
            step(self);
            if let Some((_, run)) = self.tester.take_finished() {
                return run;
            }
        }
    }

    /// The computer is uneven, but never falls a whole lead behind.
    pub fn run(&mut self, card: &str) -> Run {
        self.start(card, false);
        let mut steps = [3, 70, 11, 1, 47, 29].into_iter().cycle();
        self.run_with(|rig| rig.pass(steps.next().unwrap(), |_| {}))
    }
}
