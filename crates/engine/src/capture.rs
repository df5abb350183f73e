//! Runs as a capture file.

use ss7lab_capture::{Packet, write_framed_pcapng};
use ss7lab_script::run::Run;
use ss7lab_sim::trace::{Event, Fate};
use ss7lab_wire::time::{Duration, Time};

/// How many of a run of equal units are written.
const REPEATS: u64 = 3;
/// The gap between one variant or card and the next.
const GAP: Duration = Duration::from_secs(1);

/// Every variant of every run, one after another, as a monitor at the receiving ends would see them.
pub fn pcapng<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Result<Vec<u8>, String> {
    let (mut interfaces, mut packets, mut start) = (Vec::new(), Vec::new(), Duration::ZERO);
    for run in runs.into_iter().flat_map(|run| &run.variants) {
        let topology = &run.variant.setup.topology;
        let mut interface = |index: usize, side: usize| {
            let link = &topology.links[index];
            let [from, to] = [side, 1 - side].map(|side| &topology.points[link.ends[side]].name);
            let own = (format!("{} {from} to {to}", link.name), run.variant.setup.framing(index));
            interfaces.iter().position(|known| *known == own).unwrap_or_else(|| {
                interfaces.push(own);
                interfaces.len() - 1
            })
        };
        let of_link: Vec<_> = (0..topology.links.len()).map(|link| [0, 1].map(|side| interface(link, side))).collect();
        for entry in run.trace.entries() {
            if let Event::Units(units) = &entry.event
                && units.fate != Fate::Lost
                && !units.frame.is_empty()
            {
                packets.extend((0..units.count.min(REPEATS)).map(|copy| Packet {
                    interface: of_link[units.link][units.side],
                    time: start + (entry.time - Time::START) + units.period * copy,
                    frame: &units.frame,
                }));
            }
        }
        start = start + (run.end - Time::START) + GAP;
    }
    packets.sort_by_key(|packet| packet.time);
    write_framed_pcapng(&interfaces, &packets).map_err(|error| format!("The capture could not be written: {error}."))
}
