//! libss7 as a line, on virtual time. This does what its application and its card would do: it
//! paces the units, starts links, and tells it of alarms.

use std::collections::VecDeque;
use std::io;

use ss7lab_bridge::{Abilities, Capabilities, Event, Events, Line, Receiver, Request, Signal, Transmitter};
use ss7lab_engine::live::reset::{self, Reset};
use ss7lab_sim::value::{Fields, Value};
use ss7lab_sim::words;
use ss7lab_wire::hex;
use ss7lab_wire::mtp2::{Kind, SignalUnit};
use ss7lab_wire::mtp3::{Label, Message, TestMessage, service};
use ss7lab_wire::time::{Duration, Time};

use crate::host::Host;

const OCTET: Duration = Duration::from_micros(125);
/// After this many exchanges with no change, the link is left alone until something is due.
const SETTLING: u32 = 3;
const LEVEL_2_ORDERS: &str = "set-up power-on start stop set-emergency clear-emergency send-msu";
const LEVEL_3_ORDERS: &str = "set-up begin activate deactivate inhibit uninhibit start-traffic stop-traffic";
/// Its name for each timer of level 3, where that is not ours. It has no defaults.
const TIMERS: [(&str, &str); 2] = [("slt-t1", "q707_t1"), ("slt-t2", "q707_t2")];

#[derive(Default)]
struct Link {
    inward: Transmitter,
    inward_free: Time,
    outward: Receiver,
    outward_free: Time,
    has_power: bool,
    is_started: bool,
    is_broken: bool,
}

/// Test messages for it to send.
struct Flow {
    to: usize,
    next: Time,
    every: Duration,
    number: u32,
    left: u64,
    filler: usize,
}

pub struct Libss7 {
    capabilities: Capabilities,
    layer: u8,
    running: Option<(Host, Reset)>,
    links: Vec<Link>,
    is_emergency: bool,
    flows: Vec<Flow>,
    orders: VecDeque<(Time, u16, String)>,
    now: Time,
    next_timer: Time,
    calm: u32,
    events: Events,
}

fn in_hex(octets: &[u8]) -> String {
    hex::spaced(octets).replace(' ', "")
}

impl Libss7 {
    pub fn new(layer: u8) -> Self {
        let (links, orders) = if layer == 2 { (1, LEVEL_2_ORDERS) } else { (8, LEVEL_3_ORDERS) };
        let capabilities = Capabilities {
            name: "libss7".into(),
            links,
            rate: 64_000,
            resolution: Duration::from_millis(1),
            // It learns of a break from its card's alarm, which only its level 3 takes.
            abilities: Abilities { breaks: layer > 2, full: true, ..Abilities::default() },
            orders: orders.split(' ').map(Into::into).collect(),
            readings: Vec::new(),
        };
        let (running, is_emergency, flows, orders, now, calm, events) = Default::default();
        let links = (0..links).map(|_| Link::default()).collect();
        Self {
            capabilities,
            layer,
            running,
            links,
            is_emergency,
            flows,
            orders,
            now,
            next_timer: Time::NEVER,
            calm,
            events,
        }
    }

    /// An error means that the host has died.
    pub fn advance(&mut self, limit: Time) -> io::Result<()> {
        loop {
            let links = self.links.iter().take(self.running.as_ref().map_or(0, |(_, reset)| reset.links.len()));
            let busy = |link: &Link| if self.calm < SETTLING { link.outward_free } else { Time::NEVER };
            let of_links = links.map(|link| link.inward.next_due().max(link.inward_free).min(busy(link)));
            let of_flows = self.flows.iter().filter(|flow| flow.left > 0).map(|flow| flow.next);
            let next = of_links
                .chain(of_flows)
                .chain(self.orders.front().map(|(due, ..)| *due))
                .fold(self.next_timer, Time::min);
            self.now = next.clamp(self.now, limit);
            if next > limit {
                return Ok(());
            }
            self.exchange()?;
        }
    }

    fn tell(&mut self, command: String) {
        self.running.iter_mut().for_each(|(host, _)| host.tell(&command));
    }

