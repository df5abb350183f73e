//! Codes that have names, but of which any value may come off a line.

/// A newtype over an octet, with a constant and a name for each value that is defined.
macro_rules! codes {
    ($(#[$doc:meta])* $name:ident { $($constant:ident = $value:literal $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u8);

        impl $name {
            $(pub const $constant: Self = Self($value);)+
            /// As cards write them.
            pub const NAMES: &[(u8, &str)] = &[$(($value, $word)),+];

            /// As cards write it. `None` for a value that has no constant here.
            pub fn name(self) -> Option<&'static str> {
                Self::NAMES.iter().find(|(value, _)| *value == self.0).map(|(_, name)| *name)
            }
        }

        /// In words, or as `code 9` if it has no name.
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self.name() {
                    Some(name) => f.write_str(&$crate::code::words(name)),
                    None => write!(f, "code {}", self.0),
                }
            }
        }
    };
}
pub(crate) use codes;

/// `unrecognized-invoke-id` as `unrecognized invoke ID`.
pub fn words(name: &str) -> String {
    let word = |word: &str| if matches!(word, "id" | "mtp") { word.to_uppercase() } else { word.to_owned() };
    name.split('-').map(word).collect::<Vec<_>>().join(" ")
}
