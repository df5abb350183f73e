//! From text to a tree of statements, with no knowledge of what the words mean.

mod cursor;
mod expand;
mod lexer;
mod tree;

pub(crate) use cursor::Cursor;
pub(crate) use expand::{Rerun, reruns, too_many_steps, unroll};
pub(crate) use lexer::{Token, TokenKind, source, tokens_of_line, written};
pub(crate) use tree::{Statement, parse};
