//! The picture of the telephones and circuits.

use std::collections::BTreeSet;

use ss7lab_stack::exchange::{CircuitGroup as _, Heard, Sound, TELEPHONES, Termination};
use ss7lab_view::{CircuitEnd, CircuitGroup, CircuitRow, Control, Hook, Office, Telephone};
use ss7lab_wire::circuit::Cic;

use super::exchanges::Trunk;
use super::{Exchanges, Signalling, readings};

/// A group of up to one 2048 kbit/s system has a row for each circuit.
const MOST_ROWS: usize = 31;
/// In a larger one so many of the first do, and after them a run of circuits that look alike has one row.
const FIRST_ROWS: usize = 2;

impl<S: Signalling> Exchanges<S> {
    pub(super) fn draw(&self) -> Vec<CircuitGroup> {
        let office = |(office, group): (usize, usize)| {
            let telephones = (0..TELEPHONES).filter(|_| group == 0).map(|it| self.draw_telephone(office, it));
            Office { name: self.offices[office].name.clone(), telephones: telephones.collect() }
        };
        let group =
            |trunk: &Trunk| CircuitGroup { offices: trunk.ends.map(office), circuits: self.draw_circuits(trunk) };
        self.trunks.iter().map(group).collect()
    }

    /// A scripted point does nothing of its own accord, so it has no controls.
    fn control(&self, office: usize, label: &str, command: String) -> Option<Control> {
        let office = &self.offices[office];
        office.stack().map(|_| Control { label: label.into(), line: format!("{}: {command}", office.name) })
    }

    fn draw_telephone(&self, place: usize, telephone: usize) -> Telephone {
        let (office, (Trunk { path, .. }, side)) = (&self.offices[place], self.trunk_of(place, telephone));
        let heard = path.heard(side, telephone);
        let phone = if telephone == 0 { String::new() } else { format!(" phone={}", telephone + 1) };
        // With several exchanges to call, there is room only for the first telephone at each.
        let offered = if office.ends.len() == 1 { TELEPHONES } else { 1 };
        let numbers =
            office.ends.iter().flat_map(|end| (0..offered).map(|it| self.offices[end.far].numbering.number_of(it)));
        let call = |number| self.control(place, &format!("Call {number}"), format!("dial {number}{phone}"));
        let answer = || vec![self.control(place, "Answer", format!("answer{phone}"))];
        let is_held = office.stack().and_then(|stack| stack.connection_of(telephone)).is_some();
        let (hook, hears, controls) = match heard {
            Heard::Nothing if is_held => (Hook::Down, "hung up, call held".into(), answer()),
            Heard::Nothing => (Hook::Down, "on hook".into(), numbers.map(call).collect()),
            Heard::Bell => (Hook::Ringing, "bell rings".into(), answer()),
            _ => {
                let echo = if path.has_echo(side, telephone) { " and echo" } else { "" };
                let hears = format!("hears {}{echo}", readings::name_of(heard).replace('-', " "));
                (Hook::Up, hears, vec![self.control(place, "Hang up", format!("hang-up{phone}"))])
            }
        };
        let controls = controls.into_iter().flatten().collect();
        Telephone { number: office.numbering.number_of(telephone), hook, hears, controls }
    }

    fn group_at(&self, (office, group): (usize, usize)) -> Option<&S::Group> {
        self.offices[office].stack().map(|stack| &stack.groups()[group])
    }

    fn draw_circuits(&self, trunk: &Trunk) -> Vec<CircuitRow> {
        let known = trunk.ends.into_iter().filter_map(|end| self.group_at(end)).flat_map(|group| group.plan().cics());
        let connected = (0..2).flat_map(|side| &trunk.path.board(side).circuits).map(|&(cic, _)| cic);
        let cics = BTreeSet::from_iter(known.chain(connected));
        let rows = Vec::from_iter(cics.into_iter().map(|cic| (cic, self.draw_circuit(trunk, cic))));
        let (single, rest) = rows.split_at(if rows.len() > MOST_ROWS { FIRST_ROWS } else { rows.len() });
        let runs =
            rest.chunk_by(|(one, row), (next, other)| one.0 + 1 == next.0 && row == other && row.carries.is_empty());
        let finish = |run: &[(Cic, CircuitRow)]| match run {
            [(first, row), .., (last, _)] => Some(CircuitRow { name: format!("{first}–{last}"), ..row.clone() }),
            _ => {
                let (cic, mut row) = run.first()?.clone();
                (0..2).for_each(|side| row.ends[side].controls = self.circuit_controls(trunk, side, cic));
                Some(CircuitRow { name: cic.to_string(), ..row })
            }
        };
        single.chunks(1).chain(runs).filter_map(finish).collect()
    }

    /// With no name and no controls, so that circuits which look alike are equal.
    fn draw_circuit(&self, trunk: &Trunk, cic: Cic) -> CircuitRow {
        let (sounds, broken) = ([0, 1].map(|side| trunk.path.arriving(side, cic)), trunk.path.is_broken(cic));
        let carries = match sounds {
            _ if broken => "path cut",
            _ if sounds.contains(&Sound::CheckTone) => "check tone",
            _ if sounds.contains(&Sound::RingingTone) => "ringing tone",
            [Sound::Voice, Sound::Voice] => "speech",
            _ => "",
        };
        let ends = [0, 1].map(|side| self.draw_end(trunk, side, cic));
        CircuitRow { name: String::new(), carries: carries.into(), broken, ends }
    }

    fn draw_end(&self, trunk: &Trunk, side: usize, cic: Cic) -> CircuitEnd {
        let end = |state: &str, busy| CircuitEnd { state: state.replace('-', " "), busy, ..CircuitEnd::default() };
        let Some(group) = self.group_at(trunk.ends[side]) else {
            return match trunk.path.board(side).termination(cic) {
                Termination::Open => end("", false),
                Termination::Transceiver => end("testing", true),
                Termination::Loop => end("looped", true),
                Termination::RingingTone => end("ringing", true),
                Termination::Through { .. } => end("connected", true),
            };
        };
        let (Some(state), standing) = (S::state(group, cic), group.standing(cic)) else { return end("absent", false) };
        let mut blocking = Vec::from_iter(standing.is_out_of_service.then(|| "out of service".to_owned()));
        for (kinds, side) in state.blocking.iter().zip([side, 1 - side]) {
            let whom = &self.offices[trunk.ends[side].0].name;
            blocking.extend(kinds.iter().map(|kind| match kind {
                None => format!("blocked by {whom}"),
                Some(kind) => format!("blocked by {whom} ({kind})"),
            }));
        }
        let name = if standing.is_idle && !blocking.is_empty() { "" } else { state.name };
        CircuitEnd { blocking, ..end(name, !standing.is_idle) }
    }

    fn circuit_controls(&self, trunk: &Trunk, side: usize, cic: Cic) -> Vec<Control> {
        let Some(state) = self.group_at(trunk.ends[side]).and_then(|group| S::state(group, cic)) else {
            return Vec::new();
        };
        let (office, far) = (trunk.ends[side].0, &self.offices[trunk.ends[1 - side].0].name);
        let to = if self.offices[office].ends.len() > 1 { format!(" to={far}") } else { String::new() };
        let block = if state.blocking[0].contains(&None) { ("Unblock", "unblock") } else { ("Block", "block") };
        let control =
            |&(label, command): &(&str, &str)| self.control(office, label, format!("{command} cic={cic}{to}"));
        [block].iter().chain(S::BUTTONS).filter_map(control).collect()
    }
}
