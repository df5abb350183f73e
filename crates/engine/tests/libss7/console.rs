//! libss7's log and its `show linkset`, put into the lab's words.

/// What a line of its log contains, and the indication that it amounts to.
const ABOUT_A_LINK: [(&str, &str); 9] = [
    ("Changeover completed", "changeover-done"),
    ("T2 timer expired", "changeover-done"),
    ("T5 timer expired", "changeback-unanswered"),
    ("Q707 T1 timer expired 2nd time", "link-test-failed cause=no-answer"),
    ("Missmatch the SLTA", "link-test-failed cause=pattern"),
    ("Our inhibit request denied", "inhibit-refused"),
    ("T14 timer expired 2nd time", "inhibit-abandoned"),
    ("T12 timer expired 2nd time", "uninhibit-abandoned"),
    ("T13 timer expired 2nd time", "uninhibit-abandoned"),
];
const ABOUT_THE_POINT: [(&str, &str); 7] = [
    ("T21 timer expired", "restart-expiry timer=T21"),
    ("Received message destined for point code", "unknown-destination"),
    ("Received message from point code", "invalid-message"),
    ("Received message for slc", "invalid-message"),
    ("Unable to process message", "invalid-message"),
    ("Unkonwn NET MNG", "invalid-message"),
    ("Unhandled STD_TEST", "invalid-message"),
];
const STATES: [(&str, &str); 6] = [
    ("IDLE", "out-of-service"),
    ("NOTALIGNED", "not-aligned"),
    ("ALIGNED", "aligned"),
    ("PROVING", "proving"),
    ("ALIGNEDREADY", "aligned-ready"),
    ("INSERVICE", "in-service"),
];

/// A link, as libss7 names it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct LinkName {
    pub adjacent: u16,
    pub slc: u8,
}

fn word_after<'a>(line: &'a str, label: &str) -> Option<&'a str> {
    line.split_once(label)?.1.split(|it: char| !it.is_ascii_alphanumeric()).find(|word| !word.is_empty())
}

/// `name` gives the lab's name for a link.
pub(crate) fn indication(line: &str, name: impl Fn(LinkName) -> Option<String>) -> Option<String> {
    let find = |table: &[(&str, &'static str)]| table.iter().find(|(text, _)| line.contains(text)).map(|(_, it)| *it);
    if let Some(report) = find(&ABOUT_A_LINK) {
        let (adjacent, slc) = (word_after(line, "PC")?.parse().ok()?, word_after(line, "SLC")?.parse().ok()?);
        return Some(format!("{report} link={}", name(LinkName { adjacent, slc })?));
    }
    let destination = word_after(line, "destined for point code").map(|code| format!(" dest={code}"));
    Some(find(&ABOUT_THE_POINT)?.to_owned() + &destination.unwrap_or_default())
}

/// The adjacent point, if the line says that it has come up.
pub(crate) fn adjacent_up(line: &str) -> Option<u16> {
    word_after(line.strip_suffix("UP!!!")?, "Adjacent SP PC")?.parse().ok()
}

/// The lines of `show linkset`.
pub(crate) struct Linkset(pub Vec<String>);

impl Linkset {
    fn from(&self, heading: String) -> impl Iterator<Item = &String> {
        self.0.iter().skip_while(move |line| !line.starts_with(&heading))
    }

    fn field(&self, link: LinkName, label: &str) -> Option<&str> {
        let mut lines = self.from(format!("Link ADJ_PC:SLC: {}:{} ", link.adjacent, link.slc));
        lines.find_map(|line| line.strip_prefix(label)).map(str::trim)
    }

    /// `None` for what it does not show. With its alarm raised, a link has no state that the lab knows.
    pub(crate) fn of_link(&self, link: LinkName, reading: &str) -> Option<&str> {
        let field = |label| self.field(link, label);
        Some(match reading {
            "level2" => {
                let state = field("State:")?.split(',').next()?;
                STATES.iter().find(|(its, _)| *its == state)?.1
            }
            "state" if self.of_link(link, "level2")? != "in-service" => "failed",
            "state" if field("STD Test:")? != "passed" => "testing",
            "state" if self.of_link(link, "inhibited")? != "no" => "inhibited",
            "state" => "available",
            "inhibited" => {
                match ["Locally", "Remotely"].map(|end| field("Inhibit:").is_some_and(|it| it.contains(end))) {
                    [false, false] => "no",
                    [true, false] => "local",
                    [false, true] => "remote",
                    [true, true] => "both",
                }
            }
            "rtb" => field("Tx buffer:")?,
            "waiting" => field("Tx queue:")?,
            "t12" | "t13" | "t14" | "t22" | "t23" => {
                running(field("MTP3timers:")?.contains(&format!("{}(", reading.to_uppercase())))
            }
            _ => return None,
        })
    }

    /// The words of its row for a destination by way of an adjacent point: code, state, T6 and T10.
    pub(crate) fn route(&self, adjacent: u16, destination: u16) -> Option<Vec<&str>> {
        let rows = self.from(format!("Adjacent SP PC: {adjacent} ")).take_while(|line| !line.starts_with("Link "));
        rows.map(|row| Vec::from_iter(row.split_whitespace()))
            .find(|row| row.first() == Some(&&*destination.to_string()))
    }

    pub(crate) fn awaits_tra(&self, adjacent: u16) -> bool {
        self.from(format!("Adjacent SP PC: {adjacent} ")).nth(1).is_some_and(|line| line.contains("T21: running"))
    }
}

pub(crate) fn running(is_running: bool) -> &'static str {
    if is_running { "running" } else { "stopped" }
}
