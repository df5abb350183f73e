//! Field layouts, and the trees that decoding gives.
//!
//! A message is described once, as a list of [`Layout`]s. Encoding, decoding, matching and the
//! editor's completion all read that list.

mod dissector;

use std::borrow::Cow;

pub use dissector::Dissector;

/// A number of fixed width. Fields follow one another, low bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// As typed in a card. Empty for bits that a card does not name.
    pub name: &'static str,
    pub label: &'static str,
    /// As programs know it: Wireshark's name where it has one.
    pub key: &'static str,
    pub bits: usize,
    pub help: &'static str,
}

impl Layout {
    /// In the order of the fields. `bits` is 0 for a field whose length the message decides.
    pub const fn new(
        name: &'static str,
        label: &'static str,
        key: &'static str,
        bits: usize,
        help: &'static str,
    ) -> Self {
        Self { name, label, key, bits, help }
    }

    /// Bits that are shown, but that neither a card nor a program can name.
    pub const fn spare(bits: usize) -> Self {
        Self::new("", "spare", "", bits, "Not used. Sent as zeros.")
    }

    /// The greatest value that fits. The layout must have from 1 to 64 bits.
    pub const fn max(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }
}

/// Appends `values` as `layouts` lay them out. The layouts must fill whole octets.
pub fn pack(layouts: &[Layout], values: impl IntoIterator<Item = u64>, out: &mut Vec<u8>) {
    let (mut pending, mut width) = (0u128, 0);
    for (layout, value) in layouts.iter().zip(values) {
        pending |= u128::from(value & layout.max()) << width;
        width += layout.bits;
        while width >= 8 {
            out.push(pending as u8);
            pending >>= 8;
            width -= 8;
        }
    }
}

/// The number in `bits` bits from `first_bit` on, if the octets reach that far.
#[inline]
pub fn read(octets: &[u8], first_bit: usize, bits: usize) -> Option<u64> {
    let covering = octets.get(first_bit / 8..(first_bit + bits).div_ceil(8))?;
    let joined = match *covering {
        [only] => only.into(),
        _ => covering.iter().rev().fold(0u128, |all, &octet| all << 8 | u128::from(octet)),
    };
    Some((joined >> (first_bit % 8) & ((1 << bits) - 1)) as u64)
}

/// The values of `layouts` at the start of `octets`, if the octets reach that far.
#[inline]
pub fn unpack<const N: usize>(layouts: &[Layout; N], octets: &[u8]) -> Option<[u64; N]> {
    let (mut values, mut at) = ([0; N], 0);
    for (value, layout) in values.iter_mut().zip(layouts) {
        *value = read(octets, at, layout.bits)?;
        at += layout.bits;
    }
    Some(values)
}

/// The value of a decoded field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Number(u64),
    /// A number that may be negative, and that need not fill its field.
    Integer(i64),
    Octets(Vec<u8>),
    Text(String),
}

/// A decoded field and where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// As typed in a card, or empty.
    pub name: &'static str,
    pub label: Cow<'static, str>,
    /// As programs know it, or empty.
    pub key: &'static str,
    pub help: &'static str,
    /// Bit 0 is the low bit of the first octet.
    pub first_bit: usize,
    pub bits: usize,
    pub content: Content,
    /// The content in words, where they say more than the number.
    pub meaning: Option<String>,
    /// It is a piece of its parent's own encoding, as a tag or a length is, and not a field within it.
    pub is_piece: bool,
    pub children: Vec<Field>,
}

impl Field {
    /// A field of `count` whole octets from `offset` on, whatever width `layout` gives.
    pub fn over(layout: &Layout, offset: usize, count: usize, content: Content) -> Self {
        Self::at(layout, offset * 8, count * 8, content)
    }

    #[inline]
    fn at(layout: &Layout, first_bit: usize, bits: usize, content: Content) -> Self {
        let Layout { name, label, key, help, .. } = *layout;
        Self {
            name,
            label: label.into(),
            key,
            help,
            first_bit,
            bits,
            content,
            meaning: None,
            is_piece: false,
            children: Vec::new(),
        }
    }

    /// `None` for octets, text and negative integers.
    pub fn number(&self) -> Option<u64> {
        match self.content {
            Content::Number(number) => Some(number),
            Content::Integer(number) => number.try_into().ok(),
            Content::Octets(_) | Content::Text(_) => None,
        }
    }

    /// Sets [`Self::meaning`], in place of any that it had.
    pub fn means(&mut self, meaning: impl Into<String>) -> &mut Self {
        self.meaning = Some(meaning.into());
        self
    }
}

/// All that could be read of a message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dissection {
    pub fields: Vec<Field>,
    /// The first thing found wrong.
    pub problem: Option<String>,
}

impl Dissection {
    /// Every field of the tree, parents before their children.
    pub fn walk(&self) -> Vec<&Field> {
        let mut all = Vec::new();
        let mut stack: Vec<_> = self.fields.iter().rev().collect();
        while let Some(field) = stack.pop() {
            all.push(field);
            stack.extend(field.children.iter().rev());
        }
        all
    }
}
