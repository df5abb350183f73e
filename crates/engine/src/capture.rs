//! Runs as a capture file.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use ss7lab_capture::association::{Numbering, Path};
use ss7lab_capture::{Packet, write_framed_pcapng};
use ss7lab_script::run::{Run, VariantRun};
use ss7lab_sim::setup::Setup;
use ss7lab_sim::trace::{Entry, Event, Fate, Units};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

/// How many of a run of equal units are written.
const REPEATS: u64 = 3;
/// The gap between one variant or card and the next.
const GAP: Duration = Duration::from_secs(1);

/// Every variant of every run, one after another, as a monitor at the receiving ends would see them.
pub fn pcapng<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Result<Vec<u8>, String> {
    let mut file = File::default();
    runs.into_iter().flat_map(|run| &run.variants).for_each(|run| file.add(run));
    let packets = file.packets.iter().map(|&(interface, time, ref frame)| Packet { interface, time, frame });
    let mut packets = Vec::from_iter(packets);
    packets.sort_by_key(|packet| packet.time);
    write_framed_pcapng(&file.interfaces, &packets)
        .map_err(|error| format!("The capture could not be written: {error}."))
}

#[derive(Default)]
struct File<'a> {
    interfaces: Vec<(String, Framing)>,
    /// Each with its interface and its time.
    packets: Vec<(usize, Duration, Cow<'a, [u8]>)>,
    numbering: Numbering,
    /// When the next variant begins.
    start: Duration,
}

impl<'a> File<'a> {
    fn add(&mut self, run: &'a VariantRun) {
        let (setup, entries) = (&run.variant.setup, run.trace.entries());
        let links = 0..setup.topology.links.len();
        let interfaces = Vec::from_iter(links.clone().map(|link| [0, 1].map(|side| self.interface(setup, link, side))));
        let mut paths = Vec::from_iter(links.map(|link| path(setup, link)));
        for (at, entry) in entries.iter().enumerate() {
            let Some(units) = arriving(entry) else { continue };
            let (interfaces, time) = (interfaces[units.link], self.start + (entry.time - Time::START));
            for time in (0..units.count.min(REPEATS)).map(|copy| time + units.period * copy) {
                let Some((path, parcel)) = paths[units.link].as_mut().zip(setup.frame(units).parcel()) else {
                    self.packets.push((interfaces[units.side], time, Cow::Borrowed(&units.frame)));
                    continue;
                };
                let side = if parcel == Parcel::Up { first_to_speak(units, &entries[at + 1..]) } else { units.side };
                let sent = path.carry(side, parcel, &mut self.numbering).into_iter();
                self.packets.extend(sent.map(|(side, packet)| (interfaces[side], time, Cow::Owned(packet))));
            }
        }
        self.start = self.start + (run.end - Time::START) + GAP;
    }

    fn interface(&mut self, setup: &Setup, index: usize, side: usize) -> usize {
        let link = &setup.topology.links[index];
        let [from, to] = [side, 1 - side].map(|side| &setup.topology.points[link.ends[side]].name);
        let own = (format!("{} {from} to {to}", link.name), setup.framing(index));
        self.interfaces.iter().position(|known| *known == own).unwrap_or_else(|| {
            self.interfaces.push(own);
            self.interfaces.len() - 1
        })
    }
}

fn arriving(entry: &Entry) -> Option<&Units> {
    let Event::Units(units) = &entry.event else { return None };
    (units.fate != Fate::Lost && !units.frame.is_empty()).then_some(units)
}

/// The points have the addresses that RFC 5737 keeps for documentation, from 192.0.2.1 on.
fn path(setup: &Setup, link: usize) -> Option<Path> {
    let addresses = setup.topology.links[link].ends.map(|point| Ipv4Addr::new(192, 0, 2, point as u8 + 1));
    Some(Path::new(setup.framing(link).adaptation()?, addresses))
}

/// A virtual association has no client. Taking this side for it gives an SGP the registered port.
fn first_to_speak(up: &Units, later: &[Entry]) -> usize {
    later.iter().filter_map(arriving).find(|units| units.link == up.link).unwrap_or(up).side
}
