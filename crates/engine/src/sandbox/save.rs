//! What has happened in the sandbox, as a card.
//!
//! The actions are run again from the start. Each wait between them stands in a `together` with the
//! messages seen during it, so that the card's actions fall on the very same instants.

use ss7lab_script::runner::{Progress, Runner};
use ss7lab_sim::bench::{Observation, Subject, Weight};
use ss7lab_sim::level::About;
use ss7lab_sim::level3::sandbox::{SUMMARY, is_routine, telling_fields};
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Value;
use ss7lab_view::{Options, Saved, quoted};
use ss7lab_wire::time::{Duration, Time};

use super::log::is_primitive;
use super::{SLICE, Sandbox, plan};
use crate::craft::can_be_expected;

/// The most trace entries that the card may take, so that the workbench opens it with ease.
const MOST_ENTRIES: usize = 400_000;
/// For each wait.
const MOST_EXPECTED: usize = 60;
/// A routine message this long after an action has nothing to do with it.
const AFTERMATH: Duration = Duration::from_secs(20);
/// Where the run is too long, its waits are cut to the first of these that will do.
const LONGEST_WAITS: [Duration; 2] = [Duration::from_secs(60), Duration::from_secs(15)];

impl Sandbox {
    /// A run that is too long for a card has its waits cut, and the card says so. If even that is too long, it is
    /// refused.
    pub(super) fn save(&self, id: &str, title: &str) -> Result<Saved, String> {
        let whole = (self.state.runner.trace_len() <= MOST_ENTRIES).then_some(None);
        let mut cuts = whole.into_iter().chain(LONGEST_WAITS.map(Some));
        let (steps, cut) = cuts
            .find_map(|cut| Some((self.steps(cut)?, cut)))
            .ok_or("This run is too long for a card. Go back to an earlier time, and save that.")?;
        let cut = cut.map(|cut| format!("The run was too long for a card, so each wait is cut to {cut} at most."));
        let purpose = format!("Recorded in the sandbox. {}", cut.as_deref().unwrap_or_default());
        let text =
            format!("card {id} {}\npurpose {}\n{}\n{steps}", quoted(title), quoted(purpose.trim()), self.staging);
        Ok(Saved { caveat: trouble_with(&text)?.or(cut), text })
    }

    fn topology(&self) -> &Topology {
        &self.card.variants[0].setup.topology
    }

    /// `None` if the trace grows too long.
    fn steps(&self, longest_wait: Option<Duration>) -> Option<String> {
        let mut runner = self.snapshots[0].runner.clone();
        runner.take_trace();
        let (at_first, mut text, mut has_gaps) = (self.checks(&mut runner), String::new(), false);
        let mut before = self.origin;
        for action in self.actions[..self.state.done].iter().map(Some).chain([None]) {
            let time = action.map_or(self.now(), |action| action.time);
            let wait = longest_wait.map_or(time - before, |longest| longest.min(time - before));
            if wait > Duration::ZERO {
                text += &self.wait(&mut runner, wait, &mut has_gaps)?;
            }
            if let Some(action) = action {
                runner.perform(&action.step);
                text += &format!("{}\n", action.line);
            }
            before = time;
        }
        text += "\n# The state at the end\n";
        for ((subject, line), (_, first)) in self.checks(&mut runner).into_iter().zip(at_first) {
            if subject.point().is_none_or(|point| point == 0) || line != first {
                text += &line;
            }
        }
        Some(text)
    }

    /// `has_gaps` tells whether the card has left out any message so far.
    fn wait(&self, runner: &mut Runner, wait: Duration, has_gaps: &mut bool) -> Option<String> {
        let (start, mut lines, mut left_out) = (runner.now(), Vec::new(), 0);
        while runner.now() < start + wait {
            runner.idle((runner.now() + SLICE).min(start + wait), |seen| match self.expectation(&seen, start) {
                Some(_) if lines.len() == MOST_EXPECTED => left_out += 1,
                Some(line) if *has_gaps && seen.weight == Weight::Binding => lines.push(line + " eventually"),
                line => lines.extend(line),
            });
            if runner.trace_len() > MOST_ENTRIES {
                return None;
            }
        }
        *has_gaps |= left_out > 0;
        lines.extend((left_out > 0).then(|| format!("# {left_out} later messages are not checked")));
        Some(match lines.is_empty() {
            true => format!("wait {wait}\n"),
            false => format!("together {{\n  wait {wait}\n  {}\n}}\n", lines.join("\n  ")),
        })
    }

