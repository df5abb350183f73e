//! Supervision messages: repeated until they are answered (Q.724 §1.15, §5), and in pairs when they are for a group.

use ss7lab_wire::tup::{Cic, Kind, Message, field};

use super::{Alert, Blocking, Group, MOST_RANGE, Timer, Why};

/// A message that needs an answer.
#[derive(Debug)]
pub(super) struct Procedure {
    pub request: Kind,
    pub answer: Kind,
    /// The blocking that it sets or lifts. A reset has none.
    pub effect: Option<(Blocking, bool)>,
    repeat: Timer,
    alert: Timer,
    /// How long the receiver of a group message waits for its second copy.
    second: Option<Timer>,
}

const fn row(
    request: Kind,
    answer: Kind,
    effect: Option<(Blocking, bool)>,
    repeat: Timer,
    alert: Timer,
    second: Option<Timer>,
) -> Procedure {
    Procedure { request, answer, effect, repeat, alert, second }
}

const PROCEDURES: &[Procedure] = {
    use {Blocking::*, Kind::*, Timer::*};
    &[
        row(Blo, Bla, Some((Maintenance, true)), T12, T13, None),
        row(Ubl, Uba, Some((Maintenance, false)), T15, T16, None),
        row(Rsc, Rlg, None, T18, T19, None),
        row(Grs, Gra, None, T21, T22, Some(T20)),
        row(Mgb, Mba, Some((Maintenance, true)), T26, T27, Some(T23)),
        row(Mgu, Mua, Some((Maintenance, false)), T28, T29, Some(T24)),
        row(Hgb, Hba, Some((Hardware, true)), T32, T33, Some(T30)),
        row(Hgu, Hua, Some((Hardware, false)), T34, T35, Some(T31)),
        row(Sgb, Sba, Some((Software, true)), T38, T39, Some(T36)),
        row(Sgu, Sua, Some((Software, false)), T40, T41, Some(T37)),
    ]
};

fn procedure(is_it: impl Fn(&Procedure) -> bool) -> Option<&'static Procedure> {
    PROCEDURES.iter().find(|procedure| is_it(procedure))
}

/// The group message that sets or lifts a blocking.
pub(super) fn group_request(blocking: Blocking, on: bool) -> Kind {
    procedure(|it| it.second.is_some() && it.effect == Some((blocking, on))).map_or(Kind::Mgb, |it| it.request)
}

/// A group message that marks `circuits`.
pub(super) fn group_message(kind: Kind, first: Cic, range: u8, circuits: &[Cic]) -> Message {
    let message = Message::new(kind, first).carrying(field::RANGE, range);
    let status: String = message.range().map(|cic| if circuits.contains(&cic) { '1' } else { '0' }).collect();
    if kind == Kind::Grs { message } else { message.carrying(field::STATUS, status) }
}

/// A message that has been sent and not answered.
#[derive(Clone, Debug)]
pub(super) struct Awaited {
    pub procedure: &'static Procedure,
    pub first: Cic,
    pub range: u8,
    pub circuits: Vec<Cic>,
    alerted: bool,
}

impl Group {
    /// Sends a message, and goes on sending it until [`Self::stop_awaiting`].
    pub(super) fn request(&mut self, kind: Kind, first: Cic, mut range: u8, mut circuits: Vec<Cic>) {
        let Some(procedure) = procedure(|it| it.request == kind) else { return };
        // Timers are told apart by the label's circuit, so two requests with one label become one.
        if let Some(earlier) = self.stop_awaiting(kind, first) {
            range = range.max(earlier.range);
            circuits.extend(earlier.circuits);
            circuits.sort();
            circuits.dedup();
        }
        let awaited = Awaited { procedure, first, range, circuits, alerted: false };
        self.transmit(&awaited);
        self.awaited.push(awaited);
        self.start(procedure.alert, first);
        self.start(procedure.repeat, first);
    }

    fn transmit(&mut self, Awaited { procedure, first, range, circuits, .. }: &Awaited) {
        if procedure.second.is_none() {
            return self.signal(procedure.request, *first);
        }
        let message = group_message(procedure.request, *first, *range, circuits);
        self.send(message.clone());
        self.send(message);
    }

