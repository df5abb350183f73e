//! Two users do whatever comes into their heads, over a network that loses, repeats, reorders and
//! damages their messages. Each must hear of the end of all that it did not end itself, and nothing
//! may be left behind.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use ss7lab_stack::sccp::Unitdata;
use ss7lab_stack::tcap::{
    Class, Config, Control, DialogueId, Edition, Indication, Output, Reason, Request, Route, Tcap,
};
use ss7lab_wire::ber::{Oid, Tag, element};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{self, Address};
use ss7lab_wire::tcap::{Code, Diagnostic, Kind, Problem};
use ss7lab_wire::time::{Duration, Time};

const DIALOGUES: usize = 100_000;
/// After this many, the users stop and every timer is left to run out.
const ROUND: usize = 100;

fn address(end: usize) -> Address {
    Address::of_subsystem(PointCode(end as u16), 241)
}

struct World {
    rng: Rng,
    now: Time,
    ends: [Tcap; 2],
    /// The dialogues that each user believes to be open, from the primitives alone.
    believed: [BTreeSet<DialogueId>; 2],
    in_flight: Vec<(usize, Unitdata)>,
    reasons: BTreeMap<&'static str, usize>,
}

impl World {
    fn control(&mut self) -> Control {
        Control { context: Oid::parse("2.999.1").filter(|_| self.rng.u8(..4) == 0), information: None }
    }

    fn component(&mut self) -> Request {
        let (id, code, rng) = (self.rng.i8(..4).rem_euclid(3), Code::Local(1), &mut self.rng);
        let parameter =
            element(Tag::of(0x04), &vec![0; if rng.u8(..20) == 0 { rng.usize(200..240) } else { 2 }]).into();
        match rng.u8(..10) {
            0..4 => Request::Invoke {
                id,
                linked: (rng.u8(..4) == 0).then(|| rng.i8(0..3)),
                class: Class::ALL[rng.usize(..4)],
                operation: code,
                parameter,
                timeout: Some(Duration::from_millis(rng.u64(1..3000))),
            },
            4..7 => Request::Result { id, last: rng.bool(), outcome: Some((code, parameter)) },
            7 => Request::UserError { id, error: code, parameter },
            8 => Request::UserReject { id, problem: Problem::NAMES[rng.usize(..Problem::NAMES.len())].0 },
            _ => Request::UserCancel { id },
        }
    }

    /// Returns whether a dialogue began.
    fn act(&mut self, end: usize, may_begin: bool) -> bool {
        let known = self.rng.choice(&self.believed[end]).copied().filter(|_| !may_begin);
        let dialogue = known.unwrap_or_else(|| self.ends[end].new_dialogue());
        for _ in 0..self.rng.u8(..4) {
            let request = self.component();
            _ = self.ends[end].handle_request(self.now, dialogue, request);
        }
        let route = Route { destination: address(1 - end), ..Route::default() };
        let request = match (known, self.rng.u8(..12)) {
            (None, 0) => Request::Uni(route, self.control()),
            (None, _) => Request::Begin(route, self.control()),
            (_, 0..3) => Request::End { prearranged: self.rng.u8(..4) == 0, control: Control::default() },
            (_, 3) => Request::UserAbort {
                refusal: self.rng.bool().then_some(Diagnostic::NO_REASON),
                control: Control::default(),
            },
            _ => Request::Continue(Control::default()),
        };
        let (begins, ends) =
            (matches!(request, Request::Begin(..)), matches!(request, Request::End { .. } | Request::UserAbort { .. }));
        let is_obeyed = self.ends[end].handle_request(self.now, dialogue, request).is_ok();
        if is_obeyed && begins {
            self.believed[end].insert(dialogue);
        } else if is_obeyed && ends {
            self.believed[end].remove(&dialogue);
        }
        self.collect(end);
        is_obeyed && begins
    }

