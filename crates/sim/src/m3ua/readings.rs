//! What `check` can ask of a point's M3UA.

use ss7lab_stack::m3ua::{AsState, AspState, Server};

use super::bench::AssociationBench;
use crate::bench::Subject;
use crate::level::{About, Param};
use crate::value::{Kind, Value};

const ASP_STATE: Kind = Kind::Choice(&AspState::NAMES);

pub(super) const PARAMS: [(About, Param); 5] = [
    (About::Link, Param::new("association", Kind::Choice(&["up", "down"]), "Whether SCTP has the association up.")),
    (About::Link, Param::new("asp-state", ASP_STATE, "The point's own state as an ASP or an IPSP.")),
    (About::Link, Param::new("peer-state", ASP_STATE, "The state in which it holds the ASP or IPSP at the far end.")),
    (About::Pair, Param::new("as-state", Kind::Choice(&AsState::NAMES), "The state of the AS for that point.")),
    (About::Pair, Param::new("queued", Kind::COUNT, "The messages held for that point's AS while it is pending.")),
];

impl AssociationBench {
    /// `None` for a reading of level 3's, and `Some(None)` for one that the point's role cannot show.
    pub(super) fn reading(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        PARAMS.iter().find(|(about, param)| (*about, param.name) == (subject.about(), name))?;
        let point = subject.point()?;
        let node = self.inner.m3ua(point);
        Some(match (subject, name) {
            (Subject::Link(_, link), "association") => {
                let own = self.setup.topology.links[link].side_of(point).map(|side| self.ends[link][side].is_up);
                node.map(|it| it.is_established(link))
                    .or(own)
                    .map(|is_up| Value::Word(if is_up { "up" } else { "down" }))
            }
            (Subject::Link(_, link), "asp-state") => node.map(|it| Value::Word(it.asp_state(link).name())),
            (Subject::Link(_, link), _) => node.map(|it| Value::Word(it.peer_state(link).name())),
            (Subject::Pair(_, far), _) => node.map(|node| {
                let links = self.setup.topology.links_between(point, far);
                let has_member = |it: &&Server| it.members.iter().any(|it| links.contains(&it.association));
                let code = self.setup.topology.points[far].code;
                let server = node.servers().iter().find(has_member).or(node.servers().iter().find(|it| it.dpc == code));
                match name {
                    "as-state" => Value::Word(server.map_or(AsState::Down, |it| it.state).name()),
                    _ => Value::count(server.map_or(0, |it| it.queue.len())),
                }
            }),
            _ => None,
        })
    }
}
