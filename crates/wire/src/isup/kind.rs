//! Every message that the lab reads in full: its code, its parameters and what it is for (Q.763 §4).

use super::field::*;
use super::{Field, Parameter};

/// The parameters of a message, each list in the order in which it is sent.
#[derive(Debug)]
#[non_exhaustive]
pub struct Format {
    /// Mandatory, and sent with neither code nor length.
    pub fixed: &'static [&'static Parameter],
    /// Mandatory, and each reached by a pointer.
    pub variable: &'static [&'static Parameter],
    /// The optional ones that a card can name. `None` if the message has no optional part, and so no pointer to one.
    pub optional: Option<&'static [&'static Parameter]>,
}

struct Description {
    name: &'static str,
    code: u8,
    format: Format,
    title: &'static str,
    help: &'static str,
}

/// A row has the fixed parameters, the variable ones and, if there is an optional part, a third list.
macro_rules! kinds {
    (@optional) => { None };
    (@optional [$($parameter:ident)*]) => { Some(&[$(&$parameter),*]) };
    ($(
        $variant:ident $name:literal $code:literal $title:literal
        [$($fixed:ident)*] [$($variable:ident)*] $([$($optional:ident)*])? => $help:literal;
    )+) => {
        /// An ISUP message, by its abbreviation in Q.762.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $title] $variant,)+
        }

        impl Kind {
            /// Every kind that has a row.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        /// In the order of the variants.
        const TABLE: &[Description] = &[$(Description {
            name: $name,
            code: $code,
            format: Format {
                fixed: &[$(&$fixed),*],
                variable: &[$(&$variable),*],
                optional: kinds!(@optional $([$($optional)*])?),
            },
            title: $title,
            help: $help,
        },)+];
    };
}

kinds! {
    Iam "IAM" 0x01 "initial address message"
        [NATURE_OF_CONNECTION FORWARD_CALL CALLING_PARTYS_CATEGORY TRANSMISSION_MEDIUM]
        [CALLED_PARTY_NUMBER] [CALLING_PARTY_NUMBER]
        => "Seizes a circuit, and gives the number called and the kind of call.";
    Sam "SAM" 0x02 "subsequent address message" [] [SUBSEQUENT_NUMBER] []
        => "More digits of the number called.";
    Acm "ACM" 0x06 "address complete" [BACKWARD_CALL] [] [CAUSE_INDICATORS]
        => "The number is complete, and the call has been put through to it.";
    Con "CON" 0x07 "connect" [BACKWARD_CALL] [] []
        => "The call was answered before any ACM went. It stands for both ACM and ANM.";
    Anm "ANM" 0x09 "answer" [] [] [BACKWARD_CALL]
        => "The called party has answered.";
    Rel "REL" 0x0c "release" [] [CAUSE_INDICATORS] []
        => "Either end gives up the circuit, and says why.";
    Rlc "RLC" 0x10 "release complete" [] [] [CAUSE_INDICATORS]
        => "The circuit is idle at this end, and may be used again.";
    Rsc "RSC" 0x12 "reset circuit" [] []
        => "The sender is unsure of this circuit's state. Make it idle.";
    Blo "BLO" 0x13 "blocking" [] []
        => "Make no new calls on this circuit.";
    Ubl "UBL" 0x14 "unblocking" [] []
        => "The circuit may be used again.";
    Bla "BLA" 0x15 "blocking acknowledgement" [] []
        => "This end will make no new calls on the circuit.";
    Uba "UBA" 0x16 "unblocking acknowledgement" [] []
        => "This end has put the circuit back in use.";
    Cpg "CPG" 0x2c "call progress" [EVENT_INFORMATION] [] [CAUSE_INDICATORS BACKWARD_CALL]
        => "Something has happened that the caller may be told of, such as that the bell rings.";
}

impl Kind {
    /// `None` for a message that has no row, whether or not Q.763 has it.
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.code() == code)
    }

    /// From an abbreviation in capitals, as `IAM`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// The abbreviation, which cards and ladders use.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    /// The message type, as it follows the circuit's code.
    pub const fn code(self) -> u8 {
        TABLE[self as usize].code
    }

    /// The name in full and in lower case, to go within a sentence.
    pub fn title(self) -> &'static str {
        TABLE[self as usize].title
    }

    /// A sentence or two for a learner, on what the message is for.
    pub fn help(self) -> &'static str {
        TABLE[self as usize].help
    }

    /// Which parameters follow the type, and in which part.
    pub fn format(self) -> &'static Format {
        &TABLE[self as usize].format
    }

    /// The fields of all the parameters that its format names. No two have the same name.
    pub fn fields(self) -> impl Iterator<Item = &'static Field> {
        let Format { fixed, variable, optional } = *self.format();
        fixed.iter().chain(variable).chain(optional.unwrap_or_default()).flat_map(|parameter| parameter.fields())
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
