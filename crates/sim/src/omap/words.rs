//! The words of OMAP cards, which come from its forms, and their values both ways.

use ss7lab_stack::omap::{Command, NoWayOn, Report};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{self, Datum, Form, Key, Type, Values};
use ss7lab_wire::sccp::GlobalTitle;

use crate::level::{About, Param, Term, Vocabulary};
use crate::protocol::Protocol;
use crate::setting::{Setting, choice, setting};
use crate::topology::Topology;
use crate::value::{Fields, Kind, Notation, Value};

static SETTINGS: &[Setting] = &[
    setting!(
        "omap.d", omap.d: Duration, "8s",
        "D: the time allowed for one hop, from which T1 and T2 are reckoned. Other replies are awaited for as long."
    ),
    setting!("omap.threshold", omap.threshold: (1, 32), "", "N, for a routing test that gives none."),
    setting!("omap.test-routes", omap.test_routes: Flag, "", "Whether an MRVT follows each change of routing data."),
    setting!("omap.test-titles", omap.test_titles: Flag, "", "Whether an SRVT follows each change of a translation."),
    setting!("omap.period", omap.period: Duration, "", "The time between periodic routing tests, or 0s for none."),
    setting!(
        "omap.report-unknown", omap.report_unknown: Flag, "",
        "Whether a message for an unknown destination draws an MRVR."
    ),
    setting!(
        "omap.hold-off", omap.hold_off: Duration, "",
        "How long before it does so again, or an MRVR starts another test."
    ),
    choice!(
        "omap.no-way-on", omap.no_way_on: NoWayOn,
        "What an MRVT finds where the only route leads back to its sender."
    ),
    setting!(
        "omap.own-messages", omap.own_messages: Flag, "",
        "Whether the point takes the lab's own encoding of all but MRVT, MRVA and MRVR."
    ),
];

/// In any order. The value is as the lab shows such a set.
fn parse_faults(text: &str) -> Result<Value, String> {
    let known = &omap::FINDINGS[1..];
    let bit = |name: &str| known.iter().position(|it| it.eq_ignore_ascii_case(name)).map(|at| 0x8000 >> at);
    let mut names = text.split('+').filter(|_| !text.eq_ignore_ascii_case("none"));
    let faults = names.try_fold(0, |bits, name| Some(bits | bit(name)?)).map(omap::Faults);
    faults
        .map(|it| Value::Text(it.to_string().into()))
        .ok_or(format!("none, or some of {} joined by `+`", known.join(", ")))
}

fn param(key: Key) -> Param {
    let (name, kind, help) = key.describe();
    let kind = match kind {
        _ if key == Key::Slc => Kind::LinkCode,
        Type::Number(min, max) => Kind::Number { min, max },
        Type::Flag => Kind::FLAG,
        Type::Time => Kind::Duration,
        Type::Word(words) => Kind::Choice(words),
        Type::Text => Kind::Text,
        Type::Faults => Kind::Notation(&Notation { parse: parse_faults, show: |_| None, choices: Vec::new }),
        Type::Path => Kind::Path,
        Type::Point => Kind::PointCode,
        Type::Group => Kind::Points,
    };
    Param::new(name, kind, help)
}

/// The first field that it must have needs no name.
pub(super) fn term(form: Form) -> Term {
    let mut params: Vec<_> = form.keys().map(param).collect();
    params.iter_mut().take(form.required.len().min(1)).for_each(|first| *first = first.bare());
    Term::new(form.name, form.help, params)
}

fn command(form: Form) -> Term {
    let mut term = term(form);
    term.params.iter_mut().take(form.required.len()).for_each(|param| *param = param.required());
    term
}

pub(super) fn vocabulary() -> Vocabulary {
    let mut all = crate::tcap::vocabulary();
    let orders = omap::Kind::ALL.iter().filter(|kind| kind.is_order()).map(|kind| {
        let mut order = command(kind.form());
        order.params.push(param(Key::At));
        order
    });
    all.messages.splice(..0, omap::Kind::ALL.iter().map(|kind| Term { spontaneous: true, ..term(kind.form()) }));
    all.commands.splice(..0, Command::ALL.iter().map(|it| command(it.form())).chain(orders));
    all.reports.splice(..0, Report::ALL.iter().map(|report| term(report.form())));
    all.readings.splice(
        ..0,
        [
            Param::new("tests", Kind::COUNT, "The routing tests in which the point awaits acknowledgements."),
            Param::new("waiting-routes", Kind::COUNT, "The destinations whose new routes await activation."),
            Param::new("logged", Kind::COUNT, "The events in its logs."),
        ]
        .map(|param| (About::Point, param)),
    );
    all.settings.splice(..0, SETTINGS);
    all.settings.extend(crate::tup::Tup.vocabulary().settings.iter().filter(|it| it.name == "tup.circuits"));
    all
}

pub(super) fn fields(form: Form, values: &Values, topology: &Topology) -> Fields {
    let field = |key: Key| {
        let value = match (values.get(key)?, key.describe().1) {
            (Datum::Number(number), _) => Value::Number(*number),
            (Datum::Flag(on), _) => Value::flag(*on),
            (Datum::Time(time), _) => Value::Duration(*time),
            (Datum::Word(word), _) => Value::Word(word),
            (Datum::Point(point), _) => Value::Number(point.0.into()),
            (Datum::Points(points), Type::Group) => Value::set(points.iter().filter_map(|&it| topology.point_with(it))),
            (Datum::Text(text), _) if text.is_empty() => Value::Text("none".into()),
            (other, _) => Value::Text(other.show(&|code| topology.name_of(code)).into()),
        };
        Some((key.name(), value))
    };
    Fields(form.keys().filter_map(field).collect())
}

/// The arguments of a command.
pub(super) fn values(keys: impl Iterator<Item = Key>, fields: &Fields, topology: &Topology) -> Result<Values, String> {
    let mut values = Values::default();
    for (key, value) in keys.filter_map(|key| Some((key, fields.get(key.name())?))) {
        let datum = match (value, key.describe().1) {
            (Value::Number(code), Type::Point) => {
                Datum::Point(PointCode::try_new(*code).map_err(|error| error.to_string())?)
            }
            (Value::Number(number), _) => Datum::Number(*number),
            (Value::Word(word), Type::Flag) => Datum::Flag(*word == "yes"),
            (Value::Word(word), _) => Datum::Word(word),
            (Value::Duration(time), _) => Datum::Time(*time),
            (Value::Set(points), _) if points.len() as u64 > omap::MOST_CROSSED / 2 => {
                return Err(format!("`{}` can name at most {} points", key.name(), omap::MOST_CROSSED / 2));
            }
            (Value::Set(points), _) => Datum::Points(points.iter().map(|&it| topology.points[it].code).collect()),
            (Value::Text(text), _) if key == Key::Title && GlobalTitle::new(0, text).is_none() => {
                return Err(format!("`gt` must be from 1 to {} digits, not `{text}`", GlobalTitle::MOST_DIGITS));
            }
            (Value::Text(text), _) if text.len() > Type::LONGEST_TEXT => {
                return Err(format!("`{}` has room for {} octets, not {}", key.name(), Type::LONGEST_TEXT, text.len()));
            }
            (other, _) => Datum::Text(other.to_string()),
        };
        values = values.with(key, datum);
    }
    Ok(values)
}
