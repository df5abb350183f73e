//! Which points there are, and the links between them.

use ss7lab_stack::explain::Names;
use ss7lab_wire::mtp3::PointCode;

/// A network as a card declares it. Everywhere in this crate, a point or a link is its index here.
///
/// ```
/// use ss7lab_sim::level_named;
///
/// // With no declarations, level 3 has configuration A of Q.782: four links from A to B, and one on to C.
/// let network = level_named("3").unwrap().topology(&[]).unwrap();
/// let [a, b, c] = ["A", "B", "C"].map(|name| network.point(name).unwrap());
/// assert_eq!(network.links_between(a, b), [0, 1, 2, 3]);
/// assert_eq!(network.links_named("2-X"), network.links_between(b, c));
/// assert!(network.points[b].stp);
/// ```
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

/// A signalling point. Its role and its settings are in the [`Setup`](crate::setup::Setup).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub name: String,
    pub code: PointCode,
    /// The default of its `mtp3.stp`.
    pub stp: bool,
}

/// A signalling link. All those between two points make one linkset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// As `1-2`: the linkset, then the link within it.
    pub name: String,
    /// The point at each side.
    pub ends: [usize; 2],
    /// The signalling link code, from 0 to 15.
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
    /// The point of this name, in either case.
    pub fn point(&self, name: &str) -> Option<usize> {
        self.points.iter().position(|point| point.name.eq_ignore_ascii_case(name))
    }

    /// `None` for a code that no point has, as a message may well carry.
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

    /// In the order of [`Self::points`], which need not be that of the ladder.
    pub fn point_names(&self) -> impl Iterator<Item = &str> {
        self.points.iter().map(|point| point.name.as_str())
    }

    /// The link of this name or, for `1-X`, every link of that linkset.
    pub fn links_named(&self, name: &str) -> Vec<usize> {
        let linkset = name.strip_suffix(['x', 'X']).filter(|linkset| linkset.ends_with('-'));
        let named = |link: &Link| linkset.map_or(link.name == name, |linkset| link.name.starts_with(linkset));
        (0..self.links.len()).filter(|&link| named(&self.links[link])).collect()
    }

    /// The linkset that joins two points, given either way round. Empty if they are not adjacent.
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
