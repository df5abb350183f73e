//! How a parameter is described, and how a field is found in its octets.

use std::marker::PhantomData;

use super::field::{CAUSE_INDICATORS, FIELDS, PARAMETERS};
use crate::bcd;
use crate::field::{self, Content, Layout};

/// In the first octet of a number: the last half octet is only filler.
const ODD: u8 = 0x80;
/// In an octet of the cause indicators: it is the last of its group.
const LAST: u8 = 0x80;

/// A kind of parameter (Q.763 §3).
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// What stands before it in the optional part.
    pub code: u8,
    pub title: &'static str,
    /// Its value with every field zero or empty. None is shorter, and in the fixed part none is longer.
    pub blank: &'static [u8],
}

impl Parameter {
    /// `None` for a parameter that the lab only carries.
    pub fn from_code(code: u8) -> Option<&'static Self> {
        PARAMETERS.iter().copied().find(|parameter| parameter.code == code)
    }

    /// In the order of their bits. Spare bits lie between them.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        let code = self.code;
        FIELDS.iter().copied().filter(move |field| field.parameter.code == code)
    }
}

/// How a field's bits are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// With the words for each value that has some.
    Number(&'static [(u8, &'static str)]),
    /// One bit, for no or yes.
    Flag,
    /// Address signals to the end of the parameter. The top bit of its first octet is set for an odd count.
    Digits,
    /// Octets to the end of the parameter.
    Octets,
}

/// A field of a parameter.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    pub parameter: &'static Parameter,
    /// Counted from the low bit of the parameter's first octet.
    pub first_bit: usize,
    pub form: Form,
    pub layout: Layout,
}

impl Field {
    /// Where it begins in this value. Q.850 lets an octet come between the location and the cause.
    pub(super) fn place(&self, value: &[u8]) -> usize {
        let is_extended = *self.parameter == CAUSE_INDICATORS && value.first().is_some_and(|first| first & LAST == 0);
        self.first_bit + if is_extended && self.first_bit >= 8 { 8 } else { 0 }
    }

    /// `None` if the value ends before it.
    pub(super) fn read(&self, value: &[u8]) -> Option<Content> {
        let place = self.place(value);
        Some(match self.form {
            Form::Number(_) | Form::Flag => Content::Number(field::read(value, place, self.layout.bits)?),
            Form::Digits => {
                Content::Text(bcd::unpack(value.get(place / 8..)?, value.first()? & ODD != 0).to_ascii_uppercase())
            }
            Form::Octets => Content::Octets(value.get(place / 8..)?.to_vec()),
        })
    }

    /// Leaves the other bits as they are. Content of the wrong sort is taken for zero or empty.
    pub(super) fn write(&self, value: &mut Vec<u8>, content: &Content) {
        let place = self.place(value);
        match self.form {
            Form::Number(_) | Form::Flag => {
                let number = if let Content::Number(number) = *content { number } else { 0 };
                value.resize(value.len().max((place + self.layout.bits).div_ceil(8)), 0);
                for (bit, at) in (place..place + self.layout.bits).enumerate() {
                    value[at / 8] = value[at / 8] & !(1 << (at % 8)) | ((number >> bit & 1) as u8) << (at % 8);
                }
            }
            Form::Digits => {
                let mut digits = if let Content::Text(text) = content { text.clone() } else { String::new() };
                digits.retain(|digit| digit.is_ascii_hexdigit());
                value.resize(place / 8, 0);
                value[0] = value[0] & !ODD | if digits.len() % 2 == 1 { ODD } else { 0 };
                value.extend(bcd::pack(&digits).unwrap_or_default());
            }
            Form::Octets => {
                value.resize(place / 8, 0);
                if let Content::Octets(octets) = content {
                    value.extend(octets);
                }
            }
        }
    }
}

/// Names a field that holds a `T`, for [`ItuMessage::read`](super::ItuMessage::read).
#[derive(Debug)]
pub struct Key<T> {
    /// Its description.
    pub field: &'static Field,
    pub(super) holds: PhantomData<fn() -> T>,
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}
