//! What the call signalling systems have in common: the circuit's code, and the end of a number.

/// The end-of-pulsing signal, ST, among digits.
pub const END_OF_PULSING: char = 'F';

/// A circuit identification code. It names a circuit only together with the two exchanges at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cic(pub u16);

impl Cic {
    /// The highest code that fits the twelve bits which TUP and ISUP give it.
    pub const MAX: Self = Self(0xfff);

    /// The low twelve bits of `code`.
    pub fn new(code: u64) -> Self {
        Self((code & u64::from(Self::MAX.0)) as u16)
    }

    /// The code's low four bits. All of a circuit's messages go with this SLS, and so stay in order.
    pub fn sls(self) -> u8 {
        (self.0 & 0xf) as u8
    }
}

impl std::fmt::Display for Cic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}
