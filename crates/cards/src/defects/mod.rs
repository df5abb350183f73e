//! Named, realistic faults. A card's `catches` line lists those that bear on its purpose.

mod field;
pub mod isup;
pub mod m2pa;
pub mod m3ua;
pub mod omap;
pub mod q781;
pub mod q782;
pub mod q783;
pub mod tcap;

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::level3::PointFilter;
use ss7lab_sim::network::LinkFilter;

const fn settings(name: &'static str, description: &'static str, settings: &'static str) -> Defect {
    Defect { name, description, flaw: Flaw::Settings(settings) }
}

const fn link(name: &'static str, description: &'static str, filter: LinkFilter) -> Defect {
    Defect { name, description, flaw: Flaw::Link(filter) }
}

const fn point(name: &'static str, description: &'static str, filter: PointFilter) -> Defect {
    Defect { name, description, flaw: Flaw::Point(filter) }
}
