//! A string of line bits.

/// Bits in the order in which they are sent.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// Low bit first. Bits beyond `len` are zero.
    octets: Vec<u8>,
    len: usize,
}

impl Bits {
    pub fn ones(len: usize) -> Self {
        std::iter::repeat_n(true, len).collect()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn clear(&mut self) {
        self.octets.clear();
        self.len = 0;
    }

    /// The bits packed low bit first, the last octet padded with zeros.
    pub fn as_octets(&self) -> &[u8] {
        &self.octets
    }

    pub fn iter(&self) -> impl Iterator<Item = bool> + '_ {
        (0..self.len).map(|at| self.octets[at / 8] >> (at % 8) & 1 == 1)
    }

    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(8) {
            self.octets.push(0);
        }
        self.octets[self.len / 8] |= u8::from(bit) << (self.len % 8);
        self.len += 1;
    }

    /// Appends eight bits, low bit first.
    pub fn push_octet(&mut self, octet: u8) {
        match self.len % 8 {
            0 => self.octets.push(octet),
            used => {
                self.octets[self.len / 8] |= octet << used;
                self.octets.push(octet >> (8 - used));
            }
        }
        self.len += 8;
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
