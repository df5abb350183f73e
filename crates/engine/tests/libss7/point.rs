//! libss7 set up for one card. This does what its application would: it starts links, passes on
//! orders and alarms, and reads its console.

use std::io;

use ss7lab_engine::live::reset::{self, Reset};
use ss7lab_sim::bench::Subject;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::{Fields, Value};
use ss7lab_sim::words;
use ss7lab_wire::mtp2::{Kind, SignalUnit};
use ss7lab_wire::mtp3::{Label, Message, PointCode, TestMessage, service};
use ss7lab_wire::time::{Duration, Time};
use ss7lab_wire::{Octets, hex};

use crate::console::{self, LinkName, Linkset};
use crate::hdlc_card::{Arrival, Channel};
use crate::host::{Host, Said};
use crate::traffic::Traffic;

/// Our name for each timer of its level 3, then its own. It has no defaults.
const TIMERS: [(&str, &str); 16] = [
    ("t1", "t1"),
    ("t2", "t2"),
    ("t3", "t3"),
    ("t4", "t4"),
    ("t5", "t5"),
    ("t6", "t6"),
    ("t10", "t10"),
    ("t12", "t12"),
    ("t13", "t13"),
    ("t14", "t14"),
    ("t19", "t19"),
    ("t21", "t21"),
    ("t22", "t22"),
    ("t23", "t23"),
    ("slt-t1", "q707_t1"),
    ("slt-t2", "q707_t2"),
];
const TFP: u8 = 0x14;

struct Link {
    /// The card's number for it.
    id: usize,
    far: usize,
    name: LinkName,
    has_power: bool,
    is_started: bool,
}

pub(crate) struct Point {
    host: Host,
    reset: Reset,
    links: Vec<Link>,
    is_emergency: bool,
    delivered: usize,
    traffic: Traffic,
    next_timer: Time,
    /// What it has sent, with the link, and what it has told its user.
    pub units: Vec<(usize, Vec<u8>)>,
    pub reports: Vec<String>,
}

/// Why an order or a reading was not carried out.
pub(crate) enum Trouble {
    Refused(String),
    Died(io::Error),
}

impl From<String> for Trouble {
    fn from(why: String) -> Self {
        Self::Refused(why)
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        Self::Died(error)
    }
}

impl Point {
    /// `stated` has the settings that follow from the profile. A card can change only the timers.
    pub(crate) fn new(now: Time, order: &str, stated: &str) -> Result<Self, String> {
        let reset = Reset::read(order, None, &[])?;
        let (setup, level) = (reset.setup(), reset.card.level);
        let is_possible = |word: &&str| {
            stated.split(' ').any(|it| it == *word)
                || TIMERS.iter().any(|(it, _)| word.starts_with(&format!("mtp3.{it}=")))
        };
        if let Some(setting) = reset::settings(level, setup, reset.point).split_whitespace().find(|it| !is_possible(it))
        {
            return Err(format!("libss7 has no {setting}"));
        }
        let link = |&(id, side): &(usize, usize)| {
            let (far, slc) = (setup.topology.links[id].ends[1 - side], setup.topology.links[id].slc);
            let name = LinkName { adjacent: setup.topology.points[far].code.0, slc };
            Link { id, far, name, has_power: level.layer() > 2, is_started: false }
        };
        let (links, host, next_timer) = (reset.links.iter().map(link).collect(), Host::start(), Time::NEVER);
        let (is_emergency, delivered, traffic, units, reports) = Default::default();
        let mut point = Self { host, reset, links, is_emergency, delivered, traffic, next_timer, units, reports };
        point.host.tell(format!("point {} {} {}", point.code(point.reset.point).0, point.network(), point.layer()));
        point.set_time(now);
        point.set_timers();
        for Link { name, .. } in &point.links {
            point.host.tell(format!("link {} {}", name.slc, name.adjacent));
        }
        Ok(point)
    }

    fn layer(&self) -> u8 {
        self.reset.card.level.layer()
    }

    fn topology(&self) -> &Topology {
        &self.reset.setup().topology
    }

    fn code(&self, point: usize) -> PointCode {
        self.topology().points[point].code
    }

    fn network(&self) -> u8 {
        self.reset.setup().players[self.reset.point].config.mtp3.network_indicator as u8
    }

    pub(crate) fn links(&self) -> usize {
        self.links.len()
    }

    pub(crate) fn has_power(&self, link: usize) -> bool {
        self.links[link].has_power
    }

    /// When a timer or a test message is next due.
    pub(crate) fn next_due(&self) -> Time {
        self.next_timer.min(self.traffic.next_due())
    }

    pub(crate) fn set_time(&mut self, now: Time) {
        self.host.tell(format_args!("time {}", (now - Time::START).periods(Duration::from_micros(1))));
    }

    fn set_timers(&mut self) {
        let config = &self.reset.setup().players[self.reset.point].config;
        for setting in &self.reset.card.level.vocabulary().settings {
            if let Some((_, name)) = TIMERS.iter().find(|(ours, _)| setting.name.strip_prefix("mtp3.") == Some(ours))
                && let Value::Duration(time) = (setting.get)(config)
            {
                self.host.tell(format!("timer {name} {}", time.periods(Duration::from_millis(1))));
            }
        }
    }

