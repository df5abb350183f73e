//! The exchange's data and its failures in TUP's terms.

use ss7lab_wire::tup::Kind;

use crate::exchange::{
    Control, Destination, Failure, GroupData, LineState, Numbering, Offer, OfficeData, Onward, Tone, TonePlan,
};

/// The unsuccessful backward signals (Q.724 §1.7 to §1.9), and what each says.
const SIGNALS: [(Kind, Failure); 12] = [
    (Kind::Sec, Failure::SwitchCongestion),
    (Kind::Cgc, Failure::NoCircuit),
    (Kind::Nnc, Failure::NetworkCongestion),
    (Kind::Cfl, Failure::Fault),
    (Kind::Adi, Failure::AddressIncomplete),
    (Kind::Unn, Failure::Unallocated),
    (Kind::Ssb, Failure::Busy),
    (Kind::Eum, Failure::Busy),
    (Kind::Los, Failure::LineOutOfService),
    (Kind::Sst, Failure::Moved),
    (Kind::Acb, Failure::Barred),
    (Kind::Dpn, Failure::NoDigitalPath),
];

pub(super) fn signal_for(failure: Failure) -> Kind {
    SIGNALS.iter().find(|it| it.1 == failure).map_or(Kind::Cfl, |it| it.0)
}

/// What an unsuccessful backward signal says. Any other signal counts as a fault.
pub fn failure_of(signal: Kind) -> Failure {
    SIGNALS.iter().find(|it| it.0 == signal).map_or(Failure::Fault, |it| it.1)
}

impl TonePlan {
    /// What a caller hears when this TUP signal ends the call.
    pub fn for_signal(self, signal: Kind) -> Tone {
        self.for_failure(failure_of(signal))
    }
}

impl Tone {
    /// What a caller hears when this TUP signal ends the call, under the default [`TonePlan`].
    pub fn for_signal(signal: Kind) -> Self {
        TonePlan::default().for_signal(signal)
    }
}

/// All that the staff can arrange: a [`GroupData`], an [`OfficeData`], and the two choices that are TUP's own.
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
    /// ANC, ANN or ANU.
    pub answer: Kind,
}

impl Default for Data {
    fn default() -> Self {
        Self::join(GroupData::default(), OfficeData::default(), 1, Kind::Anc)
    }
}

/// A [`Destination`], with a failure as the signal that tells of it.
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
    /// The whole, from the parts that call control knows and the two that it does not.
    pub fn join(group: GroupData, office: OfficeData, address_complete: u8, answer: Kind) -> Self {
        let GroupData { control, satellite, echo_suppressors, continuity_check, knows_length } = group;
        let OfficeData { switch_congested, digital, onward, lines, closed_user_group } = office;
        Self {
            control,
            satellite,
            echo_suppressors,
            continuity_check,
            knows_length,
            switch_congested,
            digital,
            onward,
            lines,
            closed_user_group,
            address_complete,
            answer,
        }
    }

    /// The part that is about circuits.
    pub fn group(&self) -> GroupData {
        let Self { control, satellite, echo_suppressors, continuity_check, knows_length, .. } = *self;
        GroupData { control, satellite, echo_suppressors, continuity_check, knows_length }
    }

    /// The part that is about the exchange as a whole.
    pub fn office(&self) -> OfficeData {
        let Self { switch_congested, digital, onward, lines, closed_user_group, .. } = *self;
        OfficeData { switch_congested, digital, onward, lines, closed_user_group }
    }

    /// [`OfficeData::analyse`] at the exchange whose numbers begin with `exchange`. `group` is the caller's closed
    /// user group.
    pub fn analyse(&self, exchange: u8, signals: &str, needs_digital: bool, group: Option<u32>) -> Analysis {
        let offer = Offer { signals: signals.into(), digital: needs_digital, closed_user_group: group };
        match self.office().analyse(&Numbering::new(exchange.into(), 1), &offer) {
            Destination::Incomplete => Analysis::Incomplete,
            Destination::Telephone(telephone) => Analysis::Telephone(telephone),
            Destination::Onward => Analysis::Onward,
            Destination::Pending => Analysis::Pending,
            Destination::Refused(failure) => Analysis::Refused(signal_for(failure)),
        }
    }
}
