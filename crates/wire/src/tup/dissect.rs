//! Octets to fields.

use super::formats::COUNT;
use super::{CIC, END_OF_PULSING, Kind, Part, join};
use crate::field::{Content, Dissection, Dissector, Layout};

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
    let mut reader = Reader { dissector: Dissector::new(payload), numbers: Vec::new() };
    if reader.message(sls, payload).is_some() && !reader.dissector.rest().is_empty() {
        reader.dissector.octets(&EXTRA, reader.dissector.rest().len());
    }
    reader.dissector.finish()
}

/// Once level 3's label is in the same tree, the CIC's field can begin where it really does.
pub(crate) fn extend_over_sls(found: &mut Dissection) {
    for cic in found.fields.iter_mut().filter(|field| field.key == CIC.key) {
        (cic.first_bit, cic.bits) = (cic.first_bit + cic.bits - CIC.bits, CIC.bits);
    }
}

struct Reader<'a> {
    dissector: Dissector<'a>,
    /// The numbers read so far, on which later parts depend.
    numbers: Vec<(&'static str, u64)>,
}

/// Each method gives `None` when there is no more to read.
impl Reader<'_> {
    fn message(&mut self, sls: u8, payload: &[u8]) -> Option<()> {
        let cic = join(sls, payload.first().copied().unwrap_or_default()).0.into();
        self.dissector.number(&Layout { bits: 8, ..CIC })?.content = Content::Number(cic);
        self.numbers.push((CIC.name, cic));

        let h0 = self.dissector.number(&H0)?;
        let heading = *payload.get(1)?;
        h0.meaning = GROUPS.get(usize::from(heading & 0xf).wrapping_sub(1)).map(|&group| group.into());
        let h1 = self.dissector.number(&H1)?;
        let Some(kind) = Kind::from_heading(heading) else {
            self.dissector.problem(format!(
                "No TUP message has the heading H0 = {}, H1 = {}.",
                heading & 0xf,
                heading >> 4
            ));
            return Some(());
        };
        h1.means(format!("{kind}: {}", kind.title()));
        self.parts(kind.format())
    }

    fn parts(&mut self, parts: &[Part]) -> Option<()> {
        parts.iter().try_for_each(|part| self.part(part))
    }

    fn part(&mut self, part: &Part) -> Option<()> {
        match *part {
            Part::Number(layout, meanings) => {
                let field = self.dissector.number(&layout)?;
                let number = field.number()?;
                field.meaning = meanings.iter().find(|(value, _)| *value == number).map(|&(_, words)| words.into());
                self.numbers.push((layout.name, number));
                Some(())
            }
            Part::Address { signals, zero_is } => {
                let field = self.dissector.number(&COUNT)?;
                let count = Some(field.number()? as usize).filter(|&count| count > 0).unwrap_or(zero_is);
                field.means(format!("{count} address signal{}", if count == 1 { "" } else { "s" }));
                self.signals(&signals, count)?;
                self.filler(count % 2 * 4)
            }
            Part::Signal(layout) => self.signals(&layout, 1),
            Part::Status(layout) => {
                let (first, count) = (self.number(CIC.name), self.number("range") as usize + 1);
                let field = self.dissector.symbols(&layout, count)?;
                let Content::Text(bits) = &field.content else { return None };
                let marked = (first..).zip(bits.chars()).filter(|(_, bit)| *bit == '1');
                let marked: Vec<_> = marked.map(|(cic, _)| cic.to_string()).collect();
                field.means(if marked.is_empty() { "no circuit".into() } else { format!("CIC {}", marked.join(", ")) });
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
