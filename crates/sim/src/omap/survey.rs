//! The latest routing test, as the map draws it.

use std::collections::BTreeSet;

use ss7lab_view::{Hop, Map, Survey};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Datum, Fault, Key, Kind, Message, Values};

use crate::topology::Topology;

/// So many findings are listed and drawn.
const MOST_FINDINGS: usize = 12;

/// What has been seen of one test, at any point: more than its initiator knows.
#[derive(Clone, Debug)]
pub(super) struct RoutingTest {
    kind: Kind,
    initiator: PointCode,
    subject: Datum,
    /// Where its messages have gone.
    hops: BTreeSet<(PointCode, PointCode)>,
    /// What its initiator has been told.
    findings: Vec<Values>,
    outcome: Option<Values>,
}

impl RoutingTest {
    pub(super) fn new(kind: Kind, initiator: PointCode, subject: Datum) -> Self {
        Self { kind, initiator, subject, hops: BTreeSet::new(), findings: Vec::new(), outcome: None }
    }

    fn concerns(&self, initiator: Option<PointCode>, values: &Values) -> bool {
        initiator == Some(self.initiator) && values.get(Key::Dest).or(values.get(Key::Title)) == Some(&self.subject)
    }

    /// A message of any other test is passed over.
    pub(super) fn see_message(&mut self, from: PointCode, to: PointCode, Message { kind, values }: &Message) {
        if *kind == self.kind && self.concerns(values.point(Key::Initiator), values) {
            self.hops.insert((from, to));
        }
    }

    /// Only the initiator's reports count, and each finding only once.
    pub(super) fn see_report(&mut self, at: PointCode, values: &Values) {
        match (values.word(Key::Found), values.word(Key::Result)) {
            _ if !self.concerns(Some(at), values) || self.findings.contains(values) => {}
            (Some(_), _) if self.findings.len() < MOST_FINDINGS => self.findings.push(values.clone()),
            (_, Some("success" | "partial" | "failure")) => self.outcome = Some(values.clone()),
            _ => {}
        }
    }

    /// A test that still runs is drawn as far as it has come.
    pub(super) fn draw(&self, topology: &Topology, map: &mut Map) {
        let name = |code| topology.name_of(code);
        let (mut faulty, mut dead_ends, mut findings) = (BTreeSet::new(), Vec::new(), Vec::new());
        for finding in &self.findings {
            let (at, found) =
                (finding.point(Key::From).unwrap_or_default(), finding.word(Key::Found).unwrap_or_default());
            let points = finding.points(Key::Points).unwrap_or_default();
            let chain = |last: &[PointCode]| [&points[..], last].concat();
            let written = |chain: &[PointCode]| Vec::from_iter(chain.iter().copied().map(name)).join(" → ");
            let mut blame = |chain: &[PointCode]| faulty.extend(chain.windows(2).map(|hop| (hop[0], hop[1])));
            let is = |fault: Fault| found == fault.name();
            findings.push(if found == "success" {
                format!("Sound: {}", written(&chain(&[at])))
            } else if is(Fault::Loop) {
                let round = chain(&points[..points.len().min(1)]);
                blame(&round);
                format!("Loop: {}", written(&round))
            } else if is(Fault::TooLong) {
                blame(&chain(&[at]));
                format!("Too long: {}", written(&chain(&[at])))
            } else if [Fault::Inaccessible, Fault::TimerExpired, Fault::UnknownInitiator].into_iter().any(is) {
                points.iter().for_each(|&point| blame(&[at, point]));
                dead_ends.extend(&points);
                format!(
                    "From {} to {}: {}",
                    name(at),
                    Datum::Points(points.clone()).show(&name),
                    found.replace('-', " ")
                )
            } else {
                self.hops.iter().filter(|(_, to)| *to == at).for_each(|&(from, to)| blame(&[from, to]));
                dead_ends.push(at);
                format!("Dead end at {}: {}", name(at), found.replace('-', " "))
            });
        }
        let place = |code: PointCode| map.points.iter().position(|point| point.code == code.0);
        let hop =
            |hop @ &(from, to): &_| Some(Hop { from: place(from)?, to: place(to)?, is_faulty: faulty.contains(hop) });
        let result = self.outcome.as_ref().and_then(|outcome| outcome.word(Key::Result));
        let faults = self.outcome.as_ref().and_then(|outcome| outcome.faults(Key::Faults));
        let faults = faults
            .map_or(String::new(), |it| format!(" ({})", Vec::from_iter(it.names()).join(", ").replace('-', " ")));
        let verdict = result.map_or("running", |result| if result == "partial" { "partial success" } else { result });
        let (test, from, to) = (self.kind.form().name, name(self.initiator), self.subject.show(&name));
        map.survey = Some(Survey {
            summary: format!("{test} from {from} to {to}: {verdict}{faults}"),
            is_sound: result.map(|result| result == "success"),
            hops: self.hops.union(&faulty).filter(|(from, to)| from != to).filter_map(hop).collect(),
            dead_ends: dead_ends.into_iter().filter_map(place).collect(),
            findings,
        });
    }
}
