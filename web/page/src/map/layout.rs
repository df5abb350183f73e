//! Where the points of any network stand on the map.
//!
//! A small network is put in columns, by a search for the clearest picture that keeps the ladder's
//! order from left to right. A large one goes round an ellipse.

use std::f64::consts::TAU;

/// Across and down, in the units of the map's picture.
pub(crate) type Spot = (f64, f64);

const WIDTH: f64 = 440.0;
const HEIGHT: f64 = 250.0;
const MARGIN: Spot = (44.0, 44.0);
const MOST_ROWS: usize = 3;
const MOST_IN_COLUMNS: usize = 8;
/// Between neighbours on the ellipse.
const PITCH: f64 = 105.0;

/// Two points, and how many links join them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Edge {
    pub ends: [usize; 2],
    pub links: usize,
}

/// The centre of each point, and the size of the picture that holds them.
pub(crate) struct Layout {
    pub spots: Vec<Spot>,
    pub size: Spot,
}

/// It tries many arrangements of a small network, so keep the result for as long as the edges stay the same.
pub(crate) fn lay_out(points: usize, edges: &[Edge]) -> Layout {
    if points > MOST_IN_COLUMNS {
        let radius = PITCH * points as f64 / TAU;
        let spot = |point: usize| {
            let (sin, cos) = (TAU * point as f64 / points as f64).sin_cos();
            (MARGIN.0 + 1.3 * radius * (1.0 - cos), MARGIN.1 + 0.8 * radius * (1.0 - sin))
        };
        let size = (2.0 * MARGIN.0 + 2.6 * radius, 2.0 * MARGIN.1 + 1.6 * radius);
        return Layout { spots: (0..points).map(spot).collect(), size };
    }
    let cuts = cuts(points);
    let tries = orders(points).flat_map(|order| cuts.iter().map(move |columns| in_columns(&order, columns)));
    let best = tries.map(|spots| (clutter(&spots, edges), spots)).min_by(|one, other| one.0.total_cmp(&other.0));
    let spots = best.map(|(_, spots)| spots).unwrap_or_default();
    if spots.iter().all(|spot| spot.1 == spots[0].1) {
        let height = 2.0 * MARGIN.1 + 40.0;
        return Layout { spots: spots.iter().map(|spot| (spot.0, height / 2.0)).collect(), size: (WIDTH, height) };
    }
    Layout { spots, size: (WIDTH, HEIGHT) }
}

/// The ladder's order, and each that comes of moving one point in it.
fn orders(points: usize) -> impl Iterator<Item = Vec<usize>> {
    let moves = (0..points).flat_map(move |from| (0..points).map(move |to| (from, to)));
    moves.filter(|&(from, to)| from == 0 || from != to).map(move |(from, to)| {
        let mut order: Vec<_> = (0..points).filter(|&point| point != from).collect();
        order.insert(to, from);
        order
    })
}

/// Every way to cut a row of points into columns, as the number in each.
fn cuts(points: usize) -> Vec<Vec<usize>> {
    let ending_in = |last| cuts(points - last).into_iter().map(move |columns| [columns, vec![last]].concat());
    if points == 0 { vec![vec![]] } else { (1..=points.min(MOST_ROWS)).flat_map(ending_in).collect() }
}

fn in_columns(order: &[usize], columns: &[usize]) -> Vec<Spot> {
    let spread = |at: usize, of: usize, room: f64, margin: f64| match of {
        1 => room / 2.0,
        _ => margin + (room - 2.0 * margin) * at as f64 / (of - 1) as f64,
    };
    let places = columns.iter().enumerate().flat_map(|(column, &rows)| (0..rows).map(move |row| (column, row, rows)));
    let mut spots = vec![(0.0, 0.0); order.len()];
    for (&point, (column, row, rows)) in order.iter().zip(places) {
        spots[point] = (spread(column, columns.len(), WIDTH, MARGIN.0), spread(row, rows, HEIGHT, MARGIN.1));
    }
    spots
}