    pub(crate) fn send_traffic(&mut self, now: Time) {
        while let Some((to, sls, payload)) = self.traffic.poll(now) {
            self.transfer(self.code(to), sls, payload);
        }
    }

    fn transfer(&mut self, dpc: PointCode, sls: u8, payload: Octets) {
        let label = Label { opc: self.code(self.reset.point), dpc, sls };
        self.host.give("message", &Message { ni: self.network(), si: service::TESTING, label, payload }.to_octets());
    }

    pub(crate) fn receive(&mut self, at: usize, arrival: Arrival) {
        let Link { is_started, has_power, .. } = self.links[at];
        if let Some(is_raised) = arrival.alarm.filter(|_| is_started) {
            self.set_alarm(at, is_raised);
        }
        // It starts a link at the first SIOS, so those are kept from it until the card starts the link.
        let is_sios = |frame: &[u8]| SignalUnit::parse_frame(frame).is_ok_and(|unit| unit.kind() == Kind::Sios);
        for frame in arrival.frames {
            if is_started || self.layer() == 2 && has_power && !is_sios(&frame) {
                self.host.give(format_args!("receive {at}"), &frame);
            }
        }
    }

    fn set_alarm(&mut self, link: usize, is_raised: bool) {
        self.host.tell(format!("{} {link}", if is_raised { "alarm" } else { "clear" }));
    }

    pub(crate) fn ask_for_a_unit(&mut self, link: usize) {
        self.host.tell(format_args!("send {link}"));
    }

    /// Takes in all that it has said. Returns its console's part of that.
    pub(crate) fn sync(&mut self, now: Time) -> io::Result<Vec<String>> {
        let (all, mut shown);
        ((all, self.next_timer), shown) = (self.host.sync()?, Vec::new());
        for said in all {
            match said {
                Said::Unit(link, unit) => self.units.push((link, unit)),
                Said::User(message) => self.deliver(&message),
                Said::Shown(line) => shown.push(line),
                Said::Log(line) => {
                    if *crate::IS_VERBOSE {
                        println!("libss7 at {:.3}: {line}", now.seconds_since(Time::START));
                    }
                    self.read_log(&line);
                }
            }
        }
        Ok(shown)
    }

    fn deliver(&mut self, octets: &[u8]) {
        self.delivered += 1;
        let is_told = |message: &Message| self.layer() > 2 && TestMessage::parse(&message.payload).is_none();
        if let Some(Message { ni, si, label: Label { opc, dpc, sls }, payload }) =
            Message::parse(octets).filter(is_told)
        {
            let (opc, dpc, data) = (opc.0, dpc.0, hex::spaced(&payload));
            self.reports.push(format!("MTP-TRANSFER ni={ni} si={si} opc={opc} dpc={dpc} sls={sls} data=\"{data}\""));
        }
    }

    fn read_log(&mut self, line: &str) {
        let name =
            |name| self.links.iter().find(|it| it.name == name).map(|it| self.topology().links[it.id].name.clone());
        self.reports.extend(console::indication(line, name));
        let adjacent = console::adjacent_up(line);
        if let Some(link) = self.links.iter().position(|link| Some(link.name.adjacent) == adjacent) {
            self.bar_routes(link);
        }
    }

    fn has_route(&self, to: usize, via: usize) -> bool {
        let mut routes = self.topology().routes.iter();
        to == via || routes.any(|it| (it.from, it.to) == (self.reset.point, to) && it.via.contains(&via))
    }

    /// It has no routing table, and takes every adjacent point for a way to everywhere. A TFP, with
    /// T10 off for the moment, is the one means to tell it otherwise.
    fn bar_routes(&mut self, link: usize) {
        let Link { far, name, .. } = self.links[link];
        let label = Label { opc: self.code(far), dpc: self.code(self.reset.point), sls: name.slc };
        self.host.tell("timer t10 0");
        let is_barred = |&to: &usize| to != self.reset.point && !self.has_route(to, far);
        for barred in Vec::from_iter((0..self.topology().points.len()).filter(is_barred)) {
            let [low, high] = self.code(barred).0.to_le_bytes();
            let message = Message { ni: self.network(), si: 0, label, payload: [TFP, low, high].into() };
            self.host.give(format_args!("inject {link}"), &message.to_octets());
        }
        self.set_timers();
    }

    pub(crate) fn obey(&mut self, now: Time, text: &str, channels: &[Channel]) -> Result<(), Trouble> {
        if words::split(text).0 == "begin" {
            (self.traffic, self.delivered) = Default::default();
            return Ok(());
        }
        let vocabulary = self.reset.card.level.vocabulary();
        let (term, fields) = words::read(text, &vocabulary.commands, self.topology())
            .or_else(|_| words::read(text, &vocabulary.actions, self.topology()))?;
        match (term.name, fields.set("links")) {
            (order, Some(named)) => {
                for (at, channel) in channels.iter().enumerate().take(self.links.len()) {
                    if named.contains(&self.links[at].id) {
                        self.manage(now, order, at, channel.has_alarm())?;
                    }
                }
            }
            ("MTP-TRANSFER", _) => self.transfer_by_order(&fields)?,
            (order @ ("send-msu" | "start-traffic" | "stop-traffic"), _) => {
                self.traffic.obey(now, order, &fields, self.reset.point, &self.reset.setup().topology)
            }
            (order, _) => self.command_level_2(now, order)?,
        }
        Ok(())
    }

