//! What a card can ask of an exchange. Each help is a question that an operator could answer.

use std::sync::LazyLock;

use ss7lab_stack::exchange::{Control, Heard, Sound, Tone};
use ss7lab_stack::tup::{Alert, Circuit, MOST_CIRCUITS, State, UserPart};
use ss7lab_wire::tup::{CIC, Cic};

use super::exchanges::Exchanges;
use crate::level::{About, Param, Term};
use crate::value::{Kind, Value};

#[rustfmt::skip]
const SOUNDS: Kind = Kind::Choice(&[
    "nothing", "bell", "silence", "speech", "ringing-tone", "check-tone",
    "dial-tone", "busy-tone", "congestion-tone", "unobtainable-tone", "special-information-tone", "announcement",
]);

#[rustfmt::skip]
const STATES: Kind = Kind::Choice(&[
    "idle", "locally-blocked", "remotely-blocked", "blocked-both-ways", "out-of-service", "seized", "awaiting-answer",
    "incoming", "ringing", "answered", "cleared-back", "refused", "releasing", "resetting", "testing", "looped",
    "awaiting-retest", "absent",
]);

const ALERTS: Kind = Kind::Choice(&{
    let [a, b, c, d, e] = Alert::NAMES;
    ["none", a, b, c, d, e]
});

#[rustfmt::skip]
const GENERAL: [Param; 13] = [
    Param::new("hears", SOUNDS, "What is heard at the first telephone?"),
    Param::new("hears2", SOUNDS, "What is heard at the second telephone?"),
    Param::new("speech", Kind::FLAG, "Can the parties to the first telephone's call each hear the other?"),
    Param::new("speech2", Kind::FLAG, "Can the parties to the second telephone's call each hear the other?"),
    Param::new("echo", Kind::FLAG, "Does either party to the first telephone's call hear an echo?"),
    Param::new("tone-returned", Kind::FLAG, "Did the tone of this exchange's last continuity check come back?"),
    Param::new("tone-overheard", Kind::FLAG, "Has either party heard the continuity check tone?"),
    Param::new("circuit", STATES, "What state is the circuit of the latest message in?"),
    Param::new("first-controlled", Kind::up_to(CIC.max()), "Which is the lowest circuit that this exchange controls, going by the point codes?"),
    Param::new("first-uncontrolled", Kind::up_to(CIC.max()), "Which is the lowest circuit that the far end controls, going by the point codes?"),
    Param::new("all-idle", Kind::FLAG, "Is every circuit idle and unblocked?"),
    Param::new("busy", Kind::COUNT, "How many circuits are in use, for a call or a test?"),
    Param::new("alert", ALERTS, "What were the maintenance staff last alerted to?"),
];

/// The name and the help of each circuit's reading.
static CIRCUITS: LazyLock<Vec<[String; 2]>> = LazyLock::new(|| {
    (1..=MOST_CIRCUITS)
        .map(|nth| [format!("cic{nth}"), format!("What state is circuit {nth} of the group in, counting from 1?")])
        .collect()
});

pub(super) fn params() -> impl Iterator<Item = (About, Param)> {
    let circuits = CIRCUITS.iter().map(|[name, help]| Param::new(name, STATES, help));
    GENERAL.into_iter().chain(circuits).map(|param| (About::Point, param))
}

pub(super) fn is_reading(name: &str) -> bool {
    params().any(|(_, param)| param.name == name)
}

pub(super) fn alert() -> Term {
    let cause = Param::new("cause", Kind::Choice(&Alert::NAMES), "What is wrong.");
    let cic = Param::new("cic", Kind::up_to(CIC.max()), "The circuit.");
    Term::new("ALERT", "The exchange alerts its maintenance staff.", [cause, cic])
}

