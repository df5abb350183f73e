//! How the ladder draws what crosses an association.

pub(crate) mod causes;
mod m2pa;
pub(crate) mod m3ua;

use ss7lab_view::Tone;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::sigtran::Parcel;

use crate::level::Sketch;

/// A change in the association, or else a message by its name alone. `None` for a frame that is no parcel.
pub(crate) fn sketch(frame: Frame<'_>) -> Option<Sketch> {
    let (label, detail, tone, help) = match frame.parcel()? {
        Parcel::Message { stream, octets } if frame.framing == Framing::M2pa => {
            return Some(m2pa::sketch(stream, octets));
        }
        Parcel::Message { octets, .. } => {
            let name = frame.framing.adaptation()?.parse(octets).name;
            (name, "", Tone::Control, "A message of the adaptation layer itself.")
        }
        Parcel::Restart => {
            ("RESTART", "", Tone::Warning, "The sender has begun afresh on the same addresses, with no state.")
        }
        Parcel::Shutdown => {
            ("SHUTDOWN", "", Tone::Warning, "The sender ends the association, after all that it has sent.")
        }
        Parcel::Abort => ("ABORT", "", Tone::Warning, "The sender ends the association at once."),
        Parcel::Lost(why) => {
            ("association lost", why, Tone::Damaged, "The association has ended, for a fault and not by request.")
        }
        Parcel::Refused(why) => {
            ("association refused", why, Tone::Damaged, "The association could not be established.")
        }
        _ => ("association up", "", Tone::Control, "The handshake is done, and messages can now go both ways."),
    };
    Some(Sketch { label: label.into(), detail: detail.into(), tone, help })
}
