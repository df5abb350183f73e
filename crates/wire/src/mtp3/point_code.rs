//! Point codes, in ITU's width and in any.

use std::fmt;

/// A point code as ITU's label holds it: fourteen bits (Q.704 §2.2.3).
///
/// The field is open for constants. A number from outside goes through [`Self::try_new`] or [`Self::parse`], since
/// a label has no room for the top two bits.
///
/// ```
/// use ss7lab_wire::mtp3::PointCode;
///
/// let code = PointCode::parse("2-100-3").unwrap();
/// assert_eq!(code, PointCode(4899));
/// assert_eq!(PointCode::try_new(4899), Ok(code));
/// assert!(PointCode::try_new(16_384).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointCode(pub u16);

/// A point code of any standard: ITU's 14 bits, Japan's 16, ANSI's 24, or all 32 of M3UA's field.
///
/// It displays as a number. [`Standard::point_name`](super::Standard::point_name) writes it as a network does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WidePointCode(pub u32);

/// A number that does not fit in a [`PointCode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("point code {code} does not fit in ITU's 14 bits")]
#[non_exhaustive]
pub struct PointCodeTooWide {
    /// The number, whole.
    pub code: u64,
}

impl PointCode {
    /// The highest code: 7-255-7.
    pub const MAX: u16 = (1 << 14) - 1;

    /// Refuses a number above [`Self::MAX`].
    #[inline]
    pub const fn try_new(number: u64) -> Result<Self, PointCodeTooWide> {
        if number <= Self::MAX as u64 { Ok(Self(number as u16)) } else { Err(PointCodeTooWide { code: number }) }
    }

    /// Keeps the low fourteen bits, and so may name another point. Use [`Self::try_new`].
    #[doc(hidden)]
    pub fn new(number: u64) -> Self {
        Self(number as u16 & Self::MAX)
    }

    /// Reads `4899`, `0x1323`, or the same as zone, area and point: `2-100-3`. `None` if a part is out of range.
    pub fn parse(text: &str) -> Option<Self> {
        let number = |part: &str| {
            let (digits, radix) = part.strip_prefix("0x").map_or((part, 10), |digits| (digits, 16));
            u16::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
        };
        match text.split('-').map(number).collect::<Option<Vec<_>>>()?[..] {
            [code] if code <= Self::MAX => Some(Self(code)),
            [zone @ 0..8, area @ 0..256, point @ 0..8] => Some(Self(zone << 11 | area << 3 | point)),
            _ => None,
        }
    }

    /// In the 3-8-3 form of the international network (Q.708).
    pub fn dashed(self) -> String {
        format!("{}-{}-{}", self.0 >> 11, self.0 >> 3 & 0xff, self.0 & 7)
    }
}

impl From<PointCode> for WidePointCode {
    fn from(code: PointCode) -> Self {
        Self(code.0.into())
    }
}

impl TryFrom<WidePointCode> for PointCode {
    type Error = PointCodeTooWide;

    #[inline]
    fn try_from(code: WidePointCode) -> Result<Self, Self::Error> {
        Self::try_new(code.0.into())
    }
}

impl fmt::Display for PointCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for WidePointCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
