//! The configurations of M3UA cards, as the declarations that each stands for.

use crate::level::{Declaration, Level, Misdeclared, Param, Term};
use crate::level3::Level3;
use crate::topology::Topology;
use crate::value::{Kind, Value};
use crate::words;

const NAMES: [&str; 6] = ["pair", "asp", "sgp", "sgp-2", "sgp-3", "gateway"];
/// In the order of [`NAMES`].
const CONFIGURATIONS: [&str; 6] = [
    "point name=A; point name=B; linkset number=1 from=A to=B",
    "point name=A; point name=B stp=yes; point name=C; linkset number=1 from=A to=B; route at=A to=C via=1",
    "point name=A stp=yes; point name=B; linkset number=1 from=A to=B",
    "point name=A stp=yes; point name=B; point name=C; linkset number=1 from=A to=B; linkset number=2 from=A to=C; \
     route at=B to=C via=1; route at=C to=B via=2",
    "point name=A stp=yes; point name=B; point name=C; point name=D; linkset number=1 from=A to=B; \
     linkset number=2 from=A to=C; linkset number=3 from=A to=D; route at=B to=C+D via=1; route at=C to=B+D via=2; \
     route at=D to=B+C via=3",
    "point name=A stp=yes; point name=B; point name=C stp=yes; point name=D; linkset number=1 from=A to=B; \
     linkset number=2 from=A to=C carrier=mtp2; linkset number=3 from=C to=D carrier=mtp2; route at=A to=D via=2; \
     route at=B to=C+D via=1; route at=C to=B via=2; route at=D to=A+B via=3",
];

pub(super) fn term() -> Term {
    let name = Param::new("name", Kind::Choice(&NAMES), "Which, by the part that A plays in it.").bare().required();
    Term::new("config", "Start from one of the usual networks for M3UA.", [name])
}

/// The declarations with the last `config` written out, and how many that has put in front. A card that has no
/// `config` and no `point` has the first.
pub(super) fn expand(declarations: &[Declaration]) -> (Vec<Declaration>, usize) {
    let chosen = declarations.iter().rfind(|it| it.name == "config").and_then(|it| it.fields.word("name"));
    let has_points = declarations.iter().any(|it| it.name == "point");
    let at = NAMES.iter().position(|&name| Some(name) == chosen).or((!has_points).then_some(0));
    let lines = at.into_iter().flat_map(|at| CONFIGURATIONS[at].split(';'));
    let read = |line| words::read(line, &Level3.vocabulary().declarations, &Topology::default()).ok();
    let mut all = Vec::from_iter(lines.filter_map(read).map(|(term, fields)| Declaration { name: term.name, fields }));
    let added = all.len();
    // A `config` line keeps its place under no name, so that an error still points at the right line.
    let name = |it: &Declaration| if it.name == "config" { "" } else { it.name };
    all.extend(declarations.iter().map(|it| Declaration { name: name(it), fields: it.fields.clone() }));
    (all, added)
}

pub(super) fn topology(declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
    let (all, added) = expand(declarations);
    let misdeclared = |it: Misdeclared| Misdeclared { at: (it.at.0.saturating_sub(added), it.at.1), ..it };
    let mut topology = Level3.topology(&all).map_err(misdeclared)?;
    // A gateway stands between its first ASP and whatever else it has.
    if declarations.iter().any(|it| matches!(it.fields.get("name"), Some(Value::Word("sgp-2" | "sgp-3" | "gateway")))) {
        topology.order.swap(0, 1);
    }
    Ok(topology)
}
