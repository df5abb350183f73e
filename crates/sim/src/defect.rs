//! Faults that can be planted in a point, to show that a card can fail.
//!
//! This module knows no protocol. Each protocol says in its own folder what a filter round it looks like.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;

/// A named, realistic fault, as `--defect` and a card's `catches` line know it.
#[derive(Debug)]
pub struct Defect {
    pub name: &'static str,
    /// What the point does wrong, in a sentence for the user.
    pub description: &'static str,
    pub flaw: Flaw,
}

/// A defect is never a branch in protocol code: it is a wrong setting, or a filter round a layer.
#[derive(Debug)]
#[non_exhaustive]
pub enum Flaw {
    /// As `mtp2.t7=1h`, with spaces between several.
    Settings(&'static str),
    /// A `network::LinkFilter`, round the point's end of each link.
    Link(FilterAt<place::Link>),
    /// A `level3::PointFilter`, round the point's level 3. It lies dormant until the starting state is reached.
    Point(FilterAt<place::Point>),
    /// A `tup::ExchangeFilter`, round the point's Telephone User Part.
    Exchange(FilterAt<place::Exchange>),
    /// A `tcap::Filter`, round the point's SCCP and TCAP together.
    Tcap(FilterAt<place::Tcap>),
    /// A `measure::MeterFilter`, between the point and its measurements.
    Meter(FilterAt<place::Meter>),
    /// An `omap::Filter`, round the point's OMAP.
    Omap(FilterAt<place::Omap>),
    /// A filter round any other protocol, which finds it by [`Flaw::filter`].
    Filter(&'static dyn Filter),
}

/// A protocol's own type of filter, for [`Flaw::Filter`].
pub trait Filter: Any + Debug + Sync + RefUnwindSafe {
    /// As [`Flaw::layer`].
    fn layer(&self) -> &'static str;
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
            Self::Filter(filter) => filter.layer(),
        }
    }

    /// The filter in a [`Flaw::Filter`], if it is an `F`.
    pub fn filter<F: Filter>(&self) -> Option<&'static F> {
        let Self::Filter(filter) = self else { return None };
        (*filter as &dyn Any).downcast_ref()
    }
}

type FilterAt<P> = <P as place::Place>::Filter;

/// The places that have a variant of their own. The layer at each implements `Place`, and so names
/// the variant's type without this module importing it.
#[doc(hidden)]
pub mod place {
    pub trait Place {
        type Filter;
    }

    pub enum Link {}
    pub enum Point {}
    pub enum Exchange {}
    pub enum Tcap {}
    pub enum Meter {}
    pub enum Omap {}
}
