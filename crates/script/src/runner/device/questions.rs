//! Orders, checks and reports that the line itself cannot carry.
//!
//! A bridge takes each at its due time, so the card goes straight on. An operator takes longer: the
//! card waits for an order until it is confirmed or the equipment reacts, and asks about a state
//! only at its end, when that state will last.

use ss7lab_bridge::Request;
use ss7lab_sim::bench::{Subject, Weight};
use ss7lab_sim::value::Fields;
use ss7lab_sim::{plain, words};
use ss7lab_view::hardware::Prompt;
use ss7lab_view::{Failure, Mark, Verdict};
use ss7lab_wire::time::{Duration, Time};

use super::{Device, doubted};
use crate::card::{Action, Message, Op, Step};
use crate::equipment::{ROUND_TRIPS, is_about};
use crate::pattern::{self, Condition, Test};
use crate::runner::{Record, Runner, Stage};

/// On a line that times less finely, a count taken by the lab is not exact.
const EXACT: Duration = Duration::from_millis(5);

#[derive(Clone)]
pub(super) struct Question {
    ticket: u16,
    record: Record,
    words: String,
    kind: Kind,
    /// An operator is not asked before then.
    due: Time,
}

#[derive(Clone)]
enum Kind {
    BridgeOrder,
    BridgeReading(Condition),
    /// In plain words.
    Order(String),
    /// The equipment reacted before the order was confirmed, when it had been asked for so long.
    Overtaken(String, Duration),
    /// A state or a report, with the sentence that asks.
    Fact(String),
}

impl Question {
    pub(super) fn is_overtaken(&self) -> bool {
        matches!(self.kind, Kind::Overtaken(..))
    }
}

impl Runner {
    /// The oldest that is open.
    pub fn prompt(&self) -> Option<Prompt> {
        let device = self.device.as_ref().filter(|_| !self.stopped)?;
        let name = self.name(device.wiring.point);
        let questions = device.questions.iter().filter(|question| device.held.is_none() || question.is_overtaken());
        // A quick operator must not look or act before the card's earlier steps have reached the equipment.
        let is_too_soon = self.now() < device.clock.last_action() + self.lead() + self.doubt();
        questions.into_iter().find_map(|Question { ticket, words, kind, due, .. }| {
            let (sentence, answers) = match kind {
                Kind::BridgeOrder | Kind::BridgeReading(_) => return None,
                Kind::Order(_) | Kind::Fact(_) if is_too_soon || self.now() < *due => return None,
                Kind::Order(order) => (format!("At {name}, {order}"), ["Done", "It cannot be done"]),
                Kind::Overtaken(order, _) => {
                    (format!("{name} has reacted. Had you done this by then? At {name}, {order}"), ["Yes", "No"])
                }
                Kind::Fact(sentence) => (sentence.clone(), ["Yes", "No"]),
            };
            Some(Prompt { ticket: *ticket, sentence, words: words.clone(), answers: answers.map(Into::into) })
        })
    }

    /// From the bridge, or from the operator, whose yes is `Ok`.
    pub fn handle_answer(&mut self, ticket: u16, answer: Result<String, String>) {
        let Some(device) = &mut self.device else { return };
        let Some(at) = device.questions.iter().position(|question| question.ticket == ticket) else { return };
        let Question { mut record, words, kind, .. } = device.questions.remove(at);
        let step = record.step.clone();
        let (verdict, reason) = match (kind, answer, &step.action) {
            (Kind::BridgeReading(condition), answer, Action::Check { subject, conditions, name }) => {
                let Some(value) = answer.ok().and_then(|text| {
                    condition.param.kind.parse(text.trim_matches('"'), &self.variant.setup.topology).ok()
                }) else {
                    // The rest of the line cannot make up for it.
                    let siblings = device.questions.iter_mut().filter(|it| it.record.marker == record.marker);
                    return siblings.for_each(|it| it.record.mark = Mark::Skipped);
                };
                let name = name.as_ref().filter(|_| conditions[0].param.name == condition.param.name);
                let (mark, values, shown) = (record.mark, Fields(vec![(condition.param.name, value)]), vec![condition]);
                let is_last = device.questions.iter().all(|it| it.record.marker != record.marker);
                record = self.check(record, *subject, &shown.clone(), name, (shown, values));
                if record.stop.is_none() {
                    record.mark = if is_last { mark } else { Mark::Skipped };
                }
                return self.settle(record);
            }
            (Kind::Fact(_), Ok(_), Action::Check { .. }) => return self.settle(record),
            (_, Ok(_), _) => return,
            (Kind::Fact(_), Err(_), _) => {
                let failure = Failure {
                    expected: words.clone(),
                    received: "something else".into(),
                    differences: Vec::new(),
                    window: None,
                };
                return self
                    .settle(record.failed(format!("expected {words}, but the operator found otherwise"), failure));
            }
            (Kind::Order(_), Err(_), _) => {
                (Verdict::NotApplicable, format!("the operator could not give the order `{words}`"))
            }
            (Kind::Overtaken(_, taken), Err(_), _) => (
                Verdict::Inconclusive,
                format!(
                    "the equipment moved on before it had the order `{words}`, for which the operator had only {}. \
                     Have the order ready, and run the card again",
                    taken.reading()
                ),
            ),
            (_, Err(why), _) => {
                (Verdict::NotApplicable, format!("the bridge could not give the order `{words}`: {why}"))
            }
        };
        device.verdict = Some(Record { marker: None, ..record }.stopped(verdict, reason, None));
    }

