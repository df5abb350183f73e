//! What is worth an engineer's attention in a capture, and how it is put into words.

use ss7lab_view::Finding;

use crate::capture::Capture;

struct Wording {
    name: &'static str,
    /// Added to the label of a message that would otherwise look ordinary.
    tag: &'static str,
    /// What follows a count of one, and a greater count.
    counted: [&'static str; 2],
    /// Said of each message.
    remark: &'static str,
}

macro_rules! marks {
    ($($mark:ident $name:literal $tag:literal $one:literal $many:literal $remark:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Mark { $($mark,)* }

        impl Mark {
            pub(crate) const ALL: [Self; 16] = [$(Self::$mark,)*];
            const WORDINGS: [Wording; 16] =
                [$(Wording { name: $name, tag: $tag, counted: [$one, $many], remark: $remark },)*];
        }
    };
}

marks! {
    Damaged "damaged" "damaged" "message is damaged" "messages are damaged"
        "This message is damaged. It is decoded as far as it can be.",
    Snapped "snapped" "cut short" "message was cut short by the capture" "messages were cut short by the capture"
        "The capture kept only the start of this packet.",
    LinkDown "link-down" "" "link direction left service" "times, a link direction left service"
        "The sender was in service until this unit. It has stopped, or is aligning again.",
    Stalled "stalled" "" "report of congestion or processor outage" "reports of congestion or processor outage"
        "The sender cannot take messages for now, although the link is aligned.",
    Gap "gap" "after a gap" "gap in the sequence numbers" "gaps in the sequence numbers"
        "The sequence number jumps here: MSUs were lost on the line, or the capture missed them.",
    NegativeAck "negative-ack" "negative ack" "negative acknowledgement" "negative acknowledgements"
        "The BIB has flipped: the sender asks for everything after its BSN again.",
    Retransmission "retransmission" "retransmitted" "MSU was retransmitted" "MSUs were retransmitted"
        "This MSU is being sent again, after a negative acknowledgement or under preventive cyclic retransmission.",
    SctpRetransmission "sctp-retransmission" "retransmitted by SCTP" "message was retransmitted by SCTP"
        "messages were retransmitted by SCTP" "The same chunk came before. SCTP delivers it only once.",
    TestFailed "link-test-failed" "wrong answer" "link test failed on a wrong answer"
        "link tests failed on a wrong answer"
        "This does not match the test that it answers, so the tester will take the link out of use.",
    TestUnanswered "link-test-unanswered" "unanswered" "link test was not answered" "link tests were not answered"
        "No answer follows. The two ends may differ over a point code, the link code or the network indicator.",
    Changeover "changeover" "" "changeover order" "changeover orders"
        "The sender has lost a link, and is moving its traffic to others.",
    Unreachable "unreachable" "" "report that a point or a user is out of reach"
        "reports that a point or a user is out of reach"
        "The sender says that a destination, a user part or a subsystem cannot be reached.",
    Returned "returned" "" "SCCP message came back undelivered" "SCCP messages came back undelivered"
        "SCCP could not deliver this message, and has sent it back.",
    Aborted "aborted" "" "dialogue was aborted" "dialogues were aborted"
        "This breaks the dialogue off.",
    Rejected "rejected" "" "message rejects a component" "messages reject a component"
        "The sender could not accept a component that it was sent.",
    NeverClosed "never-closed" "never closed" "dialogue was never closed" "dialogues were never closed"
        "No End or Abort follows, although the capture goes on. A prearranged end looks the same.",
}

impl Mark {
    fn wording(self) -> &'static Wording {
        &Self::WORDINGS[self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        self.wording().name
    }

    pub(crate) fn tag(self) -> Option<&'static str> {
        Some(self.wording().tag).filter(|tag| !tag.is_empty())
    }

    pub(crate) fn remark(self) -> &'static str {
        self.wording().remark
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks(u16);

impl Marks {
    pub(crate) fn insert(&mut self, mark: Mark) {
        self.0 |= 1 << mark as u16;
    }

    pub(crate) fn has(self, mark: Mark) -> bool {
        self.0 & 1 << mark as u16 != 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Mark> {
        let possible = (u16::BITS - self.0.leading_zeros()) as usize;
        Mark::ALL.into_iter().take(possible).filter(move |&mark| self.has(mark))
    }
}

pub(crate) fn list(capture: &Capture) -> Vec<Finding> {
    let mut tallies = [(0, 0); Mark::ALL.len()];
    for entry in capture.entries.iter().rev() {
        entry.marks.iter().for_each(|mark| tallies[mark as usize] = (tallies[mark as usize].0 + 1, entry.frame));
    }
    let found = Mark::ALL.into_iter().zip(tallies).filter(|(_, (count, _))| *count > 0);
    let finding = |(mark, (count, first_frame)): (Mark, (usize, u32))| {
        let particulars = capture.particulars.iter().find(|(own, _)| *own == mark);
        let place = particulars.map_or(format!("frame {first_frame}"), |(_, words)| words.clone());
        let (what, lead) =
            (mark.wording().counted[usize::from(count > 1)], if count > 1 { ". One is at" } else { ", at" });
        Finding { name: mark.name().into(), sentence: format!("{count} {what}{lead} {place}."), count, first_frame }
    };
    found.map(finding).collect()
}
