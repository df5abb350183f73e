//! A scripted point's end of the circuits.
//!
//! It runs none of the procedures under test, and never sends by itself. Like a person with a test
//! set, it puts a telephone, a tone or a loop on a circuit according to the last message there.

use std::collections::BTreeMap;

use ss7lab_stack::exchange::{Data, Handset, Switchboard, TELEPHONES, Termination, Tone, number_of};
use ss7lab_stack::tup::Order;
use ss7lab_wire::tup::{CIC, Cic, END_OF_PULSING, Kind, Message, ORDINARY_CALL};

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

#[derive(Clone, Debug)]
pub(super) struct Tester {
    pub data: Data,
    /// The first digit of the far exchange's numbers.
    far_exchange: u8,
    first_circuit: Cic,
    jacks: BTreeMap<Cic, Jack>,
    handsets: [Handset; TELEPHONES],
    /// The telephone that last dialled, and its digits until it hangs up.
    dialling: (usize, Option<String>),
    last_circuit: Cic,
    /// The circuit of the last call that came in.
    last_seized: Option<Cic>,
    last_range: u64,
}

impl Tester {
    pub fn new(far_exchange: u8, first_circuit: Cic) -> Self {
        let (data, jacks, handsets, dialling) = Default::default();
        Self {
            data,
            far_exchange,
            first_circuit,
            jacks,
            handsets,
            dialling,
            last_circuit: first_circuit,
            last_seized: None,
            last_range: 1,
        }
    }

    /// The message as it is sent when a line gives none of its fields.
    pub fn usual(&self, kind: Kind, cic: Option<Cic>) -> Message {
        let is_free = |cic: &Cic| self.jacks.get(cic).is_none_or(|jack| !jack.seized && !jack.blocked);
        let likely = match kind {
            Kind::Iam | Kind::Iai => (self.first_circuit.0..=CIC.max() as u16).map(Cic).find(is_free),
            _ => self.last_seized.filter(|_| kind.is_backward()),
        };
        let message = Message::new(kind, cic.or(likely).unwrap_or(self.last_circuit));
        match kind {
            Kind::Iam | Kind::Iai => {
                let whole = number_of(self.far_exchange, 0);
                let mut digits = self.dialling.1.clone().unwrap_or_else(|| whole.clone());
                digits.extend((digits.len() == whole.len()).then_some(END_OF_PULSING));
                message.with("category", ORDINARY_CALL).with("nature", 2u8).with_text("digits", digits)
            }
            Kind::Sam | Kind::Sao => message.with_text("digits", "0"),
            Kind::Acm => message.with("type", 1u8).with("free", true),
            _ if kind.is_group() => message.with("range", self.last_range),
            _ => message,
        }
    }

    pub fn handle_order(&mut self, order: Order) {
        match order {
            Order::Dial(telephone, request) => {
                self.dialling = (telephone, Some(request.digits));
                self.handsets[telephone].lifted = true;
            }
            Order::Lift(telephone) => self.handsets[telephone].lifted = true,
            Order::HangUp(telephone) => {
                self.dialling.1 = None;
                self.handsets[telephone] = Handset::default();
            }
            Order::Arrange(data) => self.data = data,
            _ => {}
        }
    }

    pub fn handle_check_tone(&mut self, cic: Cic, present: bool) {
        self.jacks.entry(cic).or_default().hears_check_tone = present;
    }

    pub fn handle_sent(&mut self, message: &Message) {
        let jack = self.note(message);
        match message.kind {
            Kind::Iam | Kind::Iai => {
                self.jacks.entry(message.cic).or_default().suppressor = message.number("echo") == 1;
                let checks = message.number("continuity") == 1;
                self.connect(message.cic, if checks { Termination::Transceiver } else { Termination::Open });
                self.handsets[self.dialling.0] = Handset { lifted: true, ..Handset::default() };
            }
            Kind::Ccr => self.connect(message.cic, Termination::Transceiver),
            Kind::Acm if !matches!(jack.termination, Termination::Through { .. }) => {
                self.jacks.entry(message.cic).or_default().suppressor = message.number("echo") == 1;
                self.connect(message.cic, Termination::RingingTone);
            }
            kind if kind.is_answer() || kind == Kind::Ran => {
                self.handsets[jack.telephone] = Handset { lifted: true, ..Handset::default() };
                self.connect(
                    message.cic,
                    Termination::Through { telephone: jack.telephone, suppressor: jack.suppressor },
                );
            }
            Kind::Cbk => self.handsets[jack.telephone].lifted = false,
            Kind::Cot if jack.termination == Termination::Transceiver => self.connect(message.cic, Termination::Open),
            kind if kind.is_unsuccessful() || matches!(kind, Kind::Ccf | Kind::Clf | Kind::Rlg | Kind::Rsc) => {
                self.connect(message.cic, Termination::Open)
            }
            _ => {}
        }
    }

    pub fn handle_received(&mut self, message: &Message) {
        let (cic, jack) = (message.cic, self.note(message));
        match message.kind {
            Kind::Iam | Kind::Iai => {
                self.last_seized = Some(cic);
                let is_second = message.text("digits").trim_end_matches(END_OF_PULSING).ends_with("002");
                self.jacks.entry(cic).or_default().telephone = is_second.into();
                self.connect(
                    cic,
                    if message.number("continuity") == 1 { Termination::Loop } else { Termination::Open },
                );
            }
            Kind::Ccr => self.connect(cic, Termination::Loop),
            Kind::Acm => {
                self.connect(cic, Termination::Through { telephone: self.dialling.0, suppressor: jack.suppressor })
            }
            kind if kind.is_unsuccessful() => {
                let handset = &mut self.handsets[self.dialling.0];
                handset.tone = handset.tone.or(handset.lifted.then_some(Tone::for_signal(kind)));
                self.connect(cic, Termination::Open);
            }
            Kind::Cot if jack.termination == Termination::Loop => self.connect(cic, Termination::Open),
            Kind::Ccf | Kind::Clf | Kind::Rsc => self.connect(cic, Termination::Open),
            _ => {}
        }
    }

    pub fn switchboard(&self) -> Switchboard {
        let mut board = Switchboard { circuits: Vec::new(), handsets: self.handsets };
        for (&cic, jack) in &self.jacks {
            match jack.termination {
                Termination::Open => continue,
                Termination::Through { .. } if jack.hears_check_tone => continue,
                Termination::RingingTone => board.handsets[jack.telephone].bell = !self.handsets[jack.telephone].lifted,
                _ => {}
            }
            board.circuits.push((cic, jack.termination));
        }
        board
    }

    fn note(&mut self, message: &Message) -> Jack {
        self.last_circuit = message.cic;
        if message.kind.is_group() {
            self.last_range = message.number("range");
        }
        let jack = self.jacks.entry(message.cic).or_default();
        match message.kind {
            Kind::Iam | Kind::Iai | Kind::Ccr | Kind::Rlg => jack.seized = message.kind != Kind::Rlg,
            Kind::Blo | Kind::Ubl => jack.blocked = message.kind == Kind::Blo,
            _ => {}
        }
        *jack
    }

    fn connect(&mut self, cic: Cic, termination: Termination) {
        self.jacks.entry(cic).or_default().termination = termination;
    }
}
