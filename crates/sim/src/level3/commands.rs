//! Commands to a point, and actions on the whole network.

use ss7lab_stack::mtp2::Order;
use ss7lab_stack::mtp3::Command;
use ss7lab_wire::mtp2::{self, LONGEST_SIF};
use ss7lab_wire::mtp3::{self, LONGEST_PAYLOAD, PointCode, TestMessage, service};

use super::bench::NetworkBench;
use super::filter::Transit;
use super::gate::Rule;
use super::node::with_station;
use super::{measuring, messages, traffic};
use crate::level::{Param, Term};
use crate::measure::{Fact, Outage};
use crate::network::{Fault, Misconduct};
use crate::value::{Fields, Kind};

const LINKS: Param = Param::new("links", Kind::Links, "The links. Such as 1-1, 1-1+1-2, 2-X or all.").bare().required();
/// The label, the message number and the filler's length.
const SHORTEST_SIF: u64 = (4 + TestMessage::OVERHEAD) as u64;

#[rustfmt::skip]
const OPERATOR: [(&str, Command, &str); 7] = [
    ("activate", Command::Activate, "Bring links into service."),
    ("deactivate", Command::Deactivate, "Take links out of service."),
    ("fail-terminal", Command::FailTerminal, "Make the signalling terminals of links fail, as by pulling their boards, so that the point cannot tell what it accepted on them. They stay inactive."),
    ("inhibit", Command::Inhibit, "Ask to take user traffic off links, and leave them aligned."),
    ("uninhibit", Command::Uninhibit, "Undo this point's inhibition of links."),
    ("set-lpo", Command::Block(true), "Begin a local processor outage on links."),
    ("clear-lpo", Command::Block(false), "End a local processor outage on links."),
];

#[rustfmt::skip]
const MANAGEMENT: [&str; 22] = [
    "COO", "COA", "ECO", "ECA", "CBD", "CBA", "TFC", "TFP", "TFA", "RST", "LIN", "LUN", "LIA", "LUA", "LID", "LFU", "LLT", "LRT", "TRA", "UPU", "SLTM", "SLTA",
];

#[rustfmt::skip]
pub(super) fn commands() -> Vec<Term> {
    let user = Param::new("si", Kind::up_to(15), "Its service indicator. The default is the test user's, 8.");
    let rule = [
        Param::new("message", Kind::Choice(&MANAGEMENT), "The message.").bare().required(),
        Param::new("slc", Kind::LinkCode, "Only those about this link."),
        Param::new("dest", Kind::PointCode, "Only those about this destination."),
    ];
    let misconducts = &["SIO", "SIN", "SIE", "SIOS", "SIPO", "abnormal-bsn", "abnormal-fib", "no-acknowledgement", "none"];
    let transfer = messages::data_params().map(|param| if param.name == "dpc" { param.required() } else { param });
    OPERATOR.map(|(name, _, help)| Term::new(name, help, [LINKS])).into_iter().chain([
        Term::new("congest", "Make level 2 too busy to accept MSUs on links.", [LINKS]),
        Term::new("decongest", "End that congestion.", [LINKS]),
        Term::new("MTP-TRANSFER", "Send one message, as a user part would.", transfer),
        Term::new("stop-user", "Make a user part unavailable.", [user, Param::new("cause", Kind::Choice(&Outage::NAMES), "Why, for the measurements. The default is maintenance.")]),
        Term::new("start-user", "Make a user part available.", [user]),
        Term::new("withhold", "Have a scripted point keep back a message that it would send by itself.", rule),
        Term::new("ignore", "Have a scripted point drop a message when it arrives.", rule),
        Term::new("behave", "End a point's withholding and ignoring.", []),
        Term::new("misbehave", "Have a scripted point's level 2 do wrong until the link fails.", [
            LINKS,
            Param::new("with", Kind::Choice(misconducts), "The status to send, or what to get wrong.").required(),
        ]),
    ]).chain(measuring::commands()).collect()
}

#[rustfmt::skip]
pub(super) fn actions() -> Vec<Term> {
    let flows = [
        Param::new("from", Kind::Points, "The origins. With no destinations, it picks among the network's usual flows."),
        Param::new("to", Kind::Points, "The destinations. With no origins, it picks among the network's usual flows."),
    ];
    vec![
        Term::new("start-traffic", "Start numbered test messages on every SLS, or change their rate. With no points named, they go to the network's usual destinations, 32 a second to each.", flows.into_iter().chain([
            Param::new("rate", Kind::Number { min: 1, max: traffic::FASTEST_RATE }, "Messages a second in each flow. The default is 32."),
            Param::new("len", Kind::Number { min: SHORTEST_SIF, max: LONGEST_SIF as u64 }, "Octets in each SIF. By default they vary."),
        ])),
        Term::new("stop-traffic", "Stop test messages.", flows),
        Term::new("break", "Cut links in both directions.", [LINKS]),
        Term::new("restore", "Mend links that were cut.", [LINKS]),
    ]
}

