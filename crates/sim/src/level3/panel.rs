//! A point's panel, and the map of the network.

use ss7lab_stack::mtp3::{Route, Subject};
use ss7lab_stack::site::Carrier;
use ss7lab_view::{Map, MapEnd, MapLink, MapPoint, Panel, Reading, Table};
use ss7lab_wire::mtp3::PointCode;

use super::bench::NetworkBench;
use super::node::status;
use super::readings;
use crate::bench::running_timer;

impl NetworkBench {
    pub(super) fn fill_panel(&self, point: usize, panel: &mut Panel) {
        let (topology, node, now) = (&self.setup.topology, &self.nodes[point], self.network.now());
        for running in node.mtp3.timers().iter().filter(|running| !running.timer.is_routine()) {
            let mut timer = running_timer(running, running.timer.name(), now);
            match running.timer.subject() {
                Subject::Whole => {}
                Subject::Link(link) => timer.name += &format!(" {}", topology.links[link].name),
                Subject::Point(code) => timer.name += &format!(" {}", topology.name_of(code)),
            }
            panel.timers.push(timer);
        }
        let counts = [("Held for a diversion", node.mtp3.held() as u64), ("Discarded by level 3", node.discarded)];
        let notable = counts.into_iter().filter(|(_, count)| *count > 0);
        panel.readings.extend(notable.map(|(name, count)| Reading { name: name.into(), value: count.to_string() }));

        let own_tables = panel.tables.len();
        node.adaptation.iter().for_each(|m3ua| m3ua.fill_panel(topology, now, panel));
        let links = node.mtp3.links().iter().map(|(&id, link)| {
            let mut state = link.state().name().to_owned();
            if readings::inhibited(link) != "no" {
                state += &format!(" ({} inhibit)", readings::inhibited(link));
            }
            let level2 = status(&self.network, topology, point, id).map_or("", |status| status.state.name());
            let level2 = format!("{} {}", self.unusual_carrier(id), level2.replace('-', " "));
            vec![topology.links[id].name.clone(), topology.name_of(link.adjacent), state, level2.trim().into()]
        });
        panel.tables.push(Table::new("Links", &["Link", "To", "State", "Level 2"], links));

        let routes = node.mtp3.destinations().into_iter().flat_map(|destination| {
            node.mtp3.routes(destination).iter().map(move |route| self.route_row(point, destination, route))
        });
        panel.tables.push(Table::new("Routes", &["To", "Via", "Choice", "Status"], routes));

        let flows = self.traffic.pairs().filter(|(from, _)| *from == point).map(|pair| {
            let account = self.traffic.account(Some(pair), now);
            let counts = [
                account.sent,
                account.received,
                account.lost + account.refused,
                account.duplicated + account.missequenced,
            ];
            std::iter::once(topology.points[pair.1].name.clone()).chain(counts.map(|count| count.to_string())).collect()
        });
        let flows = Table::new("Test traffic", &["To", "Sent", "Arrived", "Lost", "Disordered"], flows);
        panel.tables.splice(own_tables..own_tables, (!flows.rows.is_empty()).then_some(flows));
    }

    /// Empty for MTP2, which goes without saying.
    fn unusual_carrier(&self, link: usize) -> String {
        Some(self.setup.carrier(link)).filter(|&it| it != Carrier::Mtp2).map(Carrier::title).unwrap_or_default()
    }

    fn route_row(&self, point: usize, destination: PointCode, route: &Route) -> Vec<String> {
        let (topology, mtp3) = (&self.setup.topology, &self.nodes[point].mtp3);
        let status = match route {
            Route { prohibited: true, .. } => "prohibited",
            _ if !mtp3.is_usable(destination, route) => "unavailable",
            _ if mtp3.routes_by(destination, route.adjacent) => "in use",
            _ => "standby",
        };
        let choice = if route.priority == 0 { "normal".into() } else { format!("alternative {}", route.priority) };
        vec![topology.name_of(destination), topology.name_of(route.adjacent), choice, status.into()]
    }

    pub(super) fn draw_map(&self) -> Map {
        let topology = &self.setup.topology;
        let point = |&index: &usize| {
            let mtp3 = &self.nodes[index].mtp3;
            let inaccessible = mtp3.destinations().into_iter().filter(|&code| !mtp3.is_accessible(code));
            MapPoint {
                name: topology.points[index].name.clone(),
                code: mtp3.code().0,
                dashed: mtp3.code().dashed(),
                stp: mtp3.config().stp,
                restarting: mtp3.is_restarting(),
                inaccessible: inaccessible.map(|code| topology.name_of(code)).collect(),
            }
        };
        let link = |(index, link): (usize, &crate::topology::Link)| MapLink {
            name: link.name.clone(),
            linkset: link.linkset().into(),
            ends: [0, 1].map(|side| self.draw_end(index, side)),
            carrier: self.unusual_carrier(index),
        };
        Map {
            points: topology.order.iter().map(point).collect(),
            links: topology.links.iter().enumerate().map(link).collect(),
            survey: None,
        }
    }

    fn draw_end(&self, link: usize, side: usize) -> MapEnd {
        let (topology, now) = (&self.setup.topology, self.network.now());
        let point = topology.links[link].ends[side];
        let (mtp3, backlog) =
            (&self.nodes[point].mtp3, status(&self.network, topology, point, link).map_or(0, |status| status.backlog));
        let sharing = self.traffic.sharing.iter().filter(|((from, _), _)| *from == point);
        MapEnd {
            point: topology.order.iter().position(|&it| it == point).unwrap_or_default(),
            state: mtp3.links()[&link].state().name().into(),
            changing_over: mtp3.links()[&link].is_changing_over(),
            congested: mtp3.is_congested(link, backlog),
            broken: self.network.is_broken(link, side),
            traffic: sharing.flat_map(|(_, sharing)| sharing.current(now)).filter(|&used| used == link).count(),
        }
    }
}