    pub(super) fn stop_awaiting(&mut self, request: Kind, first: Cic) -> Option<Awaited> {
        let at = self.awaited.iter().position(|it| (it.procedure.request, it.first) == (request, first))?;
        let awaited = self.awaited.remove(at);
        self.stop(awaited.procedure.repeat, first);
        self.stop(awaited.procedure.alert, first);
        Some(awaited)
    }

    /// A new word on a circuit's blocking takes the place of any that is still being repeated.
    pub(super) fn supersede(&mut self, cic: Cic, blocking: Blocking) {
        let mut emptied = Vec::new();
        for awaited in self.awaited.iter_mut().filter(|it| it.procedure.effect.is_some_and(|(it, _)| it == blocking)) {
            awaited.circuits.retain(|&other| other != cic);
            emptied.extend(awaited.circuits.is_empty().then_some((awaited.procedure.request, awaited.first)));
        }
        for (request, first) in emptied {
            self.stop_awaiting(request, first);
        }
    }

    /// Whether a group message that ends calls has been sent for the circuit, and not yet answered.
    pub fn is_being_cleared_by_group(&self, cic: Cic) -> bool {
        let clears = |it: &&Awaited| matches!(it.procedure.request, Kind::Grs | Kind::Hgb | Kind::Sgb);
        self.awaited.iter().filter(clears).any(|awaited| awaited.circuits.contains(&cic))
    }

    pub(super) fn supervision_timer_expired(&mut self, cic: Cic, timer: Timer) {
        if let Some(procedure) = procedure(|it| it.second == Some(timer)) {
            self.firsts.retain(|first| (first.kind, first.cic) != (procedure.request, cic));
            return self.because(cic, Why::NoSecond(procedure.request));
        }
        let is_it = |it: &&mut Awaited| it.first == cic && [it.procedure.repeat, it.procedure.alert].contains(&timer);
        let Some(awaited) = self.awaited.iter_mut().find(is_it) else { return };
        let slowly = timer == awaited.procedure.alert;
        let alerts = slowly && !std::mem::replace(&mut awaited.alerted, true);
        let awaited = awaited.clone();
        self.because(cic, Why::Repeated { kind: awaited.procedure.request, slowly });
        self.stop(awaited.procedure.repeat, cic);
        self.transmit(&awaited);
        self.start(timer, cic);
        if alerts {
            self.alert(cic, Alert::NoResponse);
        }
    }

    pub(super) fn receive_group(&mut self, message: Message) {
        let (cic, kind, range) = (message.cic, message.kind, message.read(field::RANGE));
        let Some(procedure) = procedure(|it| [it.request, it.answer].contains(&kind)) else { return };
        if !(1..=MOST_RANGE).contains(&range) {
            return self.because(cic, Why::BadRange(kind));
        }
        if kind == procedure.answer {
            return self.receive_group_answer(procedure, &message);
        }
        let Some(second) = procedure.second else { return };
        let is_second = self.firsts.contains(&message);
        self.firsts.retain(|first| (first.kind, first.cic) != (kind, cic));
        if !is_second {
            self.because(cic, Why::FirstOfTwo(kind));
            self.firsts.push(message);
            return self.start(second, cic);
        }
        self.stop(second, cic);
        match procedure.effect {
            Some((blocking, on)) => self.receive_group_blocking(message, procedure.answer, blocking, on),
            None => self.receive_group_reset(&message),
        }
    }

    fn receive_group_answer(&mut self, procedure: &Procedure, answer: &Message) {
        let (cic, marked) = (answer.cic, answer.marked());
        let is_answered = |it: &Awaited| {
            (it.procedure.request, it.first, u64::from(it.range)) == (procedure.request, cic, answer.read(field::RANGE))
                && (procedure.effect.is_none() || it.circuits == marked)
        };
        let answered = self.awaited.iter().any(is_answered).then(|| self.stop_awaiting(procedure.request, cic));
        let Some(awaited) = answered.flatten() else {
            let state = self.at(cic).state;
            return self.because(cic, Why::Discarded(answer.kind, state));
        };
        self.because(cic, Why::Acknowledged(answer.kind));
        if procedure.effect.is_none() {
            self.finish_group_reset(&awaited.circuits, &marked);
        }
    }
}