    fn collect(&mut self, end: usize) {
        while let Some(output) = self.ends[end].poll_output() {
            match output {
                Output::Send(unitdata) => {
                    assert!(unitdata.data.len() <= sccp::Message::room(&unitdata.called, &unitdata.calling));
                    self.in_flight.push((1 - end, unitdata));
                }
                Output::Indication(dialogue, Indication::Dialogue { kind: Kind::Begin, .. }) => {
                    assert!(self.believed[end].insert(dialogue))
                }
                Output::Indication(dialogue, Indication::Dialogue { kind: Kind::Continue, .. }) => {
                    assert!(self.believed[end].contains(&dialogue))
                }
                Output::Indication(
                    dialogue,
                    Indication::Dialogue { kind: Kind::End, .. }
                    | Indication::UserAbort { .. }
                    | Indication::ProviderAbort(_),
                ) => {
                    self.believed[end].remove(&dialogue);
                }
                Output::Reason(reason) => *self.reasons.entry(name(reason)).or_default() += 1,
                _ => {}
            }
        }
        assert!(self.ends[end].transactions().keys().eq(&self.believed[end]), "a user and its TCAP disagree");
    }

    fn deliver(&mut self) {
        let at = if self.rng.u8(..8) == 0 { self.rng.usize(..self.in_flight.len()) } else { 0 };
        let (end, mut unitdata) = self.in_flight.remove(at);
        match self.rng.u8(..20) {
            0 => return,
            1 => self.in_flight.push((end, unitdata.clone())),
            2 | 3 => {
                let (mut data, octet) = (unitdata.data.to_vec(), self.rng.u8(..));
                data[self.rng.usize(..unitdata.data.len())] = octet;
                unitdata.data = data.into();
            }
            _ => {}
        }
        self.ends[end].handle_unitdata(self.now, unitdata);
        self.collect(end);
    }

    fn pass(&mut self, time: Duration) {
        self.now += time;
        for end in 0..2 {
            self.ends[end].handle_timeout(self.now);
            self.collect(end);
        }
    }
}

fn name(reason: Reason) -> &'static str {
    match reason {
        Reason::Abnormal { ended: true, .. } => "transaction aborted",
        Reason::AbnormalDialogue { .. } => "abnormal dialogue",
        Reason::GivenUp { .. } => "given up",
        Reason::Malformed { .. } => "malformed",
        Reason::RejectHeld => "reject held",
        Reason::Invocation { change: ss7lab_stack::tcap::Change::Replied, .. } => "replied",
        Reason::Invocation { change: ss7lab_stack::tcap::Change::RejectSent, .. } => "reply rejected",
        _ => "other",
    }
}

#[test]
fn nothing_is_left_behind_after_100_000_random_dialogues() {
    // The IDs of one end wrap round early on.
    let end = |end: usize| {
        let config = Config { edition: Edition::Of1993, most_transactions: 40, ..Config::default() };
        Tcap::new(config, address(end), [u32::MAX - 500, 1][end])
    };
    let (believed, in_flight, reasons) = Default::default();
    let mut world =
        World { rng: Rng::with_seed(7), now: Time::START, ends: [end(0), end(1)], believed, in_flight, reasons };
    for _ in 0..DIALOGUES / ROUND {
        let mut begun = 0;
        while begun < ROUND {
            let (end, choice) = (world.rng.usize(..2), world.rng.u8(..20));
            match choice {
                0..10 if !world.in_flight.is_empty() => world.deliver(),
                10 => world.pass(Duration::from_millis(300)),
                _ => begun += usize::from(world.act(end, choice == 11)),
            }
        }
        while !world.in_flight.is_empty() {
            world.deliver();
        }
        world.pass(Config::default().idle);
        for (tcap, believed) in world.ends.iter().zip(&world.believed) {
            assert_eq!((tcap.transactions().len(), tcap.invocations().count(), tcap.dialogues().count()), (0, 0, 0));
            assert_eq!((tcap.next_deadline(), believed.len()), (Time::NEVER, 0));
        }
    }
    assert!(world.reasons.len() == 8 && world.reasons.values().all(|&count| count > 20), "{:?}", world.reasons);
}
