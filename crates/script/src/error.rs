//! Errors that name their place and suggest a cure.

use ss7lab_view::{Diagnostic, Fix};

/// With more words than this to choose from, none is offered as a change.
const MOST_FIXES: usize = 8;

pub(crate) type Result<T> = std::result::Result<T, Diagnostic>;

/// A stretch of one line. The default stands for the options, which have no line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
    pub length: u32,
}

impl Place {
    pub(crate) const START: Self = Self { line: 1, column: 1, length: 1 };

    /// Just after this.
    pub(crate) fn after(self) -> Self {
        Self { column: self.column + self.length, length: 1, ..self }
    }

    pub(crate) fn error(self, message: impl Into<String>, suggestion: impl Into<String>) -> Diagnostic {
        let Self { line, column, length } = self;
        Diagnostic {
            line,
            column,
            length,
            message: message.into(),
            suggestion: Some(suggestion.into()),
            fixes: Vec::new(),
        }
    }

    /// An error that `new` in the place of `old` would mend.
    pub(crate) fn mendable(
        self,
        message: impl Into<String>,
        suggestion: impl Into<String>,
        old: &str,
        new: &str,
    ) -> Diagnostic {
        Diagnostic { fixes: vec![Fix { old: old.into(), new: new.into() }], ..self.error(message, suggestion) }
    }

    /// An error of a word that is none of `known`.
    pub(crate) fn none_of<'a>(
        self,
        message: String,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let known = kin_first(word, Vec::from_iter(known));
        let offered = match nearest(word, &known) {
            Some(nearest) => vec![nearest],
            None if known.len() <= MOST_FIXES => known.clone(),
            None => Vec::new(),
        };
        let fixes = offered.into_iter().map(|new| Fix { old: word.into(), new: new.into() }).collect();
        Diagnostic { fixes, ..self.error(message, did_you_mean(word, known)) }
    }

    /// `what` is a noun, as `message`.
    pub(crate) fn unknown<'a>(self, what: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        self.none_of(format!("unknown {what} `{word}`"), word, known)
    }
}

/// The nearest of `known` if one is near, or else the first few. Those with the word's prefix, as `m3ua.`, come first.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 14;
    let known = kin_first(word, Vec::from_iter(known));
    match nearest(word, &known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => "nothing of the kind is allowed here".into(),
        None if known.len() > LISTED => format!("try one of {}, ...", known[..LISTED].join(", ")),
        None => format!("try one of {}", known.join(", ")),
    }
}

/// Brings forward the names whose part before the dot is the word's, or is the nearest to it.
fn kin_first<'a>(word: &str, known: Vec<&'a str>) -> Vec<&'a str> {
    fn prefix(name: &str) -> Option<&str> {
        Some(name.split_once('.')?.0)
    }
    let prefixes = Vec::from_iter(known.iter().copied().filter_map(prefix));
    let Some(own) = prefix(word).and_then(|own| nearest(own, &prefixes)) else { return known };
    let (kin, others): (Vec<_>, Vec<_>) = known.into_iter().partition(|name| prefix(name) == Some(own));
    [kin, others].concat()
}

pub(crate) fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let distance = |candidate: &&str| strsim::damerau_levenshtein(&word, &candidate.to_lowercase());
    known.iter().copied().min_by_key(distance).filter(|nearest| distance(nearest) <= (word.len() + 1) / 3)
}
