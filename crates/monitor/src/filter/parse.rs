//! The text of a filter, as an expression.

use std::iter::Peekable;
use std::vec::IntoIter;

const DEEPEST: usize = 16;
const LONGEST: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Contains,
}

#[derive(Debug)]
pub(super) enum Expression<T> {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Term(T),
}

/// A word by itself, or a name, a test and a value. All are in lower case.
pub(super) type Written = (String, Option<(Test, String)>);

#[derive(Debug, PartialEq)]
enum Token {
    Word(String),
    Test(Test),
    And,
    Or,
    Not,
    Open,
    Close,
}

fn sign(text: &str) -> Option<Token> {
    Some(match text {
        "=" | "==" | "eq" => Token::Test(Test::Equal),
        "!=" | "ne" => Token::Test(Test::Unequal),
        "<" => Token::Test(Test::Less),
        "<=" => Token::Test(Test::AtMost),
        ">" => Token::Test(Test::Greater),
        ">=" => Token::Test(Test::AtLeast),
        "~" | "contains" => Token::Test(Test::Contains),
        "&&" | "and" => Token::And,
        "||" | "or" => Token::Or,
        "!" | "not" => Token::Not,
        "(" => Token::Open,
        ")" => Token::Close,
        _ => return None,
    })
}

fn tokens(text: &str) -> Result<Vec<Token>, String> {
    let text = text.to_lowercase().replace(['“', '”'], "\"");
    let (mut rest, mut tokens) = (text.trim(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| c.is_whitespace() || "=!<>~&|()\"".contains(c)).unwrap_or(rest.len());
        let (token, length) = if let Some(quoted) = rest.strip_prefix('"') {
            let length = quoted.find('"').ok_or("A quotation mark is never closed.")?;
            (Token::Word(quoted[..length].into()), length + 2)
        } else if word > 0 {
            (sign(&rest[..word]).unwrap_or_else(|| Token::Word(rest[..word].into())), word)
        } else {
            let found = [2, 1].into_iter().find_map(|length| Some((sign(rest.get(..length)?)?, length)));
            found.ok_or(format!("`{first}` means nothing here. Join tests with `and` or `or`."))?
        };
        tokens.push(token);
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

struct Parser<'a, T> {
    tokens: Peekable<IntoIter<Token>>,
    term: &'a dyn Fn(Written) -> Result<T, String>,
}

pub(super) fn parse<T>(text: &str, term: &dyn Fn(Written) -> Result<T, String>) -> Result<Expression<T>, String> {
    if text.len() > LONGEST {
        return Err(format!("A filter may have {LONGEST} characters."));
    }
    let mut parser = Parser { tokens: tokens(text)?.into_iter().peekable(), term };
    if parser.tokens.peek().is_none() {
        return Ok(Expression::All(vec![]));
    }
    let expression = parser.any(0)?;
    parser.tokens.next().map_or(Ok(expression), |_| Err("A `)` closes nothing.".into()))
}

impl<T> Parser<'_, T> {
    fn any(&mut self, depth: usize) -> Result<Expression<T>, String> {
        let mut choices = vec![self.all(depth)?];
        while self.tokens.next_if_eq(&Token::Or).is_some() {
            choices.push(self.all(depth)?);
        }
        Ok(Expression::Any(choices))
    }

    fn all(&mut self, depth: usize) -> Result<Expression<T>, String> {
        let mut parts = vec![self.one(depth)?];
        while !matches!(self.tokens.peek(), None | Some(Token::Or | Token::Close)) {
            self.tokens.next_if_eq(&Token::And);
            parts.push(self.one(depth)?);
        }
        Ok(Expression::All(parts))
    }

    fn one(&mut self, depth: usize) -> Result<Expression<T>, String> {
        match self.tokens.next() {
            _ if depth > DEEPEST => Err(format!("Brackets may be {DEEPEST} deep.")),
            Some(Token::Not) => Ok(Expression::Not(Box::new(self.one(depth + 1)?))),
            Some(Token::Open) => {
                let inner = self.any(depth + 1)?;
                self.tokens.next().map(|_| inner).ok_or("A `(` is never closed.".into())
            }
            Some(Token::Word(name)) => {
                let test = match self.tokens.next_if(|it| matches!(it, Token::Test(_))) {
                    Some(Token::Test(test)) => match self.tokens.next() {
                        Some(Token::Word(value)) => Some((test, value)),
                        _ => return Err(format!("A value is missing after `{name}`.")),
                    },
                    _ => None,
                };
                (self.term)((name, test)).map(Expression::Term)
            }
            _ => Err("A field's name or a word is missing. Write a test as `cic=14`.".into()),
        }
    }
}
