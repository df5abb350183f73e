//! Which points there are, and the links between them.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Topology {
    pub points: Vec<Point>,
    pub links: Vec<Link>,
    /// The points from left to right, as the printed cards draw them.
    pub order: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// As `1-2`: the linkset, then the link within it.
    pub name: String,
    /// The point at each side.
    pub ends: [usize; 2],
}

impl Link {
    /// The side, 0 or 1, at which `point` is.
    pub fn side_of(&self, point: usize) -> Option<usize> {
        self.ends.iter().position(|&end| end == point)
    }
}

impl Topology {
    pub fn point(&self, name: &str) -> Option<usize> {
        self.points.iter().position(|point| point.name.eq_ignore_ascii_case(name))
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
