//! Elements from octets.

use super::{DEEPEST, EXTENDED, Form, GREATEST_CODE, LONGEST, MORE, Tag};

/// How some octets break the rules of BER, or a limit of this reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Cause {
    #[error("the octets end within a tag")]
    TagCut,
    #[error("a tag has more than four extension octets")]
    TagTooLong,
    #[error("a tag code is not in the fewest octets")]
    TagPadded,
    #[error("the octets end before a length is complete")]
    LengthCut,
    #[error("ff is reserved, and is not a length")]
    LengthReserved,
    #[error("a length is over the limit of {LONGEST} octets")]
    LengthTooGreat,
    #[error("a length says {says} octet(s), but only {left} follow")]
    Overrun { says: u16, left: u16 },
    #[error("a primitive element has the indefinite length")]
    IndefinitePrimitive,
    #[error("an indefinite length is never closed by 00 00")]
    Unclosed,
    #[error("an end-of-contents tag closes nothing")]
    StrayEnd,
    #[error("elements are nested deeper than the limit of {DEEPEST}")]
    TooDeep,
}

/// A fault in the encoding, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("at offset {offset}, {cause}")]
pub struct Error {
    /// From the first octet that the outermost [`Reader`] was given, which is 0.
    pub offset: usize,
    pub cause: Cause,
}

/// An element as it was found. One whose length is wrong is still given, with its `damage`, so that IDs can be salvaged
/// from it.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub tag: Tag,
    pub form: Form,
    pub offset: usize,
    pub tag_octets: usize,
    pub length_octets: usize,
    /// Tag, length, contents and any end-of-contents.
    pub octets: &'a [u8],
    /// As much of them as there is.
    pub contents: &'a [u8],
    /// What is wrong with its length. Nothing after such an element can be read.
    pub damage: Option<Error>,
    depth: usize,
}

impl<'a> Element<'a> {
    /// Counted as [`Error::offset`] is.
    pub fn contents_offset(&self) -> usize {
        self.offset + self.tag_octets + self.length_octets
    }

    /// The elements within a constructor.
    pub fn children(&self) -> Reader<'a> {
        Reader { rest: self.contents, offset: self.contents_offset(), depth: self.depth + 1 }
    }

    /// For a caller that has no use for a damaged element.
    pub fn intact(self) -> Result<Self, Error> {
        self.damage.map_or(Ok(self), Err)
    }

    /// The contents in two's complement, whatever the tag. `None` unless there are one to eight octets.
    pub fn integer(&self) -> Option<i64> {
        super::read_integer(self.contents)
    }
}

/// The elements that stand side by side in some octets. It ends after the first that is damaged.
#[derive(Clone, Debug)]
pub struct Reader<'a> {
    rest: &'a [u8],
    offset: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    /// Offsets count from the first of `octets`.
    pub fn new(octets: &'a [u8]) -> Self {
        Self::at(octets, 0)
    }

    /// For octets that lie at `offset` in something larger.
    pub fn at(octets: &'a [u8], offset: usize) -> Self {
        Self { rest: octets, offset, depth: 0 }
    }

    /// The octets from which no element has yet been taken.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// That of the first octet of [`Self::rest`].
    pub fn offset(&self) -> usize {
        self.offset
    }

    fn read(&self) -> Result<Element<'a>, Error> {
        let error = |at, cause| Error { offset: self.offset + at, cause };
        let (tag, tag_octets) = read_tag(self.rest).map_err(|cause| error(0, cause))?;
        if self.depth > DEEPEST {
            return Err(error(0, Cause::TooDeep));
        }
        let (length, length_octets) = read_length(&self.rest[tag_octets..]);
        let header = tag_octets + length_octets;
        let body = &self.rest[header..];
        let extent = length.and_then(|length| match length {
            Some(says) if says > body.len() => Err(Cause::Overrun { says: says as u16, left: body.len() as u16 }),
            Some(length) => Ok((length, 0)),
            None if tag.constructor => Ok((closed_at(body)?, 2)),
            None => Err(Cause::IndefinitePrimitive),
        });
        let (contents, closing) = extent.unwrap_or((body.len(), 0));
        let form = match length {
            Ok(None) => Form::Indefinite,
            Ok(Some(..128)) if length_octets > 1 => Form::Long,
            _ => Form::Shortest,
        };
        Ok(Element {
            tag,
            form,
            offset: self.offset,
            tag_octets,
            length_octets,
            octets: &self.rest[..header + contents + closing],
            contents: &body[..contents],
            damage: extent.err().map(|cause| error(tag_octets, cause)),
            depth: self.depth,
        })
    }
}

