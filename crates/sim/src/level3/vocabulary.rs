//! The words of level 3 cards.

use std::sync::LazyLock;

use ss7lab_wire::time::Duration;

use super::{commands, declarations, messages, readings, reports, settings};
use crate::level::{Param, Term, Vocabulary};
use crate::value::Kind;
use crate::{level2, m2pa, site};

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(vocabulary);

/// A copy, for a higher level to add its own words to.
pub fn vocabulary() -> Vocabulary {
    // With a level 3 above it, level 2 flushes when that has diverted the traffic: after T1.
    let lower = level2::SETTINGS.iter().chain(m2pa::SETTINGS).filter(|setting| !setting.name.ends_with(".flush-after"));
    let in_service = [
        Param::new(
            "down",
            Kind::Links,
            "The links that are not. Each is inactive at its first end, and waiting at the other.",
        ),
        Param::new("settle", Kind::Duration, "How long the network is given to start up. The default is 75s."),
    ];
    Vocabulary {
        messages: messages::terms(),
        commands: commands::commands(),
        actions: super::actions::terms(),
        reports: reports::terms(),
        declarations: declarations::terms(),
        readings: readings::params(),
        settings: settings::SETTINGS
            .iter()
            .chain(super::measuring::SETTINGS)
            .chain(lower)
            .chain(super::m3ua_settings::SETTINGS)
            .chain(site::SETTINGS)
            .chain(site::ASSOCIATION_SETTINGS)
            .collect(),
        givens: vec![
            Term::new("in-service", "The links are available, and every point has finished its restart.", in_service),
            Term::new("out-of-service", "Every link is inactive at both ends.", []),
        ],
        // Longer than a restart, and than the interval between route set tests.
        deadline: Duration::from_secs(65),
        // A long MSU that is ahead in the queue.
        resolution_bits: 2400,
    }
}
