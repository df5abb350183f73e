//! A scripted point's end of the circuits.
//!
//! It runs none of the procedures under test, and never sends by itself. Like a person with a test
//! set, it puts a telephone, a tone or a loop on a circuit according to the last message there.

use std::collections::BTreeMap;

use ss7lab_stack::exchange::{Failure, Handset, Numbering, Switchboard, TELEPHONES, Termination, TonePlan};
use ss7lab_wire::circuit::{Cic, END_OF_PULSING};

use super::Subscriber;
use crate::value::Fields;

/// What a message of any signalling system means for its circuit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// A call, perhaps with a continuity check on this circuit, and with the caller's echo suppressor.
    Initial {
        signals: String,
        check: bool,
        echo: bool,
    },
    CheckRequest,
    CheckPassed,
    AddressComplete {
        echo: bool,
    },
    /// An answer with no address complete before it.
    Connect,
    Answer,
    ClearBack,
    Failure(Failure),
    /// The call or the test is over.
    Clear,
    /// The circuit may be used again.
    Idle,
    Blocking(bool),
    Group {
        range: u64,
    },
    Other,
}

#[derive(Clone, Copy, Debug, Default)]
struct Jack {
    termination: Termination,
    /// The one that an incoming call is for.
    telephone: usize,
    suppressor: bool,
    hears_check_tone: bool,
    seized: bool,
    blocked: bool,
}

/// The circuits of one group.
#[derive(Clone, Debug)]
struct JackField {
    far: Numbering,
    satellite: bool,
    first_circuit: Cic,
    jacks: BTreeMap<Cic, Jack>,
    last_circuit: Cic,
    /// The circuit of the last call that came in.
    last_seized: Option<Cic>,
    last_range: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ScriptedExchange {
    groups: Vec<JackField>,
    handsets: [Handset; TELEPHONES],
    /// The telephone that last dialled, and its digits until it hangs up.
    dialling: (usize, Option<String>),
}

/// What a script sends when its line does not say.
impl ScriptedExchange {
    /// For a call: the first circuit that is free, as far as the messages so far show.
    pub(crate) fn free_circuit(&self, group: usize) -> Cic {
        let JackField { first_circuit, jacks, last_circuit, .. } = &self.groups[group];
        let is_free = |cic: &Cic| jacks.get(cic).is_none_or(|jack| !jack.seized && !jack.blocked);
        (first_circuit.0..=Cic::MAX.0).map(Cic).find(is_free).unwrap_or(*last_circuit)
    }

    /// That of the last message or, for a backward one, of the last call that came in.
    pub(crate) fn usual_circuit(&self, group: usize, is_backward: bool) -> Cic {
        self.groups[group].last_seized.filter(|_| is_backward).unwrap_or(self.groups[group].last_circuit)
    }

    /// What its subscriber has dialled, or else the far end's first number, with ST if it is whole.
    pub(crate) fn usual_signals(&self, group: usize) -> String {
        let far = &self.groups[group].far;
        let mut signals = self.dialling.1.clone().unwrap_or_else(|| far.number_of(0));
        signals.extend((signals.len() == far.length()).then_some(END_OF_PULSING));
        signals
    }

    /// That of the last group message.
    pub(crate) fn usual_range(&self, group: usize) -> u64 {
        self.groups[group].last_range
    }
}

impl ScriptedExchange {
    pub(super) fn add_group(&mut self, far: Numbering, first_circuit: Cic) {
        let (satellite, jacks, last_seized) = Default::default();
        let last_circuit = first_circuit;
        self.groups.push(JackField { far, satellite, first_circuit, jacks, last_circuit, last_seized, last_range: 1 });
    }

    pub(super) fn goes_by_satellite(&self, group: usize) -> bool {
        self.groups[group].satellite
    }

    /// Of an exchange's data, only the way that its circuits go means anything to a script.
    pub(super) fn arrange(&mut self, group: usize, arguments: &Fields) {
        self.groups[group].satellite = arguments.flag("satellite").unwrap_or(self.groups[group].satellite);
    }

