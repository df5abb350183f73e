//! Q.773 §3: the basic encoding rules, in which everything is a tag, a length and contents.
//!
//! The [`Reader`] borrows, knows where each element lies, and reads damaged octets as far as they
//! go. [`notation`] is how people write elements.

pub mod notation;
mod oid;
mod read;

use std::fmt;

pub use oid::Oid;
pub use read::{Cause, Element, Error, Reader, check};

/// The most constructors that may lie one within another.
pub const DEEPEST: usize = 32;
/// The greatest length of contents.
pub const LONGEST: usize = 65_535;
/// The greatest tag code: four extension octets.
pub const GREATEST_CODE: u32 = (1 << 28) - 1;

const CONSTRUCTOR: u8 = 0x20;
/// In place of a tag code: it follows in extension octets.
const EXTENDED: u8 = 0x1f;
const MORE: u8 = 0x80;

/// The top two bits of a tag, in the order of their codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Universal,
    Application,
    Context,
    Private,
}

impl Class {
    pub const ALL: [Self; 4] = [Self::Universal, Self::Application, Self::Context, Self::Private];

    /// In lower case.
    pub fn name(self) -> &'static str {
        ["universal", "application", "context", "private"][self as usize]
    }
}

/// What an element is. Two tags that differ only in `constructor` are unequal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tag {
    pub class: Class,
    pub constructor: bool,
    pub code: u32,
}

impl Tag {
    pub const BOOLEAN: Self = Self::of(0x01);
    pub const INTEGER: Self = Self::of(0x02);
    pub const NULL: Self = Self::of(0x05);
    pub const OID: Self = Self::of(0x06);
    pub const ENUMERATED: Self = Self::of(0x0a);
    pub const EXTERNAL: Self = Self::of(0x28);
    pub const SEQUENCE: Self = Self::of(0x30);

    /// The tag that one octet holds.
    pub const fn of(octet: u8) -> Self {
        Self {
            class: Class::ALL[(octet >> 6) as usize],
            constructor: octet & CONSTRUCTOR != 0,
            code: (octet & EXTENDED) as u32,
        }
    }

    /// Class, form and code. For a code over 30 it only says that extension octets follow.
    pub fn first_octet(self) -> u8 {
        (self.class as u8) << 6 | if self.constructor { CONSTRUCTOR } else { 0 } | self.code.min(EXTENDED.into()) as u8
    }

    /// Appends the tag in the fewest octets.
    pub fn write(self, out: &mut Vec<u8>) {
        out.push(self.first_octet());
        if self.code >= EXTENDED.into() {
            write_septets(self.code.into(), out);
        }
    }
}

/// As the notation writes it: `SEQUENCE`, `[3]` or `[APPLICATION 8]`.
impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (notation::type_name(*self), self.class) {
            (Some(name), _) => f.write_str(name),
            (None, Class::Context) => write!(f, "[{}]", self.code),
            (None, class) => write!(f, "[{} {}]", class.name().to_uppercase(), self.code),
        }
    }
}

/// Q.773 §3.3: how a length is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Form {
    /// Short up to 127 octets, and long beyond.
    #[default]
    Shortest,
    /// Long, even where the short form would do.
    Long,
    /// Closed by two zero octets. A primitive element cannot have it, and gets the shortest.
    Indefinite,
}

impl Form {
    /// In the order of the variants.
    pub const NAMES: [&str; 3] = ["shortest", "long", "indefinite"];
    pub const ALL: [Self; 3] = [Self::Shortest, Self::Long, Self::Indefinite];

    /// Appends a whole element: tag, length and contents, and the end-of-contents if the length is indefinite.
    pub fn write(self, tag: Tag, contents: &[u8], out: &mut Vec<u8>) {
        tag.write(out);
        if self == Self::Indefinite && tag.constructor {
            out.push(MORE);
            out.extend_from_slice(contents);
            out.extend([0, 0]);
            return;
        }
        let length = (contents.len() as u64).to_be_bytes();
        let length = &length[length.iter().take(7).take_while(|&&octet| octet == 0).count()..];
        if self == Self::Long || contents.len() >= MORE.into() {
            out.push(MORE | length.len() as u8);
        }
        out.extend_from_slice(length);
        out.extend_from_slice(contents);
    }
}

/// One element, with its length in the shortest form.
pub fn element(tag: Tag, contents: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(contents.len() + 4);
    Form::Shortest.write(tag, contents, &mut out);
    out
}

/// The contents of an INTEGER: two's complement, in the fewest octets.
pub fn integer(value: i64) -> Vec<u8> {
    let octets = value.to_be_bytes();
    let redundant = octets.windows(2).take_while(|pair| pair[0] == if pair[1] & MORE == 0 { 0 } else { 0xff });
    octets[redundant.count()..].to_vec()
}

/// `None` if there are no octets, or more than eight.
pub fn read_integer(contents: &[u8]) -> Option<i64> {
    let (first, rest) = contents.split_first().filter(|_| contents.len() <= 8)?;
    Some(rest.iter().fold((*first as i8).into(), |all: i64, &octet| all << 8 | i64::from(octet)))
}

/// Seven bits an octet, highest first, with the top bit set on all but the last.
fn write_septets(number: u64, out: &mut Vec<u8>) {
    let more = number.checked_ilog2().unwrap_or(0) / 7;
    out.extend((0..=more).rev().map(|at| (number >> (7 * at)) as u8 & !MORE | if at > 0 { MORE } else { 0 }));
}
