//! An exchange all of whose circuit groups are TUP's.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;
use ss7lab_wire::tup::Cic;

use super::{Circuit, Config, Data, Group, Order, Output, State, Timer};
use crate::exchange::{CircuitGroup, Exchange, Numbering, Switchboard};
use crate::timer::Running;

/// Call control with TUP beneath it. Its methods that name no group are about the first, which it must have.
pub type UserPart = Exchange<Group>;

impl UserPart {
    /// An exchange whose numbers begin with the digit `exchange`, and whose one group takes every call.
    ///
    /// It places no calls until told that the far exchange can be reached.
    pub fn new(config: Config, exchange: u8, has_higher_code: bool) -> Self {
        let mut user_part = Self::numbered(Numbering::new(exchange.into(), 1));
        user_part.arrange(config.data.office());
        user_part.add_group(Group::new(config, has_higher_code), &[""]);
        user_part
    }

    fn first(&self) -> &Group {
        &self.groups()[0]
    }

    /// As it was last arranged.
    pub fn data(&self) -> Data {
        self.first().data_with(self.office_data())
    }

    /// See [`Group::circuits`].
    pub fn circuits(&self) -> impl DoubleEndedIterator<Item = (Cic, &Circuit)> {
        self.first().circuits()
    }

    /// See [`Group::circuit`].
    pub fn circuit(&self, cic: Cic) -> Option<&Circuit> {
        self.first().circuit(cic)
    }

    /// Whether this exchange's call wins a dual seizure of the circuit.
    pub fn controls(&self, cic: Cic) -> bool {
        self.first().plan().controls(cic)
    }

    /// The circuit that carries a telephone's call, and its state.
    pub fn call_of(&self, telephone: usize) -> Option<(Cic, State)> {
        let cic = self.first().circuit_of(telephone)?;
        Some((cic, self.circuit(cic)?.state))
    }

    /// See [`Group::is_being_cleared_by_group`].
    pub fn is_being_cleared_by_group(&self, cic: Cic) -> bool {
        self.first().is_being_cleared_by_group(cic)
    }

    /// What to give a [`crate::exchange::SpeechPath`] after each input.
    pub fn switchboard(&self) -> Switchboard {
        self.switchboard_of(0)
    }

    /// See [`Group::timers`].
    pub fn timers(&self) -> &[Running<(Timer, Cic)>] {
        self.first().timers()
    }

    /// See [`Group::poll_output`].
    pub fn poll_output(&mut self) -> Option<Output> {
        self.group_mut(0)?.poll_output()
    }

    /// MTP-RESUME or MTP-PAUSE for the far exchange.
    pub fn handle_availability(&mut self, available: bool) {
        self.group_mut(0).into_iter().for_each(|group| group.handle_availability(available));
    }

    /// [`Self::handle_order_at`] the first group.
    pub fn handle_order(&mut self, now: Time, order: Order) {
        self.handle_order_at(now, 0, order);
    }

    /// Gives a subscriber's order to call control, and the staff's to a group. One that cannot be obeyed leaves
    /// [`super::Why::OrderIgnored`].
    pub fn handle_order_at(&mut self, now: Time, group: usize, order: Order) {
        if let Order::Arrange(data) = order {
            self.arrange(data.office());
        }
        match order {
            Order::Dial(telephone, dialling) => self.dial(now, telephone, dialling),
            Order::Lift(telephone) => self.lift(now, telephone),
            Order::HangUp(telephone) => self.hang_up(now, telephone),
            Order::PreviousContinuity(telephone) => self.pass_previous_check(now, telephone),
            order => self.handle_at(now, group, |group| group.handle_order(now, order)),
        }
    }

    /// MTP-TRANSFER from the far exchange.
    pub fn handle_transfer(&mut self, now: Time, sls: u8, payload: &[u8]) {
        self.handle_at(now, 0, |group| group.handle_transfer(now, sls, payload));
    }

    /// MTP-TRANSFER from a point to which there are no circuits.
    pub fn handle_stranger(&mut self, origin: PointCode) {
        self.group_mut(0).into_iter().for_each(|group| group.handle_stranger(origin));
    }

    /// The check tone has begun or ceased to arrive on a circuit.
    pub fn handle_check_tone(&mut self, now: Time, cic: Cic, present: bool) {
        self.handle_at(now, 0, |group| group.handle_check_tone(now, cic, present));
    }
}
