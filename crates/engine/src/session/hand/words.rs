//! What the learner is asked and told.

use ss7lab_script::card::Action;
use ss7lab_sim::level::Term;
use ss7lab_sim::value::Fields;
use ss7lab_view::school::{self, Offer};

use super::{Duty, Session, Turn};
use crate::ladder::played_message;

/// How many messages are offered at first sight.
const LIKELY: usize = 9;

impl Session {
    /// Asks for the move, or for its fields once it has been chosen. The hints go from vague to plain.
    pub(super) fn pose(&mut self, turn: Turn) -> school::Turn {
        let (situation, point) = (self.situation(turn), self.name_of(turn, turn.point));
        let name = self.message_of(turn).map_or("", |message| message.pattern.names[0]);
        if self.game.is_filling {
            let keys = self.key_fields(turn);
            let answers: Vec<_> = keys.iter().map(|key| format!("{}={}", key.offer.name, key.answer)).collect();
            let look = "Select the earlier arrows: most values follow from their fields, or from the notes.";
            return school::Turn {
                question: format!("What goes in {point}’s {name}?"),
                situation,
                hints: vec![look.into(), format!("Give {}.", answers.join(", "))],
                fields: keys.into_iter().map(|key| key.offer).collect(),
                ..school::Turn::default()
            };
        }
        let (question, hints) = match turn.duty {
            Duty::KeepQuiet | Duty::Wait => (
                format!("What does {point} do next?"),
                vec![format!("Is there anything new that {point} must answer at once?"), "Let time pass.".into()],
            ),
            Duty::Send { since } => {
                let reason = self.reason(turn).map(|sentence| sentence.replace(name, "…"));
                let meaning = format!("The message that you want: {}", self.help(name));
                let question = match since {
                    Some(_) => format!("The time is up. What does {point} send?"),
                    None => format!("What does {point} do next?"),
                };
                (question, reason.into_iter().chain([meaning, format!("Send {name}.")]).collect())
            }
        };
        let (likely, others) = self.offers(turn, name);
        school::Turn { question, situation, likely, others, fields: Vec::new(), hints }
    }

    /// The card's own messages are likely, and then those that the level lists nearest to them.
    fn offers(&self, turn: Turn, right: &str) -> (Vec<Offer>, Vec<Offer>) {
        let terms: Vec<_> = self.card.level.vocabulary().messages.iter().filter(|term| !term.spontaneous).collect();
        let is_used = |term: &Term| {
            let mut records = self.run.variants[turn.variant].records.iter().filter(|record| !record.preamble);
            records.any(|it| matches!(&it.step.action, Action::Message(it) if it.pattern.names[0] == term.name))
        };
        let used: Vec<_> = (0..terms.len()).filter(|&at| is_used(terms[at])).collect();
        let mut ranked: Vec<_> = (0..terms.len()).collect();
        // Names in small letters, as `raw`, are a tester's tools and no messages of the protocol.
        let is_tool = |at: usize| terms[at].name.starts_with(char::is_lowercase) && !used.contains(&at);
        let distance = |at: usize| used.iter().map(|used| used.abs_diff(at)).min();
        ranked.sort_by_key(|&at| (terms[at].name != right, is_tool(at), distance(at)));
        let (likely, others) = ranked.split_at_mut(LIKELY.min(terms.len()));
        let offer = |at: &usize| Offer { name: terms[*at].name.into(), help: terms[*at].help.into(), choices: vec![] };
        [likely, others]
            .map(|places| {
                places.sort_unstable();
                places.iter().map(offer).collect()
            })
            .into()
    }

    fn situation(&mut self, turn: Turn) -> Vec<String> {
        let panel = self.replays[turn.variant].runner.panels().swap_remove(turn.point);
        let (run, point) = (&self.run.variants[turn.variant], self.name_of(turn, turn.point));
        let mut said = Vec::from_iter(self.last_news(turn));
        if !run.variant.setup.is_scripted(turn.point) {
            let states =
                panel.machines.iter().filter_map(|it| Some((it.name.to_lowercase(), it.states.get(it.current)?)));
            said.extend(states.map(|(name, state)| format!("{point}’s {name} is “{state}”.")));
            said.extend(
                panel.timers.iter().take(2).map(|timer| format!("{} is running ({}).", timer.name, timer.help)),
            );
        } else if let Some(what) = self.abnormality(turn) {
            said.push(format!("To test the other end, {point} must now {what}."));
        }
        said
    }