    fn expectation(&self, seen: &Observation, start: Time) -> Option<String> {
        let (vocabulary, topology) = (self.card.level.vocabulary(), self.topology());
        let [from, to] = [seen.from, seen.to].map(|point| &topology.points[point].name);
        let (route, terms) = match seen.link {
            _ if seen.weight == Weight::Echo => return None,
            _ if !can_be_expected(&self.card, seen) => return None,
            _ if is_routine(seen.message) && seen.time > start + AFTERMATH => return None,
            _ if from == to && seen.weight == Weight::Aside && !is_primitive(seen.message) => return None,
            _ if from == to => (format!("{from} reports"), &vocabulary.reports),
            Some(link) => (format!("{from} -> {to} {}", topology.links[link].name), &vocabulary.messages),
            None => (format!("{from} -> {to}"), &vocabulary.messages),
        };
        let term = terms.iter().find(|term| term.name == seen.message);
        let term = term.filter(|term| !term.spontaneous || seen.weight == Weight::Binding)?;
        let fields = telling_fields(term, seen, topology);
        Some(format!("{route} {}{fields} within {}", term.name, round_limit(seen.time - start)))
    }

    /// A `check` line for every point, link end and pair of points, and for the network.
    fn checks(&self, runner: &mut Runner) -> Vec<(Subject, String)> {
        let (topology, readings) = (self.topology(), &self.card.level.vocabulary().readings);
        let (name, points) = (|point: usize| &topology.points[point].name, 0..topology.points.len());
        let links = topology.links.iter().enumerate().flat_map(|(index, link)| {
            link.ends.map(|point| (Subject::Link(point, index), format!(" {} {}", name(point), link.name)))
        });
        let own = points.clone().map(|point| (Subject::Point(point), format!(" {}", name(point))));
        let pairs =
            points.clone().flat_map(|from| points.clone().map(move |to| (from, to))).filter(|(from, to)| from != to);
        let pairs = pairs.map(|(from, to)| (Subject::Pair(from, to), format!(" {} -> {}", name(from), name(to))));
        let line = |(subject, words): (Subject, String)| {
            let is_summary =
                |about: About, name| SUMMARY.iter().any(|(of, names)| *of == about && names.contains(&name));
            let params =
                readings.iter().filter(|(about, param)| *about == subject.about() && is_summary(*about, param.name));
            let values = params.filter_map(|(_, param)| {
                Some(match runner.read(subject, param.name)? {
                    // A large count hangs on the exact timing, so it is given a twentieth either way.
                    Value::Number(count @ 20..) => {
                        format!(" {}={}..{}", param.name, count - count / 20, count + count / 20)
                    }
                    value => format!(" {}={}", param.name, param.kind.show(&value, topology)),
                })
            });
            let values: String = values.collect();
            (subject, if values.is_empty() { values } else { format!("check{words}{values}\n") })
        };
        own.chain(links).chain(pairs).chain([(Subject::Network, String::new())]).map(line).collect()
    }
}

/// A round time that leaves some room over this one.
fn round_limit(taken: Duration) -> Duration {
    let series = (2..9).flat_map(|power| [1, 2, 5].map(|digit| Duration::from_millis(digit * 10_u64.pow(power))));
    series.into_iter().find(|&limit| limit >= taken + taken / 4).unwrap_or(taken)
}

/// Runs the card, and says why it does not pass if it does not.
fn trouble_with(text: &str) -> Result<Option<String>, String> {
    let card = ss7lab_cards::compile(text, &Options::default())
        .map_err(|errors| format!("The card cannot be written: {}.", plan::in_words(&errors[0])))?;
    if let Some((why, line)) = &card.variants[0].unfit {
        return Ok(Some(format!("The card does not apply as it stands. Line {line}: {why}.")));
    }
    let mut runner = Runner::new(card.level, card.variants[0].clone(), ss7lab_script::limits::TRACE_ENTRIES);
    runner.take_trace();
    while let Progress::Step(record) = runner.poll(Time::NEVER) {
        if let Some(stop) = record.stop {
            return Ok(Some(format!(
                "The card does not pass as it stands. Line {}: {}.",
                record.step.line, stop.reason
            )));
        }
    }
    Ok(None)
}