impl NetworkBench {
    pub(super) fn obey(&mut self, point: usize, name: &str, arguments: &Fields) -> Result<(), String> {
        let links = arguments.set(LINKS.name).unwrap_or_default();
        let rule = arguments.word("message").and_then(mtp3::Kind::named).map(|kind| Rule::new(kind, None, arguments));
        let node = &mut self.nodes[point];
        match (name, OPERATOR.iter().find(|(known, ..)| *known == name)) {
            (_, Some(&(_, command, _))) => {
                self.input_in_turn(point, Transit::Command { command, links: links.to_vec() })
            }
            ("MTP-TRANSFER", _) => {
                let mut cx = self.context().1;
                let message =
                    messages::overlay(cx.message(point, service::TESTING, PointCode(0), 0, [0].into()), arguments);
                if message.payload.len() > LONGEST_PAYLOAD {
                    return Err(format!(
                        "a message has room for {LONGEST_PAYLOAD} octets of data, not {}",
                        message.payload.len()
                    ));
                }
                cx.transfer(point, message, None);
            }
            ("stop-user" | "start-user", _) => {
                let (si, now) = (arguments.number("si").map_or(service::TESTING, |si| si as u8), self.network.now());
                node.mtp3.set_user(si, name == "start-user");
                let cause =
                    Outage::ALL.into_iter().find(|&it| arguments.word("cause") == Some(Outage::NAMES[it as usize]));
                let outage = (name == "stop-user").then_some(cause.unwrap_or(Outage::Maintenance));
                self.network.meter_mut().observe(point, now, Fact::User { si, outage });
            }
            ("measure" | "stop-measuring", _) => self.switch_measurements(point, arguments, name == "measure")?,
            ("select", _) => self.select_measurements(point, arguments),
            ("withhold", _) => node.gate.withheld.extend(rule),
            ("ignore", _) => node.gate.ignored.extend(rule),
            ("behave", _) => (node.gate.withheld, node.gate.ignored) = Default::default(),
            _ => links.iter().for_each(|&link| self.tell_level2(point, link, name, arguments.word("with"))),
        }
        Ok(())
    }

    fn tell_level2(&mut self, point: usize, link: usize, command: &str, with: Option<&str>) {
        with_station(&mut self.network, &self.setup.topology, (point, link), |station, now| match (command, with) {
            ("congest", _) => station.handle_order(now, Order::Congest),
            ("decongest", _) => station.handle_order(now, Order::Decongest),
            (_, Some("abnormal-bsn")) => station.misbehave(Some(Misconduct::AbnormalBsn)),
            (_, Some("abnormal-fib")) => station.misbehave(Some(Misconduct::AbnormalFib)),
            (_, Some("no-acknowledgement")) => {
                station.misbehave(Some(Misconduct::NoAcknowledgement(station.terminal().sequence().bsn)))
            }
            _ => station
                .misbehave(mtp2::Kind::ALL.into_iter().find(|kind| Some(kind.name()) == with).map(Misconduct::Status)),
        });
    }

    /// The flows of test traffic that a `start-traffic` or a `stop-traffic` is about.
    pub(super) fn chosen_flows(&self, action: &str, arguments: &Fields) -> Vec<traffic::Pair> {
        let (from, to) = (arguments.set("from"), arguments.set("to"));
        let mut flows = match (from, to) {
            _ if action == "stop-traffic" => self.traffic.pairs().collect(),
            (Some(from), Some(to)) => from.iter().flat_map(|&from| to.iter().map(move |&to| (from, to))).collect(),
            _ => self.setup.topology.flows.clone(),
        };
        flows.retain(|(origin, destination)| {
            origin != destination
                && from.is_none_or(|it| it.contains(origin))
                && to.is_none_or(|it| it.contains(destination))
        });
        flows
    }

    pub(super) fn act(&mut self, name: &str, arguments: &Fields) -> Result<(), String> {
        let now = self.network.now();
        match name {
            "start-traffic" => {
                let flows = self.chosen_flows(name, arguments);
                if flows.is_empty() {
                    return Err("no flow of test traffic fits: give both `from` and `to`".into());
                }
                // A captured value has not been held to its parameter's range.
                let rate = arguments.number("rate").unwrap_or(traffic::DEFAULT_RATE).min(traffic::FASTEST_RATE);
                let filler = arguments
                    .number("len")
                    .map(|len| len.min(LONGEST_SIF as u64).saturating_sub(SHORTEST_SIF) as usize);
                for pair in flows {
                    match (self.setup.is_device(pair.0), self.setup.is_device(pair.1)) {
                        (true, _) => self.traffic.expect(pair, now, rate),
                        (false, is_unseen) => self.traffic.start(pair, now, rate, filler, is_unseen),
                    }
                }
            }
            "stop-traffic" => {
                self.chosen_flows(name, arguments).into_iter().for_each(|pair| self.traffic.stop(pair, now))
            }
            _ => {
                for &link in arguments.set(LINKS.name).unwrap_or_default() {
                    (0..2).for_each(|side| {
                        self.network.apply(link, side, if name == "break" { Fault::Break } else { Fault::Restore })
                    });
                }
            }
        }
        Ok(())
    }
}