    fn abnormality(&self, turn: Turn) -> Option<&'static str> {
        let (message, runner) = (self.message_of(turn)?, &self.replays[turn.variant].runner);
        let values = message.pattern.conditions.iter().filter_map(|it| Some((it.param.name, runner.wanted(it)?)));
        self.card.level.abnormality(message.pattern.names[0], &Fields(values.collect()), message.count)
    }

    /// What the point has been told since its last move or, failing that, that move.
    fn last_news(&self, turn: Turn) -> Option<String> {
        let (run, point) = (&self.run.variants[turn.variant], self.name_of(turn, turn.point));
        let earlier = run.records[..turn.record].iter().rev().take_while(|record| !record.preamble);
        earlier.into_iter().find_map(|record| match &record.step.action {
            Action::Message(it) if it.route.from == it.route.to => None,
            Action::Message(it) if it.route.to == turn.point => {
                Some(format!("{} has sent {}.", self.name_of(turn, it.route.from), it.pattern.names.join(" or ")))
            }
            Action::Message(_) => played_message(run, record)
                .filter(|it| it.route.from == turn.point)
                .map(|it| format!("{point} has sent {}.", it.pattern.names.join(" or "))),
            Action::Command { point: Some(at), .. } if *at == turn.point => {
                Some(format!("{point} has been given the order “{}”.", record.step.text))
            }
            Action::Command { point: None, .. } | Action::Fault { .. } => {
                Some(format!("In the network: “{}”.", record.step.text))
            }
            _ => None,
        })
    }

    /// Gives the stack's reason for the message, or with none the vocabulary's help on it.
    pub(super) fn why_right(&self, turn: Turn) -> String {
        match (turn.duty, &self.record_of(turn).step.action) {
            (Duty::Wait, _) => "Right: nothing is due until the time is up.".into(),
            (_, Action::Quiet { pattern: None, duration, .. }) => {
                format!("Right: the card wants nothing new for {}.", duration.reading())
            }
            (_, Action::Quiet { pattern: Some(pattern), duration, .. }) => {
                format!("Right: the card wants no {} for {}.", pattern.names.join(" or "), duration.reading())
            }
            _ => {
                let names = self.message_of(turn).map(|it| it.pattern.names.clone()).unwrap_or_default();
                let reason = self.reason(turn).unwrap_or_else(|| self.help(names.first().unwrap_or(&"")).into());
                format!("Right: {}. {reason}", names.join(" or "))
            }
        }
    }

    /// For a learner who lets time pass when a message is due.
    pub(super) fn why_not_wait(&self, turn: Turn) -> String {
        let far = self.message_of(turn).map_or("", |message| self.name_of(turn, message.route.to));
        let again = "A unit that is being repeated counts as a move too.";
        let repeats = self.record_of(turn).marker.is_some();
        format!("Not now: no timer holds you back, and {far} must hear from you. {}", if repeats { again } else { "" })
    }

    /// If a sound point could send this here, though the card goes another way.
    pub(super) fn why_legal(&self, turn: Turn, name: &str) -> Option<String> {
        let is_next = self.message_of(turn).is_some_and(|message| message.pattern.names.contains(&name));
        let order = crate::craft::order_leading_to(self, turn.point, name).filter(|_| !is_next)?;
        let point = self.name_of(turn, turn.point);
        Some(format!(
            "{name} is legal here: {point} sends it if it is given the order “{order}”. \
             In this card it has had no such \
             order, so the card goes on another way."
        ))
    }

    /// For a learner who sends `name` wrongly. It tells a message that is too early from one that is out of place.
    pub(super) fn why_not_send(&self, turn: Turn, name: &str) -> String {
        let is_next = self.message_of(turn).is_some_and(|message| message.pattern.names.contains(&name));
        let objection = match turn.duty {
            Duty::Wait if is_next => {
                return format!("Not yet. {name} is what comes next, but now it would be too early.");
            }
            Duty::Wait | Duty::KeepQuiet => "Nothing in this card calls for that now.".into(),
            Duty::Send { .. } => match self.last_news(turn) {
                Some(news) => format!("The card goes on another way from the last thing that happened: {news}"),
                None => format!("The card goes on another way from its starting state, “{}”.", self.given(turn)),
            },
        };
        format!("Not {name}. {} {objection}", self.help(name))
    }

    /// Why the stack underneath makes this move, or else what the move does to the far end.
    fn reason(&self, turn: Turn) -> Option<String> {
        let cited = self.whole_view(turn.variant).cited_for(turn.record);
        cited.into_iter().next().map(|why| format!("{} ({})", why.sentence, why.clause))
    }

    fn help(&self, message: &str) -> &'static str {
        self.card.level.vocabulary().messages.iter().find(|term| term.name == message).map_or("", |term| term.help)
    }

    fn given(&self, turn: Turn) -> String {
        self.run.variants[turn.variant].variant.given.0.clone()
    }

    pub(super) fn name_of(&self, turn: Turn, point: usize) -> &str {
        &self.run.variants[turn.variant].variant.setup.topology.points[point].name
    }
}
