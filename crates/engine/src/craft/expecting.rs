//! The line that expects what a stack has done.

use ss7lab_script::card::Card;
use ss7lab_sim::bench::Observation;
use ss7lab_sim::common::is_common;
use ss7lab_sim::level::{Demand, Param, Term};
use ss7lab_sim::level3::sandbox::telling_fields;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::{Fields, Kind, Value};
use ss7lab_wire::time::{Duration, Time};

/// Long enough for the longest unit and its answer at 64 kbit/s, and shorter than any timer but T5.
const REACTION_BITS: u64 = 4800;
/// Those that another sound point might choose otherwise, or that the message's name implies.
const CHOSEN: [&str; 4] = ["otid", "dtid", "len", "status"];

/// With a window, if it has come well after `start`.
pub(super) fn timed_expectations(card: &Card, seen: &Observation, start: Time) -> Vec<String> {
    let taken = seen.time - start;
    let window = match taken > reaction_time(card) {
        true => format!("  after {}..{}", rounded_up(taken * 9 / 10), rounded_up(taken * 11 / 10)),
        false => String::new(),
    };
    expectations(card, seen).into_iter().map(|line| line + &window).collect()
}

/// To a whole millisecond, or to ten of them above two seconds.
pub(super) fn rounded_up(time: Duration) -> Duration {
    let unit = Duration::from_millis(if time > Duration::from_secs(2) { 10 } else { 1 });
    unit * (time + unit - Duration::from_micros(1)).periods(unit)
}

/// How long an immediate answer may take, given the card's bit rate, longest delay and slowest point.
pub(super) fn reaction_time(card: &Card) -> Duration {
    let setup = &card.variants[0].setup;
    setup.rate.bit() * REACTION_BITS + (setup.longest_delay() * 2 + setup.longest_reaction()) * 2
}

/// Not so a TFP that level 3 has made of a DUNA: a line that expected it would rule its card out.
pub(crate) fn can_be_expected(card: &Card, seen: &Observation) -> bool {
    let carrier = seen.link.filter(|_| seen.from != seen.to).map(|link| card.variants[0].setup.carrier(link));
    carrier.is_none_or(|carrier| card.level.lack_of(carrier, Demand::Message(seen.message)).is_none())
}

/// What a point says to itself is looked up among the level's reports, and all else among its messages.
pub(super) fn term_of(card: &Card, seen: &Observation) -> Option<&'static Term> {
    let words = card.level.vocabulary();
    let terms = if seen.from == seen.to { &words.reports } else { &words.messages };
    terms.iter().find(|term| term.name == seen.message).filter(|_| can_be_expected(card, seen))
}

/// The line that expects it, with its common fields and then with none.
pub(super) fn expectations(card: &Card, seen: &Observation) -> Vec<String> {
    let (Some(term), topology) = (term_of(card, seen), &card.variants[0].setup.topology) else { return Vec::new() };
    let [from, to] = [seen.from, seen.to].map(|point| &topology.points[point].name);
    let bare =
        if from == to { format!("{from} reports {}", term.name) } else { format!("{from} -> {to} {}", term.name) };
    let is_kept = |it: &&Param| is_common(it) && !CHOSEN.contains(&it.name) && !matches!(it.kind, Kind::Parts(_));
    let kept = Vec::from_iter(term.params.iter().filter(is_kept).copied());
    let fields = match (card.level.layer(), term.name) {
        (2, "MSU" | "FISU" | "DATA" | "ACK") => shown(&kept, &seen.fields, topology),
        (2, _) => String::new(),
        _ => telling_fields(
            &Term::new(term.name, "", kept.into_iter().filter(|it| is_given(it, &seen.fields, topology))),
            seen,
            topology,
        ),
    };
    vec![format!("{bare}{fields}{}", parts(term, &seen.fields, topology)), bare]
}

fn is_given(param: &Param, fields: &Fields, topology: &Topology) -> bool {
    fields.get(param.name).is_some_and(|value| !["none", "\"\""].contains(&&*param.kind.show(value, topology)))
}

fn shown(params: &[Param], fields: &Fields, topology: &Topology) -> String {
    let given = params.iter().filter(|it| is_common(it) && is_given(it, fields, topology)).copied();
    Term::new("", "", given).show(fields, topology)
}

fn parts(term: &Term, fields: &Fields, topology: &Topology) -> String {
    let mut written = String::new();
    for param in &term.params {
        let (Kind::Parts(terms), Some(Value::Parts(parts))) = (param.kind, fields.get(param.name)) else { continue };
        for (name, fields) in parts.iter() {
            let params = terms().iter().find(|it| it.name == *name).map_or(&[][..], |it| &it.params);
            written += &format!(" + {name}{}", shown(params, fields, topology));
        }
    }
    written
}
