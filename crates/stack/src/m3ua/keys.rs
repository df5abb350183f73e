//! Routing keys: what they match, and when two collide (RFC 4666 §1.4.2).

use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::sigtran::m3ua::MaskedPoint;

use super::Server;

/// Whether a key with these service indicators is for that user part (§3.6.1).
pub(super) fn serves(services: &[u8], si: u8) -> bool {
    services.contains(&si) || services.is_empty() && si != service::MANAGEMENT
}

/// Whether two ranges have a point in common.
pub(super) fn ranges_meet(one: MaskedPoint, other: MaskedPoint) -> bool {
    (one.code ^ other.code).checked_shr(one.mask.max(other.mask).into()).unwrap_or(0) == 0
}

impl Server {
    pub(super) fn matches(&self, message: &Message) -> bool {
        self.dpc == message.label.dpc
            && serves(&self.services, message.si)
            && (self.origins.is_empty() || self.origins.iter().any(|it| it.covers(message.label.opc)))
    }

    /// Provisioned keys may overlap. The one with more fields then has the message.
    pub(super) fn narrowness(&self) -> u8 {
        u8::from(!self.services.is_empty()) + u8::from(!self.origins.is_empty())
    }

    pub(super) fn has_key_of(&self, other: &Self) -> bool {
        (self.is_behind_gateway, self.dpc, &self.services, &self.origins)
            == (other.is_behind_gateway, other.dpc, &other.services, &other.origins)
    }

    /// Whether some message would match both.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let any_service = self.services.is_empty() || other.services.is_empty();
        let any_origin = self.origins.is_empty() || other.origins.is_empty();
        (self.is_behind_gateway, self.dpc) == (other.is_behind_gateway, other.dpc)
            && (any_service || self.services.iter().any(|si| other.services.contains(si)))
            && (any_origin || self.origins.iter().any(|&one| other.origins.iter().any(|&it| ranges_meet(one, it))))
    }
}
