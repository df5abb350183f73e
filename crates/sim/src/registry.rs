//! Every level that a card can name. Nothing else in this crate knows them all.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use ss7lab_stack::site::Offered;

use crate::level::{Level, Vocabulary};
use crate::level2::Level2;
use crate::level3::Level3;
use crate::m2pa::LevelM2pa;
use crate::m3ua::LevelM3ua;
use crate::protocol::{Mixed, Overlap, Protocol};

macro_rules! register {
    ($($protocol:expr,)+) => {
        /// Every level but the mixed ones, from the lowest up.
        pub static LEVELS: &[&dyn Level] = &[&Level2, &LevelM2pa, &Level3, &LevelM3ua, $(&$protocol),+];
        /// The levels above MTP. At a mixed level, the earlier keeps a word that two of them have.
        pub static PROTOCOLS: &[&dyn Protocol] = &[$(&$protocol),+];
    };
}

register! {
    crate::tup::Tup,
    crate::isup::Isup,
    crate::tcap::LevelTcap,
    crate::omap::LevelOmap,
}

/// Why the words of a `level` line name no level.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoSuchLevel {
    #[error("unknown level `{0}`")]
    Unknown(String),
    /// Level 2 or 3, among others.
    #[error("level {0} is no user part, and cannot be mixed")]
    NotAUserPart(&'static str),
    #[error("`{0}` is named twice")]
    Repeated(&'static str),
    #[error(transparent)]
    Overlap(#[from] Overlap),
}

/// One of [`LEVELS`], or several of [`PROTOCOLS`] joined by `+`, in any order and any case.
///
/// ```
/// let level = ss7lab_sim::level_named("TCAP+tup")?;
/// assert_eq!(level.name(), "tup+tcap");
/// // Both protocols have an `answer`, so the later one's is qualified.
/// assert!(level.vocabulary().commands.iter().any(|command| command.name == "tcap.answer"));
/// # Ok::<(), ss7lab_sim::NoSuchLevel>(())
/// ```
pub fn level_named(text: &str) -> Result<&'static dyn Level, NoSuchLevel> {
    static MIXED: Mutex<BTreeMap<Vec<usize>, &dyn Level>> = Mutex::new(BTreeMap::new());
    let mut members = Vec::new();
    for name in text.split('+') {
        let level = LEVELS.iter().find(|level| level.name().eq_ignore_ascii_case(name));
        let level = *level.ok_or_else(|| NoSuchLevel::Unknown(name.into()))?;
        match PROTOCOLS.iter().position(|protocol| protocol.name() == level.name()) {
            _ if name == text => return Ok(level),
            None => return Err(NoSuchLevel::NotAUserPart(level.name())),
            Some(member) if members.contains(&member) => return Err(NoSuchLevel::Repeated(level.name())),
            Some(member) => members.push(member),
        }
    }
    members.sort_unstable();
    let mut known = MIXED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&level) = known.get(&members) {
        return Ok(level);
    }
    let mixed = Mixed::new(&Vec::from_iter(members.iter().map(|&member| PROTOCOLS[member])))?;
    Ok(*known.entry(members).or_insert(Box::leak(Box::new(mixed))))
}

/// A name in a list of what equipment offers, which no level has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no level has the {noun} `{name}`")]
pub struct UnknownOffer {
    noun: &'static str,
    name: String,
}

/// Checks the value of `equipment.commands`, `.automatic`, `.indications` or `.readings`. Any other setting passes.
pub fn check_offered(setting: &str, text: &str) -> Result<(), UnknownOffer> {
    type NamesIn = fn(&Vocabulary) -> Vec<&'static str>;
    let (noun, known): (_, NamesIn) = match setting {
        "equipment.commands" | "equipment.automatic" => {
            ("command", |words| words.commands.iter().chain(&words.actions).map(|it| it.name).collect())
        }
        "equipment.indications" => ("indication", |words| words.reports.iter().map(|it| it.name).collect()),
        "equipment.readings" => ("reading", |words| words.readings.iter().map(|(_, param)| param.name).collect()),
        _ => return Ok(()),
    };
    let known: Vec<_> = LEVELS.iter().flat_map(|level| known(level.vocabulary())).collect();
    let offered = Offered::parse(text);
    let unknown = offered.names().iter().find(|name| !known.iter().any(|it| it.eq_ignore_ascii_case(name)));
    unknown.map_or(Ok(()), |name| Err(UnknownOffer { noun, name: name.clone() }))
}
