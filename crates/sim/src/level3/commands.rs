//! Commands to a point.

use ss7lab_stack::mtp2::Order;
use ss7lab_stack::mtp3::Command;
use ss7lab_stack::site::Carrier;
use ss7lab_wire::mtp2;
use ss7lab_wire::mtp3::{self, LONGEST_PAYLOAD, PointCode, service};

use super::adaptation::Given;
use super::bench::NetworkBench;
use super::carriers;
use super::filter::Transit;
use super::gate::Rule;
use super::{measuring, messages};
use crate::measure::{Fact, Outage};
use crate::network::{Misconduct, Station};
use crate::value::{Fields, Kind, Param, Term};

pub(super) const LINKS: Param =
    Param::new("links", Kind::Links, "The links. Such as 1-1, 1-1+1-2, 2-X or all.").bare().required();

/// Those that go to level 3 as they are.
const OPERATOR: [(&str, Command, &str); 7] = [
    ("activate", Command::Activate, "Bring links into service."),
    ("deactivate", Command::Deactivate, "Take links out of service."),
    (
        "fail-terminal",
        Command::FailTerminal,
        "Make the signalling terminals of links fail, as by pulling their boards, so that the point cannot tell what \
            it accepted on them. They stay inactive.",
    ),
    ("inhibit", Command::Inhibit, "Ask to take user traffic off links, and leave them aligned."),
    ("uninhibit", Command::Uninhibit, "Undo this point's inhibition of links."),
    ("set-lpo", Command::Block(true), "Begin a local processor outage on links."),
    ("clear-lpo", Command::Block(false), "End a local processor outage on links."),
];

const MANAGEMENT: [&str; 24] = [
    "COO", "COA", "ECO", "ECA", "CBD", "CBA", "TFC", "TFP", "TFA", "RST", "LIN", "LUN", "LIA", "LUA", "LID", "LFU",
    "LLT", "LRT", "TRA", "UPU", "SLTM", "SLTA", "XCO", "XCA",
];
const MISCONDUCTS: [&str; 9] =
    ["SIO", "SIN", "SIE", "SIOS", "SIPO", "abnormal-bsn", "abnormal-fib", "no-acknowledgement", "none"];

/// The commands that the bench carries out itself.
#[derive(Clone, Copy)]
enum Own {
    Congest,
    Decongest,
    Transfer,
    StopUser,
    StartUser,
    Withhold,
    Ignore,
    Behave,
    Misbehave,
    Measure,
    StopMeasuring,
    Select,
}

const OWN: [(&str, Own); 12] = [
    ("congest", Own::Congest),
    ("decongest", Own::Decongest),
    ("MTP-TRANSFER", Own::Transfer),
    ("stop-user", Own::StopUser),
    ("start-user", Own::StartUser),
    ("withhold", Own::Withhold),
    ("ignore", Own::Ignore),
    ("behave", Own::Behave),
    ("misbehave", Own::Misbehave),
    ("measure", Own::Measure),
    ("stop-measuring", Own::StopMeasuring),
    ("select", Own::Select),
];

pub(super) fn commands() -> Vec<Term> {
    let user = Param::new("si", Kind::up_to(15), "Its service indicator. The default is the test user's, 8.");
    let why = "Why, for the measurements. The default is maintenance.";
    let cause = Param::new("cause", Kind::Choice(&Outage::NAMES), why);
    let rule = [
        Param::new("message", Kind::Choice(&MANAGEMENT), "The message.").bare().required(),
        Param::new("slc", Kind::LinkCode, "Only those about this link."),
        Param::new("dest", Kind::PointCode, "Only those about this destination."),
    ];
    let with = Param::new("with", Kind::Choice(&MISCONDUCTS), "The status to send, or what to get wrong.").required();
    let transfer = messages::data_params().map(|param| if param.name == "dpc" { param.required() } else { param });
    let own = [
        Term::new("congest", "Make level 2 too busy to accept MSUs on links.", [LINKS]),
        Term::new("decongest", "End that congestion.", [LINKS]),
        Term::new("MTP-TRANSFER", "Send one message, as a user part would.", transfer),
        Term::new("stop-user", "Make a user part unavailable.", [user, cause]),
        Term::new("start-user", "Make a user part available.", [user]),
        Term::new("withhold", "Have a scripted point keep back a message that it would send by itself.", rule),
        Term::new("ignore", "Have a scripted point drop a message when it arrives.", rule),
        Term::new("behave", "End a point's withholding and ignoring.", []),
        Term::new("misbehave", "Have a scripted point's level 2 do wrong until the link fails.", [LINKS, with]),
    ];
    let operator = OPERATOR.map(|(name, _, help)| Term::new(name, help, [LINKS]));
    operator.into_iter().chain(own).chain(measuring::commands()).collect()
}

