//! What Q.704 and Q.707 leave to whoever builds a point.

/// An option with a word for each of its values. The first is the default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $variant:ident $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum $name {
            #[default]
            $($(#[$each])* $variant,)+
        }

        impl $name {
            /// In the order of the variants.
            pub const NAMES: &[&str] = &[$($word),+];

            /// As a setting has it.
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            /// `None` unless the word is one of [`Self::NAMES`], in the same case.
            pub fn named(word: &str) -> Option<Self> {
                [$(Self::$variant),+].into_iter().find(|it| it.name() == word)
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// The edition of Q.704 whose restart a point follows.
    Edition {
        Y1988 "1988",
        Y1996 "1996",
    }
}

impl Edition {
    /// What this edition allows for a restart timer whose range is not that of 1988, by its setting's name
    /// and as a card writes a range. An empty range says that the edition gives none.
    pub fn legal_range(self, setting: &str) -> Option<&'static str> {
        match (self, setting) {
            (Self::Y1996, "mtp3.t18") => Some(""),
            (Self::Y1996, "mtp3.t19") => Some("67s..69s"),
            (Self::Y1996, "mtp3.t20") => Some("59s..61s"),
            (Self::Y1996, "mtp3.t21") => Some("63s..65s"),
            _ => None,
        }
    }
}

choice! {
    /// How the SLS chooses among routes and links (Q.704 §2.3).
    Sharing {
        /// Its lowest bits choose the route, and the next the link.
        LowBits "low-bits",
        /// Its highest bits choose the route, and the next the link.
        HighBits "high-bits",
        /// Its highest bits choose the route, and its lowest the link.
        Split "split",
        /// The first route and link have a quarter of the values besides their share of the rest.
        Uneven "uneven",
        /// The whole share of a link that is unavailable goes to the next.
        NextLink "next-link",
        /// No value has a link of its own. A link that comes back takes its share from the busiest.
        Dealt "dealt",
    }
}

choice! {
    /// Which link carries a management message that may take any.
    ManagementLink {
        /// The link code in its label serves as an SLS.
        ByCode "by-code",
        First "first",
        Last "last",
        /// An answer about a link goes back by the link that the request came on.
        Arrival "arrival",
    }
}

choice! {
    /// When a link is aligned in emergency (Q.704 §12.2).
    Emergency {
        Unreachable "unreachable",
        /// No other link of its linkset is available.
        FirstLink "first-link",
        Never "never",
    }
}

choice! {
    /// What an SLTM carries (Q.707 §2.2).
    TestPattern {
        /// It differs from link to link and from end to end, so that no loop can return it by chance.
        Own "own",
        Zeros "zeros",
        Ones "ones",
        /// It differs from each test message to the next.
        Changing "changing",
    }
}