    fn exchange(&mut self) -> io::Result<()> {
        let now = self.now;
        self.calm = if self.next_timer <= now { 0 } else { self.calm + 1 };
        self.tell(format!("time {}", (now - Time::START).periods(Duration::from_micros(1))));
        while let Some((_, ticket, text)) = self.orders.front().filter(|(due, ..)| *due <= now).cloned() {
            self.orders.pop_front();
            let answer = self.obey(&text).map(|()| String::new());
            self.events.push_back((now, Event::Answer { ticket, answer }));
            self.calm = 0;
        }
        self.feed();
        let Some(links) = self.running.as_ref().map(|(_, reset)| reset.links.len()) else { return Ok(()) };
        (0..links).for_each(|link| self.deliver(link));
        let free: Vec<_> = (0..links).filter(|&link| self.links[link].outward_free <= now).collect();
        free.iter().for_each(|link| self.tell(format!("send {link}")));
        self.tell("sync".into());
        let Some((host, _)) = &mut self.running else { return Ok(()) };
        for link in free {
            let (datagram, Link { outward, outward_free, has_power, .. }) =
                (hex::parse(&host.hear()?).unwrap(), &mut self.links[link]);
            *outward_free = now + OCTET * (datagram.len() as u64 + 1);
            let signal = if *has_power {
                outward.handle_unit(now, &datagram[..datagram.len() - 2])
            } else {
                outward.change(Signal::Ones)
            };
            if let Some(signal) = signal {
                self.events.push_back((now, Event::Signal { link, signal }));
                self.calm = 0;
            }
        }
        // A link that is still sending has yet to show what it has to say.
        if self.links[..links].iter().any(|link| link.outward_free > now + OCTET * 8) {
            self.calm = 0;
        }
        self.next_timer =
            host.hear()?.parse().map_or(Time::NEVER, |micros| Time::START + Duration::from_micros(micros));
        Ok(())
    }

    fn deliver(&mut self, at: usize) {
        let (now, link) = (self.now, &mut self.links[at]);
        if link.inward_free > now {
            return;
        }
        let (signal, due) = link.inward.take(now);
        if due.is_some() {
            link.inward_free = now + OCTET * signal.frame().map_or(1, |frame| frame.len() as u64 + 1);
            self.calm = 0;
        }
        let is_broken = signal == Signal::Ones;
        let alarm = (self.layer > 2 && link.is_started && link.is_broken != is_broken).then_some(if is_broken {
            "alarm"
        } else {
            "clear"
        });
        link.is_broken = is_broken;
        // It starts a link at the first SIOS, so those are kept from it until the card starts the link.
        let is_sios = |frame: &[u8]| SignalUnit::parse_frame(frame).is_ok_and(|unit| unit.kind() == Kind::Sios);
        let is_heard = |frame: &[u8]| link.is_started || self.layer == 2 && link.has_power && !is_sios(frame);
        let unit =
            signal.frame().filter(|frame| is_heard(frame)).map(|frame| format!("receive {at} {}", in_hex(frame)));
        alarm.map(|word| format!("{word} {at}")).into_iter().chain(unit).for_each(|command| self.tell(command));
    }

    fn feed(&mut self) {
        let Some((host, reset)) = &mut self.running else { return };
        for flow in &mut self.flows {
            while flow.left > 0 && flow.next <= self.now {
                let code = |point: usize| reset.setup().topology.points[point].code;
                let label = Label { opc: code(reset.point), dpc: code(flow.to), sls: flow.number as u8 % 16 };
                let payload = TestMessage { number: flow.number, filler: &vec![0; flow.filler] }.to_payload();
                let ni = reset.setup().players[reset.point].config.mtp3.network_indicator as u8;
                host.tell(format!(
                    "message {}",
                    in_hex(&Message { ni, si: service::TESTING, label, payload }.to_octets())
                ));
                (flow.left, flow.number, flow.next) = (flow.left - 1, flow.number + 1, flow.next + flow.every);
                self.calm = 0;
            }
        }
    }

    fn obey(&mut self, text: &str) -> Result<(), String> {
        let reset = match (words::split(text).0.as_str(), &self.running) {
            (reset::NAME, _) => return self.reset(text),
            ("begin", _) | (_, None) => {
                self.flows.clear();
                return Ok(());
            }
            (_, Some((_, reset))) => reset,
        };
        let (vocabulary, topology) = (reset.card.level.vocabulary(), &reset.setup().topology);
        let (term, fields) = words::read(text, &vocabulary.commands, topology)
            .or_else(|_| words::read(text, &vocabulary.actions, topology))?;
        let named =
            |(_, (link, _)): &(usize, &(usize, usize))| fields.set("links").is_some_and(|links| links.contains(link));
        let links: Vec<_> = reset
            .links
            .iter()
            .enumerate()
            .filter(named)
            .map(|(at, (link, _))| (at, topology.links[*link].slc))
            .collect();
        match term.name {
            "power-on" => self.links[0].has_power = true,
            "start" => {
                self.links[0].is_started = true;
                self.tell(format!("align {}", u8::from(self.is_emergency)));
            }
            "stop" => self.tell("stop".into()),
            "set-emergency" | "clear-emergency" if self.links[0].is_started => {
                return Err("libss7 takes it only as a link starts".into());
            }
            "set-emergency" | "clear-emergency" => self.is_emergency = term.name == "set-emergency",
            "activate" => {
                for (at, _) in links {
                    self.links[at].has_power = true;
                    if !std::mem::replace(&mut self.links[at].is_started, true) {
                        self.tell(format!("{} {at}", if self.links[at].is_broken { "alarm" } else { "clear" }));
                    }
                }
            }
            "deactivate" => {
                for (at, _) in links {
                    self.links[at].has_power = false;
                    if std::mem::take(&mut self.links[at].is_started) {
                        self.tell(format!("alarm {at}"));
                    }
                }
            }
            "inhibit" => links.iter().for_each(|(_, slc)| self.tell(format!("manage {slc} lin"))),
            "uninhibit" => links.iter().for_each(|(_, slc)| self.tell(format!("manage {slc} lun"))),
            name => self.set_flows(name, &fields),
        }
        Ok(())
    }

