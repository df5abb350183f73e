//! The types that a field's key can promise, so that a number cannot be read as text.

use crate::field::Content;

/// What a field holds, as a program wants it.
pub trait FieldValue: Sized {
    /// `None` if the content is of another sort.
    fn from_content(content: &Content) -> Option<Self>;

    /// The content that [`Self::from_content`] reads back.
    fn into_content(self) -> Content;
}

impl FieldValue for u64 {
    fn from_content(content: &Content) -> Option<Self> {
        if let Content::Number(number) = *content { Some(number) } else { None }
    }

    fn into_content(self) -> Content {
        Content::Number(self)
    }
}

impl FieldValue for bool {
    fn from_content(content: &Content) -> Option<Self> {
        u64::from_content(content).map(|number| number != 0)
    }

    fn into_content(self) -> Content {
        Content::Number(self.into())
    }
}

impl FieldValue for String {
    fn from_content(content: &Content) -> Option<Self> {
        if let Content::Text(text) = content { Some(text.clone()) } else { None }
    }

    fn into_content(self) -> Content {
        Content::Text(self)
    }
}

impl FieldValue for Vec<u8> {
    fn from_content(content: &Content) -> Option<Self> {
        if let Content::Octets(octets) = content { Some(octets.clone()) } else { None }
    }

    fn into_content(self) -> Content {
        Content::Octets(self)
    }
}
