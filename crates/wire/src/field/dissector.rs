//! The walk through a message that every decoder shares.

use super::{Content, Dissection, Field, Layout, read};

/// Room for the fields of a TCAP message and the layers beneath it, so that the list seldom grows.
const USUAL_FIELDS: usize = 72;

/// Walks through octets and notes each field that it passes. One walk can go through every layer.
pub struct Dissector<'a> {
    /// Those of the layer that it is in.
    octets: &'a [u8],
    /// The bit of the whole message at which they begin.
    origin: usize,
    /// The next bit of them.
    at: usize,
    is_terse: bool,
    found: Dissection,
}

impl<'a> Dissector<'a> {
    /// For people: fields nest, and have their meanings in words.
    pub fn new(octets: &'a [u8]) -> Self {
        Self { octets, origin: 0, at: 0, is_terse: false, found: Dissection::default() }
    }

    /// For programs. It finds the same problem, and the same contents under the same keys. It leaves
    /// out what takes most of the time: the meanings, the nesting, and TCAP's elements that have no key.
    pub fn terse(octets: &'a [u8]) -> Self {
        let found = Dissection { fields: Vec::with_capacity(USUAL_FIELDS.min(octets.len() * 2)), problem: None };
        Self { is_terse: true, found, ..Self::new(octets) }
    }

    /// What `way` finds, with this as its walk.
    pub fn run(mut self, way: impl FnOnce(&mut Self)) -> Dissection {
        way(&mut self);
        self.finish()
    }

    /// The fields passed so far. Octets that were not passed are not reported.
    pub fn finish(self) -> Dissection {
        self.found
    }

    pub(crate) fn is_terse(&self) -> bool {
        self.is_terse
    }

    /// The whole octets not yet passed.
    pub fn rest(&self) -> &'a [u8] {
        self.octets.get(self.at.div_ceil(8)..).unwrap_or_default()
    }

    /// Goes to an octet of this layer.
    pub(crate) fn seek(&mut self, offset: usize) {
        self.at = offset * 8;
    }

    /// Notes what is wrong, as a sentence, and lets the walk go on. Only the first problem is kept.
    pub fn problem(&mut self, problem: impl Into<String>) {
        self.found.problem.get_or_insert_with(|| problem.into());
    }

    /// Passes a number, or notes that the message ends before it.
    pub fn number(&mut self, layout: &Layout) -> Option<&mut Field> {
        match read(self.octets, self.at, layout.bits) {
            Some(number) => Some(self.pass(layout, layout.bits, Content::Number(number))),
            None => self.lack(layout),
        }
    }

    /// Passes a number that `meaning` may put into words, and returns it.
    pub(crate) fn explained<T: Into<String>>(
        &mut self,
        layout: &Layout,
        meaning: impl FnOnce(u64) -> Option<T>,
    ) -> Option<u64> {
        let number = self.number(layout)?.number()?;
        self.describe(|field| field.meaning = meaning(number).map(Into::into));
        Some(number)
    }

    /// Passes `count` octets as one field, whatever width `layout` gives.
    pub fn octets(&mut self, layout: &Layout, count: usize) -> Option<&mut Field> {
        let Some(octets) = self.rest().get(..count) else { return self.lack(layout) };
        self.pass(layout, count * 8, Content::Octets(octets.to_vec()));
        self.describe(|field| _ = field.means(format!("{count} {}", if count == 1 { "octet" } else { "octets" })));
        self.found.fields.last_mut()
    }

    /// Passes `count` numbers of up to four bits as one field, whose text has a hex digit for each.
    pub fn symbols(&mut self, layout: &Layout, count: usize) -> Option<&mut Field> {
        let symbol = |at| char::from_digit(read(self.octets, self.at + at * layout.bits, layout.bits)? as u32, 16);
        match (0..count).map(|at| Some(symbol(at)?.to_ascii_uppercase())).collect() {
            Some(text) => Some(self.pass(layout, count * layout.bits, Content::Text(text))),
            None => self.lack(layout),
        }
    }

    /// Passes `bits` bits whose content the caller has read.
    #[inline]
    pub(crate) fn pass(&mut self, layout: &Layout, bits: usize, content: Content) -> &mut Field {
        let (first_bit, place) = (self.origin + self.at, self.count());
        self.at += bits;
        // Unlike `push`, this makes room first, and so builds the field in its place.
        self.found.fields.extend(std::iter::once_with(|| Field::at(layout, first_bit, bits, content)));
        &mut self.found.fields[place]
    }

    #[cold]
    fn lack(&mut self, layout: &Layout) -> Option<&mut Field> {
        self.problem(format!("The message ends before its {} field.", layout.label));
        None
    }

    /// Lets `words` add to the field just passed whatever only people need.
    pub(crate) fn describe(&mut self, words: impl FnOnce(&mut Field)) {
        self.found.fields.last_mut().filter(|_| !self.is_terse).map(words);
    }

    /// How many fields it has noted, for [`Self::since`] and [`Self::group`].
    pub(crate) fn count(&self) -> usize {
        self.found.fields.len()
    }

    pub(crate) fn since(&mut self, first: usize) -> &mut [Field] {
        &mut self.found.fields[first..]
    }

    /// Puts the fields from `first` on, which have just been passed, within one that has no key.
    pub(crate) fn group(&mut self, first: usize, layout: &Layout, summary: impl FnOnce() -> String) {
        if let Some(first_bit) = self.found.fields.get(first).filter(|_| !self.is_terse).map(|it| it.first_bit) {
            let whole = Field::at(layout, first_bit, self.origin + self.at - first_bit, Content::Text(summary()));
            let children = self.found.fields.split_off(first);
            self.found.fields.push(Field { children, ..whole });
        }
    }

    /// Passes `count` octets, which `inner` walks through as if there were no others.
    pub fn within(&mut self, count: usize, inner: impl FnOnce(&mut Self)) {
        let (outer, rest) = ((self.octets, self.origin, self.at + count * 8), self.rest());
        (self.octets, self.origin, self.at) = (rest.get(..count).unwrap_or(rest), self.origin + self.at, 0);
        inner(self);
        (self.octets, self.origin, self.at) = outer;
    }

    /// Passes `count` octets, and takes in the fields that `inner` finds in them.
    pub fn nested(&mut self, count: usize, inner: impl FnOnce(&[u8]) -> Dissection) {
        self.within(count, |walk| walk.adopt(inner(walk.octets)));
    }

    /// Takes in what another walk found in this layer's octets.
    pub(crate) fn adopt(&mut self, mut found: Dissection) {
        shift(&mut found.fields, self.origin);
        self.found.fields.append(&mut found.fields);
        self.found.problem = self.found.problem.take().or(found.problem);
    }
}

fn shift(fields: &mut [Field], by: usize) {
    for field in fields {
        field.first_bit += by;
        shift(&mut field.children, by);
    }
}
