//! Which decisions of OMAP bear on which readings.

use ss7lab_stack::omap;

use crate::bearing::Bearing::{self, Hinders, Sets};

pub(super) fn operations(reading: &str, reason: &omap::Reason) -> Option<Bearing> {
    use omap::Reason::*;
    Some(match (reading, reason) {
        ("tests", Begun { .. } | Following { .. } | Summed { .. }) | ("waiting-routes" | "logged", Ordered { .. }) => {
            Sets
        }
        ("tests", AlreadyTesting | UnexpectedResult { .. })
        | ("tests" | "waiting-routes" | "logged", NotSent { .. }) => Hinders,
        _ => return None,
    })
}
