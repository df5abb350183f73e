//! A string of line bits.

/// Bits in the order in which they are sent.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// Low bit first. Bits beyond `len` are zero.
    octets: Vec<u8>,
    len: usize,
}

impl Bits {
    /// The most bits that fit in a word at any alignment.
    pub(crate) const WORD: usize = 56;

    /// What a broken line carries.
    pub fn ones(len: usize) -> Self {
        let mut ones = Self { octets: vec![0xff; len / 8], len: len / 8 * 8 };
        ones.push_word((1 << (len % 8)) - 1, len % 8);
        ones
    }

    /// In bits, not octets.
    pub fn len(&self) -> usize {
        self.len
    }

    /// True only with no bits at all: a run of zeros is not empty.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Keeps the memory, for the next bits.
    pub fn clear(&mut self) {
        self.octets.clear();
        self.len = 0;
    }

    /// The bits packed low bit first, the last octet padded with zeros.
    pub fn as_octets(&self) -> &[u8] {
        &self.octets
    }

    /// In the order in which they are sent.
    pub fn iter(&self) -> impl Iterator<Item = bool> + '_ {
        (0..self.len).map(|at| self.octets[at / 8] >> (at % 8) & 1 == 1)
    }

    /// Appends one bit. [`Self::push_octet`] is quicker for many.
    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(8) {
            self.octets.push(0);
        }
        self.octets[self.len / 8] |= u8::from(bit) << (self.len % 8);
        self.len += 1;
    }

    /// Appends eight bits, low bit first.
    pub fn push_octet(&mut self, octet: u8) {
        self.push_word(octet.into(), 8);
    }

    /// Appends up to [`Self::WORD`] bits, low bit first. The bits of `word` above them are zero.
    #[inline]
    pub(crate) fn push_word(&mut self, word: u64, bits: usize) {
        let (whole, used) = (self.len / 8, self.len % 8);
        let partial = self.octets.get(whole).copied().unwrap_or(0);
        self.len += bits;
        self.octets.truncate(whole);
        self.octets.extend_from_slice(&(word << used | u64::from(partial)).to_le_bytes());
        self.octets.truncate(self.len.div_ceil(8));
    }

    /// The next [`Self::WORD`] bits from `at` on, with zeros beyond the end.
    #[inline]
    pub(crate) fn word_at(&self, at: usize) -> u64 {
        let rest = self.octets.get(at / 8..).unwrap_or_default();
        let word = rest.first_chunk().map_or_else(|| little_endian(rest), |octets| u64::from_le_bytes(*octets));
        word >> (at % 8) & low_bits(Self::WORD)
    }

    /// Inverts one bit, if there is one at that place.
    pub fn flip(&mut self, at: usize) {
        if at < self.len {
            self.octets[at / 8] ^= 1 << (at % 8);
        }
    }
}

impl Extend<bool> for Bits {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut all = Self::default();
        all.extend(bits);
        all
    }
}

/// A word with its lowest `count` bits set.
#[inline]
pub(crate) fn low_bits(count: usize) -> u64 {
    (1 << count) - 1
}

/// Of up to eight octets.
#[inline]
pub(crate) fn little_endian(octets: &[u8]) -> u64 {
    octets.iter().rev().fold(0, |word, &octet| word << 8 | u64::from(octet))
}
