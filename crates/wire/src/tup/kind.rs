//! Every message: its heading, its format and what it is for.

use super::formats::{self, Part};

macro_rules! kinds {
    ($($variant:ident $name:literal $h0:literal $h1:literal $format:ident $title:literal $help:literal;)+) => {
        /// A TUP message, by its abbreviation in Q.723.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind {
            $(#[doc = $title] $variant,)+
        }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        /// In the order of the variants.
        const TABLE: &[Description] = &[$(
            Description { name: $name, heading: $h1 << 4 | $h0, format: formats::$format, title: $title, help: $help },
        )+];
    };
}

struct Description {
    name: &'static str,
    heading: u8,
    format: &'static [Part],
    title: &'static str,
    help: &'static str,
}

kinds! {
    Iam "IAM" 1 1 IAM "initial address message" "Seizes a circuit, and gives the number called and the kind of call.";
    Iai "IAI" 1 2 IAI "initial address message with additional information"
        "An IAM that also carries such things as a closed user group or the caller's number.";
    Sam "SAM" 1 3 SAM "subsequent address message" "More digits of the number called.";
    Sao "SAO" 1 4 SAO "subsequent address message with one signal" "One more digit of the number called.";
    Gsm "GSM" 2 1 GSM "general forward set-up information" "Gives what a GRQ asked for.";
    Cot "COT" 2 3 NONE "continuity" "The speech path has passed its check, so the call may go on.";
    Ccf "CCF" 2 4 NONE "continuity failure" "The check tone did not come back. The circuit will be tested again.";
    Grq "GRQ" 3 1 GRQ "general request" "Asks the calling exchange for more about the call.";
    Acm "ACM" 4 1 ACM "address complete" "The number is complete, and the call has been put through to it.";
    Chg "CHG" 4 2 CHG "charging" "Charging information, in a national format.";
    Sec "SEC" 5 1 NONE "switching equipment congestion"
        "The call fails: the exchange has no free path through its switch.";
    Cgc "CGC" 5 2 NONE "circuit group congestion" "The call fails: every circuit of the onward route is in use.";
    Nnc "NNC" 5 3 NONE "national network congestion" "The call fails: the network beyond the exchange is congested.";
    Adi "ADI" 5 4 NONE "address incomplete" "The call fails: too few digits came.";
    Cfl "CFL" 5 5 NONE "call failure" "The call fails, for a time-out or a fault that has no signal of its own.";
    Ssb "SSB" 5 6 NONE "subscriber busy" "The call fails: the line called is in use.";
    Unn "UNN" 5 7 NONE "unallocated number" "The call fails: nobody has that number.";
    Los "LOS" 5 8 NONE "line out of service" "The call fails: the line called is faulty or disconnected.";
    Sst "SST" 5 9 NONE "send special information tone" "The call fails, and the caller is to hear three rising notes.";
    Acb "ACB" 5 10 NONE "access barred" "The call fails: the caller is not in the called line's closed user group.";
    Dpn "DPN" 5 11 NONE "digital path not provided"
        "The call fails: it needs a path that is digital throughout, and there is none.";
    Eum "EUM" 5 15 EUM "extended unsuccessful backward set-up information"
        "The call fails, with a cause and the point that found it.";
    Anu "ANU" 6 0 NONE "answer, unqualified" "The called party has answered. Nothing is said of charging.";
    Anc "ANC" 6 1 NONE "answer, charge" "The called party has answered, and charging begins.";
    Ann "ANN" 6 2 NONE "answer, no charge" "The called party has answered, and the call is free.";
    Cbk "CBK" 6 3 NONE "clear-back" "The called party has hung up. The circuit stays the caller's.";
    Clf "CLF" 6 4 NONE "clear-forward" "The calling end gives up the circuit.";
    Ran "RAN" 6 5 NONE "re-answer" "The called party has picked up again after hanging up.";
    Fot "FOT" 6 6 NONE "forward transfer" "An operator wants the help of an operator at the far end.";
    Ccl "CCL" 6 7 NONE "calling party clear" "The caller has hung up on a call that the called end holds.";
    Rlg "RLG" 7 1 NONE "release guard" "The circuit is idle at this end, and may be used again.";
    Blo "BLO" 7 2 NONE "blocking" "Make no new calls on this circuit.";
    Bla "BLA" 7 3 NONE "blocking acknowledgement" "This end will make no new calls on the circuit.";
    Ubl "UBL" 7 4 NONE "unblocking" "The circuit may be used again.";
    Uba "UBA" 7 5 NONE "unblocking acknowledgement" "This end has put the circuit back in use.";
    Ccr "CCR" 7 6 NONE "continuity check request" "Loop this circuit back, so that its speech path can be tested.";
    Rsc "RSC" 7 7 NONE "reset circuit" "The sender is unsure of this circuit's state. Make it idle.";
    Mgb "MGB" 8 1 GROUP "maintenance group blocking"
        "Make no new calls on these circuits. It counts only if it comes twice.";
    Mba "MBA" 8 2 GROUP "maintenance group blocking acknowledgement" "Answers a pair of MGBs.";
    Mgu "MGU" 8 3 GROUP "maintenance group unblocking"
        "Ends the maintenance blocking of these circuits. It counts only if it comes twice.";
    Mua "MUA" 8 4 GROUP "maintenance group unblocking acknowledgement" "Answers a pair of MGUs.";
    Hgb "HGB" 8 5 GROUP "hardware failure group blocking"
        "These circuits have failed: drop their calls and make no more. It counts only if it comes twice.";
    Hba "HBA" 8 6 GROUP "hardware failure group blocking acknowledgement" "Answers a pair of HGBs.";
    Hgu "HGU" 8 7 GROUP "hardware failure group unblocking"
        "The hardware of these circuits is mended. It counts only if it comes twice.";
    Hua "HUA" 8 8 GROUP "hardware failure group unblocking acknowledgement" "Answers a pair of HGUs.";
    Grs "GRS" 8 9 GRS "circuit group reset" "Make all these circuits idle. It counts only if it comes twice.";
    Gra "GRA" 8 10 GROUP "circuit group reset acknowledgement"
        "The circuits are idle. The status marks those that the sender keeps blocked.";
    Sgb "SGB" 8 11 GROUP "software group blocking"
        "A software fault affects these circuits: drop their calls and make no more. It counts only if it comes twice.";
    Sba "SBA" 8 12 GROUP "software group blocking acknowledgement" "Answers a pair of SGBs.";
    Sgu "SGU" 8 13 GROUP "software group unblocking" "The software fault is over. It counts only if it comes twice.";
    Sua "SUA" 8 14 GROUP "software group unblocking acknowledgement" "Answers a pair of SGUs.";
}

