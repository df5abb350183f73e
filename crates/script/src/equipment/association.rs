//! What a card asks of a real association.

use ss7lab_bridge::association::{Address, Transport};

use super::{Unfit, Wiring, first_line};
use crate::card::{Action, Op, Step, Variant};

/// The field that gives a message's stream.
const STREAM: &str = "stream";
const RESTART: &str = "RESTART";
/// The messages by which one end ends an association.
const ENDINGS: [&str; 3] = ["ABORT", "SHUTDOWN", RESTART];
/// The order that leads to one, and what either end reports then.
const SIGNS: [&str; 2] = ["abort-association", "association-down"];

impl Wiring {
    /// Refuses a variant that needs what the associations at this address do not have.
    pub fn require_of(&self, address: &Address, variant: &Variant) -> Result<(), Unfit> {
        let is_tcp = address.transport == Transport::Tcp;
        if !self.shows_associations {
            return Ok(());
        }
        for (at, step) in variant.ops.iter().enumerate().flat_map(|(at, op)| op.steps().iter().map(move |it| (at, it)))
        {
            let line = if at < variant.preamble_ops { first_line(variant) } else { step.line };
            let lacks = match &step.action {
                Action::Message(it) if ![it.route.from, it.route.to].contains(&self.point) => continue,
                Action::Message(it) if is_tcp && it.pattern.conditions.iter().any(|it| it.param.name == STREAM) => {
                    "it depends on a message's stream, and TCP has none"
                }
                _ if !has_word(step, &[RESTART]) => continue,
                _ if is_tcp => "it needs a restart of the association, and TCP has none",
                _ if self.is_devices(step) => continue,
                _ => "the lab cannot restart a real association",
            };
            return Err((lacks.into(), line));
        }
        Ok(())
    }

    /// Whether the card has the device end or restart an association, or watches whether it does.
    pub fn expects_an_ending(&self, variant: &Variant) -> bool {
        let is_ending = |step: &Step| self.is_devices(step) && has_word(step, &ENDINGS) || has_word(step, &SIGNS);
        self.shows_associations && variant.ops.iter().flat_map(Op::steps).any(|step| is_ending(step))
    }

    fn is_devices(&self, step: &Step) -> bool {
        match &step.action {
            Action::Message(message) => message.route.from == self.point,
            Action::Quiet { route, .. } => route.from == self.point,
            _ => false,
        }
    }
}

fn has_word(step: &Step, words: &[&str]) -> bool {
    let names = match &step.action {
        Action::Message(message) => &message.pattern.names[..],
        Action::Quiet { pattern: Some(pattern), .. } => &pattern.names[..],
        Action::Command { name, .. } => std::slice::from_ref(name),
        _ => &[],
    };
    names.iter().any(|name| words.contains(name))
}
