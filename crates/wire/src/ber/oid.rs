//! Object identifiers, which name global operations and application contexts.

use std::fmt;

use super::{MORE, write_septets};
use crate::Octets;

/// Kept as its contents octets, which are known to be well formed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Oid(Octets);

impl Oid {
    /// `None` if they are empty, end within an arc, or have an arc that is padded or longer than nine octets.
    pub fn from_contents(contents: &[u8]) -> Option<Self> {
        let is_sound = |arc: &[u8]| arc.len() <= 9 && arc[0] != MORE;
        (contents.last()? & MORE == 0 && arcs(contents).all(is_sound)).then(|| Self(contents.into()))
    }

    /// Reads `0.4.0.0.1.0.19.2`.
    pub fn parse(text: &str) -> Option<Self> {
        let arc = |part: &str| part.parse::<u64>().ok().filter(|arc| arc >> 62 == 0 && !part.starts_with('+'));
        let arcs = text.split('.').map(arc).collect::<Option<Vec<_>>>()?;
        let (&[first @ 0..2, second @ 0..40, ref rest @ ..] | &[first @ 2, second, ref rest @ ..]) = &arcs[..] else {
            return None;
        };
        let mut contents = Vec::new();
        [first * 40 + second].iter().chain(rest).for_each(|&arc| write_septets(arc, &mut contents));
        Some(Self(contents.into()))
    }

    /// As they go on the line, without tag or length.
    pub fn contents(&self) -> &Octets {
        &self.0
    }
}

fn arcs(contents: &[u8]) -> impl Iterator<Item = &[u8]> {
    contents.split_inclusive(|octet| octet & MORE == 0)
}

impl fmt::Display for Oid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut arcs = arcs(&self.0).map(|arc| arc.iter().fold(0, |all, octet| all << 7 | u64::from(octet & !MORE)));
        let joined = arcs.next().unwrap_or_default();
        let first = (joined / 40).min(2);
        write!(f, "{first}.{}", joined - first * 40)?;
        arcs.try_for_each(|arc| write!(f, ".{arc}"))
    }
}
