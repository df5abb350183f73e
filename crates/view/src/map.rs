//! A network at one moment.

use crate::data;

data! {
    /// What joins what, and in what state. Where each point is drawn is left to the page.
    pub struct Map {
        /// In the ladder's order.
        pub points: Vec<MapPoint>,
        pub links: Vec<MapLink>,
        /// The latest routing test, until a routing table changes.
        pub survey: Option<Survey>,
    }

    /// A routing verification test, as it is drawn over the map.
    pub struct Survey {
        /// As `MRVT from A to D: failure (loop)`.
        pub summary: String,
        /// `None` while it runs.
        pub is_sound: Option<bool>,
        pub hops: Vec<Hop>,
        pub dead_ends: Vec<usize>,
        /// What was found on each route, in a few words.
        pub findings: Vec<String>,
    }

    /// A step that the test took from one point to the next.
    pub struct Hop {
        pub from: usize,
        pub to: usize,
        pub is_faulty: bool,
    }

    /// A signalling point. `stp` says that it relays.
    pub struct MapPoint {
        pub name: String,
        pub code: u16,
        /// The code in the 3-8-3 form.
        pub dashed: String,
        pub stp: bool,
        pub restarting: bool,
        /// The names of the destinations that it has routes for and cannot reach.
        pub inaccessible: Vec<String>,
    }

    /// A signalling link. Its two ends may disagree about its state.
    pub struct MapLink {
        /// As `1-2`.
        pub name: String,
        pub linkset: String,
        pub ends: [MapEnd; 2],
        /// As `M2PA`. Empty for MTP2.
        #[serde(default)]
        pub carrier: String,
    }

    /// A link as level 3 at one of its points sees it.
    pub struct MapEnd {
        pub point: usize,
        /// `inactive`, `failed`, `testing`, `blocked`, `inhibited` or `available`.
        pub state: String,
        pub changing_over: bool,
        pub congested: bool,
        /// The line from this end is broken.
        pub broken: bool,
        /// How many SLS values, over all destinations, have test traffic leaving this way now.
        pub traffic: usize,
    }
}