fn clutter(spots: &[Spot], edges: &[Edge]) -> f64 {
    let short_of = |wanted: f64, got: f64| (1.0 - got / wanted).max(0.0);
    let line = |edge: &Edge| edge.ends.map(|point| spots[point]);
    let mut cost = 0.0;
    for (point, spot) in spots.iter().enumerate() {
        // Points keep to the middle row, the earlier ones most.
        cost += (spot.1 - HEIGHT / 2.0).abs() / (160.0 + 20.0 * point as f64);
        for later in &spots[point + 1..] {
            cost += f64::from(u8::from(later.0 < spot.0)) + 20.0 * short_of(90.0, distance(*spot, *later));
        }
    }
    for (at, edge) in edges.iter().enumerate() {
        let ([from, to], breadth) = (line(edge), 9.0 * edge.links.min(5) as f64);
        cost += 10.0 * short_of(110.0, distance(from, to)) + distance(from, to) / 2000.0;
        let others = spots.iter().enumerate().filter(|(point, _)| !edge.ends.contains(point));
        cost += others.map(|(_, spot)| 60.0 * short_of(36.0 + breadth, gap(*spot, [from, to]))).sum::<f64>();
        cost += 2.0 * edges[..at].iter().filter(|other| crosses([from, to], line(other))).count() as f64;
    }
    cost
}

/// Whether another linkset passes near the middle of this one, where its names would stand.
pub(crate) fn is_crossed(edge: Edge, edges: &[Edge], spots: &[Spot]) -> bool {
    let [from, to] = edge.ends.map(|point| spots[point]);
    let middle = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
    edges.iter().any(|other| *other != edge && gap(middle, other.ends.map(|point| spots[point])) < 16.0)
}

/// In a straight line.
pub(crate) fn distance(one: Spot, other: Spot) -> f64 {
    ((one.0 - other.0).powi(2) + (one.1 - other.1).powi(2)).sqrt()
}

/// From a spot to the nearest part of a line.
fn gap(spot: Spot, [from, to]: [Spot; 2]) -> f64 {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let along = (((spot.0 - from.0) * dx + (spot.1 - from.1) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
    distance(spot, (from.0 + along * dx, from.1 + along * dy))
}

fn crosses(one: [Spot; 2], other: [Spot; 2]) -> bool {
    let side = |[from, to]: [Spot; 2], it: Spot| (to.0 - from.0) * (it.1 - from.1) - (to.1 - from.1) * (it.0 - from.0);
    side(one, other[0]) * side(one, other[1]) < 0.0 && side(other, one[0]) * side(other, one[1]) < 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edges(ends: &[[usize; 2]]) -> Vec<Edge> {
        ends.iter().map(|&ends| Edge { ends, links: 2 }).collect()
    }

    #[test]
    fn a_chain_is_a_straight_line_in_order() {
        let spots = lay_out(3, &edges(&[[0, 1], [1, 2]])).spots;
        assert!(spots.windows(2).all(|pair| pair[0].0 + 150.0 < pair[1].0 && pair[0].1 == pair[1].1), "{spots:?}");
    }

    #[test]
    fn no_link_of_a_mesh_passes_through_a_point() {
        let edges = edges(&[[0, 3], [0, 1], [0, 2], [1, 2], [1, 3], [1, 4], [2, 4], [2, 3]]);
        let spots = lay_out(5, &edges).spots;
        for edge in edges {
            let mut others = (0..5).filter(|point| !edge.ends.contains(point));
            assert!(others.all(|point| gap(spots[point], edge.ends.map(|end| spots[end])) > 30.0), "{spots:?}");
        }
    }

    #[test]
    fn points_keep_apart_and_within_the_picture_however_many() {
        for points in [1, 2, 8, 9, 64] {
            let Layout { spots, size } = lay_out(points, &[]);
            for (at, spot) in spots.iter().enumerate() {
                assert!((20.0..size.0 - 20.0).contains(&spot.0) && (20.0..size.1 - 20.0).contains(&spot.1));
                assert!(spots[..at].iter().all(|other| distance(*spot, *other) > 50.0), "{points}: {spots:?}");
            }
        }
    }
}
