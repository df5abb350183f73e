//! The exchange's own data, and the analysis of the digits that come in.

use ss7lab_wire::circuit::END_OF_PULSING;

use super::{Offer, TELEPHONES};

/// The digits of a number in a network of up to nine exchanges. The first names the exchange.
pub const NUMBER_LENGTH: usize = 1 + LOCAL_DIGITS;
/// The digits that follow the office code.
const LOCAL_DIGITS: usize = 3;
/// After the office code, it marks a number that lies beyond the exchange, over its onward route.
const ONWARD: char = '5';

/// The number of an exchange's telephone, counted from 0: 1001 and 1002 at exchange 1.
pub fn number_of(exchange: u8, telephone: usize) -> String {
    Numbering::new(exchange.into(), 1).number_of(telephone)
}

/// An exchange's place in a numbering plan in which every number is an office code and three more digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbering {
    office_code: String,
}

impl Numbering {
    /// Of the `nth` of `exchanges`, from 1. All codes are as long as the last: 1 to 9, or else 01 to 99, and so on.
    pub fn new(nth: usize, exchanges: usize) -> Self {
        Self { office_code: format!("{nth:0width$}", width = exchanges.to_string().len()) }
    }

    /// What all this exchange's numbers begin with, and so what other exchanges route on.
    pub fn office_code(&self) -> &str {
        &self.office_code
    }

    /// The digits in a whole number, here or at any other exchange of the plan.
    pub fn length(&self) -> usize {
        self.office_code.len() + LOCAL_DIGITS
    }

    /// Telephones are counted from 0, and their numbers end in 001 and 002.
    pub fn number_of(&self, telephone: usize) -> String {
        format!("{}{:0LOCAL_DIGITS$}", self.office_code, telephone + 1)
    }
}

/// The state of the route beyond an exchange. It stands for the rest of the network, and has no circuits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onward {
    /// A call rings there, and is never answered.
    Open,
    /// Every circuit is in use.
    Full,
    /// The national network beyond is congested.
    Congested,
    Broken,
    /// No word comes back from it.
    Silent,
}

/// The state of all an exchange's subscriber lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineState {
    InService,
    OutOfService,
    /// The subscriber has moved away.
    Moved,
}

/// Why a call cannot be completed. Each signalling system has its own signal or cause for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Failure {
    /// There is no free path through the switch.
    SwitchCongestion,
    /// Every circuit of a route is in use.
    NoCircuit,
    /// The network beyond the exchange is congested.
    NetworkCongestion,
    /// A fault or a time-out.
    Fault,
    AddressIncomplete,
    Unallocated,
    Busy,
    LineOutOfService,
    /// The caller is to hear the special information tone.
    Moved,
    /// The caller is not in the called line's closed user group.
    Barred,
    NoDigitalPath,
}

/// Where the digits of an incoming call lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// More may come.
    Incomplete,
    Telephone(usize),
    /// Over the onward route, where it rings.
    Onward,
    /// The call has gone onward, and nothing is known of it yet.
    Pending,
    Refused(Failure),
}

/// What the staff can arrange of the exchange as a whole. Each circuit group also has a [`super::GroupData`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OfficeData {
    pub switch_congested: bool,
    /// The paths through this exchange are digital.
    pub digital: bool,
    pub onward: Onward,
    pub lines: LineState,
    /// The interlock code of the closed user group that the subscribers are in.
    pub closed_user_group: Option<u32>,
}

impl Default for OfficeData {
    fn default() -> Self {
        Self {
            switch_congested: false,
            digital: true,
            onward: Onward::Open,
            lines: LineState::InService,
            closed_user_group: None,
        }
    }
}

impl OfficeData {
    /// Digits beyond a whole number are disregarded. Whether a telephone is busy is for call control to add.
    pub fn analyse(&self, numbering: &Numbering, offer: &Offer) -> Destination {
        let ended = offer.signals.split_once(END_OF_PULSING);
        let digits = ended.map_or(offer.signals.as_str(), |(digits, _)| digits);
        if self.switch_congested {
            return Destination::Refused(Failure::SwitchCongestion);
        }
        let Some(number) = digits.get(..numbering.length()) else {
            return ended.map_or(Destination::Incomplete, |_| Destination::Refused(Failure::AddressIncomplete));
        };
        if offer.digital && !self.digital {
            return Destination::Refused(Failure::NoDigitalPath);
        }
        if number.strip_prefix(numbering.office_code()).is_some_and(|local| local.starts_with(ONWARD)) {
            return match self.onward {
                Onward::Open => Destination::Onward,
                Onward::Silent => Destination::Pending,
                Onward::Full => Destination::Refused(Failure::NoCircuit),
                Onward::Congested => Destination::Refused(Failure::NetworkCongestion),
                Onward::Broken => Destination::Refused(Failure::Fault),
            };
        }
        match ((0..TELEPHONES).find(|&telephone| numbering.number_of(telephone) == number), self.lines) {
            (None, _) => Destination::Refused(Failure::Unallocated),
            (_, LineState::OutOfService) => Destination::Refused(Failure::LineOutOfService),
            (_, LineState::Moved) => Destination::Refused(Failure::Moved),
            _ if offer.closed_user_group != self.closed_user_group => Destination::Refused(Failure::Barred),
            (Some(telephone), LineState::InService) => Destination::Telephone(telephone),
        }
    }
}
