//! Messages to octets.

use std::ops::ControlFlow;

use super::{Message, Part};
use crate::bits::Bits;
use crate::field::Content;

impl Message {
    /// All that follows level 3's label, whose SLS must be [`super::Cic::sls`].
    pub fn payload(&self) -> Vec<u8> {
        let mut bits = Bits::default();
        bits.push_octet((self.cic.0 >> 4) as u8);
        bits.push_octet(self.kind.heading());
        let _ = self.put(self.kind.format(), &mut bits);
        bits.as_octets().to_vec()
    }

    fn put(&self, parts: &[Part], bits: &mut Bits) -> ControlFlow<()> {
        for part in parts {
            match *part {
                Part::Number(layout, _) => push(bits, self.number(layout.name), layout.bits),
                Part::Address { signals, zero_is } => {
                    let mut signals: Vec<_> = self.signals(signals.name).take(zero_is.max(15)).collect();
                    if signals.is_empty() {
                        signals.resize(zero_is, 0);
                    }
                    push(bits, signals.len() as u64, 4);
                    signals.into_iter().for_each(|signal| push(bits, signal, 4));
                    fill(bits);
                }
                Part::Signal(layout) => push(bits, self.signals(layout.name).next().unwrap_or_default(), 4),
                Part::Status(_) => {
                    let marked = self.marked();
                    bits.extend(self.range().map(|cic| marked.contains(&cic)));
                    fill(bits);
                }
                Part::If(indicator, _) if self.number(indicator) == 0 => {}
                Part::All(parts) | Part::If(_, parts) => self.put(parts, bits)?,
                Part::Rest(layout) => {
                    if let Some(Content::Octets(octets)) = self.get(layout.name) {
                        octets.iter().for_each(|&octet| bits.push_octet(octet));
                    }
                    return ControlFlow::Break(());
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn signals(&self, name: &str) -> impl Iterator<Item = u64> {
        self.text(name).chars().filter_map(|signal| signal.to_digit(16)).map(u64::from)
    }
}

fn push(bits: &mut Bits, value: u64, width: usize) {
    bits.extend((0..width).map(|bit| value >> bit & 1 == 1));
}

fn fill(bits: &mut Bits) {
    push(bits, 0, bits.len().next_multiple_of(8) - bits.len());
}