    fn set_flows(&mut self, order: &str, fields: &Fields) {
        let Some((_, reset)) = &self.running else { return };
        let (from, to, topology) = (fields.set("from"), fields.set("to"), &reset.setup().topology);
        let is_usual = |point: usize| {
            topology.flows.contains(&(reset.point, point)) || order != "start-traffic" || from.and(to).is_some()
        };
        let is_chosen = |&point: &usize| {
            point != reset.point
                && from.is_none_or(|it| it.contains(&reset.point))
                && to.is_none_or(|it| it.contains(&point))
        };
        let (left, every) = match order {
            "send-msu" => (fields.number("count").unwrap_or(1), fields.duration("every").unwrap_or_default()),
            "start-traffic" => (u64::MAX, Duration::from_secs(1) / fields.number("rate").unwrap_or(32)),
            _ => (0, Duration::ZERO),
        };
        for to in (0..topology.points.len()).filter(is_chosen).filter(|&point| is_usual(point)) {
            let number = self.flows.iter().position(|flow| flow.to == to).map_or(0, |at| self.flows.remove(at).number);
            let filler = fields.number("len").unwrap_or(10).saturating_sub(10) as usize;
            self.flows.push(Flow { to, next: self.now, every, number, left, filler });
        }
    }

    fn reset(&mut self, order: &str) -> Result<(), String> {
        self.running = None;
        for (link, Link { outward, .. }) in self.links.iter_mut().enumerate() {
            self.events.extend(outward.change(Signal::Ones).map(|signal| (self.now, Event::Signal { link, signal })));
        }
        let reset = Reset::read(order, None, &[])?;
        let (setup, level) = (reset.setup(), reset.card.level);
        let (own, config) = (&setup.topology.points[reset.point], &setup.players[reset.point].config);
        let wanted = reset::settings(level, setup, reset.point);
        let is_timer =
            |word: &&str| word.starts_with("mtp3.t") || word.starts_with("mtp3.slt-") || word.starts_with("mtp3.ni=");
        if let Some(setting) = wanted.split_whitespace().find(|word| !is_timer(word)) {
            return Err(format!("libss7 has no {setting}"));
        } else if config.mtp3.stp {
            return Err("libss7 cannot be an STP".into());
        }
        let mut host = Host::start();
        host.tell(format!("point {} {} {}", own.code.0, config.mtp3.network_indicator, self.layer));
        host.tell(format!("time {}", (self.now - Time::START).periods(Duration::from_micros(1))));
        for setting in &level.vocabulary().settings {
            if let (Some(name), Value::Duration(time)) = (setting.name.strip_prefix("mtp3."), (setting.get)(config)) {
                let name = TIMERS.iter().find(|(ours, _)| *ours == name).map_or(name, |(_, its)| its);
                host.tell(format!("timer {name} {}", time.periods(Duration::from_millis(1))));
            }
        }
        for &(link, side) in &reset.links {
            let link = &setup.topology.links[link];
            host.tell(format!("link {} {}", link.slc, setup.topology.points[link.ends[1 - side]].code.0));
        }
        for link in &mut self.links {
            (link.has_power, link.is_started, link.is_broken) = (self.layer > 2, false, false);
        }
        (self.running, self.is_emergency, self.flows) = (Some((host, reset)), false, Vec::new());
        Ok(())
    }
}

impl Line for Libss7 {
    fn capabilities(&self) -> Option<&Capabilities> {
        Some(&self.capabilities)
    }

    fn horizon(&self) -> Time {
        self.now
    }

    fn request(&mut self, due: Time, request: Request) {
        match request {
            Request::Signal { link, signal } => self.links[link].inward.push(due, signal),
            Request::Order { ticket, text } | Request::Read { ticket, text } => {
                self.orders.push_back((due, ticket, text))
            }
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