impl<'a> Iterator for Reader<'a> {
    /// An error where not even a tag can be read.
    type Item = Result<Element<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let read = match split_plain(self.rest) {
            Some((tag, octets)) if self.depth <= DEEPEST => Ok(Element {
                tag,
                form: Form::Shortest,
                offset: self.offset,
                tag_octets: 1,
                length_octets: 1,
                octets,
                contents: &octets[2..],
                damage: None,
                depth: self.depth,
            }),
            _ if self.rest.is_empty() => return None,
            _ => self.read(),
        };
        let passed = read.map_or(self.rest.len(), |element| element.octets.len());
        self.rest = &self.rest[passed..];
        self.offset += passed;
        Some(read)
    }
}

/// Whether all that `reader` holds keeps the encoding rules, to any depth.
pub fn check(mut reader: Reader<'_>) -> Result<(), Error> {
    // Most elements can be passed without being read in full.
    while let Some((tag, octets)) = split_plain(reader.rest).filter(|_| reader.depth <= DEEPEST) {
        if tag.constructor {
            check(Reader { rest: &octets[2..], offset: reader.offset + 2, depth: reader.depth + 1 })?;
        }
        (reader.rest, reader.offset) = (&reader.rest[octets.len()..], reader.offset + octets.len());
    }
    for element in reader {
        let element = element?;
        // Where the length is at fault for what lies within, the deeper cause says more.
        let within = if element.tag.constructor { check(element.children()) } else { Ok(()) };
        match element.damage {
            Some(Error { cause: Cause::Unclosed, .. }) => within.and(element.intact())?,
            _ => element.intact().and_then(|element| within.map(|()| element))?,
        };
    }
    Ok(())
}

/// The first element's tag and octets, if it is whole and has one octet each of tag and of length.
#[inline]
fn split_plain(octets: &[u8]) -> Option<(Tag, &[u8])> {
    match *octets {
        [tag @ 1..=u8::MAX, length @ ..MORE, ..] if tag & EXTENDED != EXTENDED => {
            Some((Tag::of(tag), octets.get(..2 + usize::from(length))?))
        }
        _ => None,
    }
}

/// The tag, and how many octets it takes.
fn read_tag(octets: &[u8]) -> Result<(Tag, usize), Cause> {
    let (&first, rest) = octets.split_first().ok_or(Cause::TagCut)?;
    if first == 0 {
        return Err(Cause::StrayEnd);
    } else if first & EXTENDED != EXTENDED {
        return Ok((Tag::of(first), 1));
    }
    let mut code = 0;
    for (at, &octet) in rest.iter().enumerate() {
        code = code << 7 | u32::from(octet & !MORE);
        if code == 0 || octet & MORE == 0 && code < EXTENDED.into() {
            return Err(Cause::TagPadded);
        } else if octet & MORE == 0 {
            return Ok((Tag { code, ..Tag::of(first) }, at + 2));
        } else if code > GREATEST_CODE >> 7 {
            return Err(Cause::TagTooLong);
        }
    }
    Err(Cause::TagCut)
}

/// The length, or `None` for the indefinite one, and how many octets it takes.
fn read_length(octets: &[u8]) -> (Result<Option<usize>, Cause>, usize) {
    match *octets {
        [] => (Err(Cause::LengthCut), 0),
        [short @ 0..MORE, ..] => (Ok(Some(short.into())), 1),
        [MORE, ..] => (Ok(None), 1),
        [0xff, ..] => (Err(Cause::LengthReserved), 1),
        [first, ref rest @ ..] => {
            let Some(digits) = rest.get(..usize::from(first & !MORE)) else {
                return (Err(Cause::LengthCut), octets.len());
            };
            let grow = |all: usize, &octet: &u8| Some(all << 8 | usize::from(octet)).filter(|&all| all <= LONGEST);
            (digits.iter().try_fold(0, grow).map(Some).ok_or(Cause::LengthTooGreat), 1 + digits.len())
        }
    }
}

/// Where the end-of-contents that belongs to the start of `body` lies.
fn closed_at(body: &[u8]) -> Result<usize, Cause> {
    let (mut at, mut open) = (0, 0usize);
    while at <= LONGEST {
        let rest = body.get(at..).ok_or(Cause::Unclosed)?;
        if rest.starts_with(&[0, 0]) {
            let Some(fewer) = open.checked_sub(1) else { return Ok(at) };
            (at, open) = (at + 2, fewer);
            continue;
        }
        let (_, tag_octets) = read_tag(rest).map_err(|_| Cause::Unclosed)?;
        let (length, length_octets) = read_length(&rest[tag_octets..]);
        let length = length.map_err(|_| Cause::Unclosed)?;
        open += usize::from(length.is_none());
        at += tag_octets + length_octets + length.unwrap_or(0);
    }
    Err(Cause::LengthTooGreat)
}
