//! An association as the link that level 3 and the measurements take it for.

use ss7lab_stack::m3ua::{AspState, Role};
use ss7lab_stack::mtp2::{Cause, Indication, Reason, State};
use ss7lab_stack::mtp3::{self, LinkState};
use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::Message;

use super::Adaptation;
use crate::level3::NetworkBench;
use crate::level3::filter::Transit;
use crate::measure::Fact;

impl Adaptation {
    /// A link works while an ASP is active on it. While its AS is pending, or is served by another point, one link of
    /// the linkset stands for the AS: the last that worked.
    fn works(&self, link: usize, mtp3: &mtp3::Point) -> bool {
        let is_active = |link| {
            let is_served = self.node.role(link) == Some(Role::Asp) || self.node.peer_state(link) == AspState::Active;
            self.node.can_carry(link) && is_served
        };
        let adjacent = mtp3.links()[&link].adjacent;
        let linkset = mtp3.links().iter().filter(|&(&id, it)| {
            it.adjacent == adjacent && it.state() != LinkState::Inactive && self.node.can_carry(id)
        });
        let best = linkset.min_by_key(|&(&id, it)| (!is_active(id), !it.is_in_service()));
        is_active(link) || best.is_some_and(|(&id, _)| id == link)
    }
}

impl NetworkBench {
    /// Tells level 3 of each link that has begun or ceased to work. Those that begin go first, so that traffic has
    /// somewhere to go.
    pub(super) fn update_links(&mut self, point: usize) {
        let node = &self.nodes[point];
        let Some(adaptation) = &node.adaptation else { return };
        let wanted = adaptation.ends.iter().filter(|(_, end)| end.is_wanted);
        let states = wanted.map(|(&link, _)| (adaptation.works(link, &node.mtp3), link));
        let mut changes =
            Vec::from_iter(states.filter(|(works, link)| *works != node.mtp3.links()[link].is_in_service()));
        changes.sort_by_key(|&(works, _)| !works);
        for (works, link) in changes {
            self.measure_state(point, link, works);
            let indication = if works { Indication::InService } else { Indication::OutOfService(Cause::Stopped) };
            self.give(point, Transit::Indication { link, indication }, None);
        }
    }

    pub(super) fn measure_state(&mut self, point: usize, link: usize, works: bool) {
        let (state, cause) =
            if works { (State::InService, Cause::Started) } else { (State::OutOfService, Cause::Stopped) };
        self.measure(point, Fact::Level2 { link, reason: Reason::Entered { state, cause } });
    }

    /// It is counted as the MSU that it stands for.
    pub(super) fn measure_departure(&mut self, point: usize, link: usize, message: &Message) {
        self.measure(point, Fact::Level2 { link, reason: Reason::Sent { fsn: Fsn::INITIAL } });
        self.measure(point, Fact::Transmitted { link, octets: message.to_octets(), waiting: 0 });
    }

    pub(super) fn measure(&mut self, point: usize, fact: Fact) {
        let now = self.network.now();
        self.network.meter_mut().observe(point, now, fact);
    }
}
