//! The map and the panels. They show each association by the state of its ASP, and no level 3 at a scripted end.

use ss7lab_stack::m3ua::AspState;
use ss7lab_stack::mtp3::LinkState;
use ss7lab_view::{Map, Panel, Table};

use super::bench::AssociationBench;
use super::end;
use crate::bench::Bench;

impl AssociationBench {
    /// A state machine at either end knows best. Otherwise it goes by the acknowledgements that have crossed.
    fn state_of(&self, link: usize) -> LinkState {
        let node = self.setup.topology.links[link].ends.iter().find_map(|&point| self.inner.m3ua(point));
        let known = node.map(|it| [it.asp_state(link), it.peer_state(link)].contains(&AspState::Active));
        match &self.ends[link] {
            [one, other] if !one.is_up || !other.is_up => LinkState::Failed,
            [one, other] if known.unwrap_or(one.is_activated || other.is_activated) => LinkState::Available,
            _ => LinkState::Inactive,
        }
    }

    /// Whether all its links are associations on which the lab runs nothing for it.
    fn is_bare(&self, point: usize) -> bool {
        self.inner.m3ua(point).is_none() && self.setup.links_at(point).all(|link| self.is_association(link))
    }

    pub(super) fn draw_map(&self) -> Option<Map> {
        let mut map = self.inner.map()?;
        for (link, drawn) in map.links.iter_mut().enumerate().filter(|(link, _)| self.is_association(*link)) {
            drawn.ends.iter_mut().for_each(|end| end.state = self.state_of(link).name().into());
        }
        let points = map.points.iter_mut().zip(&self.setup.topology.order);
        points.filter(|(_, point)| self.is_bare(**point)).for_each(|(drawn, _)| drawn.inaccessible.clear());
        Some(map)
    }

    pub(super) fn draw_panel(&self, point: usize) -> Panel {
        let topology = &self.setup.topology;
        if self.is_bare(point) {
            let row = |link: usize| {
                let side = topology.links[link].side_of(point)?;
                let state = match self.state_of(link) {
                    LinkState::Failed => "no association",
                    LinkState::Available => "active",
                    _ => "not active",
                };
                let (far, role) = (topology.links[link].ends[1 - side], end::role(&self.setup, link, side));
                Some(
                    [&topology.links[link].name, &topology.points[far].name, role.name(), state].map(Into::into).into(),
                )
            };
            let rows = self.setup.links_at(point).filter_map(row);
            let tables = vec![Table::new("Associations", &["Link", "To", "Role", "ASP state"], rows)];
            return Panel { tables, ..Panel::default() };
        }
        let mut panel = self.inner.panel(point);
        let is_association = |name: &String| topology.links_named(name).into_iter().any(|it| self.is_association(it));
        for links in panel.tables.iter_mut().filter(|table| table.title == "Links") {
            links.rows.retain(|row| !row.first().is_some_and(is_association));
        }
        panel.tables.retain(|table| !table.rows.is_empty());
        panel
    }
}
