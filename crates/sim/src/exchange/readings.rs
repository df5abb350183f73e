//! What a card can ask of an exchange. Each help is a question that an operator could answer.

use std::sync::LazyLock;

use ss7lab_stack::exchange::{CircuitGroup, Control, Heard, Sound, Tone};
use ss7lab_wire::circuit::Cic;

use super::commands::CIRCUIT;
use super::{Exchanges, Signalling};
use crate::value::{About, Kind, Param, Term, Value};

/// How many circuits of an exchange's first group have a reading of their own. `circuit` reaches any other.
const NAMED_CIRCUITS: u16 = 31;

const SOUNDS: Kind = Kind::Choice(&[
    "nothing",
    "bell",
    "silence",
    "speech",
    "ringing-tone",
    "check-tone",
    "dial-tone",
    "busy-tone",
    "congestion-tone",
    "unobtainable-tone",
    "special-information-tone",
    "announcement",
]);

const OF_TELEPHONES: [Param; 5] = [
    Param::new("hears", SOUNDS, "What is heard at the first telephone?"),
    Param::new("hears2", SOUNDS, "What is heard at the second telephone?"),
    Param::new("speech", Kind::FLAG, "Can the parties to the first telephone's call each hear the other?"),
    Param::new("speech2", Kind::FLAG, "Can the parties to the second telephone's call each hear the other?"),
    Param::new("echo", Kind::FLAG, "Does either party to the first telephone's call hear an echo?"),
];

/// Those of a system that has a continuity check.
pub(crate) const OF_CHECKS: [Param; 2] = [
    Param::new("tone-returned", Kind::FLAG, "Did the tone of this exchange's last continuity check come back?"),
    Param::new("tone-overheard", Kind::FLAG, "Has either party heard the continuity check tone?"),
];

/// The name and the help of each circuit's reading.
static CIRCUITS: LazyLock<Vec<[String; 2]>> = LazyLock::new(|| {
    (1..=NAMED_CIRCUITS)
        .map(|nth| [format!("cic{nth}"), format!("What state is circuit {nth} of the group in, counting from 1?")])
        .collect()
});

/// Every reading of a system that adds `own`, whose circuits have these `states`, and whose staff get these `alerts`.
pub(crate) fn params(own: &[Param], states: Kind, alerts: Kind) -> Vec<(About, Param)> {
    let of_circuits = [
        Param::new("circuit", states, "What state is the circuit of the latest message in?"),
        Param::new(
            "first-controlled",
            CIRCUIT,
            "Which is the lowest circuit that this exchange controls, going by the point codes?",
        ),
        Param::new(
            "first-uncontrolled",
            CIRCUIT,
            "Which is the lowest circuit that the far end controls, going by the point codes?",
        ),
        Param::new("all-idle", Kind::FLAG, "Is every circuit idle and unblocked?"),
        Param::new("busy", Kind::COUNT, "How many circuits are in use, for a call or a test?"),
        Param::new("alert", alerts, "What were the maintenance staff last alerted to?"),
    ];
    let each = CIRCUITS.iter().map(|[name, help]| Param::new(name, states, help));
    [&OF_TELEPHONES, own, &of_circuits].concat().into_iter().chain(each).map(|param| (About::Point, param)).collect()
}

/// The report of an alert with one of these causes.
pub(crate) fn alert(causes: &'static [&'static str]) -> Term {
    let cause = Param::new("cause", Kind::Choice(causes), "What is wrong.");
    Term::new(
        "ALERT",
        "The exchange alerts its maintenance staff.",
        [cause, Param::new("cic", CIRCUIT, "The circuit.")],
    )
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

/// A circuit counts as idle only if both ends may call on it.
fn state<S: Signalling>(group: &S::Group, cic: Option<Cic>) -> &'static str {
    let Some((state, standing)) = cic.and_then(|cic| Some((S::state(group, cic)?, group.standing(cic)))) else {
        return "absent";
    };
    match (standing.is_locally_blocked, standing.is_remotely_blocked) {
        _ if !standing.is_idle => state.name,
        _ if standing.is_out_of_service => "out-of-service",
        (true, true) => "blocked-both-ways",
        (true, false) => "locally-blocked",
        (false, true) => "remotely-blocked",
        (false, false) => state.name,
    }
}

impl<S: Signalling> Exchanges<S> {
    /// A scripted point has telephones and a check tone, but no circuit states and no staff.
    pub(super) fn reading(&self, place: usize, name: &str) -> Option<Value> {
        let (office, telephone) = (&self.offices[place], usize::from(name.ends_with('2')));
        let (trunk, side) = self.trunk_of(place, telephone);
        let (path, stack, first) = (&trunk.path, office.stack(), &office.ends[0]);
        let heard = path.heard(side, telephone);
        let is_off_circuit = heard == Heard::Sound(Sound::Silence) && path.board(side).circuit_of(telephone).is_none();
        let mut paths = office.ends.iter().map(|end| (&self.trunks[end.trunk].path, end.side));
        let circuits = || Some(stack?.groups().iter().flat_map(|it| it.plan().cics().map(move |cic| (it, cic))));
        Some(match name {
            "hears" | "hears2" if trunk.is_apart && matches!(heard, Heard::Sound(_)) => return None,
            "speech" | "speech2" | "echo" | "tone-returned" | "tone-overheard" if trunk.is_apart => return None,
            // What it would hear is for the exchange to decide, and a script is none.
            "hears" | "hears2" if stack.is_none() && is_off_circuit => return None,
            "hears" | "hears2" => Value::Word(name_of(heard)),
            "speech" | "speech2" => Value::flag(path.can_converse(side, telephone)),
            "echo" => Value::flag(path.has_echo(side, 0)),
            "tone-returned" => {
                let (path, side) = paths.nth(office.latest.map_or(0, |(group, _)| group))?;
                Value::flag(path.tone_returned(side))
            }
            "tone-overheard" => Value::flag(paths.any(|(path, _)| path.check_tone_overheard())),
            "circuit" => {
                let (group, cic) = office.latest.map_or((0, first.plan.cics().next()), |(it, cic)| (it, Some(cic)));
                Value::Word(state::<S>(&stack?.groups()[group], cic))
            }
            "first-controlled" | "first-uncontrolled" => {
                let has_higher_code = office.code.0 > self.offices[first.far].code.0;
                let is_wanted =
                    |cic: &Cic| Control::ByPointCode.covers(*cic, has_higher_code) == (name == "first-controlled");
                Value::Number(first.plan.cics().find(is_wanted)?.0.into())
            }
            "all-idle" => Value::flag(circuits()?.all(|(group, cic)| state::<S>(group, Some(cic)) == "idle")),
            "busy" => {
                Value::count(circuits()?.filter_map(|(it, cic)| S::state(it, cic)).filter(|it| it.is_in_use).count())
            }
            "alert" => stack.map(|_| Value::Word(office.last_alert.map_or("none", |alert| S::report(alert).1)))?,
            _ => {
                let nth: u16 = name.strip_prefix("cic")?.parse().ok()?;
                Value::Word(state::<S>(&stack?.groups()[0], first.plan.cics().next().map(|it| Cic(it.0 + nth - 1))))
            }
        })
    }
}
