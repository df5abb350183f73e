//! What the stacks do after a line, written down as the lines that expect it.
//!
//! They are added one at a time, each after a fresh run, because a scripted point stops answering by itself
//! whatever its card speaks of.

use ss7lab_script::build::Lines;
use ss7lab_script::card::Card;
use ss7lab_script::limits::TRACE_ENTRIES;
use ss7lab_script::runner::{Progress, Runner};
use ss7lab_sim::bench::{Observation, Weight};
use ss7lab_sim::common::is_common;
use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::level3::sandbox::telling_fields;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::{Fields, Kind, Value};
use ss7lab_view::craft::Crafted;
use ss7lab_wire::time::{Duration, Time};

use super::Work;

const MOST_ANSWERS: usize = 10;
/// Long enough for the longest unit and its answer at 64 kbit/s, and shorter than any timer but T5.
const REACTION_BITS: u64 = 4800;
const IDLE_WAIT: Duration = Duration::from_secs(1);
const SLICE: Duration = Duration::from_millis(250);
/// Those that another sound point might choose otherwise, or that the message's name implies.
const CHOSEN: [&str; 4] = ["otid", "dtid", "len", "status"];

/// The runner just after line `number` has first run, and when the step before it ended. With 0, the run's end.
pub(super) fn run_through(work: &Work, number: u32) -> Result<(Runner, Time), String> {
    let card = work.card()?;
    let fit = Vec::from_iter(card.variants.iter().filter(|variant| variant.unfit.is_none()));
    for variant in &fit {
        let (mut runner, mut before) = (Runner::new(card.level, (*variant).clone(), TRACE_ENTRIES), Time::START);
        runner.take_trace();
        while let Progress::Step(record) = runner.poll(Time::NEVER) {
            match &record.stop {
                Some(stop) if record.step.line == number && !record.preamble => {
                    return Err(format!("That cannot happen here: {}.", stop.reason));
                }
                Some(stop) => return Err(format!("The run stops before that: {}. Mend that step first.", stop.reason)),
                None if record.step.line == number && !record.preamble => return Ok((runner, before)),
                None => before = record.time,
            }
        }
        if number == 0 {
            return Ok((runner, before));
        }
    }
    let unfit = card.variants.iter().find_map(|variant| variant.unfit.as_ref()).filter(|_| fit.is_empty());
    Err(unfit
        .map_or("The run does not come to that place.".into(), |(why, _)| format!("The card would not apply: {why}.")))
}

/// Also returns the last line added, and a remark if no stack has answered. In the middle of a card, whose later
/// lines may expect them already, answers are added only if it then passes and did not before.
pub(super) fn with_answers(work: Work, number: u32) -> (Work, u32, Option<String>) {
    let Ok(card) = work.card() else { return (work, number, None) };
    let is_last = Lines::of(&work.text).is_last(number);
    if !is_last && work.passes() {
        return (work, number, None);
    }
    let (mut answered, mut last) = (work.clone(), number);
    let mut reached = run_through(&work, number).ok();
    let since = reached.as_ref().map_or(Time::START, |(_, began)| *began);
    for _ in 0..MOST_ANSWERS {
        let Some((mut runner, _)) = reached.take() else { break };
        let limit = runner.now() + reaction_time(&card);
        let Some(seen) = next_deed(&card, &mut runner, since, limit, true) else { break };
        let tried = expectations(&card, &seen).into_iter().find_map(|line| {
            let (with, number) = answered.edited(|lines| lines.insert(Some(last), &line));
            Some((run_through(&with, number).ok()?, with, number))
        });
        let Some((further, with, number)) = tried else { break };
        (reached, answered, last) = (Some(further), with, number);
        if !is_last && answered.passes() {
            break;
        }
    }
    let must_pass = !is_last || card.variants.len() > 1;
    if last != number && must_pass && !answered.passes() {
        return (work, number, None);
    }
    let setup = &card.variants[0].setup;
    let silent = Vec::from_iter(setup.tested().map(|point| setup.topology.points[point].name.as_str()));
    let remark = (last == number && is_last && !silent.is_empty())
        .then(|| format!("Nothing new comes from {}.", silent.join(" or ")));
    (answered, last, remark)
}

