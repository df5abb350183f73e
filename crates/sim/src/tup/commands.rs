//! What subscribers and staff can do at an exchange. Each help also serves as a prompt to an operator.

use ss7lab_stack::exchange::{Control, Data, LineState, Onward};
use ss7lab_stack::tup::{Blocking, MOST_CIRCUITS, Order, Request};
use ss7lab_wire::tup::{self, Cic, Kind as Signal};

use crate::level::{Param, Term};
use crate::value::{Fields, Kind};

const PHONE: Param = Param::new("phone", Kind::Number { min: 1, max: 2 }, "Which telephone. The default is the first.");
const CIRCUIT: Kind = Kind::up_to(tup::CIC.max());
const CIC: Param = Param::new("cic", CIRCUIT, "The circuit.").bare().required();
const FIRST: Param = Param::new("cic", CIRCUIT, "The first circuit of the group.").bare().required();
const RANGE: Param =
    Param::new("range", Kind::Number { min: 1, max: MOST_CIRCUITS - 1 }, "How many more circuits follow it.")
        .required();
const CAUSE: Param = Param::new(
    "cause",
    Kind::Choice(&["maintenance", "hardware", "software"]),
    "The kind of blocking. The default is maintenance.",
);

const CONTROLS: [Control; 3] = [Control::ByPointCode, Control::Odd, Control::Even];
const ONWARD: [Onward; 5] = [Onward::Open, Onward::Full, Onward::Congested, Onward::Broken, Onward::Silent];
const LINES: [LineState; 3] = [LineState::InService, LineState::OutOfService, LineState::Moved];

#[rustfmt::skip]
const DATA: [Param; 12] = [
    Param::new("controls", Kind::Choice(&["by-point-code", "odd", "even"]), "The circuits on which this exchange wins a dual seizure."),
    Param::new("satellite", Kind::FLAG, "Whether the circuits go by satellite."),
    Param::new("echo-suppressors", Kind::FLAG, "Whether outgoing calls need echo suppressors."),
    Param::new("continuity-check", Kind::FLAG, "Whether outgoing calls need a continuity check."),
    Param::new("knows-length", Kind::FLAG, "Whether the exchange can tell that an outgoing number is complete, and so sends ST."),
    Param::new("switch-congested", Kind::FLAG, "Whether incoming calls find no path through the switch."),
    Param::new("digital", Kind::FLAG, "Whether the exchange can give a digital path."),
    Param::new("onward", Kind::Choice(&["open", "full", "congested", "broken", "silent"]),
        "The route beyond this exchange: open, with no free circuit, into a congested national network, faulty, or giving no reply."),
    Param::new("lines", Kind::Choice(&["in-service", "out-of-service", "moved"]), "The state of the subscribers' lines."),
    Param::new("cug", Kind::COUNT, "The interlock code of the subscribers' closed user group, or 0 for none."),
    Param::new("acm-type", Kind::up_to(3), "The type of ACM to send: 0 plain, 1 charge, 2 no charge, 3 coinbox."),
    Param::new("answer", Kind::Choice(&["ANC", "ANN", "ANU"]), "The answer signal to send."),
];

#[rustfmt::skip]
pub(super) fn terms() -> Vec<Term> {
    vec![
        Term::new("dial", "Lift the handset, unless it is up already, and dial these digits.", [
            Param::new("digits", Kind::Digits, "The digits. The first exchange has 1001 and 1002, and the second 2001 and 2002.").bare().required(),
            Param::new("cic", CIRCUIT, "The circuit that the call must try first. By default the exchange chooses."),
            Param::new("only", Kind::FLAG, "Whether the call's route has no circuit but that one."),
            PHONE,
            Param::new("test", Kind::FLAG, "Whether it is a test call, which may use a blocked circuit."),
            Param::new("digital", Kind::FLAG, "Whether the call needs a digital path."),
            Param::new("previous-check", Kind::FLAG, "Whether the call comes from a circuit whose continuity check is still going on."),
        ]),
        Term::new("answer", "Answer the telephone.", [PHONE]),
        Term::new("lift", "Lift the handset and dial nothing, so that the line is busy.", [PHONE]),
        Term::new("hang-up", "Put the handset down.", [PHONE]),
        Term::new("arrange", "Change the exchange's data as given.", DATA),
        Term::new("add-circuit", "Put one more circuit in the exchange's data.", [CIC]),
        Term::new("block", "Block the circuit for maintenance.", [CIC]),
        Term::new("unblock", "Put the circuit back in service.", [CIC]),
        Term::new("block-group", "Block the group of circuits.", [FIRST, RANGE, CAUSE]),
        Term::new("unblock-group", "Unblock the group of circuits.", [FIRST, RANGE, CAUSE]),
        Term::new("reset", "Reset the circuit.", [CIC]),
        Term::new("reset-group", "Reset the group of circuits.", [FIRST, RANGE]),
        Term::new("test-continuity", "Make a continuity test call on the circuit.", [CIC]),
        Term::new("pass-previous-check", "Let the continuity check on the call's previous circuit succeed.", [PHONE]),
        Term::new("lose-pilot", "Cut off the pilot that this exchange receives for the circuit.", [CIC]),
        Term::new("restore-pilot", "Let the circuit's pilot through again.", [CIC]),
        Term::new("jam", "Make the circuit's equipment stick, so that the exchange cannot return it to idle.", [CIC]),
        Term::new("break-path", "Cut the circuit's speech path, so that no check tone can come back.", [CIC]),
        Term::new("mend-path", "Join the circuit's speech path again.", [CIC]),
    ]
}

