//! Giving a network the point codes and link codes that its points' settings ask for.

use ss7lab_wire::mtp3::PointCode;

use crate::setup::Setup;
use crate::topology::Topology;

/// Two points have been given one code.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    pub points: [usize; 2],
    pub code: PointCode,
}

/// Writes the codes that the settings ask for into the topology. A point that only has a code by default gives it up,
/// and takes the lowest that is free. After an error the topology may be partly changed.
pub fn place(Setup { topology, players, .. }: &mut Setup) -> Result<(), Clash> {
    let asked: Vec<_> = players.iter().map(|player| player.config.site.code).collect();
    for (point, code) in asked.iter().enumerate().filter_map(|(point, code)| Some((point, (*code)?))) {
        if let Some(other) = asked[..point].iter().position(|it| *it == Some(code)) {
            return Err(Clash { points: [other, point], code });
        }
        topology.points[point].code = code;
    }
    for point in (0..asked.len()).filter(|&point| asked[point].is_none()) {
        if asked.contains(&Some(topology.points[point].code)) {
            topology.points[point].code = free_code(topology, 1);
        }
    }
    // Where both ends of a linkset have codes for it, the earlier point's stand.
    for (point, player) in players.iter().enumerate().rev() {
        let given = &player.config.site.link_codes;
        let Some(&last) = given.last() else { continue };
        for other in (0..players.len()).filter(|&other| other != point) {
            let rest = (1..16).map(|step| (last + step) % 16).filter(|code| !given.contains(code));
            for (link, code) in topology.links_between(point, other).into_iter().zip(given.iter().copied().chain(rest))
            {
                topology.links[link].slc = code;
            }
        }
    }
    Ok(())
}

fn free_code(topology: &Topology, lowest: u16) -> PointCode {
    (lowest..).map(PointCode).find(|&code| topology.point_with(code).is_none()).unwrap_or_default()
}

/// For a message about, to or from a point that does not exist.
pub fn unused_code(topology: &Topology) -> PointCode {
    free_code(topology, 99)
}

/// For a message about a link that `point` does not have. `None` if its links use all sixteen codes.
pub fn unused_link_code(topology: &Topology, point: usize) -> Option<u8> {
    (0..16).rev().find(|&code| !topology.links.iter().any(|link| link.slc == code && link.side_of(point).is_some()))
}
