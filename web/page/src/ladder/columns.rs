//! Where the points stand across the ladder.

use ss7lab_view::Point;

/// Room for the times at the left.
pub(crate) const GUTTER: f64 = 76.0;
const LANE: f64 = 24.0;
const LEAST_MARGIN: f64 = 36.0;
/// Beside a point that runs timers: three lanes of bars.
const TIMER_MARGIN: f64 = 3.0 * LANE + 4.0;
/// From the first point to the last, and from one to the next.
const LEAST_SPAN: f64 = 130.0;
const LEAST_GAP: f64 = 44.0;
/// The timers' margins give way before the points come closer than these.
const FAIR_SPAN: f64 = 190.0;
const FAIR_GAP: f64 = 56.0;
/// Text may run across other points' lines to have this much room.
const LEAST_ROOM: f64 = 230.0;

/// Evenly spaced, in CSS pixels.
pub(crate) struct Columns {
    /// More than was offered if the points need it, and then the ladder scrolls sideways.
    pub width: f64,
    first: f64,
    gap: f64,
    count: usize,
}

impl Columns {
    /// `offered` is the width at hand. What can be spared goes beside an outer point that has timers to draw.
    pub(crate) fn new(points: &[Point], offered: f64) -> Self {
        let gaps = points.len().saturating_sub(1).max(1) as f64;
        let is_timed = |point: &Point| !point.settings.is_empty() && !point.is_scripted();
        let timed = [points.first(), points.last()].map(|point| f64::from(point.is_some_and(is_timed)));
        let spare = offered - (GUTTER - 8.0 + 2.0 * LEAST_MARGIN) - (FAIR_GAP * gaps).max(FAIR_SPAN);
        let extra = (spare / (timed[0] + timed[1]).max(1.0)).floor().clamp(0.0, TIMER_MARGIN - LEAST_MARGIN);
        let first = GUTTER - 8.0 + LEAST_MARGIN + extra * timed[0];
        let margins = first + LEAST_MARGIN + extra * timed[1];
        let gap = ((offered - margins) / gaps).floor().max(LEAST_GAP).max(LEAST_SPAN / gaps);
        Self { width: margins + gap * gaps, first, gap, count: points.len() }
    }

    /// Of the point's lifeline.
    pub(crate) fn x(&self, point: usize) -> f64 {
        self.first + self.gap * point as f64
    }

    /// From one lifeline to the next.
    pub(crate) fn gap(&self) -> f64 {
        self.gap
    }

    /// From one timer's bar to the next, beside a point that has so many lanes of them.
    pub(crate) fn lane(&self, point: usize, lanes: usize) -> f64 {
        let room = match point {
            0 => self.first - GUTTER + 4.0,
            _ if point + 1 == self.count => self.width - self.x(point) - 4.0,
            _ => self.gap - 4.0,
        };
        (self.gap / 4.5).clamp(14.0, LANE).min(room / lanes.max(1) as f64)
    }

    /// The width for text that stands on the inner side of a point.
    pub(crate) fn room_beside(&self, point: usize) -> f64 {
        let to_edge = if self.outwards(point) < 0.0 { self.width - self.x(point) } else { self.x(point) - GUTTER };
        (if self.count > 2 { self.gap.max(LEAST_ROOM).min(to_edge) } else { self.gap }) - 32.0
    }

    /// The width for text that is centred between two points.
    pub(crate) fn room_between(&self, one: usize, other: usize) -> f64 {
        let (span, middle) = ((self.x(one) - self.x(other)).abs(), (self.x(one) + self.x(other)) / 2.0);
        let to_edge = (middle - GUTTER).min(self.width - middle);
        (if self.count > 2 { span.max(LEAST_ROOM.min(2.0 * to_edge)) } else { span }) - 12.0
    }

    /// The way from a point to the nearer edge, -1 or 1. Timers go that way and text the other.
    pub(crate) fn outwards(&self, point: usize) -> f64 {
        if point * 2 + 1 < self.count { -1.0 } else { 1.0 }
    }

    /// The left edge and the width of a box that lies across all points.
    pub(crate) fn across(&self) -> (f64, f64) {
        (self.first - 6.0, self.x(self.count.max(2) - 1) - self.first + 12.0)
    }
}
