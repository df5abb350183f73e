//! Playing a point by hand.
//!
//! The point keeps the role that the card gives it, and the run is the ordinary one. The session
//! holds the position before each of the point's moves until the learner has made it. So the learner
//! has the point's true states and timers to go by, and its own reasons serve as hints.

mod fields;
mod words;

use std::collections::BTreeSet;

use ss7lab_script::card::{Action, Message, Op};
use ss7lab_script::run::VariantRun;
use ss7lab_script::runner::Record;
use ss7lab_view::school::{Feedback, Hand, Play};
use ss7lab_view::{Detail, Move, Why};
use ss7lab_wire::time::{Duration, Time};

use super::{Session, preamble_len};
use crate::ladder::played_message;

/// How far the learner has come through the turns of a card.
#[derive(Clone, Default)]
pub(super) struct Game {
    turns: Vec<Turn>,
    played: usize,
    /// The message of the present turn has been chosen, and its fields are to come.
    is_filling: bool,
    mistakes: usize,
    /// The move last refused: its line, or `None` for letting time pass.
    last_try: Option<Option<String>>,
}

#[derive(Clone, Copy)]
struct Turn {
    variant: usize,
    record: usize,
    point: usize,
    duty: Duty,
}

#[derive(Clone, Copy, PartialEq)]
enum Duty {
    /// The card forbids the point to send.
    KeepQuiet,
    /// A message is due only later. The next turn is that message.
    Wait,
    /// `since` is when the wait before it ended.
    Send { since: Option<Time> },
}

impl Session {
    /// A line is asked once for each message that it sends, however often loops and variants run it.
    pub(super) fn deal(&mut self) {
        let (mut turns, mut asked) = (Vec::new(), BTreeSet::new());
        for (variant, run) in self.run.variants.iter().enumerate() {
            for (at, record) in run.records.iter().enumerate().filter(|(_, it)| !it.preamble && it.stop.is_none()) {
                let Some((point, name, duties)) = self.duties(run, at) else { continue };
                if asked.insert((record.step.line, point, name)) {
                    turns.extend(duties.into_iter().map(|duty| Turn { variant, record: at, point, duty }));
                }
            }
        }
        self.game = Game { turns, ..Game::default() };
    }

    fn duties(&self, run: &VariantRun, at: usize) -> Option<(usize, &'static str, Vec<Duty>)> {
        let record = &run.records[at];
        if let Action::Quiet { route, .. } = &record.step.action {
            let is_played = route.from != route.to && run.variant.setup.players[route.from].by_hand;
            return (is_played && companions(run, record).is_empty()).then(|| (route.from, "", vec![Duty::KeepQuiet]));
        }
        let message = played_message(run, record)?;
        let name = message.pattern.names[0];
        self.card.level.vocabulary().messages.iter().find(|term| term.name == name && !term.spontaneous)?;
        let before = at.checked_sub(1).map_or(Time::START, |before| run.records[before].time);
        let sent = record.entries.first().map(|&entry| run.trace.entries()[entry].time);
        let is_delayed = message.window.is_some_and(|window| window.earliest > Duration::ZERO);
        let since = sent.filter(|&sent| is_delayed && sent > before);
        Some((message.route.from, name, since.map(|_| Duty::Wait).into_iter().chain([Duty::Send { since }]).collect()))
    }

    fn next_turn(&self) -> Option<Turn> {
        self.game.turns.get(self.game.played).copied()
    }

    /// The furthest position that the learner's moves have opened.
    pub(super) fn frontier(&self) -> usize {
        self.next_turn().map_or(self.last_step, |turn| {
            self.first_steps[turn.variant] + turn.record - preamble_len(&self.run.variants[turn.variant])
        })
    }

    fn held_turn(&self) -> Option<Turn> {
        self.next_turn().filter(|_| self.step() == self.frontier())
    }

    /// The reasons of the row before a turn, which the page shows unasked, often name the move.
    pub(super) fn without_the_answer(&self, row: usize, detail: Detail) -> Detail {
        let is_focus = || self.view(self.variant).focus().map(|it| self.first_row(self.variant) + it) == Some(row);
        if self.held_turn().is_none() || !is_focus() {
            return detail;
        }
        let sentence = "What this leads to is your move. Make it, or ask for a hint.".into();
        Detail { why: vec![Why { sentence, clause: String::new() }], ..detail }
    }

    /// Makes a move, but never past the learner's turn.
    pub fn go(&mut self, to: &Move) {
        match to {
            Move::Restart => {
                self.deal();
                self.travel(to);
            }
            Move::Back if self.held_turn().is_some() => self.travel(&Move::To(self.step().saturating_sub(1))),
            _ => self.travel(to),
        }
        if let Some(turn) = self.held_turn() {
            self.at_breakpoint = true;
            if let Duty::Send { since: Some(time) } = turn.duty {
                self.replays[turn.variant].step(time);
            }
        }
    }