    fn transfer_by_order(&mut self, fields: &Fields) -> Result<(), String> {
        if let Some((name, _)) = fields.0.iter().find(|(name, _)| !["dpc", "sls", "data"].contains(name)) {
            return Err(format!("libss7 lets no user choose `{name}`"));
        }
        let (dpc, sls) = (fields.number("dpc").unwrap_or(0), fields.number("sls").unwrap_or(0));
        let dpc = PointCode::try_new(dpc).map_err(|error| error.to_string())?;
        self.transfer(dpc, sls as u8, fields.octets("data").cloned().unwrap_or([0].into()));
        Ok(())
    }

    fn command_level_2(&mut self, now: Time, order: &str) -> Result<(), Trouble> {
        match order {
            "power-on" => self.links[0].has_power = true,
            "start" => {
                self.links[0].is_started = true;
                self.host.tell(format!("align {}", u8::from(self.is_emergency)));
            }
            "stop" => self.host.tell("stop"),
            _ => {
                let was_emergency = std::mem::replace(&mut self.is_emergency, order == "set-emergency");
                // The emergency is an argument of its `start`, which it reads when the far end is first heard.
                match self.show(now)?.of_link(self.links[0].name, "level2") {
                    Some("out-of-service") => {}
                    Some("not-aligned") => self.command_level_2(now, "start")?,
                    _ if was_emergency == self.is_emergency => {}
                    _ => return Err(String::from("libss7 takes it only as a link starts").into()),
                }
            }
        }
        Ok(())
    }

    fn manage(&mut self, now: Time, order: &str, at: usize, has_alarm: bool) -> Result<(), Trouble> {
        let (link, slc) = (self.links[at].id, self.links[at].name.slc);
        if let "activate" | "deactivate" = order {
            let is_active = order == "activate";
            self.links[at].has_power = is_active;
            if std::mem::replace(&mut self.links[at].is_started, is_active) != is_active {
                self.set_alarm(at, has_alarm || !is_active);
            }
        } else if self.links[..at].iter().any(|other| other.name.slc == slc) {
            return Err(String::from("libss7 names a link by its SLC alone").into());
        } else {
            self.host.tell(format!("manage {slc} {}", if order == "inhibit" { "lin" } else { "lun" }));
            if self.sync(now)?.iter().any(|answer| answer.starts_with("Inhibit request discarded")) {
                self.reports.push(format!("inhibit-refused link={}", self.topology().links[link].name));
            }
        }
        Ok(())
    }

    fn show(&mut self, now: Time) -> io::Result<Linkset> {
        self.host.tell("show");
        self.sync(now).map(Linkset)
    }

    pub(crate) fn read(&mut self, now: Time, text: &str) -> Result<String, Trouble> {
        let shown = self.show(now)?;
        let reading = words::read_reading(text, self.reset.point, self.topology());
        let value = reading.and_then(|(name, subject)| self.reading(&shown, &name, subject));
        Ok(value.ok_or(format!("libss7 does not show `{text}`"))?)
    }

    fn reading(&self, shown: &Linkset, name: &str, subject: Subject) -> Option<String> {
        let of_link = |link: &Link, name| shown.of_link(link.name, name).filter(|_| link.has_power).map(String::from);
        let routes = |to: usize| {
            let links = self.links.iter().filter(move |link| self.has_route(to, link.far));
            links.filter_map(move |link| Some((link.far, shown.route(link.name.adjacent, self.code(to).0)?)))
        };
        match (name, subject) {
            ("delivered", _) => Some(self.delivered.to_string()),
            ("state", Subject::Point(_)) => of_link(&self.links[0], "level2"),
            (_, Subject::Point(_)) if self.layer() == 2 => of_link(&self.links[0], name),
            (_, Subject::Link(_, id)) => of_link(self.links.iter().find(|link| link.id == id)?, name),
            ("prohibited", Subject::Pair(_, to)) => {
                let mut points = Vec::from_iter(routes(to).filter(|(_, row)| row[1] == "TFP").map(|(via, _)| via));
                points.dedup();
                let names = Vec::from_iter(points.iter().map(|&point| self.topology().points[point].name.as_str()));
                Some(if names.is_empty() { "none".into() } else { names.join("+") })
            }
            ("t10", Subject::Pair(_, to)) => {
                Some(console::running(routes(to).any(|(_, row)| row.last() == Some(&"running"))).into())
            }
            ("t21", Subject::Pair(_, to)) => Some(console::running(shown.awaits_tra(self.code(to).0)).into()),
            _ => None,
        }
    }
}
