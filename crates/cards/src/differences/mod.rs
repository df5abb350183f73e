//! Named ways in which a conforming point may differ from ours. No card may fail under any.

mod equipment;
mod isup;
mod level2;
mod level3;
mod m2pa;
mod m3ua;
mod tcap;
mod timers;
mod tup;

use std::ops::Range;
use std::sync::LazyLock;

use ss7lab_sim::difference::LegalDifference;

/// The whole catalogue, and each group's title and part of it.
struct Catalogue {
    all: Vec<LegalDifference>,
    groups: Vec<(&'static str, Range<usize>)>,
}

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    let mut catalogue = Catalogue { all: Vec::new(), groups: Vec::new() };
    for (title, group) in [
        ("Equipment and lines", equipment::DIFFERENCES),
        ("Level 2", level2::DIFFERENCES),
        ("M2PA", m2pa::DIFFERENCES),
        ("Level 3", level3::DIFFERENCES),
        ("M3UA", m3ua::DIFFERENCES),
        ("TUP", tup::DIFFERENCES),
        ("ISUP", isup::DIFFERENCES),
        ("SCCP, TCAP and OMAP", tcap::DIFFERENCES),
        ("Timers", &timers::differences()),
    ] {
        catalogue.groups.push((title, catalogue.all.len()..catalogue.all.len() + group.len()));
        catalogue.all.extend(group);
    }
    catalogue
});

/// Every legal difference, group by group. The first call builds the catalogue.
pub fn all() -> &'static [LegalDifference] {
    &CATALOGUE.all
}

/// The same, under headings.
pub fn groups() -> impl Iterator<Item = (&'static str, &'static [LegalDifference])> {
    CATALOGUE.groups.iter().map(|(title, range)| (*title, &CATALOGUE.all[range.clone()]))
}

/// One that a card must bear without being told.
const fn unseen(name: &'static str, description: &'static str, settings: &'static str) -> LegalDifference {
    LegalDifference { name, description, settings, declared: false, mixes: true }
}

/// One that a profile would state, and that a card may therefore read.
const fn declared(name: &'static str, description: &'static str, settings: &'static str) -> LegalDifference {
    LegalDifference { declared: true, ..unseen(name, description, settings) }
}

/// Keeps a difference out of mixtures, since it is legal only with the usual values of the others.
const fn alone(difference: LegalDifference) -> LegalDifference {
    LegalDifference { mixes: false, ..difference }
}
