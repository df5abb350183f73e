//! Changing one bit of the unit that a line sends.

use ss7lab_script::build::{answers_of, draft};
use ss7lab_script::card::{Action, Card, Message};
use ss7lab_view::craft::Crafted;
use ss7lab_view::{FIELD, REPLACE};
use ss7lab_wire::field::Field;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::{Octets, hex};

use super::Work;
use crate::Session;
use crate::builder::run_through;

/// `bit` counts from the least significant of the unit's first octet. A unit that a stack sends is refused.
pub(super) fn flip(work: &Work, line: u32, bit: usize) -> Result<Crafted, String> {
    let card = work.card()?;
    let message = message_of(&card, line).ok_or("Only a message has bits to change.")?;
    let name = |point: usize| card.variants[0].setup.topology.points[point].name.clone();
    let (from, to) = (name(message.route.from), name(message.route.to));
    if message.expected {
        return Err(format!("{from}'s stack chooses these bits. Make {from} a script to choose them yourself."));
    }
    let is_long_enough =
        |(framing, octets): &(_, Octets)| bit / 8 < Frame { framing: *framing, octets }.on_wire().len();
    let (framing, octets) = unit(work, line).filter(is_long_enough).ok_or("That line sends no such bit.")?;
    let (before, mut flipped) = (Frame { framing, octets: &octets }, octets.to_vec());
    flipped[octets.len() - before.on_wire().len() + bit / 8] ^= 1 << (bit % 8);
    let after = Frame { framing, octets: &flipped };
    let is_under_test = card.level.own_carrier().is_some_and(|carrier| carrier.framing() == framing);
    let chosen = |frame: Frame<'_>| chosen_octets(frame, is_under_test);
    let is_changed = |it: &Vec<u8>| chosen(before).is_some_and(|own| own.len() == it.len() && own != *it);
    let Some(wanted) = chosen(after).filter(is_changed) else {
        if !is_under_test {
            let (layer, level) = framing.adaptation().map_or(("level 2", "2"), |it| (it.name(), it.name()));
            let level = level.to_lowercase();
            return Err(format!("That bit is {layer}'s own, and only a card of level {level} can change it."));
        }
        let with = with_field(work, line, "fcs", "bad").ok_or("This line cannot have a bad FCS.")?;
        return Ok(with.crafted(Some(line), Some("The unit now has a bad FCS.".into())));
    };
    let is_as_wanted = |with: &Work| {
        unit(with, line).and_then(|(framing, octets)| chosen(Frame { framing, octets: &octets })).as_ref()
            == Some(&wanted)
    };
    let named = innermost(&card.level.dissection_of(after).fields, bit).and_then(|field| {
        let (value, label) = (field.number()?.to_string(), field.label.to_lowercase());
        [field.name, &label].into_iter().find_map(|name| with_field(work, line, name, &value).filter(is_as_wanted))
    });
    if let Some(with) = named {
        return Ok(with.crafted(Some(line), None));
    }
    let stream = match before.parcel() {
        Some(Parcel::Message { stream, .. }) if is_under_test => format!(" stream={stream}"),
        _ => String::new(),
    };
    let raw = format!("{from} -> {to} raw \"{}\"{stream}", hex::spaced(&wanted));
    let (with, replaced) = work.edited(|lines| lines.replace(line, &raw));
    replaced.ok_or(super::NO_STATEMENT)?;
    with.card()?;
    Ok(with.crafted(Some(line), Some("No field has that bit to itself, so the line now gives the octets.".into())))
}

fn message_of(card: &Card, line: u32) -> Option<&Message> {
    if let Action::Message(message) = &card.step_of(line)?.action { Some(message) } else { None }
}

fn unit(work: &Work, line: u32) -> Option<(Framing, Octets)> {
    let mut session = Session::new(work.card().ok()?);
    run_through(&mut session, line).1.and_then(|row| session.unit(row))
}

/// What a `raw` line would give for this frame: all but any FCS where the link is under test, or else the SIO and SIF.
fn chosen_octets(frame: Frame<'_>, is_under_test: bool) -> Option<Vec<u8>> {
    let (whole, (_, trailer)) = (frame.on_wire(), frame.framing.overhead());
    match frame.content() {
        _ if is_under_test => Some(whole[..whole.len().saturating_sub(trailer)].to_vec()),
        Some(content) => Some(content.to_vec()),
        None => frame.message().map(|message| message.to_octets().to_vec()),
    }
}

fn innermost(fields: &[Field], bit: usize) -> Option<&Field> {
    let field = fields.iter().find(|it| (it.first_bit..it.first_bit + it.bits).contains(&bit))?;
    innermost(&field.children, bit).or(Some(field))
}

/// `None` if the line's message has no such field.
fn with_field(work: &Work, line: u32, name: &str, value: &str) -> Option<Work> {
    let (mut answers, key) = (answers_of(&work.text, line)?, format!("{FIELD}{name}"));
    answers.retain(|(own, _)| *own != key);
    answers.extend([(key.clone(), value.into()), (REPLACE.into(), line.to_string())]);
    let draft = draft(&work.text, &answers);
    draft.inputs.iter().any(|input| input.key == key).then(|| Work { text: draft.text, options: work.options.clone() })
}
