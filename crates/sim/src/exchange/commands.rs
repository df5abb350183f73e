//! What subscribers and staff can do at any exchange. Each help also serves as a prompt to an operator.
//!
//! A signalling system lists those that it has among its own commands.

use ss7lab_stack::exchange::{Control, Dialling, GroupData, LineState, OfficeData, Onward};
use ss7lab_wire::circuit::Cic;

use super::{Handover, Signalling, Subscriber};
use crate::value::{Fields, Kind, Param, Term};

pub(crate) const CIRCUIT: Kind = Kind::up_to(Cic::MAX.0 as u64);
pub(crate) const PHONE: Param =
    Param::new("phone", Kind::Number { min: 1, max: 2 }, "Which telephone. The default is the first.");
pub(crate) const CIC: Param = Param::new("cic", CIRCUIT, "The circuit.").bare().required();
pub(crate) const TO: Param =
    Param::new("to", Kind::PointCode, "The exchange that the circuits go to, where this one has circuits to several.");

const CONTROLS: Param = Param::new(
    "controls",
    Kind::Choice(&["by-point-code", "odd", "even"]),
    "The circuits on which this exchange wins a dual seizure.",
);
const ONWARD: Param = Param::new(
    "onward",
    Kind::Choice(&["open", "full", "congested", "broken", "silent"]),
    "The route beyond this exchange: open, with no free circuit, into a congested national network, faulty, or giving \
     no reply.",
);
const LINES: Param = Param::new(
    "lines",
    Kind::Choice(&["in-service", "out-of-service", "moved"]),
    "The state of the subscribers' lines.",
);

const DATA: [Param; 8] = [
    CONTROLS,
    Param::new("satellite", Kind::FLAG, "Whether the circuits go by satellite."),
    Param::new("echo-suppressors", Kind::FLAG, "Whether outgoing calls need echo suppressors."),
    Param::new(
        "knows-length",
        Kind::FLAG,
        "Whether the exchange can tell that an outgoing number is complete, and so sends ST.",
    ),
    Param::new("switch-congested", Kind::FLAG, "Whether incoming calls find no path through the switch."),
    Param::new("digital", Kind::FLAG, "Whether the exchange can give a digital path."),
    ONWARD,
    LINES,
];

/// The commands of every system, with what this one adds to `dial` and to `arrange`.
pub(crate) fn terms(dialling: &[Param], data: &[Param]) -> Vec<Term> {
    let digits = "The digits. The first exchange has 1001 and 1002, and the second 2001 and 2002.";
    let dial = [
        Param::new("digits", Kind::Digits, digits).bare().required(),
        Param::new("cic", CIRCUIT, "The circuit that the call must try first. By default the exchange chooses."),
        Param::new("only", Kind::FLAG, "Whether the call's route has no circuit but that one."),
        PHONE,
        Param::new("test", Kind::FLAG, "Whether it is a test call, which may use a blocked circuit."),
        Param::new("digital", Kind::FLAG, "Whether the call needs a digital path."),
    ];
    vec![
        Term::new(
            "dial",
            "Lift the handset, unless it is up already, and dial these digits.",
            [&dial, dialling].concat(),
        ),
        Term::new("answer", "Answer the telephone.", [PHONE]),
        Term::new("lift", "Lift the handset and dial nothing, so that the line is busy.", [PHONE]),
        Term::new("hang-up", "Put the handset down.", [PHONE]),
        Term::new("arrange", "Change the exchange's data as given.", [&DATA, data, &[TO]].concat()),
        Term::new("add-circuit", "Put one more circuit in the exchange's data.", [CIC, TO]),
        Term::new("block", "Block the circuit for maintenance.", [CIC, TO]),
        Term::new("unblock", "Put the circuit back in service.", [CIC, TO]),
        Term::new("reset", "Reset the circuit.", [CIC, TO]),
        Term::new("break-path", "Cut the circuit's speech path, so that no check tone can come back.", [CIC, TO]),
        Term::new("mend-path", "Join the circuit's speech path again.", [CIC, TO]),
    ]
}

pub(super) enum Command<S: Signalling> {
    Order(Handover<S>),
    Arrange,
    /// Whether the circuit's speech path is broken.
    Path(Cic, bool),
}

/// The telephone that a command is for, counted from 0.
pub(crate) fn telephone(arguments: &Fields) -> usize {
    usize::from(arguments.number(PHONE.name) == Some(2))
}

/// The circuit of a command that requires one.
pub(crate) fn circuit(arguments: &Fields) -> Cic {
    arguments.number(CIC.name).map_or(Cic(1), Cic::new)
}

/// `None` for a command that is no exchange's.
pub(super) fn read<S: Signalling>(name: &str, arguments: &Fields) -> Option<Command<S>> {
    let is = |name| arguments.flag(name) == Some(true);
    let action = match name {
        "dial" => Subscriber::Dials(Dialling {
            digits: arguments.text("digits").unwrap_or_default().into(),
            cic: arguments.number(CIC.name).map(Cic::new),
            only: is("only"),
            test: is("test"),
            digital: is("digital"),
            previous_check: is("previous-check"),
        }),
        "answer" | "lift" => Subscriber::Lifts,
        "hang-up" => Subscriber::HangsUp,
        "arrange" => return Some(Command::Arrange),
        "break-path" | "mend-path" => return Some(Command::Path(circuit(arguments), name == "break-path")),
        _ => return S::order(name, arguments).map(|order| Command::Order(Handover::Staff(order))),
    };
    Some(Command::Order(Handover::Subscriber(telephone(arguments), action)))
}

/// `meanings` are in the order of the parameter's words.
pub(crate) fn chosen<T: Copy>(arguments: &Fields, param: Param, meanings: &[T]) -> Option<T> {
    let Kind::Choice(words) = param.kind else { return None };
    let given = arguments.word(param.name)?;
    meanings.get(words.iter().position(|&word| word == given)?).copied()
}

/// The data with those arguments of `arrange` in it that every system has.
pub(super) fn arranged(mut group: GroupData, mut office: OfficeData, arguments: &Fields) -> (GroupData, OfficeData) {
    let flags = [
        ("satellite", &mut group.satellite),
        ("echo-suppressors", &mut group.echo_suppressors),
        ("knows-length", &mut group.knows_length),
        ("switch-congested", &mut office.switch_congested),
        ("digital", &mut office.digital),
    ];
    flags.into_iter().for_each(|(name, flag)| *flag = arguments.flag(name).unwrap_or(*flag));
    let controls = [Control::ByPointCode, Control::Odd, Control::Even];
    let onward = [Onward::Open, Onward::Full, Onward::Congested, Onward::Broken, Onward::Silent];
    let lines = [LineState::InService, LineState::OutOfService, LineState::Moved];
    group.control = chosen(arguments, CONTROLS, &controls).unwrap_or(group.control);
    office.onward = chosen(arguments, ONWARD, &onward).unwrap_or(office.onward);
    office.lines = chosen(arguments, LINES, &lines).unwrap_or(office.lines);
    (group, office)
}
