//! What the exchanges on the bench need of a signalling system.

use std::fmt::Debug;

use ss7lab_stack::Config;
use ss7lab_stack::exchange::{CircuitGroup, Dialling, Exchange, GroupData, OfficeData, Switchboard};
use ss7lab_stack::explain::Reason;
use ss7lab_stack::timer::{Running, TimerChange, TimerName};
use ss7lab_wire::circuit::Cic;
use ss7lab_wire::mtp3::{self, PointCode};
use ss7lab_wire::time::Time;

use super::{ScriptedExchange, Signal};
use crate::defect::Flaw;
use crate::value::{Fields, Term};

/// What a subscriber does.
#[derive(Clone, Debug)]
pub(crate) enum Subscriber {
    Dials(Dialling),
    Lifts,
    HangsUp,
}

/// Something on its way into or out of an exchange, where a defect can get at it.
#[derive(Clone, Debug)]
pub(crate) enum Handover<S: Signalling> {
    /// From level 3.
    In(S::Message),
    /// From the telephone of this index.
    Subscriber(usize, Subscriber),
    Staff(S::Order),
    /// From a circuit's tone receiver: whether the check tone is there.
    Tone(Cic, bool),
    /// To level 3.
    Out(S::Message),
    /// To the staff.
    Alert(Cic, S::Alert),
    /// To the switch.
    Switch(Switchboard),
}

/// What a circuit group leaves to be polled.
pub(crate) enum Output<S: Signalling> {
    Handover(Handover<S>),
    Reason(Reason),
    Timer(TimerName, Cic, TimerChange),
}

/// How one end of a circuit is shown.
pub(crate) struct CircuitState {
    /// The state of its call, whatever its blocking, as the `circuit` reading has it.
    pub(crate) name: &'static str,
    /// It carries a call or a test, or is being released from one.
    pub(crate) is_in_use: bool,
    /// The kinds of blocking by this end, and by the far end. The usual kind, for maintenance, has no name.
    pub(crate) blocking: [Vec<Option<&'static str>>; 2],
}

/// A call signalling system. `group` is always the place of a circuit group among its exchange's.
pub(crate) trait Signalling: Clone + Debug + Send + 'static {
    type Group: CircuitGroup + Clone + Debug + Send;
    type Message: Clone + Debug + Send;
    /// What the staff can tell a group to do.
    type Order: Clone + Debug + Send;
    type Alert: Copy + Debug + Send;
    /// A point's defect, if it has one in this system, and all that the defect remembers.
    type Planted: Clone + Debug + Send;

    /// The service indicator, alone.
    const SERVICES: &'static [u8];
    /// Its commands that have a button under each circuit in the picture besides blocking, each after its label.
    const BUTTONS: &'static [(&'static str, &'static str)];

    /// A group with a point's settings.
    fn group(config: &Config, has_higher_code: bool) -> Self::Group;

    /// The data with which an exchange with these settings begins.
    fn office_data(_config: &Config) -> OfficeData {
        OfficeData::default()
    }

    /// `None` if the message cannot be read.
    fn parse(carrier: &mtp3::Message) -> Option<Self::Message>;

    /// What follows the routing label. The error is a sentence for the card's author.
    fn payload(message: &Self::Message) -> Result<Vec<u8>, String>;

    fn cic(message: &Self::Message) -> Cic;

    /// What a card calls it, and the fields that a card can match.
    fn describe(message: &Self::Message) -> (&'static str, Fields);

    /// What it means to someone with a test set.
    fn signal(message: &Self::Message) -> Signal;

    /// Whether a message of this name is its own, and not level 3's or another user part's.
    fn has_message(name: &str) -> bool;

    /// The message of a script's line, with what the line leaves out as is usual.
    fn compose(name: &str, fields: &Fields, script: &ScriptedExchange, group: usize) -> Result<Self::Message, String>;

    /// The order for a command that is not [`commands::read`](super::commands::read)'s. `None` if it is not its own.
    fn order(name: &str, arguments: &Fields) -> Option<Self::Order>;

    /// The order for `arrange`. `data` has the arguments that every system shares in it already.
    fn arranging(group: &Self::Group, data: (GroupData, OfficeData), arguments: &Fields) -> Self::Order;

    fn obey(exchange: &mut Exchange<Self::Group>, now: Time, group: usize, order: Self::Order);

    /// MTP-TRANSFER from the group's far exchange, whether or not it can be read.
    fn handle_transfer(group: &mut Self::Group, now: Time, sls: u8, payload: &[u8]);

    /// MTP-TRANSFER from a point to which there are no circuits.
    fn handle_stranger(group: &mut Self::Group, origin: PointCode);

    fn handle_availability(group: &mut Self::Group, available: bool);

    /// Only for a system that has a continuity check.
    fn handle_check_tone(_group: &mut Self::Group, _now: Time, _cic: Cic, _present: bool) {}

    fn poll_output(group: &mut Self::Group) -> Option<Output<Self>>;

    fn timers(group: &Self::Group) -> Vec<Running<(TimerName, Cic)>>;

    /// `None` for a circuit that is not in the group.
    fn state(group: &Self::Group, cic: Cic) -> Option<CircuitState>;

    /// The report that an alert makes, and the alert's name in it.
    fn report(alert: Self::Alert) -> (Term, &'static str);

    /// Whether a reading of this name is among its words.
    fn has_reading(name: &str) -> bool;

    fn plant_defect(flaw: Option<&'static Flaw>) -> Self::Planted;

    /// Passes, changes or drops a handover.
    fn filter(
        planted: &mut Self::Planted,
        exchange: &Exchange<Self::Group>,
        group: usize,
        handover: Handover<Self>,
    ) -> Option<Handover<Self>>;

    /// What the defect has added, with its group. It is not filtered.
    fn poll_injected(planted: &mut Self::Planted) -> Option<(usize, Handover<Self>)>;
}
