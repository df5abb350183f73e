//! The fields of a message that the learner must give.

use ss7lab_script::pattern::{Condition, Test};
use ss7lab_sim::value::{Fields, Kind};
use ss7lab_view::school::Offer;

use super::{Session, Turn};

const MOST_FIELDS: usize = 4;
/// Longer values would be copying, not thinking.
const LONGEST_TYPED: usize = 12;

pub(super) struct KeyField<'a> {
    pub offer: Offer,
    /// A right value, as it would be typed.
    pub answer: String,
    /// `None` for the name of a part of the message, which must be the answer.
    condition: Option<&'a Condition>,
}

impl Session {
    /// Those that the line fixes, but for long strings and for damage, which are filled in.
    pub(super) fn key_fields(&self, turn: Turn) -> Vec<KeyField<'_>> {
        let Some(message) = self.message_of(turn) else { return Vec::new() };
        let (name, mut keys) = (message.pattern.names[0], Vec::new());
        for condition in &message.pattern.conditions {
            let (Test::Parts(parts), Kind::Parts(terms)) = (&condition.test, condition.param.kind) else {
                keys.extend(self.key_field(turn, name, condition));
                continue;
            };
            for part in parts {
                let offer = Offer {
                    name: condition.param.name.trim_end_matches('s').into(),
                    help: "What the message carries.".into(),
                    choices: terms().iter().map(|term| term.name.into()).collect(),
                };
                keys.push(KeyField { offer, answer: part.names[0].into(), condition: None });
                keys.extend(part.conditions.first().and_then(|first| self.key_field(turn, name, first)));
            }
        }
        keys.truncate(MOST_FIELDS);
        keys
    }

    fn key_field<'a>(&self, turn: Turn, message: &str, condition: &'a Condition) -> Option<KeyField<'a>> {
        let (runner, param) = (&self.replays[turn.variant].runner, condition.param);
        let (value, topology) = (runner.wanted(condition)?, &self.run.variants[turn.variant].variant.setup.topology);
        let answer = param.kind.show(&value, topology).trim_matches('"').to_owned();
        let choices = Some(param.kind.choices(topology)).filter(|it| it.contains(&answer)).unwrap_or_default();
        let is_short = answer.len() <= LONGEST_TYPED || !choices.is_empty();
        let is_typed = !matches!(param.kind, Kind::Octets | Kind::Bits | Kind::Parts(_))
            && !answer.contains(',')
            && param.kind.parse(&answer, topology).is_ok_and(|typed| runner.accepts(condition, &typed));
        let is_damage = self.card.level.abnormality(message, &Fields(vec![(param.name, value)]), None).is_some();
        let offer = Offer { name: param.name.into(), help: param.help.into(), choices };
        (is_short && is_typed && !is_damage).then_some(KeyField { offer, answer, condition: Some(condition) })
    }

    /// The learner's values as they would stand in a line, less those that are no values at all.
    pub(super) fn written_fields(&self, turn: Turn, values: &[String]) -> String {
        let topology = &self.run.variants[turn.variant].variant.setup.topology;
        let written = |(KeyField { offer, condition, .. }, text): (KeyField<'_>, &String)| match condition {
            Some(Condition { param, .. }) => {
                let value = param.kind.parse(text.trim(), topology).ok()?;
                Some(format!(" {}={}", param.name, param.kind.show(&value, topology)))
            }
            None => offer.choices.contains(text).then(|| format!(" + {text}")),
        };
        self.key_fields(turn).into_iter().zip(values).filter_map(written).collect()
    }

    /// What is wrong with the first value that is wrong.
    pub(super) fn fault_in_fields(&self, turn: Turn, values: &[String]) -> Option<String> {
        let (runner, topology) =
            (&self.replays[turn.variant].runner, &self.run.variants[turn.variant].variant.setup.topology);
        self.key_fields(turn).iter().enumerate().find_map(|(at, KeyField { offer, answer, condition })| {
            let (text, name) = (values.get(at).map_or("", |text| text.trim()), &offer.name);
            let is_right = condition.map_or(Ok(text == answer), |condition| {
                condition.param.kind.parse(text, topology).map(|value| runner.accepts(condition, &value))
            });
            match is_right {
                Ok(true) => None,
                _ if text.is_empty() => Some(format!("Give a value for {name}.")),
                Ok(false) => Some(format!("{name}={text} is not what is needed here. {}", offer.help)),
                Err(expected) => Some(format!("{name} cannot be “{text}”: give {expected}.")),
            }
        })
    }
}
