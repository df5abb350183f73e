//! The monitor: a capture in place of a card's run.
//!
//! While a capture is open, [`crate::Request::Rows`] and [`crate::Request::Detail`] are about it.
//! Long work is done a part at a time: it is answered by [`MonitorResponse::Progress`] until enough
//! [`MonitorRequest::Continue`]s have finished it.

use crate::{Point, Tone, data};

/// The names of the point code standards, the default first.
pub const POINT_CODES: [&str; 3] = ["ITU", "ANSI", "Japan"];
/// The layers with which pasted hex may begin.
pub const HEX_STARTS: [&str; 6] = ["MTP2", "MTP3", "SCCP", "TCAP", "SIGTRAN", "Ethernet"];

data! {
    /// A file is read by `Expect`, any number of `Feed`s, and `Open`.
    pub enum MonitorRequest {
        /// Announces a file, so that one too large is refused before it is read.
        Expect { bytes: f64 },
        /// The next part of the file.
        Feed(#[serde(with = "serde_bytes")] Vec<u8>),
        /// Reads what was fed. Ends in [`MonitorResponse::Opened`].
        Open(ReadAs),
        /// Shows only some messages. `keep` is a row to find again. Ends in [`MonitorResponse::Selected`].
        Filter { text: String, keep: Option<usize> },
        Continue,
        /// Answered by [`MonitorResponse::Lines`].
        Lines { first: usize, count: usize },
        /// The messages shown, as a script. Answered by [`MonitorResponse::Card`].
        Card { title: String },
    }

    /// In `Progress`, `fraction` runs from 0 to 1.
    pub enum MonitorResponse {
        Progress { doing: String, fraction: f64 },
        Opened(Overview),
        Selected(Selection),
        Lines { first: usize, lines: Vec<MessageLine> },
        Card(String),
    }

    /// The user's choices, where a capture does not say how it is to be read.
    #[derive(Default)]
    pub struct ReadAs {
        /// One of [`POINT_CODES`].
        pub point_codes: Option<String>,
        /// One of [`HEX_STARTS`]. Without it, the layer is told from the octets.
        pub start: Option<String>,
    }

    /// What holds of a whole capture, whatever the filter.
    pub struct Overview {
        /// As `pcapng · MTP2 with FCS`.
        pub format: String,
        pub messages: usize,
        pub seconds: f64,
        /// What could not be read or checked, a sentence each.
        pub notes: Vec<String>,
        /// One of [`POINT_CODES`] that fits better than the one in use.
        pub suggestion: Option<String>,
        pub findings: Vec<Finding>,
        /// Names that a filter can use.
        pub fields: Vec<String>,
    }

    /// One kind of trouble in a capture, however often it occurs.
    pub struct Finding {
        /// As `gap`. The filter `finding=gap` shows its messages.
        pub name: String,
        pub sentence: String,
        pub count: usize,
        pub first_frame: u32,
    }

    /// The messages that pass the filter.
    pub struct Selection {
        /// Fewer than the messages where repeats are folded.
        pub rows: usize,
        pub messages: usize,
        pub points: Vec<Point>,
        pub counts: Vec<MessageCount>,
        /// The row of the message that was to be kept.
        pub focus: Option<usize>,
        /// Why the filter may not have done what was meant.
        pub remark: Option<String>,
    }

    /// How many messages are of one kind, and the filter that shows just those.
    pub struct MessageCount {
        /// As `ISUP IAM`.
        pub name: String,
        pub count: usize,
        pub filter: String,
    }

    /// A row of the message list. `count` is more than 1 where repeats are folded.
    pub struct MessageLine {
        pub frame: u32,
        pub seconds: f64,
        pub link: String,
        pub from: String,
        pub to: String,
        pub summary: String,
        pub count: u64,
        pub tone: Tone,
        /// What the message belongs to, `call` or `dialogue`, and the filter that shows all of that.
        pub follow: Option<(String, String)>,
    }
}
