//! Finds each timer's name a place on its bar where it covers no other.

use super::text;

const LINE: f64 = 13.0;
/// A long bar repeats its name, so that one is always in view.
const SPACING: f64 = 190.0;

/// The middle of a name's baseline.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub x: f64,
    pub y: f64,
    half_width: f64,
}

impl Spot {
    fn covers(&self, other: &Self) -> bool {
        (self.y - other.y).abs() < LINE && (self.x - other.x).abs() < self.half_width + other.half_width
    }
}

#[derive(Default)]
pub(crate) struct Names {
    taken: Vec<Spot>,
}

impl Names {
    /// Above the bar if that is free, or else further down it, or else a line higher.
    pub(crate) fn place(
        &mut self,
        name: &str,
        (x, top, bottom): (f64, f64, f64),
        (left, right): (f64, f64),
    ) -> Vec<Spot> {
        let half_width = text::width(name) / 2.0;
        let x = x.min(right - half_width).max(left + half_width);
        let first = self.taken.len();
        for repeat in 0..=((bottom - top - 20.0) / SPACING) as u32 {
            let start = top - 4.0 + SPACING * f64::from(repeat);
            let down = (0..8).map(|line| start + LINE * f64::from(line)).take_while(|y| *y < bottom - 4.0);
            let mut spots = down.chain([start - LINE]).map(|y| Spot { x, y, half_width });
            let free = spots.find(|spot| !self.taken.iter().any(|other| spot.covers(other)));
            self.taken.extend(free);
        }
        self.taken[first..].to_vec()
    }
}
