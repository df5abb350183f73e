//! One node with a log of what it does, and several joined back to back.

use ss7lab_stack::explain::{Decision, Names};
use ss7lab_stack::m3ua::{Config, Event, Indication, Node, Output, Peer, Request, Role, Start};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{self, Label, PointCode};
use ss7lab_wire::sigtran::m3ua::{Kind, Message, Parameter, Tag};
use ss7lab_wire::time::{Duration, Time};

pub(crate) const GATEWAY: PointCode = PointCode(100);

pub(crate) fn config(change: impl FnOnce(&mut Config)) -> Config {
    let mut config = Config::default();
    change(&mut config);
    config
}

/// An ISUP message, whose one octet is its SLS.
pub(crate) fn traffic(opc: u16, dpc: u16, sls: u8) -> mtp3::Message {
    let label = Label { dpc: PointCode(dpc), opc: PointCode(opc), sls };
    mtp3::Message { ni: 2, si: 5, label, payload: [sls].into() }
}

pub(crate) fn data(message: &mtp3::Message) -> Message {
    Message::new(Kind::Data).with(message)
}

pub(crate) fn about(kind: Kind, code: u16) -> Message {
    Message::new(kind).with(Parameter::affected(PointCode(code)))
}

struct Numbers;

impl Names for Numbers {
    fn me(&self) -> &str {
        "A"
    }

    fn point(&self, code: PointCode) -> String {
        code.to_string()
    }

    fn link(&self, _: usize) -> &str {
        "1-1"
    }
}

/// As `ERR invalid-routing-context rc=[9]`. Whatever a node sends must be sound.
fn describe(octets: &[u8]) -> String {
    let (kind, it) = Message::read(octets).unwrap();
    let mut words = vec![kind.name().to_owned()];
    words.extend(it.error_code().and_then(|it| it.name()).map(String::from));
    words.extend(it.status().and_then(|it| it.name()).map(String::from));
    words.extend(it.traffic_mode().map(|it| it.to_string()));
    words.extend(it.registration_results().unwrap().iter().map(|it| format!("{}:{}", it.status, it.context)));
    words.extend(it.deregistration_results().unwrap().iter().map(|it| it.status.to_string()));
    words.extend(it.affected_points().iter().map(|it| format!("{}/{}", it.code, it.mask)));
    words.extend(it.protocol_data().map(|it| format!("sls={}", it.sls)));
    words.extend(it.get(Tag::ROUTING_CONTEXT).map(|_| format!("rc={:?}", it.routing_contexts())));
    let numbers = [("id", Tag::ASP_ID), ("na", Tag::NETWORK_APPEARANCE), ("tag", Tag::CORRELATION_ID)];
    words.extend(numbers.iter().filter_map(|&(name, tag)| Some(format!("{name}={}", it.number(tag)?))));
    words.extend(it.congestion_level().map(|level| format!("level={level}")));
    words.join(" ")
}

pub(crate) struct Point {
    pub(crate) node: Node,
    pub(crate) now: Time,
    pub(crate) told: Vec<Indication>,
    pub(crate) aborted: Vec<usize>,
    /// With the association and the stream of each.
    pub(crate) posted: Vec<(usize, u16, Octets)>,
}

impl Point {
    /// With every association up.
    pub(crate) fn new(code: PointCode, config: Config, peers: impl IntoIterator<Item = Peer>) -> Self {
        let mut node = Node::new(code, config, peers);
        for (association, ..) in Vec::from_iter(node.associations()) {
            node.handle_association(Time::START, association, Event::Up);
        }
        Self { node, now: Time::START, told: Vec::new(), aborted: Vec::new(), posted: Vec::new() }
    }

    /// The ASP on association 1 is point 1, and so on.
    pub(crate) fn gateway(config: Config, asps: &[Config]) -> Self {
        let peer = |(number, asp): (u16, &Config)| Peer::new(number.into(), Role::Sgp, PointCode(number), asp.clone());
        Self::new(GATEWAY, config, (1..).zip(asps).map(peer))
    }

    /// Point 1, on association 1, which does nothing unasked.
    pub(crate) fn asp(change: impl FnOnce(&mut Config)) -> Self {
        let config = config(|it| {
            it.start = Start::Manual;
            change(it);
        });
        Self::new(PointCode(1), config, [Peer::new(1, Role::Asp, GATEWAY, Config::default())])
    }

