//! What the stacks do after a line, written down as the lines that expect it.
//!
//! They are added one at a time, each after a fresh run, because a scripted point stops answering by itself
//! whatever its card speaks of.

use ss7lab_script::build::Lines;
use ss7lab_script::card::{Action, Card, Message};
use ss7lab_script::limits::TRACE_ENTRIES;
use ss7lab_script::runner::{Progress, Record, Runner};
use ss7lab_sim::bench::{Observation, Weight};
use ss7lab_view::craft::Crafted;
use ss7lab_wire::time::{Duration, Time};

use super::Work;
use super::expecting::{expectations, reaction_time, rounded_up, term_of, timed_expectations};

const MOST_ANSWERS: usize = 10;
const MOST_ACCEPTED: usize = 50;
const IDLE_WAIT: Duration = Duration::from_secs(1);
const SLICE: Duration = Duration::from_millis(250);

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
                Some(stop) => {
                    return Err(format!(
                        "The run stops before that: {}. Run to that step, and mend it first.",
                        stop.reason
                    ));
                }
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

/// Lets time run to the next timer of a point under test, and adds the line that expects what follows, or else a wait.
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
    let timed = seen.iter().flat_map(|seen| timed_expectations(&card, seen, start));
    let comment = expiry.map_or(String::new(), |(_, timer)| format!("  # {} runs out", timer.name));
    let added = timed.chain([format!("wait {}{comment}", wait.unwrap_or(IDLE_WAIT))]).find_map(|line| {
        let (with, number) = work.edited(|lines| lines.insert(None, &line));
        run_through(&with, number).is_ok().then_some((with, number))
    });
    let (with, number) = added.ok_or("No more time can pass in this card.")?;
    let is_idle = wait.is_none() && seen.is_none();
    let remark = remark.or(is_idle.then(|| format!("No stack has a timer running, so {IDLE_WAIT} has passed.")));
    let (answered, last, _) = with_answers(with, number);
    Ok(answered.crafted(Some(last), remark))
}

/// Stops at a failure that is of no expected message.
pub(super) fn accept(work: &Work) -> Result<Crafted, String> {
    let (mut work, mut changed) = (work.clone(), None);
    for _ in 0..MOST_ACCEPTED {
        let card = work.card()?;
        let Some((mut runner, failed)) = before_failure(&card) else { break };
        let Action::Message(Message { expected: true, window, .. }) = &failed.step.action else { break };
        let (start, line) = (runner.now(), failed.step.line);
        let limit = start + window.map_or(Duration::ZERO, |it| it.latest) + reaction_time(&card);
        let lines =
            next_deed(&card, &mut runner, start, limit, true).map(|seen| timed_expectations(&card, &seen, start));
        let mut replaced = lines.iter().flatten().map(|new| work.edited(|lines| lines.replace(line, new)).0);
        let (removed, is_removed) = work.edited(|lines| lines.remove(line));
        let Some(next) = replaced.find(|it| run_through(it, line).is_ok()).or(is_removed.map(|()| removed)) else {
            break;
        };
        (work, changed) = (next, Some(line));
    }
    let line = changed.ok_or("Only an expected message or report can be rewritten. Change this step in the script.")?;
    let (work, last, _) = with_answers(work, line);
    Ok(work.crafted(Some(last), Some("The card now expects what the stack did.".into())))
}

/// The runner as it was before the step that fails, and that step's record.
fn before_failure(card: &Card) -> Option<(Runner, Record)> {
    card.variants.iter().find_map(|variant| {
        let mut runner = Runner::new(card.level, variant.clone(), TRACE_ENTRIES);
        runner.take_trace();
        let mut before = runner.clone();
        while let Progress::Step(record) = runner.poll(Time::NEVER) {
            if record.stop.is_some() {
                return Some((before, *record)).filter(|(_, record)| !record.preamble);
            }
            before = runner.clone();
        }
        None
    })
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
