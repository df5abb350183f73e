//! The suites, and the card files in each.

use include_dir::{Dir, include_dir};
use ss7lab_sim::defect::Defect;

use crate::defects;

static LIBRARY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/library");

/// The cards of one folder of the library, with the defects that they are meant to catch.
pub struct Suite {
    pub id: &'static str,
    pub title: &'static str,
    /// The level of its cards and defects. A suite of several levels uses the defects of the others.
    pub level: Option<&'static str>,
    /// The titles of groups 1, 2 and so on, if it has groups. A card's number begins with its group's.
    pub groups: &'static [&'static str],
    defects: &'static [&'static [Defect]],
}

/// Every suite, in the order in which the command and the page list them.
pub static SUITES: &[Suite] = &[
    Suite {
        id: "q781",
        title: "Q.781 Level 2",
        level: Some("2"),
        groups: &[
            "Link state control",
            "Unexpected units and orders",
            "Transmission failure",
            "Processor outage",
            "Flags and error detection",
            "Error rate in service",
            "Error rate while proving",
            "Basic error correction",
            "Preventive retransmission",
            "Congestion",
        ],
        defects: defects::q781::ALL,
    },
    Suite {
        id: "q782",
        title: "Q.782 Level 3",
        level: Some("3"),
        groups: &[
            "Link management",
            "Message handling",
            "Changeover",
            "Changeback",
            "Forced rerouting",
            "Controlled rerouting",
            "Management inhibiting",
            "Flow control",
            "Route management",
            "Point restart",
            "Traffic test",
            "Link test",
            "Invalid messages",
        ],
        defects: defects::q782::ALL,
    },
    Suite {
        id: "q783",
        title: "Q.783 TUP",
        level: Some("tup"),
        groups: &[
            "Circuit supervision",
            "Normal call set-up",
            "Normal call release",
            "Unsuccessful set-up",
            "Abnormal situations",
            "Special call set-up",
        ],
        defects: defects::q783::ALL,
    },
    Suite {
        id: "isup",
        title: "ISUP basic call",
        level: Some("isup"),
        groups: &["Calls", "Supervision and timers", "Larger networks"],
        defects: defects::isup::ALL,
    },
    Suite {
        id: "tcap",
        title: "TCAP and SCCP",
        level: Some("tcap"),
        groups: &[
            "The examples of Q.775",
            "Faulty components",
            "Faulty transaction portions",
            "Class 1 operations",
            "Class 2 operations",
            "Class 3 operations",
            "Class 4 operations",
            "Transactions",
            "Encoding and problem codes",
            "The dialogue portion",
            "SCCP routing",
            "SCCP management",
            "Worked services",
        ],
        defects: defects::tcap::ALL,
    },
    Suite {
        id: "omap",
        title: "OMAP and Q.791",
        level: Some("omap"),
        groups: &[
            "MTP routing verification",
            "SCCP routing verification",
            "Circuit validation",
            "Routing data",
            "Reporting and remote control",
            "The measurements of Q.791",
        ],
        defects: defects::omap::ALL,
    },
    Suite {
        id: "m2pa",
        title: "M2PA",
        level: Some("m2pa"),
        // Those of Q.781, of which 6, 7 and 9 have no card that applies.
        groups: &[
            "Link state control",
            "Unexpected messages and orders",
            "Loss of the association",
            "Processor outage",
            "Message format",
            "Error rate in service",
            "Error rate while proving",
            "Numbering and acknowledgement",
            "Preventive retransmission",
            "Congestion",
        ],
        defects: defects::m2pa::ALL,
    },
    Suite {
        id: "m3ua",
        title: "M3UA",
        level: Some("m3ua"),
        groups: &[
            "SGP: state maintenance",
            "SGP: traffic maintenance",
            "SGP: transfer",
            "SGP: routing keys",
            "SGP: network management",
            "ASP: state maintenance",
            "ASP: traffic maintenance",
            "ASP: transfer",
            "ASP: routing keys",
            "ASP: network management",
            "IPSP",
            "Gateways and application servers",
        ],
        defects: defects::m3ua::ALL,
    },
    Suite { id: "field", title: "Field faults", level: None, groups: &[], defects: &[] },
];

/// A card of the library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// As `q781/8.2`.
    pub id: String,
    /// As `[8, 2]`.
    pub number: Vec<usize>,
    pub text: &'static str,
}

impl Suite {
    /// In the order of their numbers.
    pub fn cards(&self) -> Vec<Entry> {
        let entry = |file: &'static include_dir::File<'_>| {
            let number = file.path().file_name()?.to_str()?.strip_suffix(".card")?;
            Some(Entry {
                id: format!("{}/{number}", self.id),
                number: number.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?,
                text: file.contents_utf8()?,
            })
        };
        let mut cards: Vec<_> = LIBRARY.get_dir(self.id).into_iter().flat_map(Dir::files).filter_map(entry).collect();
        cards.sort_by(|one, other| one.number.cmp(&other.number));
        cards
    }

    /// Its own only: none for a suite of several levels.
    pub fn defects(&self) -> impl Iterator<Item = &'static Defect> + use<> {
        self.defects.iter().copied().flatten()
    }

    /// Its row of `failures.txt`, which has the suite's own defects and any others that its cards name.
    fn failing_under(&self, defect: &Defect) -> impl Iterator<Item = String> {
        let table = LIBRARY.get_file(format!("{}/failures.txt", self.id)).and_then(|file| file.contents_utf8());
        let row = table.unwrap_or_default().lines().find_map(|row| row.strip_prefix(defect.name)?.strip_prefix(':'));
        row.unwrap_or_default().split_whitespace().map(|number| format!("{}/{number}", self.id))
    }
}

/// The ids of the cards that fail under a defect. Running every card under every defect takes too
/// long to do on request, so a test does it and keeps each suite's `failures.txt` true.
pub fn failing_under(defect: &Defect) -> Vec<String> {
    SUITES.iter().flat_map(|suite| suite.failing_under(defect)).collect()
}

/// Every card, suite by suite. The list is built anew at each call.
pub fn all() -> Vec<Entry> {
    SUITES.iter().flat_map(Suite::cards).collect()
}

/// The text of the card with this id, in any letter case.
pub fn find(id: &str) -> Option<&'static str> {
    LIBRARY.get_file(format!("{}.card", id.to_ascii_lowercase()))?.contents_utf8()
}
