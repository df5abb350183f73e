//! The picture of the telephones and circuits.

use std::collections::BTreeSet;

use ss7lab_stack::exchange::{Heard, Sound, TELEPHONES, Termination, number_of};
use ss7lab_stack::tup::{Blocking, Circuit, State};
use ss7lab_view::{CircuitEnd, CircuitRow, Control, Hook, Office, Plant, Telephone};
use ss7lab_wire::tup::Cic;

use super::exchanges::Exchanges;
use super::readings;

impl Exchanges {
    pub(super) fn draw(&self) -> Plant {
        let stacks = self.sides.iter().filter_map(|side| side.user_part());
        let connected = (0..2).flat_map(|side| &self.path.board(side).circuits).map(|&(cic, _)| cic);
        let cics: BTreeSet<_> =
            stacks.flat_map(|stack| stack.circuits().map(|(cic, _)| cic)).chain(connected).collect();
        let office = |side: usize| Office {
            name: self.sides[side].name.clone(),
            telephones: (0..TELEPHONES).map(|telephone| self.draw_telephone(side, telephone)).collect(),
        };
        Plant { offices: [0, 1].map(office), circuits: cics.into_iter().map(|cic| self.draw_circuit(cic)).collect() }
    }

    /// A scripted point does nothing of its own accord, so it has no controls.
    fn control(&self, side: usize, label: &str, command: String) -> Option<Control> {
        let exchange = &self.sides[side];
        exchange.user_part().map(|_| Control { label: label.into(), line: format!("{}: {command}", exchange.name) })
    }

    fn draw_telephone(&self, side: usize, telephone: usize) -> Telephone {
        let heard = self.path.heard(side, telephone);
        let phone = if telephone == 0 { String::new() } else { format!(" phone={}", telephone + 1) };
        let call = |far| {
            let number = number_of(2 - side as u8, far);
            self.control(side, &format!("Call {number}"), format!("dial {number}{phone}"))
        };
        let answer = || vec![self.control(side, "Answer", format!("answer{phone}"))];
        let is_held = self.sides[side].user_part().and_then(|stack| stack.call_of(telephone)).is_some();
        let (hook, hears, controls) = match heard {
            Heard::Nothing if is_held => (Hook::Down, "hung up, call held".into(), answer()),
            Heard::Nothing => (Hook::Down, "on hook".into(), (0..TELEPHONES).map(call).collect()),
            Heard::Bell => (Hook::Ringing, "bell rings".into(), answer()),
            _ => {
                let echo = if self.path.has_echo(side, telephone) { " and echo" } else { "" };
                let hears = format!("hears {}{echo}", readings::name_of(heard).replace('-', " "));
                (Hook::Up, hears, vec![self.control(side, "Hang up", format!("hang-up{phone}"))])
            }
        };
        let controls = controls.into_iter().flatten().collect();
        Telephone { number: number_of(side as u8 + 1, telephone), hook, hears, controls }
    }

    fn draw_circuit(&self, cic: Cic) -> CircuitRow {
        let sounds = [0, 1].map(|side| self.path.arriving(side, cic));
        let carries = match sounds {
            _ if self.path.is_broken(cic) => "path cut",
            _ if sounds.contains(&Sound::CheckTone) => "check tone",
            _ if sounds.contains(&Sound::RingingTone) => "ringing tone",
            [Sound::Voice, Sound::Voice] => "speech",
            _ => "",
        };
        let ends = [0, 1].map(|side| self.draw_end(side, cic));
        CircuitRow { name: cic.to_string(), carries: carries.into(), broken: self.path.is_broken(cic), ends }
    }

    fn draw_end(&self, side: usize, cic: Cic) -> CircuitEnd {
        let end = |state: &str, busy| CircuitEnd { state: state.replace('-', " "), busy, ..CircuitEnd::default() };
        let Some(stack) = self.sides[side].user_part() else {
            return match self.path.board(side).termination(cic) {
                Termination::Open => end("", false),
                Termination::Transceiver => end("testing", true),
                Termination::Loop => end("looped", true),
                Termination::RingingTone => end("ringing", true),
                Termination::Through { .. } => end("connected", true),
            };
        };
        let Some(circuit) = stack.circuit(cic) else { return end("absent", false) };
        let state = readings::call_state(stack, cic, circuit);
        let block = match circuit.local[Blocking::Maintenance as usize] {
            true => self.control(side, "Unblock", format!("unblock cic={cic}")),
            false => self.control(side, "Block", format!("block cic={cic}")),
        };
        let others = [("Reset", "reset"), ("Test", "test-continuity")];
        let others = others.map(|(label, command)| self.control(side, label, format!("{command} cic={cic}")));
        let controls = [block].into_iter().chain(others).flatten().collect();
        let blocking = blocking(circuit, [side, 1 - side].map(|side| &self.sides[side].name));
        let name = if state == State::Idle && !blocking.is_empty() { "" } else { state.name() };
        CircuitEnd { blocking, controls, ..end(name, state != State::Idle) }
    }
}

fn blocking(circuit: &Circuit, [near, far]: [&String; 2]) -> Vec<String> {
    let mut all = Vec::from_iter(circuit.fault.map(|_| "out of service".to_owned()));
    for (flags, whom) in [(circuit.local, near), (circuit.remote, far)] {
        all.extend(Blocking::ALL.into_iter().filter(|&it| flags[it as usize]).map(|blocking| match blocking {
            Blocking::Maintenance => format!("blocked by {whom}"),
            _ => format!("blocked by {whom} ({})", blocking.name()),
        }));
    }
    all
}