    /// Judges a learner's move for the point that is played by hand, and poses the turn that is then due.
    pub fn hand(&mut self, play: &Play) -> Hand {
        let feedback = self.held_turn().and_then(|turn| self.judge(turn, play));
        let turn = self.held_turn().map(|turn| self.pose(turn));
        Hand { played: self.game.played, turns: self.game.turns.len(), mistakes: self.game.mistakes, turn, feedback }
    }

    fn judge(&mut self, turn: Turn, play: &Play) -> Option<Feedback> {
        let sending = self.message_of(turn).filter(|_| matches!(turn.duty, Duty::Send { .. }));
        let is_named = |name: &str| sending.is_some_and(|message| message.pattern.names.contains(&name));
        let fault = match play {
            Play::Look => return None,
            Play::Fill(values) if self.game.is_filling => self.fault_in_fields(turn, values),
            _ if self.game.is_filling => return None,
            Play::Fill(_) => return None,
            Play::Wait => sending.map(|_| self.why_not_wait(turn)),
            Play::Send(name) if is_named(name) && !self.key_fields(turn).is_empty() => {
                self.game.is_filling = true;
                return Some(right(format!("Yes, {name}. Now give its key fields.")));
            }
            Play::Send(name) if is_named(name) => None,
            Play::Send(name) if self.is_also_due(turn, name) => {
                let text = format!("{name} is due too, but in this run something else comes first. What?");
                return Some(right(text));
            }
            Play::Send(name) => match self.why_legal(turn, name) {
                Some(text) => {
                    self.game.last_try = Some(self.line_of(turn, play));
                    return Some(Feedback { is_right: false, text, can_be_played_out: true });
                }
                None => Some(self.why_not_send(turn, name)),
            },
        };
        if let Some(text) = fault {
            (self.game.mistakes, self.game.last_try) = (self.game.mistakes + 1, Some(self.line_of(turn, play)));
            return Some(Feedback { is_right: false, text, can_be_played_out: true });
        }
        let text = self.why_right(turn);
        (self.game.played, self.game.is_filling) = (self.game.played + 1, false);
        self.go(&Move::To(self.frontier()));
        Some(right(text))
    }

    /// The line of the move last refused. `Some(None)` if that move was to let time pass.
    pub(crate) fn last_try(&self) -> Option<Option<&str>> {
        self.game.last_try.as_ref().map(Option::as_deref)
    }

    /// A move as a card would have it. Letting time pass has no line.
    fn line_of(&self, turn: Turn, play: &Play) -> Option<String> {
        let route = match &self.record_of(turn).step.action {
            Action::Message(Message { route, .. }) | Action::Quiet { route, .. } => route,
            _ => return None,
        };
        let message = match play {
            Play::Send(name) => name.clone(),
            Play::Fill(values) => {
                self.message_of(turn)?.pattern.names[0].to_owned() + &self.written_fields(turn, values)
            }
            Play::Look | Play::Wait => return None,
        };
        Some(format!("{} -> {} {message}", self.name_of(turn, route.from), self.name_of(turn, route.to)))
    }

    /// Whether a line of the same `together` has the point send this later.
    fn is_also_due(&self, turn: Turn, name: &str) -> bool {
        let run = &self.run.variants[turn.variant];
        let lines = companions(run, self.record_of(turn));
        let to_come = run.records[turn.record + 1..].iter().take(lines.len());
        let mut due = to_come.filter(|it| lines.contains(&it.step.line)).filter_map(|it| played_message(run, it));
        due.any(|message| message.route.from == turn.point && message.pattern.names.contains(&name))
    }

    fn record_of(&self, turn: Turn) -> &Record {
        &self.run.variants[turn.variant].records[turn.record]
    }

    fn message_of(&self, turn: Turn) -> Option<&Message> {
        played_message(&self.run.variants[turn.variant], self.record_of(turn))
    }
}

fn right(text: String) -> Feedback {
    Feedback { is_right: true, text, can_be_played_out: false }
}

/// The lines of the other steps in a record's `together`.
fn companions(run: &VariantRun, record: &Record) -> Vec<u32> {
    let is_own = |step| std::sync::Arc::ptr_eq(step, &record.step);
    let group = run.variant.ops.iter().find_map(|op| match op {
        Op::Do(steps) if steps.iter().any(is_own) => Some(steps),
        _ => None,
    });
    group.into_iter().flatten().filter(|step| !is_own(step)).map(|step| step.line).collect()
}