pub(super) enum Command {
    Order(Order),
    /// Whether the circuit's speech path is broken.
    Path(Cic, bool),
}

/// `None` for a command that is not TUP's. `data` is what `arrange` changes.
pub(super) fn read(name: &str, arguments: &Fields, data: Data) -> Option<Command> {
    let telephone = usize::from(arguments.number("phone") == Some(2));
    let wanted = arguments.number("cic").map(Cic::new);
    let (cic, range) = (wanted.unwrap_or(Cic(1)), arguments.number("range").unwrap_or(1) as u8);
    let is = |name| arguments.flag(name) == Some(true);
    Some(Command::Order(match name {
        "dial" => {
            let digits = arguments.text("digits").unwrap_or_default().into();
            let (test, digital, previous_check) = (is("test"), is("digital"), is("previous-check"));
            Order::Dial(telephone, Request { digits, cic: wanted, only: is("only"), test, digital, previous_check })
        }
        "answer" | "lift" => Order::Lift(telephone),
        "hang-up" => Order::HangUp(telephone),
        "arrange" => Order::Arrange(arranged(data, arguments)),
        "add-circuit" => Order::AddCircuit(cic),
        "block" | "unblock" => Order::Block(cic, name == "block"),
        "block-group" | "unblock-group" => {
            let blocking = chosen(arguments, &[CAUSE], "cause", &Blocking::ALL).unwrap_or(Blocking::Maintenance);
            Order::BlockGroup { first: cic, range, blocking, on: name == "block-group" }
        }
        "reset" => Order::Reset(cic),
        "reset-group" => Order::ResetGroup { first: cic, range },
        "test-continuity" => Order::TestContinuity(cic),
        "pass-previous-check" => Order::PreviousContinuity(telephone),
        "lose-pilot" | "restore-pilot" => Order::Pilot(cic, name == "restore-pilot"),
        "jam" => Order::Jam(cic),
        "break-path" | "mend-path" => return Some(Command::Path(cic, name == "break-path")),
        _ => return None,
    }))
}

/// `meanings` are in the order of the parameter's words.
fn chosen<T: Copy>(arguments: &Fields, params: &[Param], name: &str, meanings: &[T]) -> Option<T> {
    let Kind::Choice(words) = params.iter().find(|param| param.name == name)?.kind else { return None };
    let given = arguments.word(name)?;
    meanings.get(words.iter().position(|&word| word == given)?).copied()
}

fn arranged(data: Data, arguments: &Fields) -> Data {
    let flag = |name, before| arguments.flag(name).unwrap_or(before);
    Data {
        control: chosen(arguments, &DATA, "controls", &CONTROLS).unwrap_or(data.control),
        satellite: flag("satellite", data.satellite),
        echo_suppressors: flag("echo-suppressors", data.echo_suppressors),
        continuity_check: flag("continuity-check", data.continuity_check),
        knows_length: flag("knows-length", data.knows_length),
        switch_congested: flag("switch-congested", data.switch_congested),
        digital: flag("digital", data.digital),
        onward: chosen(arguments, &DATA, "onward", &ONWARD).unwrap_or(data.onward),
        lines: chosen(arguments, &DATA, "lines", &LINES).unwrap_or(data.lines),
        closed_user_group: arguments
            .number("cug")
            .map_or(data.closed_user_group, |code| (code > 0).then_some(code as u32)),
        address_complete: arguments.number("acm-type").map_or(data.address_complete, |it| it as u8),
        answer: arguments.word("answer").and_then(Signal::from_name).unwrap_or(data.answer),
    }
}