impl Kind {
    /// H0 is the low half of `heading`. `None` for a spare or national code.
    pub fn from_heading(heading: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.heading() == heading)
    }

    /// From an abbreviation in capitals, as `IAM`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// The abbreviation, which cards and ladders use.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    /// H0 in the low half, H1 in the high.
    pub fn heading(self) -> u8 {
        TABLE[self as usize].heading
    }

    /// The name in full and in lower case, to go within a sentence.
    pub fn title(self) -> &'static str {
        TABLE[self as usize].title
    }

    /// A sentence or two for a learner, on what the message is for.
    pub fn help(self) -> &'static str {
        TABLE[self as usize].help
    }

    /// What follows the heading. It is empty for most signals.
    pub fn format(self) -> &'static [Part] {
        TABLE[self as usize].format
    }

    /// Whether it seizes a circuit for a call: IAM or IAI.
    pub fn is_initial(self) -> bool {
        matches!(self, Self::Iam | Self::Iai)
    }

    /// Whether it is one of the three answer signals. A re-answer is not.
    pub fn is_answer(self) -> bool {
        matches!(self, Self::Anu | Self::Anc | Self::Ann)
    }

    /// Whether it tells the calling end that the call has failed.
    pub fn is_unsuccessful(self) -> bool {
        self.heading() & 0xf == 5
    }

    /// Whether it has a range, and so concerns several circuits.
    pub fn is_group(self) -> bool {
        self.heading() & 0xf == 8
    }

    /// Whether it goes from the called end of a call to the calling end.
    pub fn is_backward(self) -> bool {
        matches!(self.heading() & 0xf, 3..=5) || self.is_answer() || matches!(self, Self::Cbk | Self::Ran)
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
