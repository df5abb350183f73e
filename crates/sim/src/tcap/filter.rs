//! A filter round a point's SCCP and TCAP, which is how a defect is planted there.

use ss7lab_stack::mtp3::Primitive;
use ss7lab_stack::sccp;
use ss7lab_stack::tcap::{Indication, Refusal, Request};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::PointCode;

use crate::defect::place::{self, Place};

/// Something that crosses the boundary, below SCCP or above TCAP.
#[derive(Clone, Debug)]
pub enum Passage {
    /// From MTP.
    In(Primitive),
    /// To MTP.
    Out {
        dpc: PointCode,
        sls: u8,
        payload: Octets,
    },
    /// From a TC-user.
    Request(Request),
    /// To a TC-user.
    Indication(Indication),
    Refusal(Refusal),
    /// From SCCP to a user other than TCAP.
    Notification(sccp::Indication),
}

/// What crosses in its place: nothing, or any number of any kind.
pub type Filter = fn(Passage) -> Vec<Passage>;

impl Place for place::Tcap {
    type Filter = Filter;
}
