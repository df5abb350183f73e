//! Every level that a card can name. Nothing else in this crate knows them all.

use ss7lab_stack::site::Offered;

use crate::level::{Level, Term, Vocabulary};
use crate::{level2, level3, omap, tcap, tup};

/// Every level, from the lowest up.
pub static LEVELS: &[&dyn Level] = &[&level2::Level2, &level3::Level3, &tup::Tup, &tcap::LevelTcap, &omap::LevelOmap];

/// A name in a list of what equipment offers, which no level has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no level has the {noun} `{name}`")]
pub struct UnknownOffer {
    noun: &'static str,
    name: String,
}

/// Checks the value of `equipment.commands`, `.indications` or `.readings`. Any other setting passes.
pub fn check_offered(setting: &str, text: &str) -> Result<(), UnknownOffer> {
    let names = |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| term.name));
    let (noun, known): (_, &dyn Fn(&Vocabulary) -> Vec<&'static str>) = match setting {
        "equipment.commands" => ("command", &|words| [names(&words.commands), names(&words.actions)].concat()),
        "equipment.indications" => ("indication", &|words| names(&words.reports)),
        "equipment.readings" => ("reading", &|words| words.readings.iter().map(|(_, param)| param.name).collect()),
        _ => return Ok(()),
    };
    let known: Vec<_> = LEVELS.iter().flat_map(|level| known(level.vocabulary())).collect();
    let offered = Offered::parse(text);
    let unknown = offered.names().iter().find(|name| !known.iter().any(|it| it.eq_ignore_ascii_case(name)));
    unknown.map_or(Ok(()), |name| Err(UnknownOffer { noun, name: name.clone() }))
}
