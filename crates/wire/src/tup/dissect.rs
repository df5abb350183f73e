//! Octets to fields.

use super::field::RANGE;
use super::formats::COUNT;
use super::{CIC, END_OF_PULSING, Kind, Part, join};
use crate::field::{Content, Dissection, Dissector, Field, Layout};

const H0: Layout = Layout::new("", "H0", "tup.h0", 4, "The group that the message belongs to.");
const H1: Layout = Layout::new("", "H1", "tup.h1", 4, "Which message of that group it is.");
const EXTRA: Layout = Layout::new("", "extra", "", 8, "Octets beyond the message's format. They are ignored.");

const GROUPS: [&str; 8] = [
    "forward address",
    "forward set-up",
    "backward set-up request",
    "successful backward set-up",
    "unsuccessful backward set-up",
    "call supervision",
    "circuit supervision",
    "circuit group supervision",
];

/// The fields of what follows level 3's label. The CIC's field lies on its high eight bits, and has the whole value.
pub fn dissect(sls: u8, payload: &[u8]) -> Dissection {
    Dissector::new(payload).run(|walk| walk_message(walk, sls))
}

pub(crate) fn walk_message(walk: &mut Dissector<'_>, sls: u8) {
    let payload = walk.rest();
    if (Reader { dissector: walk, numbers: Vec::new() }).message(sls, payload).is_some() && !walk.rest().is_empty() {
        walk.octets(&EXTRA, walk.rest().len());
    }
}

/// Once level 3's label is in the same tree, the CIC's field can begin where it really does.
pub(crate) fn extend_over_sls(fields: &mut [Field]) {
    for cic in fields.iter_mut().filter(|field| field.key == CIC.key) {
        (cic.first_bit, cic.bits) = (cic.first_bit + cic.bits - CIC.bits, CIC.bits);
    }
}

struct Reader<'w, 'a> {
    dissector: &'w mut Dissector<'a>,
    /// The numbers read so far, on which later parts depend.
    numbers: Vec<(&'static str, u64)>,
}

/// Each method gives `None` when there is no more to read.
impl Reader<'_, '_> {
    fn message(&mut self, sls: u8, payload: &[u8]) -> Option<()> {
        let cic = join(sls, payload.first().copied().unwrap_or_default()).0.into();
        self.dissector.number(&Layout { bits: 8, ..CIC })?.content = Content::Number(cic);
        self.numbers.push((CIC.name, cic));

        self.dissector.explained(&H0, |h0| GROUPS.get((h0 as usize).wrapping_sub(1)).copied())?;
        let heading = *payload.get(1)?;
        self.dissector.number(&H1)?;
        let Some(kind) = Kind::from_heading(heading) else {
            self.dissector.problem(format!(
                "No TUP message has the heading H0 = {}, H1 = {}.",
                heading & 0xf,
                heading >> 4
            ));
            return Some(());
        };
        self.dissector.describe(|h1| _ = h1.means(format!("{kind}: {}", kind.title())));
        self.parts(kind.format())
    }

    fn parts(&mut self, parts: &[Part]) -> Option<()> {
        parts.iter().try_for_each(|part| self.part(part))
    }

    fn part(&mut self, part: &Part) -> Option<()> {
        match *part {
            Part::Number(layout, meanings) => {
                let meaning = |number| meanings.iter().find(|(value, _)| *value == number).map(|&(_, words)| words);
                let number = self.dissector.explained(&layout, meaning)?;
                self.numbers.push((layout.name, number));
                Some(())
            }
            Part::Address { signals, zero_is } => {
                let count = self.dissector.number(&COUNT)?.number()? as usize;
                let count = if count == 0 { zero_is } else { count };
                let plural = if count == 1 { "" } else { "s" };
                self.dissector.describe(|field| _ = field.means(format!("{count} address signal{plural}")));
                self.signals(&signals, count)?;
                self.filler(count % 2 * 4)
            }
            Part::Signal(layout) => self.signals(&layout, 1),
            Part::Status(layout) => {
                let (first, count) = (self.number(CIC.name), self.number(RANGE.name()) as usize + 1);
                self.dissector.symbols(&layout, count)?;
                self.dissector.describe(|field| {
                    let Content::Text(bits) = &field.content else { return };
                    let marked = (first..).zip(bits.chars()).filter(|(_, bit)| *bit == '1');
                    let marked = Vec::from_iter(marked.map(|(cic, _)| cic.to_string())).join(", ");
                    field.means(if marked.is_empty() { "no circuit".into() } else { format!("CIC {marked}") });
                });
                self.filler(count.next_multiple_of(8) - count)
            }
            Part::If(indicator, _) if self.number(indicator) == 0 => Some(()),
            Part::All(parts) | Part::If(_, parts) => self.parts(parts),
            Part::Rest(layout) => {
                self.dissector.octets(&layout, self.dissector.rest().len());
                None
            }
        }
    }

    fn signals(&mut self, layout: &Layout, count: usize) -> Option<()> {
        let field = self.dissector.symbols(layout, count)?;
        if let Content::Text(signals) = &field.content {
            field.meaning = signals.strip_suffix(END_OF_PULSING).map(|digits| format!("{digits} ST").trim().into());
        }
        Some(())
    }

    fn filler(&mut self, bits: usize) -> Option<()> {
        if bits > 0 {
            self.dissector.number(&Layout::new("", "filler", "", bits, "Zeros that fill the last octet."))?;
        }
        Some(())
    }

    fn number(&self, name: &str) -> u64 {
        self.numbers.iter().find(|(known, _)| *known == name).map_or(0, |&(_, number)| number)
    }
}