    pub(crate) fn drain(&mut self) {
        while let Some(output) = self.node.poll_output() {
            match output {
                Output::Send { association, stream, octets } => self.posted.push((association, stream, octets)),
                Output::Abort { association } => self.aborted.push(association),
                Output::Indication(indication) => self.told.push(indication),
                Output::Reason(reason) => assert!(reason.explain(&Numbers).sentence.ends_with('.'), "{reason:?}"),
                Output::Timer(..) => {}
            }
        }
    }

    /// What it has sent since it was last asked, as `1 ASPUP-ACK, 1 NTFY as-inactive`.
    pub(crate) fn sent(&mut self) -> String {
        self.drain();
        let line = |(association, _, octets): (usize, u16, Octets)| format!("{association} {}", describe(&octets));
        Vec::from_iter(self.posted.drain(..).map(line)).join(", ")
    }

    pub(crate) fn hear_octets(&mut self, association: usize, stream: u16, octets: &[u8]) -> String {
        self.node.handle_message(self.now, association, stream, octets);
        self.sent()
    }

    pub(crate) fn hear(&mut self, association: usize, message: Message) -> String {
        self.hear_octets(association, (message.kind() == Some(Kind::Data)).into(), &message.to_octets())
    }

    /// Each with no parameters.
    pub(crate) fn hear_all(&mut self, association: usize, kinds: &[Kind]) -> String {
        let answers = kinds.iter().map(|&kind| self.hear(association, Message::new(kind)));
        Vec::from_iter(answers.filter(|it| !it.is_empty())).join(", ")
    }

    pub(crate) fn ask(&mut self, association: usize, request: Request) -> String {
        self.node.handle_request(self.now, association, request);
        self.sent()
    }

    pub(crate) fn event(&mut self, association: usize, event: Event) -> String {
        self.node.handle_association(self.now, association, event);
        self.sent()
    }

    pub(crate) fn transfer(&mut self, association: usize, message: mtp3::Message) -> String {
        self.node.transfer(self.now, association, message);
        self.sent()
    }

    pub(crate) fn pass(&mut self, milliseconds: u64) {
        self.now += Duration::from_millis(milliseconds);
        while self.node.next_deadline() <= self.now {
            self.node.handle_timeout(self.node.next_deadline());
        }
    }

    pub(crate) fn wait(&mut self, milliseconds: u64) -> String {
        self.pass(milliseconds);
        self.sent()
    }

    /// The user parts' messages that it has passed up since it was last asked.
    pub(crate) fn delivered(&mut self) -> Vec<mtp3::Message> {
        self.drain();
        let message = |it| if let Indication::Transfer { message, .. } = it { Some(message) } else { None };
        self.told.drain(..).filter_map(message).collect()
    }
}

/// Association n joins the first point to the nth. Returns how many messages went before all fell silent.
pub(crate) fn converse(points: &mut [Point]) -> usize {
    let mut count = 0;
    loop {
        let mut posted = Vec::new();
        for (from, point) in points.iter_mut().enumerate() {
            point.drain();
            posted.extend(point.posted.drain(..).map(|it| (if from == 0 { it.0 } else { 0 }, it)));
        }
        if posted.is_empty() {
            return count;
        }
        count += posted.len();
        assert!(count < 10_000, "they never fall silent");
        for (to, (association, stream, octets)) in posted {
            points[to].node.handle_message(points[to].now, association, stream, &octets);
        }
    }
}

/// A point with `config` in this role, and its peers, each of which knows the other's settings.
pub(crate) fn star(role: Role, config: &Config, others: &[Config]) -> Vec<Point> {
    let far_role = if role == Role::Sgp { Role::Asp } else { role };
    let peer = |(number, it): (u16, &Config)| Peer::new(number.into(), role, PointCode(number), it.clone());
    let other = |(number, it): (u16, &Config)| {
        Point::new(PointCode(number), it.clone(), [Peer::new(number.into(), far_role, GATEWAY, config.clone())])
    };
    let first = Point::new(GATEWAY, config.clone(), (1..).zip(others).map(peer));
    std::iter::once(first).chain((1..).zip(others).map(other)).collect()
}