pub(super) fn run_timer(work: &Work) -> Result<Crafted, String> {
    let (card, (mut runner, _)) = (work.card()?, run_through(work, 0)?);
    let (setup, start, panels) = (&card.variants[0].setup, runner.now(), runner.panels());
    let timers = setup.tested().flat_map(|point| panels[point].timers.iter().map(move |timer| (point, timer)));
    let next = timers.min_by(|(_, one), (_, other)| one.remaining.total_cmp(&other.remaining));
    let wait = next.map(|(_, timer)| rounded_up(Duration::from_secs_f64(timer.remaining)));
    let limit = start + wait.map_or(card.level.vocabulary().deadline, |wait| wait + reaction_time(&card));
    let seen = next_deed(&card, &mut runner, start, limit, false);
    let is_expiry = |seen: &Observation| wait.is_some_and(|wait| seen.time + reaction_time(&card) >= start + wait);
    let expiry = next.filter(|_| seen.as_ref().is_none_or(is_expiry));
    let remark = expiry.map(|(point, timer)| {
        format!("{}'s {} has run out ({}).", setup.topology.points[point].name, timer.name, timer.help)
    });
    let timed = seen.iter().flat_map(|seen| {
        let taken = seen.time - start;
        let window = match taken > reaction_time(&card) {
            true => format!("  after {}..{}", rounded_up(taken * 9 / 10), rounded_up(taken * 11 / 10)),
            false => String::new(),
        };
        expectations(&card, seen).into_iter().map(move |line| line + &window)
    });
    let added = timed.chain([format!("wait {}", wait.unwrap_or(IDLE_WAIT))]).find_map(|line| {
        let (with, number) = work.edited(|lines| lines.insert(None, &line));
        run_through(&with, number).is_ok().then_some((with, number))
    });
    let (with, number) = added.ok_or("No more time can pass in this card.")?;
    let is_idle = wait.is_none() && seen.is_none();
    let remark = remark.or(is_idle.then(|| format!("No stack has a timer running, so {IDLE_WAIT} has passed.")));
    let (answered, last, _) = with_answers(with, number);
    Ok(answered.crafted(Some(last), remark))
}

fn rounded_up(time: Duration) -> Duration {
    let unit = Duration::from_millis(if time > Duration::from_secs(2) { 10 } else { 1 });
    unit * (time + unit - Duration::from_micros(1)).periods(unit)
}

fn reaction_time(card: &Card) -> Duration {
    let setup = &card.variants[0].setup;
    setup.rate.bit() * REACTION_BITS + (setup.longest_delay() * 2 + setup.longest_reaction()) * 2
}

/// The first thing that a stack has done, or does by `limit`, and that no line has expected.
fn next_deed(card: &Card, runner: &mut Runner, since: Time, limit: Time, with_routine: bool) -> Option<Observation> {
    let is_worth_a_line = |seen: &Observation| {
        let is_primitive = seen.message.starts_with(char::is_uppercase);
        let is_told = term_of(card, seen).is_some_and(|term| !term.spontaneous);
        !card.variants[0].setup.is_scripted(seen.from)
            && match seen.weight {
                Weight::Binding => true,
                Weight::Echo => false,
                Weight::Aside => seen.time >= since && is_primitive && is_told,
                Weight::Routine => seen.time >= since && is_told && with_routine,
            }
    };
    let mut found =
        runner.unread_observations().filter(|it| is_worth_a_line(it)).min_by_key(|it| (it.time, it.entry)).cloned();
    while found.is_none() && runner.now() < limit {
        runner.idle(limit.min(runner.now() + SLICE), |seen| {
            if found.is_none() && is_worth_a_line(&seen) {
                found = Some(seen);
            }
        });
    }
    found
}

fn term_of(card: &Card, seen: &Observation) -> Option<&'static Term> {
    let words = card.level.vocabulary();
    if seen.from == seen.to { &words.reports } else { &words.messages }.iter().find(|term| term.name == seen.message)
}

/// The line that expects it, with its common fields and then with none.
fn expectations(card: &Card, seen: &Observation) -> Vec<String> {
    let (Some(term), topology) = (term_of(card, seen), &card.variants[0].setup.topology) else { return Vec::new() };
    let [from, to] = [seen.from, seen.to].map(|point| &topology.points[point].name);
    let bare =
        if from == to { format!("{from} reports {}", term.name) } else { format!("{from} -> {to} {}", term.name) };
    let is_kept = |it: &&Param| is_common(it) && !CHOSEN.contains(&it.name) && !matches!(it.kind, Kind::Parts(_));
    let kept = Vec::from_iter(term.params.iter().filter(is_kept).copied());
    let fields = match (card.level.layer(), term.name) {
        (2, "MSU" | "FISU") => shown(&kept, &seen.fields, topology),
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
