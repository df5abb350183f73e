//! The measurements of Q.791, as they stand at one moment.

use crate::data;

data! {
    /// What is not given, or does not exist, is chosen by the engine.
    #[derive(Default)]
    pub struct MeasurementQuery {
        pub point: Option<String>,
        /// As `3.1`.
        pub item: Option<String>,
        /// One of [`Measurements::periods`].
        pub period: Option<String>,
    }

    /// The three chosen are places in the three lists.
    pub struct Measurements {
        pub points: Vec<String>,
        pub point: usize,
        pub items: Vec<MeasuredItem>,
        pub item: usize,
        pub periods: Vec<String>,
        pub period: usize,
        /// The times at which the plotted periods begin, and at which the last is to end.
        pub edges: Vec<f64>,
        /// The chosen item, for each link or whatever else it is kept for.
        pub series: Vec<MeasuredSeries>,
        /// The point's latest on-occurrence events, newest first.
        pub events: Vec<MeasuredEvent>,
    }

    /// One row of a table of Q.791.
    pub struct MeasuredItem {
        pub number: String,
        pub title: String,
        pub table: String,
        /// `seconds`, `events`, `octets` or `messages`.
        pub unit: String,
        /// When the Recommendation asks for it, as `30 min, on occurrence`.
        pub timing: String,
        pub obligatory: bool,
        /// Whether it, or its record of events, is activated on demand.
        pub switchable: bool,
        pub on: bool,
        /// At the chosen point, since measuring began.
        pub total: f64,
    }

    /// An item's values for one link, linkset or other subject.
    pub struct MeasuredSeries {
        pub name: String,
        /// One for each period.
        pub values: Vec<f64>,
        pub total: f64,
    }

    /// One occurrence of the item with this number.
    pub struct MeasuredEvent {
        pub seconds: f64,
        pub number: String,
        pub title: String,
        pub subject: String,
    }
}