pub(super) fn name_of(heard: Heard) -> &'static str {
    match heard {
        Heard::Nothing => "nothing",
        Heard::Bell => "bell",
        Heard::Sound(Sound::Silence) => "silence",
        Heard::Sound(Sound::Voice) => "speech",
        Heard::Sound(Sound::RingingTone) => "ringing-tone",
        Heard::Sound(Sound::CheckTone) => "check-tone",
        Heard::Tone(Tone::Dial) => "dial-tone",
        Heard::Tone(Tone::Busy) => "busy-tone",
        Heard::Tone(Tone::Congestion) => "congestion-tone",
        Heard::Tone(Tone::Unobtainable) => "unobtainable-tone",
        Heard::Tone(Tone::SpecialInformation) => "special-information-tone",
        Heard::Tone(Tone::Announcement) => "announcement",
    }
}

/// The state of a circuit's call, whatever its blocking.
pub(super) fn call_state(stack: &UserPart, cic: Cic, circuit: &Circuit) -> State {
    if stack.is_being_cleared_by_group(cic) { State::Resetting } else { circuit.state }
}

/// A circuit counts as idle only if both ends may call on it.
fn state(stack: &UserPart, cic: Option<Cic>) -> &'static str {
    let Some((cic, circuit)) = cic.and_then(|cic| Some((cic, stack.circuit(cic)?))) else { return "absent" };
    match (call_state(stack, cic, circuit), circuit.is_locally_blocked(), circuit.is_remotely_blocked()) {
        (State::Idle, ..) if circuit.fault.is_some() => "out-of-service",
        (State::Idle, true, true) => "blocked-both-ways",
        (State::Idle, true, false) => "locally-blocked",
        (State::Idle, false, true) => "remotely-blocked",
        (state, ..) => state.name(),
    }
}

impl Exchanges {
    /// A scripted point has telephones and a check tone, but no circuit states and no staff.
    pub(super) fn reading(&self, side: usize, name: &str) -> Option<Value> {
        let exchange = &self.sides[side];
        let (path, telephone, stack) = (&self.path, usize::from(name.ends_with('2')), exchange.user_part());
        let heard = path.heard(side, telephone);
        let is_off_circuit = heard == Heard::Sound(Sound::Silence) && path.board(side).circuit_of(telephone).is_none();
        Some(match name {
            "hears" | "hears2" if self.is_apart && matches!(heard, Heard::Sound(_)) => return None,
            "speech" | "speech2" | "echo" | "tone-returned" | "tone-overheard" if self.is_apart => return None,
            // What it would hear is for the exchange to decide, and a script is none.
            "hears" | "hears2" if stack.is_none() && is_off_circuit => return None,
            "hears" | "hears2" => Value::Word(name_of(heard)),
            "speech" | "speech2" => Value::flag(path.can_converse(side, telephone)),
            "echo" => Value::flag(path.has_echo(side, 0)),
            "tone-returned" => Value::flag(path.tone_returned(side)),
            "tone-overheard" => Value::flag(path.check_tone_overheard()),
            "circuit" => Value::Word(state(stack?, exchange.latest.or(exchange.group.first().copied()))),
            "first-controlled" | "first-uncontrolled" => {
                let has_higher_code = exchange.code.0 > self.sides[1 - side].code.0;
                let is_wanted =
                    |cic: &&Cic| Control::ByPointCode.covers(**cic, has_higher_code) == (name == "first-controlled");
                Value::Number(exchange.group.iter().find(is_wanted)?.0.into())
            }
            "all-idle" => Value::flag(stack.map(|it| it.circuits().all(|(cic, _)| state(it, Some(cic)) == "idle"))?),
            "busy" => Value::count(stack?.circuits().filter(|(_, circuit)| circuit.state != State::Idle).count()),
            "alert" => stack.map(|_| Value::Word(exchange.last_alert.map_or("none", Alert::name)))?,
            _ => {
                let nth: u16 = name.strip_prefix("cic")?.parse().ok()?;
                Value::Word(state(stack?, exchange.group.first().map(|first| Cic(first.0 + nth - 1))))
            }
        })
    }
}
