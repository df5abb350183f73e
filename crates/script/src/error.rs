//! Errors that name their place and suggest a cure.

use ss7lab_view::Diagnostic;

pub(crate) type Result<T> = std::result::Result<T, Diagnostic>;

/// A stretch of one line. The default stands for the options, which have no line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
    pub length: u32,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1, length: 1 };

    /// Just after this.
    pub fn after(self) -> Self {
        Self { column: self.column + self.length, length: 1, ..self }
    }

    pub fn error(self, message: impl Into<String>, suggestion: impl Into<String>) -> Diagnostic {
        let Self { line, column, length } = self;
        Diagnostic { line, column, length, message: message.into(), suggestion: Some(suggestion.into()) }
    }

    /// `what` is a noun, as `message`.
    pub fn unknown<'a>(self, what: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        self.error(format!("unknown {what} `{word}`"), did_you_mean(word, known))
    }
}

/// The nearest of `known` if one is near, or else the first few.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 14;
    let known: Vec<_> = known.into_iter().collect();
    let word: String = word.to_lowercase().chars().take(64).collect();
    let distance = |candidate: &str| strsim::damerau_levenshtein(&word, &candidate.to_lowercase());
    match known.iter().min_by_key(|candidate| distance(candidate)) {
        Some(nearest) if distance(nearest) <= (word.len() + 1) / 3 => format!("did you mean `{nearest}`?"),
        Some(_) if known.len() > LISTED => format!("try one of {}, ...", known[..LISTED].join(", ")),
        Some(_) => format!("try one of {}", known.join(", ")),
        None => "nothing of the kind is allowed here".into(),
    }
}