    fn ask(&mut self, record: Record, words: String, kind: Kind) -> Option<u16> {
        self.collect_signals();
        let (now, due) = (self.now(), self.operators_turn());
        let device = self.device.as_mut()?;
        let (ticket, text) = (device.tickets, words.clone());
        device.tickets = ticket.wrapping_add(1);
        match kind {
            Kind::BridgeOrder => device.outbox.push_back((now, Request::Order { ticket, text })),
            Kind::BridgeReading(_) => device.outbox.push_back((now, Request::Read { ticket, text })),
            _ => {}
        }
        device.questions.push(Question { ticket, record, words, kind, due });
        Some(ticket)
    }

    /// Lets a bridge start its counts afresh, as the lab's own points do.
    pub(in crate::runner) fn announce_beginning(&mut self, own: bool) {
        let now = self.now();
        if let Some(device) = self.device.as_mut().filter(|device| device.wiring.equipment.can_order("begin")) {
            let text = format!("begin own={}", if own { "yes" } else { "no" });
            device.outbox.push_back((now, Request::Order { ticket: device.tickets, text }));
            device.tickets = device.tickets.wrapping_add(1);
        }
    }

    /// Whether the device carries this order out by itself. Nothing then goes to the line, so no time is shifted.
    pub(in crate::runner) fn is_done_unasked(&self, step: &Step) -> bool {
        let (Some(device), Action::Command { name, .. }) = (&self.device, &step.action) else { return false };
        device.wiring.is_automatic(step) && !device.wiring.equipment.can_order(name)
    }

    /// Passes a command on, if the device has a part in it. Returns whether the step is over.
    pub(in crate::runner) fn order_device(&mut self, at: usize, values: &Fields) -> bool {
        let record = self.pending[at].record.clone();
        let (Some(device), Action::Command { point, name, arguments }) = (&self.device, &record.step.action) else {
            return true;
        };
        if !point.map_or_else(|| self.bench.involves_device(name, values), |point| point == device.wiring.point) {
            return true;
        }
        let words = words::write(name, arguments.iter().map(|it| &it.param), values, &self.variant.setup.topology);
        if device.wiring.equipment.can_order(name) {
            return self.ask(record, words, Kind::BridgeOrder).is_some();
        }
        if record.preamble && device.was_on && device.is_switched_on_by(&record.step) {
            return true;
        }
        let terms = if point.is_some() { &device.vocabulary.commands } else { &device.vocabulary.actions };
        let term = terms.iter().find(|term| term.name == *name);
        let order = term.map_or(words.clone(), |term| {
            plain::order(term, values, device.wiring.point, &self.variant.setup.topology)
        });
        let ticket = self.ask(record, words, Kind::Order(order)).unwrap_or_default();
        self.pending[at].stage = Stage::Prompting { ticket };
        false
    }

    /// The stage of a line that expects a report which only the operator can see.
    pub(in crate::runner) fn prompt_for_report(&mut self, at: usize, message: &Message) -> Option<Stage> {
        let Device { wiring, vocabulary, .. } = self.device.as_deref()?;
        if (message.route.from, message.route.to) != (wiring.point, wiring.point)
            || wiring.equipment.capabilities.abilities.reports
        {
            return None;
        }
        let terms = vocabulary.reports.iter().filter(|term| message.pattern.names.contains(&term.name));
        let meanings = Vec::from_iter(terms.map(|term| term.help)).join(" Or: ");
        let details = self.in_plain_words(&message.pattern.conditions);
        let sentence = format!(
            "Wait for {} to report this: {}{details} Has it?",
            self.name(wiring.point),
            plain::lowered(&meanings)
        );
        self.pending[at].record.marker = Some(self.place_marker());
        self.pending[at].record.mark = if message.window.is_some() { Mark::Skipped } else { Mark::Done };
        let ticket =
            self.ask(self.pending[at].record.clone(), message.pattern.show(self.scope(0)), Kind::Fact(sentence))?;
        Some(Stage::Prompting { ticket })
    }