impl NetworkBench {
    pub(super) fn obey(&mut self, point: usize, name: &str, arguments: &Fields) -> Result<(), String> {
        let links = arguments.set(LINKS.name).unwrap_or_default();
        if let Some(&(_, command, _)) = OPERATOR.iter().find(|(known, ..)| *known == name) {
            self.input_in_turn(point, Transit::Command { command, links: links.to_vec() });
            return Ok(());
        }
        let own = OWN.iter().find(|(known, _)| *known == name);
        let rule =
            arguments.word("message").and_then(mtp3::Format::named).map(|it| Rule::new(it.kind, None, arguments));
        let gate = &mut self.nodes[point].gate;
        match own.ok_or_else(|| format!("level 3 has no command `{name}`"))?.1 {
            Own::Congest => self.order_links(point, links, &Order::Congest),
            Own::Decongest => self.order_links(point, links, &Order::Decongest),
            Own::Transfer => self.transfer(point, arguments)?,
            Own::StopUser => {
                let named = |&it: &Outage| arguments.word("cause") == Some(Outage::NAMES[it as usize]);
                let outage = Outage::ALL.into_iter().find(named).unwrap_or(Outage::Maintenance);
                self.set_user(point, arguments, Some(outage));
            }
            Own::StartUser => self.set_user(point, arguments, None),
            Own::Withhold => gate.withheld.extend(rule),
            Own::Ignore => gate.ignored.extend(rule),
            Own::Behave => (gate.withheld, gate.ignored) = Default::default(),
            Own::Misbehave => links.iter().try_for_each(|&link| self.misbehave(point, link, arguments.word("with")))?,
            Own::Measure => self.switch_measurements(point, arguments, true)?,
            Own::StopMeasuring => self.switch_measurements(point, arguments, false)?,
            Own::Select => self.select_measurements(point, arguments),
        }
        Ok(())
    }

    fn order_links(&mut self, point: usize, links: &[usize], order: &Order) {
        for &link in links {
            self.give_link(point, link, Given::Order(order.clone()));
        }
    }

    fn transfer(&mut self, point: usize, arguments: &Fields) -> Result<(), String> {
        let mut cx = self.context().1;
        let message = messages::overlay(cx.message(point, service::TESTING, PointCode(0), 0, [0].into()), arguments);
        let len = message.payload.len();
        if len > LONGEST_PAYLOAD {
            return Err(format!("a message has room for {LONGEST_PAYLOAD} octets of data, not {len}"));
        }
        cx.transfer(point, message, None);
        Ok(())
    }

    fn set_user(&mut self, point: usize, arguments: &Fields, outage: Option<Outage>) {
        let (si, now) = (arguments.number("si").map_or(service::TESTING, |si| si as u8), self.network.now());
        self.nodes[point].mtp3.set_user(si, outage.is_none());
        self.network.meter_mut().observe(point, now, Fact::User { si, outage });
    }

    fn misbehave(&mut self, point: usize, link: usize, with: Option<&str>) -> Result<(), String> {
        let plan = &self.setup.topology.links[link];
        let Some(side) = plan.side_of(point) else { return Ok(()) };
        if self.setup.carrier(link) == Carrier::M2pa {
            self.network.misbehave_in_m2pa(link, side, with.and_then(carriers::m2pa_misconduct));
            return Ok(());
        }
        let misbehave = |station: &mut Station| station.misbehave(misconduct(with, station));
        let done = self.network.try_act(link, side, |end, _| end.station_mut().into_iter().for_each(misbehave));
        done.ok_or_else(|| format!("link {} has no level 2 to misbehave: see `line.carrier`", plan.name))
    }
}

/// `none`, which names no status, ends any misconduct.
fn misconduct(with: Option<&str>, station: &Station) -> Option<Misconduct> {
    match with? {
        "abnormal-bsn" => Some(Misconduct::AbnormalBsn),
        "abnormal-fib" => Some(Misconduct::AbnormalFib),
        "no-acknowledgement" => Some(Misconduct::NoAcknowledgement(station.terminal().sequence().bsn)),
        status => mtp2::Kind::ALL.into_iter().find(|kind| kind.name() == status).map(Misconduct::Status),
    }
}
