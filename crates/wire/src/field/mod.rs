//! Field layouts, and the trees that decoding gives.
//!
//! A message is described once, as a list of [`Layout`]s. Encoding, decoding, matching and the
//! editor's completion all read that list.

use std::borrow::Cow;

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
    pub const fn new(
        name: &'static str,
        label: &'static str,
        key: &'static str,
        bits: usize,
        help: &'static str,
    ) -> Self {
        Self { name, label, key, bits, help }
    }

    pub const fn spare(bits: usize) -> Self {
        Self::new("", "spare", "", bits, "Not used. Sent as zeros.")
    }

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
pub fn read(octets: &[u8], first_bit: usize, bits: usize) -> Option<u64> {
    let covering = octets.get(first_bit / 8..(first_bit + bits).div_ceil(8))?;
    let joined = covering.iter().rev().fold(0u128, |all, &octet| all << 8 | u128::from(octet));
    Some((joined >> (first_bit % 8) & ((1 << bits) - 1)) as u64)
}

/// The values of `layouts` at the start of `octets`, if the octets reach that far.
pub fn unpack<const N: usize>(layouts: &[Layout; N], octets: &[u8]) -> Option<[u64; N]> {
    let (mut values, mut at) = ([0; N], 0);
    for (value, layout) in values.iter_mut().zip(layouts) {
        *value = read(octets, at, layout.bits)?;
        at += layout.bits;
    }
    Some(values)
}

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
        let Layout { name, label, key, help, .. } = *layout;
        let (first_bit, bits) = (offset * 8, count * 8);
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

    pub fn number(&self) -> Option<u64> {
        match self.content {
            Content::Number(number) => Some(number),
            Content::Integer(number) => number.try_into().ok(),
            Content::Octets(_) | Content::Text(_) => None,
        }
    }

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

const USUAL_FIELDS: usize = 7;

/// Walks through octets and notes each field that it passes.
pub struct Dissector<'a> {
    octets: &'a [u8],
    at: usize,
    found: Dissection,
}

impl<'a> Dissector<'a> {
    pub fn new(octets: &'a [u8]) -> Self {
        Self { octets, at: 0, found: Dissection::default() }
    }

    /// The whole octets not yet passed.
    pub fn rest(&self) -> &'a [u8] {
        self.octets.get(self.at.div_ceil(8)..).unwrap_or_default()
    }

    pub fn problem(&mut self, problem: impl Into<String>) {
        self.found.problem.get_or_insert_with(|| problem.into());
    }

    /// Passes a number, or notes that the message ends before it.
    pub fn number(&mut self, layout: &Layout) -> Option<&mut Field> {
        let value = read(self.octets, self.at, layout.bits);
        self.note(layout, layout.bits, value.map(Content::Number))
    }

    /// Passes `count` octets as one field, whatever width `layout` gives.
    pub fn octets(&mut self, layout: &Layout, count: usize) -> Option<&mut Field> {
        let octets = self.rest().get(..count).map(|octets| Content::Octets(octets.to_vec()));
        let unit = if count == 1 { "octet" } else { "octets" };
        Some(self.note(layout, count * 8, octets)?.means(format!("{count} {unit}")))
    }

    /// Passes `count` numbers of up to four bits as one field, whose text has a hex digit for each.
    pub fn symbols(&mut self, layout: &Layout, count: usize) -> Option<&mut Field> {
        let symbol = |at| char::from_digit(read(self.octets, self.at + at * layout.bits, layout.bits)? as u32, 16);
        let text: Option<String> = (0..count).map(symbol).collect();
        self.note(layout, count * layout.bits, text.map(|text| Content::Text(text.to_uppercase())))
    }

    /// Passes `count` octets, and takes in the fields that `inner` finds in them.
    pub fn nested(&mut self, count: usize, inner: impl FnOnce(&[u8]) -> Dissection) {
        let rest = self.rest();
        let mut inner = inner(rest.get(..count).unwrap_or(rest));
        shift(&mut inner.fields, self.at);
        self.found.fields.append(&mut inner.fields);
        self.found.problem = self.found.problem.take().or(inner.problem);
        self.at += count * 8;
    }

    pub fn finish(self) -> Dissection {
        self.found
    }

    fn note(&mut self, layout: &Layout, bits: usize, content: Option<Content>) -> Option<&mut Field> {
        let Some(content) = content else {
            self.problem(format!("The message ends before its {} field.", layout.label));
            return None;
        };
        if self.found.fields.is_empty() {
            // Growing a field at a time is a good part of the cost of decoding a large capture.
            self.found.fields.reserve(USUAL_FIELDS);
        }
        self.found.fields.push(Field { first_bit: self.at, bits, ..Field::over(layout, 0, 0, content) });
        self.at += bits;
        self.found.fields.last_mut()
    }
}

fn shift(fields: &mut [Field], by: usize) {
    for field in fields {
        field.first_bit += by;
        shift(&mut field.children, by);
    }
}
