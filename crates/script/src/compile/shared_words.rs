//! At a mixed level, the words that are written with their user part's name, as `tcap.answer`.

use std::borrow::Cow;

use ss7lab_sim::level::Level;
use ss7lab_view::Diagnostic;

use crate::syntax::{Token, TokenKind};

fn words(level: &dyn Level) -> impl Iterator<Item = &'static str> + use<> {
    let all = level.vocabulary();
    let terms = [&all.messages, &all.commands, &all.actions, &all.reports].into_iter().flatten();
    terms.map(|term| term.name).chain(all.readings.iter().map(|(_, param)| param.name))
}

fn has(level: &dyn Level, word: &str) -> bool {
    words(level).any(|known| known.eq_ignore_ascii_case(word))
}

fn is_mixed(level: &dyn Level) -> bool {
    level.name().contains('+')
}

/// Any word may have its user part's name before it, though the level needs that only where two share it.
pub(super) fn without_needless_prefixes<'a>(level: &dyn Level, tokens: &'a [Token]) -> Cow<'a, [Token]> {
    let plain = |written: &str| {
        let is_member = |name: &str| level.name().split('+').any(|member| member.eq_ignore_ascii_case(name));
        let (name, word) = written.split_once('.').filter(|(name, _)| is_member(name) && !has(level, written))?;
        has(ss7lab_sim::level_named(name).ok()?, word).then(|| word.to_owned())
    };
    let respelt = |token: &Token| match token.kind {
        TokenKind::Word => {
            let choices = token.text.split('|').map(|it| plain(it).unwrap_or_else(|| it.into()));
            Token { text: Vec::from_iter(choices).join("|"), ..token.clone() }
        }
        TokenKind::Text | TokenKind::Sign => token.clone(),
    };
    if is_mixed(level) { tokens.iter().map(respelt).collect() } else { tokens.into() }
}

/// A mistake in a line that has a shared word may be that the other user part's was meant.
pub(super) fn with_twin(level: &dyn Level, tokens: &[Token], mut error: Diagnostic) -> Diagnostic {
    let twin_of = |token: &Token| words(level).find(|it| it.split_once('.').is_some_and(|(_, word)| token.is(word)));
    let mut twins = tokens.iter().filter(|_| is_mixed(level)).filter_map(|token| Some((&token.text, twin_of(token)?)));
    if let Some((word, twin)) = twins.find(|(word, _)| word.starts_with(char::is_alphabetic)) {
        let hint = format!("at this level two user parts have `{word}`, and the other's is `{twin}`");
        error.suggestion = Some(error.suggestion.map_or(hint.clone(), |cure| format!("{cure} ({hint})")));
    }
    error
}
