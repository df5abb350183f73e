//! A row's unit as fields, octets and line bits.

use ss7lab_sim::trace::Units;
use ss7lab_view::{BitKind, Decode, Difference, Field, LineBit};
use ss7lab_wire::field::{self, Content};
use ss7lab_wire::hdlc::{self, Role};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::{hex, time};

use super::View;
use super::layout::Slot;

/// The octets of a long field that its box shows.
const OCTETS_SHOWN: usize = 4;
/// From this many bits on, a number is shown in hex.
const WIDE: usize = 24;

impl View<'_> {
    /// `None` for a row with no unit, as a change in an association is. At the end of a failed run, the fields that
    /// failed the card are marked.
    pub(super) fn decode(&self, slot: &Slot) -> Option<Decode> {
        let entry = self.unit_entry(slot)?;
        let units = self.units(entry)?;
        let ended = self
            .record(slot)
            .filter(|it| self.moment.done == self.run.records.len() && it.entries.last() == Some(&entry));
        let failure = ended.and_then(|record| record.stop.as_ref()?.failure.as_ref());
        let differences = failure.map_or(&[][..], |failure| &failure.differences);
        let frame = self.frame(units);
        let stream = match frame.parcel() {
            Some(Parcel::Message { stream, .. }) => format!(", stream {stream}"),
            Some(_) => return None,
            None => String::new(),
        };
        let dissection = if frame.octets.is_empty() { Default::default() } else { self.level.dissection_of(frame) };
        let (label, sender) =
            (self.level.sketch_of(frame, None, self.topology()).label, self.name(self.ends(units)[0]));
        Some(Decode {
            title: format!(
                "{label} from {sender} at {}{stream}",
                time::reading(self.entry(entry).time.seconds_since(self.run.origin))
            ),
            octets: frame.on_wire().to_vec(),
            fields: dissection.fields.iter().map(|field| shown(field, differences)).collect(),
            line: if frame.framing.is_hdlc() { line_bits(units) } else { Vec::new() },
            problem: dissection.problem,
        })
    }
}

/// A field and its children as the page has them. Those named in `differences` are marked.
pub(crate) fn shown(field: &field::Field, differences: &[Difference]) -> Field {
    let (raw, value) = match &field.content {
        Content::Number(number) if field.bits >= WIDE && field.bits.is_multiple_of(8) => {
            (format!("0x{number:0width$x}", width = field.bits / 4), number.to_string())
        }
        Content::Number(number) => (format!("{number:0width$b}", width = field.bits), number.to_string()),
        Content::Octets(octets) if octets.len() > OCTETS_SHOWN => {
            (hex::spaced(&octets[..OCTETS_SHOWN]) + " …", hex::spaced(octets))
        }
        Content::Octets(octets) => (hex::spaced(octets), hex::spaced(octets)),
        Content::Integer(number) => (String::new(), number.to_string()),
        Content::Text(text) => (String::new(), text.clone()),
    };
    Field {
        label: field.label.to_string(),
        raw: if field.children.is_empty() { raw } else { String::new() },
        value: field.meaning.clone().unwrap_or(value),
        help: field.help.into(),
        first_bit: field.first_bit,
        bits: field.bits,
        differs: differences.iter().any(|difference| difference.field == field.name),
        is_piece: field.is_piece,
        filter: ss7lab_monitor::term_for(field),
        children: field.children.iter().map(|child| shown(child, differences)).collect(),
    }
}

/// The frame as HDLC sends it intact, with its flags and inserted zeros.
pub(crate) fn plain_line_bits(frame: &[u8]) -> Vec<LineBit> {
    let bit = |&(one, role): &(bool, Role)| {
        let kind = match role {
            Role::Flag => BitKind::Flag,
            Role::Data(at) => BitKind::Data(at),
            Role::InsertedZero => BitKind::InsertedZero,
        };
        LineBit { one, kind }
    };
    hdlc::explain(frame).iter().map(bit).collect()
}

/// Where the true bits differ from those of the frame, the odd ones in the middle are stray.
pub(super) fn line_bits(units: &Units) -> Vec<LineBit> {
    let plain = plain_line_bits(&units.frame);
    let Some(bits) = &units.bits else { return plain };
    let (opening, expected) = plain.split_at(8);
    let actual: Vec<_> = bits.iter().collect();
    let head = actual.iter().zip(expected).take_while(|(one, bit)| **one == bit.one).count();
    let tail = actual[head..]
        .iter()
        .rev()
        .zip(expected[head..].iter().rev())
        .take_while(|(one, bit)| **one == bit.one)
        .count();
    let middle = actual[head..actual.len() - tail].iter().enumerate().map(|(at, &one)| {
        let in_place = expected.get(head + at).filter(|bit| actual.len() == expected.len() && bit.one == one);
        let is_spare_flag = head == expected.len();
        in_place.copied().unwrap_or(LineBit { one, kind: if is_spare_flag { BitKind::Flag } else { BitKind::Stray } })
    });
    opening
        .iter()
        .chain(&expected[..head])
        .copied()
        .chain(middle)
        .chain(expected[expected.len() - tail..].iter().copied())
        .collect()
}
