//! Faults that can be planted in a point, to show that a card can fail.

use crate::level3::PointFilter;
use crate::measure::MeterFilter;
use crate::network::LinkFilter;
use crate::tup::ExchangeFilter;

#[derive(Debug)]
pub struct Defect {
    pub name: &'static str,
    pub description: &'static str,
    pub flaw: Flaw,
}

/// A defect is never a branch in protocol code: it is one of these.
#[derive(Debug)]
pub enum Flaw {
    /// As `mtp2.t7=1h`, with spaces between several.
    Settings(&'static str),
    /// A filter round the point's end of each link.
    Link(LinkFilter),
    /// A filter round the point's level 3. It lies dormant until the starting state is reached.
    Point(PointFilter),
    /// A filter round the point's Telephone User Part.
    Exchange(ExchangeFilter),
    /// A filter round the point's SCCP and TCAP together.
    Tcap(crate::tcap::Filter),
    /// A filter between the point and its measurements.
    Meter(MeterFilter),
    /// A filter round the point's OMAP.
    Omap(crate::omap::Filter),
}

impl Flaw {
    /// The layer that it is in, as the names of that layer's settings begin.
    pub fn layer(&self) -> &'static str {
        match self {
            Self::Settings(settings) => settings.split('.').next().unwrap_or_default(),
            Self::Link(_) => "mtp2",
            Self::Point(_) | Self::Meter(_) => "mtp3",
            Self::Exchange(_) => "tup",
            Self::Tcap(_) => "sccp",
            Self::Omap(_) => "omap",
        }
    }
}
