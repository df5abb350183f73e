//! Which points there are, and the links between them.

use ss7lab_stack::explain::Names;
use ss7lab_wire::mtp3::PointCode;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Topology {
    pub points: Vec<Point>,
    pub links: Vec<Link>,
    /// The points from left to right, as the printed cards draw them.
    pub order: Vec<usize>,
    pub routes: Vec<Route>,
    /// The origins and destinations of test traffic, where a card does not choose.
    pub flows: Vec<(usize, usize)>,
}

/// One line of a routing table. Later lines for the same two points are alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub from: usize,
    pub to: usize,
    /// The adjacent points that share the load.
    pub via: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub name: String,
    pub code: PointCode,
    /// The default of its `mtp3.stp`.
    pub stp: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// As `1-2`: the linkset, then the link within it.
    pub name: String,
    /// The point at each side.
    pub ends: [usize; 2],
    pub slc: u8,
}

impl Link {
    /// As `1`.
    pub fn linkset(&self) -> &str {
        self.name.split('-').next().unwrap_or_default()
    }

    /// The side, 0 or 1, at which `point` is.
    pub fn side_of(&self, point: usize) -> Option<usize> {
        self.ends.iter().position(|&end| end == point)
    }
}

impl Topology {
    pub fn point(&self, name: &str) -> Option<usize> {
        self.points.iter().position(|point| point.name.eq_ignore_ascii_case(name))
    }

    pub fn point_with(&self, code: PointCode) -> Option<usize> {
        self.points.iter().position(|point| point.code == code)
    }

    /// The name of the point with this code, or else the code.
    pub fn name_of(&self, code: PointCode) -> String {
        self.point_with(code).map_or(code.to_string(), |point| self.points[point].name.clone())
    }

    /// For telling the reasons of one point.
    pub fn names_at(&self, point: usize) -> impl Names {
        NamesAt(self, point)
    }

    pub fn point_names(&self) -> impl Iterator<Item = &str> {
        self.points.iter().map(|point| point.name.as_str())
    }

    /// The link of this name or, for `1-X`, every link of that linkset.
    pub fn links_named(&self, name: &str) -> Vec<usize> {
        let linkset = name.strip_suffix(['x', 'X']).filter(|linkset| linkset.ends_with('-'));
        let named = |link: &Link| linkset.map_or(link.name == name, |linkset| link.name.starts_with(linkset));
        (0..self.links.len()).filter(|&link| named(&self.links[link])).collect()
    }

    pub fn links_between(&self, one: usize, other: usize) -> Vec<usize> {
        let joins = |link: &Link| link.ends == [one, other] || link.ends == [other, one];
        (0..self.links.len()).filter(|&link| joins(&self.links[link])).collect()
    }
}

struct NamesAt<'a>(&'a Topology, usize);

impl Names for NamesAt<'_> {
    fn me(&self) -> &str {
        &self.0.points[self.1].name
    }

    fn point(&self, code: PointCode) -> String {
        self.0.name_of(code)
    }

    fn link(&self, link: usize) -> &str {
        &self.0.links[link].name
    }
}
