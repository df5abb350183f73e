//! The defects that a card's menu offers, in the groups of the library.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use ss7lab_cards::{SUITES, Suite};
use ss7lab_script::Heading;
use ss7lab_view::Defect;

/// For those that only a card outside the suite's groups catches.
const OTHERS: &str = "Other faults";

/// For each defect's name, its place in [`Suite::groups`].
type Groups = BTreeMap<String, usize>;

/// The card's own first, and then group by group.
pub(crate) fn offered(heading: &Heading) -> Vec<Defect> {
    static GROUPS: LazyLock<Vec<OnceLock<Groups>>> = LazyLock::new(|| SUITES.iter().map(|_| OnceLock::new()).collect());
    let mut offered = Vec::new();
    for (suite, groups) in SUITES.iter().zip(&*GROUPS) {
        for defect in suite.defects() {
            let caught = heading.catches.iter().any(|name| name == defect.name);
            if caught || suite.level == Some(heading.level) {
                let place = groups.get_or_init(|| groups_of(suite)).get(defect.name).copied().unwrap_or(usize::MAX);
                let group = suite.groups.get(place).copied().unwrap_or(OTHERS).into();
                offered.push((
                    place,
                    Defect { name: defect.name.into(), description: defect.description.into(), caught, group },
                ));
            }
        }
    }
    offered.sort_by_cached_key(|(place, defect)| (!defect.caught, *place, defect.description.clone()));
    offered.into_iter().map(|(_, defect)| defect).collect()
}

/// A defect belongs to the group in which most cards catch it.
fn groups_of(suite: &Suite) -> Groups {
    let mut catchers = BTreeMap::<String, Vec<usize>>::new();
    for card in suite.cards() {
        for name in ss7lab_script::heading(card.text).unwrap_or_default().catches {
            catchers.entry(name).or_default().extend(card.number.first().and_then(|group| group.checked_sub(1)));
        }
    }
    let commonest = |groups: &[usize]| Some(groups.chunk_by(PartialEq::eq).rev().max_by_key(|run| run.len())?[0]);
    catchers.into_iter().filter_map(|(name, groups)| Some((name, commonest(&groups)?))).collect()
}
