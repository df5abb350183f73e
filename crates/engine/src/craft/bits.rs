//! Changing one bit of the unit that a line sends.

use ss7lab_script::build::{answers_of, draft};
use ss7lab_script::card::{Action, Card, Message};
use ss7lab_view::craft::Crafted;
use ss7lab_view::{Decode, FIELD, Field, REPLACE};
use ss7lab_wire::hex;

use super::Work;
use crate::Session;
use crate::builder::outcome_of;

/// `bit` counts from the least significant of the unit's first octet. A unit that a stack sends is refused.
pub(super) fn flip(work: &Work, line: u32, bit: usize) -> Result<Crafted, String> {
    let card = work.card()?;
    let message = message_of(&card, line).ok_or("Only a message has bits to change.")?;
    let name = |point: usize| card.variants[0].setup.topology.points[point].name.clone();
    let (from, to) = (name(message.route.from), name(message.route.to));
    if message.expected {
        return Err(format!("{from}'s stack chooses these bits. Make {from} a script to choose them yourself."));
    }
    let decode = unit(work, line).filter(|it| bit / 8 < it.octets.len()).ok_or("That line sends no such bit.")?;
    let setup = &card.variants[0].setup;
    let links = setup.topology.links.iter().enumerate().filter(|(_, link)| link.side_of(message.route.from).is_some());
    let mut links =
        links.map(|(link, _)| link).filter(|it| message.route.links.is_empty() || message.route.links.contains(it));
    // Only a link of bits gives its units a picture on the line.
    let framing = links.find_map(|link| Some(setup.framing(link)).filter(|it| it.is_hdlc() != decode.line.is_empty()));
    let (header, trailer) = framing.unwrap_or_default().overhead();
    let (mut octets, end) = (decode.octets.clone(), decode.octets.len().saturating_sub(trailer));
    octets[bit / 8] ^= 1 << (bit % 8);
    let start = if card.level.layer() > 2 { header } else { 0 };
    let is_as_wanted =
        |with: &Work| unit(with, line).is_some_and(|it| it.octets.get(start..end) == octets.get(start..end));
    if bit / 8 >= end && card.level.layer() == 2 {
        let with = with_field(work, line, "fcs", "bad").ok_or("This line cannot have a bad FCS.")?;
        return Ok(with.crafted(Some(line), Some("The unit now has a bad FCS.".into())));
    } else if !(start..end).contains(&(bit / 8)) {
        return Err("That bit is level 2's own, and only a card of level 2 can change it.".into());
    }
    let named = innermost(&decode.fields, bit).filter(|field| field.bits <= 32).and_then(|field| {
        let bits = (field.first_bit..field.first_bit + field.bits).rev();
        let value =
            bits.fold(0_u64, |value, at| value << 1 | u64::from(octets.get(at / 8).map_or(0, |it| it >> (at % 8) & 1)));
        with_field(work, line, &field.label.to_lowercase(), &value.to_string()).filter(is_as_wanted)
    });
    if let Some(with) = named {
        return Ok(with.crafted(Some(line), None));
    }
    let raw = format!("{from} -> {to} raw \"{}\"", hex::spaced(&octets[start..end]));
    let (with, replaced) = work.edited(|lines| lines.replace(line, &raw));
    replaced.ok_or(super::NO_STATEMENT)?;
    with.card()?;
    Ok(with.crafted(Some(line), Some("No field has that bit to itself, so the line now gives the octets.".into())))
}

fn message_of(card: &Card, line: u32) -> Option<&Message> {
    if let Action::Message(message) = &card.step_of(line)?.action { Some(message) } else { None }
}

fn unit(work: &Work, line: u32) -> Option<Decode> {
    outcome_of(&mut Session::new(work.card().ok()?), line).1?.decode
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
