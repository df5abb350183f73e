//! Tokens to statements and their blocks.

use ss7lab_view::Diagnostic;

use super::lexer::{Token, tokens_of_line};
use crate::error::{Place, Result};
use crate::limits;

/// The words of a line, and the blocks that follow them. Only `either` and `if` have more than one block.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    /// Never empty.
    pub tokens: Vec<Token>,
    pub blocks: Vec<Vec<Statement>>,
}

impl Statement {
    pub(crate) fn place(&self) -> Place {
        self.tokens[0].place
    }

    /// A copy in which every token is said to stand at `place`.
    pub(crate) fn placed_at(&self, place: Place) -> Self {
        let tokens = self.tokens.iter().map(|token| Token { place, ..token.clone() }).collect();
        Self {
            tokens,
            blocks: self.blocks.iter().map(|block| block.iter().map(|it| it.placed_at(place)).collect()).collect(),
        }
    }

    /// Whether it opens with this keyword, rather than with a point of that name.
    pub(crate) fn is(&self, keyword: &str) -> bool {
        self.tokens[0].is(keyword) && !self.tokens.get(1).is_some_and(|next| next.is("->") || next.is(":"))
    }
}

pub(crate) fn parse(text: &str) -> std::result::Result<Vec<Statement>, Vec<Diagnostic>> {
    if text.len() > limits::SCRIPT_BYTES {
        let message = format!("the card is longer than the limit of {} bytes", limits::SCRIPT_BYTES);
        return Err(vec![Place::START.error(message, "use `repeat` or `for`, or split the card")]);
    }
    let (mut tree, mut errors) = (Tree::default(), Vec::new());
    for (line, text) in (1..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
        match tokens_of_line(line, text) {
            Ok(tokens) => tree.take_line(tokens).map_err(|error| vec![error])?,
            Err(error) => errors.push(error),
        }
    }
    if let Some((open, _)) = tree.open.last() {
        errors.push(open.place().error("this block is never closed", "add `}` after its last line"));
    }
    if errors.is_empty() { Ok(tree.done) } else { Err(errors) }
}

#[derive(Default)]
struct Tree {
    /// The statements so far of the innermost block.
    done: Vec<Statement>,
    /// Each statement whose block is open, with the statements before it.
    open: Vec<(Statement, Vec<Statement>)>,
}

impl Tree {
    fn take_line(&mut self, tokens: Vec<Token>) -> Result<()> {
        let mut words = Vec::new();
        for token in tokens {
            if token.is("{") {
                self.open_block(std::mem::take(&mut words), token.place)?;
            } else if token.is("}") {
                self.end_statement(std::mem::take(&mut words));
                let stray =
                    || token.place.mendable("this `}` closes nothing", "remove it, or open a block with `{`", "}", "");
                let (mut statement, before) = self.open.pop().ok_or_else(stray)?;
                statement.blocks.push(std::mem::replace(&mut self.done, before));
                self.done.push(statement);
            } else {
                words.push(token);
            }
        }
        self.end_statement(words);
        Ok(())
    }

    fn end_statement(&mut self, tokens: Vec<Token>) {
        // A line that begins with `+` goes on with the one before.
        let goes_on =
            |last: &&mut Statement| last.blocks.is_empty() && tokens.first().is_some_and(|first| first.is("+"));
        if let Some(last) = self.done.last_mut().filter(goes_on) {
            last.tokens.extend(tokens);
        } else if !tokens.is_empty() {
            self.done.push(Statement { tokens, blocks: Vec::new() });
        }
    }

    fn open_block(&mut self, tokens: Vec<Token>, brace: Place) -> Result<()> {
        if self.open.len() >= limits::NESTING {
            let message = format!("blocks are nested deeper than the limit of {}", limits::NESTING);
            return Err(brace.error(message, "flatten the card"));
        }
        let statement = match &tokens[..] {
            [or] if or.is("or") => self.done.pop_if(|last| last.is("either")).ok_or_else(|| {
                or.place.error("`or` must follow the block of an `either`", "write `either { } or { }`")
            })?,
            [other] if other.is("else") => {
                self.done.pop_if(|last| last.is("if") && last.blocks.len() == 1).ok_or_else(|| {
                    other.place.error("`else` must follow the block of an `if`", "write `if ... { } else { }`")
                })?
            }
            [] => self
                .done
                .pop_if(|last| last.blocks.is_empty())
                .ok_or_else(|| brace.error("this block belongs to nothing", "begin it with, say, `repeat 2 {`"))?,
            _ => Statement { tokens, blocks: Vec::new() },
        };
        self.open.push((statement, std::mem::take(&mut self.done)));
        Ok(())
    }
}