    pub(super) fn handle_subscriber(&mut self, telephone: usize, action: Subscriber) {
        match action {
            Subscriber::Dials(dialling) => {
                self.dialling = (telephone, Some(dialling.digits));
                self.handsets[telephone].lifted = true;
            }
            Subscriber::Lifts => self.handsets[telephone].lifted = true,
            Subscriber::HangsUp => {
                self.dialling.1 = None;
                self.handsets[telephone] = Handset::default();
            }
        }
    }

    pub(super) fn handle_check_tone(&mut self, group: usize, cic: Cic, present: bool) {
        self.groups[group].jacks.entry(cic).or_default().hears_check_tone = present;
    }

    pub(super) fn handle_sent(&mut self, group: usize, cic: Cic, signal: Signal) {
        let (jack, lifted) = (self.groups[group].note(cic, &signal), Handset { lifted: true, ..Handset::default() });
        match signal {
            Signal::Initial { check, echo, .. } => {
                jack.suppressor = echo;
                jack.termination = if check { Termination::Transceiver } else { Termination::Open };
                self.handsets[self.dialling.0] = lifted;
            }
            Signal::CheckRequest => jack.termination = Termination::Transceiver,
            Signal::AddressComplete { echo } if !matches!(jack.termination, Termination::Through { .. }) => {
                (jack.suppressor, jack.termination) = (echo, Termination::RingingTone);
            }
            Signal::Answer | Signal::Connect => {
                self.handsets[jack.telephone] = lifted;
                jack.termination = Termination::Through { telephone: jack.telephone, suppressor: jack.suppressor };
            }
            Signal::ClearBack => self.handsets[jack.telephone].lifted = false,
            Signal::CheckPassed if jack.termination == Termination::Transceiver => jack.termination = Termination::Open,
            Signal::Failure(_) | Signal::Clear | Signal::Idle => jack.termination = Termination::Open,
            _ => {}
        }
    }

    pub(super) fn handle_received(&mut self, group: usize, cic: Cic, signal: Signal) {
        if matches!(signal, Signal::Initial { .. }) {
            self.groups[group].last_seized = Some(cic);
        }
        let jack = self.groups[group].note(cic, &signal);
        match signal {
            Signal::Initial { signals, check, .. } => {
                jack.telephone = signals.trim_end_matches(END_OF_PULSING).ends_with("002").into();
                jack.termination = if check { Termination::Loop } else { Termination::Open };
            }
            Signal::CheckRequest => jack.termination = Termination::Loop,
            Signal::AddressComplete { .. } | Signal::Connect => {
                jack.termination = Termination::Through { telephone: self.dialling.0, suppressor: jack.suppressor };
            }
            Signal::Failure(failure) => {
                let handset = &mut self.handsets[self.dialling.0];
                handset.tone = handset.tone.or(handset.lifted.then_some(TonePlan::default().for_failure(failure)));
                jack.termination = Termination::Open;
            }
            Signal::CheckPassed if jack.termination == Termination::Loop => jack.termination = Termination::Open,
            Signal::Clear => jack.termination = Termination::Open,
            _ => {}
        }
    }

    pub(super) fn switchboard(&self, group: usize) -> Switchboard {
        let mut handsets = self.handsets;
        let all = self.groups.iter().flat_map(|group| group.jacks.values());
        for jack in all.filter(|jack| jack.termination == Termination::RingingTone) {
            handsets[jack.telephone].bell = !handsets[jack.telephone].lifted;
        }
        let is_connected = |(_, jack): &(&Cic, &Jack)| match jack.termination {
            Termination::Open => false,
            Termination::Through { .. } => !jack.hears_check_tone,
            _ => true,
        };
        let circuits = self.groups[group].jacks.iter().filter(is_connected);
        Switchboard { circuits: circuits.map(|(&cic, jack)| (cic, jack.termination)).collect(), handsets }
    }
}

impl JackField {
    fn note(&mut self, cic: Cic, signal: &Signal) -> &mut Jack {
        self.last_circuit = cic;
        let jack = self.jacks.entry(cic).or_default();
        match *signal {
            Signal::Initial { .. } | Signal::CheckRequest => jack.seized = true,
            Signal::Idle => jack.seized = false,
            Signal::Blocking(on) => jack.blocked = on,
            Signal::Group { range } => self.last_range = range,
            _ => {}
        }
        jack
    }
}
