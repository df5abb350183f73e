//! A diagnostic's suggestion, as a change to the text.

use crate::{Diagnostic, data};

data! {
    /// One word for another. [`Diagnostic::mended`] applies it.
    pub struct Fix {
        /// What stands at the diagnostic's place, or is a part of what does.
        pub old: String,
        /// Empty to take it out.
        pub new: String,
    }
}

impl Diagnostic {
    /// `text` with the change made. `None` if the word is not at its place, as when a `for` supplied it.
    pub fn mended(&self, fix: &Fix, text: &str) -> Option<String> {
        let mut lines = text.split_inclusive('\n');
        let above: usize = lines.by_ref().take(self.line.checked_sub(1)? as usize).map(str::len).sum();
        let line = lines.next()?;
        let is_word = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '$');
        let stands_at = |&at: &usize| {
            let end = at + fix.old.len();
            line.get(at..end).is_some_and(|found| found.eq_ignore_ascii_case(&fix.old))
                && !(fix.old.starts_with(is_word) && line[..at].ends_with(is_word))
                && !(fix.old.ends_with(is_word) && line[end..].starts_with(is_word) && !line[end..].starts_with("->"))
        };
        let span = line.char_indices().skip(self.column.checked_sub(1)? as usize).take(self.length as usize);
        let at = above + span.map(|(at, _)| at).find(stands_at).filter(|_| !fix.old.is_empty())?;
        let (before, after) = (&text[..at], &text[at + fix.old.len()..]);
        let before = if fix.new.is_empty() { before.strip_suffix(' ').unwrap_or(before) } else { before };
        Some([before, &fix.new, after].concat())
    }
}