    pub(in crate::runner) fn poll_prompt(&mut self, at: usize, ticket: u16) -> Option<Record> {
        let (began, now, has_reacted) = (self.pending[at].began, self.now(), self.has_reacted(at));
        let device = self.device.as_mut()?;
        match device.questions.iter_mut().find(|question| question.ticket == ticket) {
            Some(_) if !has_reacted => return None,
            Some(question) => {
                if let Kind::Order(order) = &mut question.kind {
                    question.kind = Kind::Overtaken(std::mem::take(order), now - began);
                }
            }
            None => {}
        }
        device.clock.note_prompt(began, now);
        self.ended_at(now, &self.pending[at].record.step.clone());
        Some(self.pending.remove(at).record)
    }

    /// Whether what the card expects next has come, since the prompt of this step was shown.
    fn has_reacted(&self, at: usize) -> bool {
        let is_ours_alone = |step: &Step| match &step.action {
            Action::Command { point: Some(point), .. } => !self.variant.setup.is_device(*point),
            action => matches!(action, Action::Note | Action::Check { .. }),
        };
        let ops = self.variant.ops.get(self.next_op..).unwrap_or_default().iter();
        let is_passed = |op: &&Op| match op {
            Op::Do(steps) => steps.iter().all(|it| is_ours_alone(it)),
            other => matches!(other, Op::Mark(_)),
        };
        let passed = ops.take_while(is_passed).count();
        self.heads(self.next_op + passed).iter().any(|step| match &step.action {
            Action::Message(message) if message.expected => self.inbox.lane(&message.route).unread().any(|seen| {
                seen.time > self.pending[at].began && seen.weight != Weight::Echo && self.matches(message, seen, 0)
            }),
            _ => false,
        })
    }

    /// A `check`, by whoever can make it.
    pub(in crate::runner) fn check_as_cast(
        &mut self,
        at: usize,
        subject: Subject,
        conditions: &[Condition],
        name: Option<&String>,
    ) -> Option<Record> {
        let (shown, values) = self.readings(subject, conditions);
        let (began, now, lead) = (self.pending[at].began, self.now(), self.lead());
        let holds = pattern::differences(&shown, &values, self.scope(0)).is_empty();
        // The lab's own points hear from the equipment a lead late, or several.
        let looks = [began + lead + self.lag.round_trip, began + lead * ROUND_TRIPS + self.lag.patience];
        if let Some(&again) = looks.iter().find(|&&time| now < time && !holds && name.is_none()) {
            self.pending[at].stage = Stage::Until(again);
            return None;
        }
        let unseen: Vec<_> = conditions.iter().filter(|it| values.get(it.param.name).is_none()).cloned().collect();
        let record = self.pending.remove(at).record;
        let record = self.check(record, subject, conditions, name, (shown, values));
        Some(match record.stop {
            Some(_) if name.is_some() && self.doubt() > EXACT => {
                doubted(record, "this line cannot time finely enough to be sure")
            }
            None if now > looks[0] && lead > Duration::ZERO => {
                let reason = "the check held only a little later, and the line's own delay may be the cause";
                record.stopped(Verdict::Inconclusive, reason.into(), None)
            }
            Some(_) => record,
            None => {
                self.ask_about(&record, subject, unseen);
                record
            }
        })
    }

    fn ask_about(&mut self, record: &Record, subject: Subject, unseen: Vec<Condition>) {
        let Some(wiring) = self.device.as_ref().map(|device| &device.wiring).filter(|it| is_about(subject, it.point))
        else {
            return;
        };
        let is_readable =
            |it: &Condition| wiring.equipment.capabilities.readings.iter().any(|name| name == it.param.name);
        let (readable, rest): (Vec<_>, Vec<_>) = unseen.into_iter().partition(is_readable);
        let only_looks = |step: &Step| matches!(step.action, Action::Note | Action::Check { .. });
        let is_last = (self.variant.ops[self.next_op..].iter())
            .all(|op| matches!(op, Op::Do(steps) if steps.iter().all(|it| only_looks(it))));
        let is_asked =
            wiring.equipment.attended && is_last && rest.iter().all(|it| !matches!(it.test, Test::Capture(_)));
        let record =
            Record { mark: if rest.is_empty() || is_asked { Mark::Done } else { Mark::Skipped }, ..record.clone() };
        for condition in readable {
            let words = words::write_reading(condition.param.name, subject, &self.variant.setup.topology);
            self.ask(record.clone(), words, Kind::BridgeReading(condition));
        }
        if is_asked && !rest.is_empty() {
            let words: Vec<_> =
                rest.iter().map(|it| format!("{}={}", it.param.name, it.allowed(self.scope(0)))).collect();
            let sentence = format!("Is this so{}?{}", self.place(subject), self.in_plain_words(&rest));
            self.ask(record, words.join(" "), Kind::Fact(sentence));
        }
    }

    fn in_plain_words(&self, conditions: &[Condition]) -> String {
        let wanted = conditions.iter().filter(|it| !matches!(it.test, Test::Capture(_)));
        wanted.map(|it| plain::value(&it.param, &it.allowed(self.scope(0)))).collect()
    }
}
