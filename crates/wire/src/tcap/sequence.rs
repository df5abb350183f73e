//! Reads the elements of a constructor in their order, and says what is wrong with them.

use crate::ber::{self, Element, Reader, Tag};

/// What is wrong with a portion or a component: its encoding, or the elements that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Encoding(ber::Cause),
    #[error("octets follow the end of the message")]
    Trailing,
    #[error("tag {0:02x} is not a {1} type")]
    UnknownType(u8, &'static str),
    #[error("the {0} is missing")]
    Missing(&'static str),
    #[error("the {0} has a length or a value that it may not have")]
    Invalid(&'static str),
    #[error("an element with tag {0:02x} has no place here")]
    Unexpected(u8),
}

impl Fault {
    /// Whether it breaks the encoding rules, rather than the structure that they carry.
    pub fn is_encoding(self) -> bool {
        matches!(self, Self::Encoding(_) | Self::Trailing)
    }
}

/// A fault, and the offset at which it was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("at offset {offset}, {fault}")]
pub struct Error {
    pub offset: u32,
    pub fault: Fault,
}

impl Error {
    pub(super) fn at(offset: usize, fault: Fault) -> Self {
        Self { offset: offset as u32, fault }
    }
}

impl From<ber::Error> for Error {
    fn from(error: ber::Error) -> Self {
        Self::at(error.offset, Fault::Encoding(error.cause))
    }
}

pub(super) struct Sequence<'a>(Reader<'a>);

impl<'a> Sequence<'a> {
    pub(super) fn new(reader: Reader<'a>) -> Self {
        Self(reader)
    }

    pub(super) fn within(element: &Element<'a>) -> Self {
        Self::new(element.children())
    }

    /// The next element, if its tag is one that `wanted` takes.
    #[inline]
    pub(super) fn next_if(&mut self, wanted: impl Fn(Tag) -> bool) -> Result<Option<Element<'a>>, Error> {
        let mut ahead = self.0.clone();
        let Some(next) = ahead.next().map(|next| next?.intact()).transpose()?.filter(|next| wanted(next.tag)) else {
            return Ok(None);
        };
        self.0 = ahead;
        Ok(Some(next))
    }

    pub(super) fn optional(&mut self, tag: Tag) -> Result<Option<Element<'a>>, Error> {
        self.next_if(|found| found == tag)
    }

    pub(super) fn required(&mut self, what: &'static str, wanted: impl Fn(Tag) -> bool) -> Result<Element<'a>, Error> {
        self.next_if(wanted)?.ok_or(Error::at(self.0.offset(), Fault::Missing(what)))
    }

    /// A required element, as `read` understands it.
    pub(super) fn value<T>(
        &mut self,
        what: &'static str,
        tags: &[Tag],
        read: impl FnOnce(&Element<'a>) -> Option<T>,
    ) -> Result<T, Error> {
        understood(&self.required(what, |tag| tags.contains(&tag))?, what, read)
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        if self.0.rest().is_empty() {
            return Ok(());
        }
        let extra = self.next_if(|_| true)?;
        extra.map_or(Ok(()), |extra| Err(Error::at(extra.offset, Fault::Unexpected(extra.tag.first_octet()))))
    }
}

pub(super) fn understood<'a, T>(
    element: &Element<'a>,
    what: &'static str,
    read: impl FnOnce(&Element<'a>) -> Option<T>,
) -> Result<T, Error> {
    read(element).ok_or(Error::at(element.offset, Fault::Invalid(what)))
}

/// An INTEGER from 0 to 255.
pub(super) fn small(element: &Element<'_>) -> Option<u8> {
    element.integer()?.try_into().ok()
}
