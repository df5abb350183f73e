//! The words by which cards control and check the measurements of Q.791.

use ss7lab_wire::time::Duration;

use super::bench::NetworkBench;
use crate::bench::Subject;
use crate::level::{About, Param, Term};
use crate::measure::{Item, Of, Period, Scope, Unit};
use crate::setting::{Setting, setting};
use crate::value::{Fields, Kind, Value};

/// The parameter that names measurements, as [`Item::list`] reads it.
pub const ITEMS: Param = Param::new("items", Kind::Text, "Items of Q.791, such as 3.3, 3.3+3.5 or 6.X.").bare();
const REFUSED: &str = "measurement-refused";

pub(super) static SETTINGS: &[Setting] = &[setting!(
    "measure.on-demand", omap.measures_on_demand: Flag, "",
    "Whether measurements that are not permanent stay off until they are switched on."
)];

/// Which part of its measurements a point's checks read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Selection {
    period: Option<(Period, u64)>,
    of: Of,
}

pub(super) fn commands() -> [Term; 3] {
    let code = |name, help| Param::new(name, Kind::up_to(255), help);
    [
        Term::new("measure", "Switch measurements on.", [ITEMS.required()]),
        Term::new("stop-measuring", "Switch off measurements that are not permanent.", [ITEMS.required()]),
        Term::new(
            "select",
            "Narrow the checks of measurements that follow. With nothing after it, they are of totals again.",
            [
                Param::new("period", Kind::Choice(&Period::NAMES), "The length of the period.").bare(),
                Param::new("number", Kind::Number { min: 1, max: 100_000 }, "Which period. The default is the first."),
                Param::new("opc", Kind::PointCode, "The origin, for item 6.6."),
                code("sio", "The service information octet, for Table 6."),
                code("class", "The protocol class, for items 9.6 and 9.7."),
                code("ssn", "The subsystem, for items 8.6, 8.7 and 9.8."),
            ],
        ),
    ]
}

pub(super) fn report() -> Term {
    Term::new(REFUSED, "A permanent measurement cannot be switched off.", [ITEMS])
}

/// Any item can be checked of a point, which gives its sum.
pub(super) fn readings() -> impl Iterator<Item = (About, Param)> {
    Item::ALL.iter().flat_map(|item| {
        let item = item.describe();
        let kind = if item.unit == Unit::Seconds { Kind::Duration } else { Kind::up_to(u64::MAX) };
        let narrower = match item.scope {
            Scope::Link => Some(About::Link),
            Scope::Linkset | Scope::Far | Scope::FarAndService | Scope::Relation => Some(About::Pair),
            Scope::Point | Scope::Service | Scope::Class | Scope::Subsystem => None,
        };
        narrower.into_iter().chain([About::Point]).map(move |about| (about, Param::new(item.number, kind, item.title)))
    })
}

impl NetworkBench {
    pub(super) fn switch_measurements(&mut self, point: usize, arguments: &Fields, on: bool) -> Result<(), String> {
        let now = self.network.now();
        for item in Item::list(arguments.text(ITEMS.name).unwrap_or_default())? {
            if self.network.meter_mut().ledger_mut(point).is_some_and(|ledger| !ledger.switch(item, on, now)) {
                self.report(point, (REFUSED, Fields(vec![(ITEMS.name, Value::Text(item.describe().number.into()))])));
            }
        }
        Ok(())
    }

    pub(super) fn select_measurements(&mut self, point: usize, arguments: &Fields) {
        let number = arguments.number("number").map_or(0, |number| number.saturating_sub(1));
        let period = arguments.word("period").and_then(Period::named).map(|period| (period, number));
        let code = ["sio", "class", "ssn"].into_iter().find_map(|name| arguments.number(name)).map(|code| code as u8);
        let of = Of { code, origin: arguments.point_code("opc"), ..Of::POINT };
        self.nodes[point].selection = Selection { period, of };
    }

    pub(super) fn measurement(&self, subject: Subject, number: &str) -> Option<Value> {
        let (item, point) = (Item::numbered(number)?, subject.point()?);
        let Selection { period, mut of } = self.nodes[point].selection;
        match subject {
            Subject::Link(_, link) => of.link = Some(link),
            Subject::Pair(_, far) => of.far = Some(self.setup.topology.points[far].code),
            Subject::Network | Subject::Point(_) => {}
        }
        let value = self.network.meter().ledger(point)?.value(item, of, period, self.network.now());
        Some(match item.describe().unit {
            Unit::Seconds => Value::Duration(Duration::from_micros((value + 500) / 1000)),
            _ => Value::Number(value),
        })
    }
}
