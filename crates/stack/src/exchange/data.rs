//! The exchange's data: its numbers, its routes and the nature of its circuits.

use ss7lab_wire::tup::{Cic, END_OF_PULSING, Kind};

use super::TELEPHONES;

/// Every number has this many digits. The first names the exchange.
pub const NUMBER_LENGTH: usize = 4;
/// The second digit of numbers that lie beyond the exchange, over its onward route.
const ONWARD: char = '5';

/// The number of an exchange's telephone: 1001 and 1002 at exchange 1.
pub fn number_of(exchange: u8, telephone: usize) -> String {
    format!("{exchange}00{}", telephone + 1)
}

/// The circuits on which this exchange's call wins a dual seizure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Q.724 §2.5: the exchange with the higher point code controls the even circuits.
    ByPointCode,
    Odd,
    Even,
}

impl Control {
    pub fn covers(self, cic: Cic, has_higher_code: bool) -> bool {
        cic.0.is_multiple_of(2) == if self == Self::ByPointCode { has_higher_code } else { self == Self::Even }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onward {
    Open,
    /// Every circuit is in use.
    Full,
    /// The national network beyond is congested.
    Congested,
    Broken,
    /// No word comes back from it.
    Silent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineState {
    InService,
    OutOfService,
    /// The subscriber has moved away.
    Moved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Data {
    pub control: Control,
    pub satellite: bool,
    pub echo_suppressors: bool,
    pub continuity_check: bool,
    /// The exchange knows how long the far exchange's numbers are, and so can end them with ST.
    pub knows_length: bool,
    pub switch_congested: bool,
    /// The paths through this exchange are digital.
    pub digital: bool,
    pub onward: Onward,
    pub lines: LineState,
    /// The interlock code of the closed user group that the subscribers are in.
    pub closed_user_group: Option<u32>,
    /// The type field of the ACMs that it sends.
    pub address_complete: u8,
    pub answer: Kind,
}

impl Default for Data {
    fn default() -> Self {
        Self {
            control: Control::ByPointCode,
            satellite: false,
            echo_suppressors: false,
            continuity_check: false,
            knows_length: true,
            switch_congested: false,
            digital: true,
            onward: Onward::Open,
            lines: LineState::InService,
            closed_user_group: None,
            address_complete: 1,
            answer: Kind::Anc,
        }
    }
}

/// Where the digits of an incoming call lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Analysis {
    /// More may come.
    Incomplete,
    Telephone(usize),
    Onward,
    /// The call has gone onward, and nothing is known of it yet.
    Pending,
    /// The call fails with this signal.
    Refused(Kind),
}

impl Data {
    /// `group` is the caller's closed user group.
    pub fn analyse(&self, exchange: u8, signals: &str, needs_digital: bool, group: Option<u32>) -> Analysis {
        let (digits, ended) = signals.split_once(END_OF_PULSING).map_or((signals, false), |(digits, _)| (digits, true));
        if self.switch_congested {
            return Analysis::Refused(Kind::Sec);
        }
        let Some(number) = digits.get(..NUMBER_LENGTH) else {
            return if ended { Analysis::Refused(Kind::Adi) } else { Analysis::Incomplete };
        };
        if needs_digital && !self.digital {
            return Analysis::Refused(Kind::Dpn);
        }
        if number.starts_with(&format!("{exchange}{ONWARD}")) {
            return match self.onward {
                Onward::Open => Analysis::Onward,
                Onward::Silent => Analysis::Pending,
                Onward::Full => Analysis::Refused(Kind::Cgc),
                Onward::Congested => Analysis::Refused(Kind::Nnc),
                Onward::Broken => Analysis::Refused(Kind::Cfl),
            };
        }
        match ((0..TELEPHONES).find(|&telephone| number_of(exchange, telephone) == number), self.lines) {
            (None, _) => Analysis::Refused(Kind::Unn),
            (_, LineState::OutOfService) => Analysis::Refused(Kind::Los),
            (_, LineState::Moved) => Analysis::Refused(Kind::Sst),
            _ if group != self.closed_user_group => Analysis::Refused(Kind::Acb),
            (Some(telephone), LineState::InService) => Analysis::Telephone(telephone),
        }
    }
}
