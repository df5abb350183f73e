//! Mistakes that cannot make a verdict false, and so do not stop a card.

use ss7lab_sim::value::parse_number;
use ss7lab_view::Diagnostic;

use super::Catalogue;
use crate::syntax::{Statement, Token, TokenKind};

/// The statements of which only the last in a block counts.
const SINGLE: [&str; 6] = ["level", "purpose", "reference", "given", "rate", "config"];

/// `statements` are as they were written, with no loop unrolled.
pub(super) fn of(statements: &[Statement], catalogue: &dyn Catalogue, warnings: &mut Vec<Diagnostic>) {
    for (at, statement) in statements.iter().enumerate() {
        let (place, words) = (statement.place(), &statement.tokens[1..]);
        let keyword = SINGLE.into_iter().find(|keyword| statement.is(keyword));
        if let Some(first) = keyword.and_then(|keyword| statements[..at].iter().rfind(|it| it.is(keyword))) {
            let message = format!("a second `{}` line, which replaces the first", keyword.unwrap_or_default());
            warnings.push(place.error(message, format!("remove this one, or line {}", first.place().line)));
        } else if statement.is("catches") {
            let known = Vec::from_iter(catalogue.defects().iter().map(|defect| defect.name));
            let unknown = words.iter().filter(|it| !it.is(",") && !known.contains(&&*it.text.to_lowercase()));
            warnings.extend(unknown.map(|it| it.place.unknown("defect", &it.text, known.iter().copied())));
        } else if let Some(range) = words.iter().find(|it| statement.is("for") && runs_backwards(it)) {
            let (message, turned) =
                ("this range is empty, so the block is not run for it", Vec::from_iter(range.text.rsplit("..")));
            warnings.push(range.place.mendable(message, "put the lower end first", &range.text, &turned.join("..")));
        } else if statement.is("repeat") && words.first().is_some_and(|count| count.is("0")) {
            warnings.push(words[0].place.error("this block is never run", "repeat it at least once, or remove it"));
        } else if statement.is("either") {
            let opening = |block: &[Statement]| block.iter().find(|it| !it.is("note")).map(always_happens);
            let before_last = statement.blocks.split_last().map_or(&[][..], |(_, others)| others);
            if before_last.iter().any(|block| opening(block).unwrap_or(true)) {
                warnings.push(place.error(
                    "a block that begins with no message and no check is always chosen over those after it",
                    "begin each block with what tells it apart",
                ));
            }
        }
        statement.blocks.iter().for_each(|block| of(block, catalogue, warnings));
    }
}

fn runs_backwards(token: &Token) -> bool {
    let ends = token.text.split_once("..").and_then(|(low, high)| parse_number(low).zip(parse_number(high)));
    token.kind == TokenKind::Word && ends.is_some_and(|(low, high)| low > high)
}

fn always_happens(statement: &Statement) -> bool {
    ["wait", "quiet", "line"].iter().any(|keyword| statement.is(keyword))
        || statement.tokens.get(1).is_some_and(|sign| sign.is(":"))
}
