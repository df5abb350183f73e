//! A form that grows as it is asked: each question adds an input, and gives its answer.

use ss7lab_sim::level::{Param, Term, Vocabulary};
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Kind;
use ss7lab_view::{Answers, Completion, FIELD, Input};

use crate::syntax::{TokenKind, tokens_of_line};

pub(super) struct Form<'a> {
    pub vocabulary: &'static Vocabulary,
    pub topology: &'a Topology,
    answers: &'a Answers,
    inputs: Vec<Input>,
    /// The first thing that the user has yet to give.
    wanted: Option<String>,
}

pub(super) fn choices<T: Into<String>>(texts: impl IntoIterator<Item = T>) -> Vec<Completion> {
    texts.into_iter().map(|text| Completion { text: text.into(), help: String::new() }).collect()
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// As one token, so that nothing typed in a box can become another part of the line.
pub(super) fn token(text: &str) -> String {
    // Where a time may stand, the lexer joins `20 ms`.
    match tokens_of_line(0, &format!("within {text}")).as_deref() {
        Ok([_, only]) if only.kind == TokenKind::Text => quoted(&only.text),
        Ok([_, only]) if only.kind == TokenKind::Word && !text.contains('#') => only.text.clone(),
        _ => quoted(text),
    }
}

impl<'a> Form<'a> {
    pub fn new(vocabulary: &'static Vocabulary, topology: &'a Topology, answers: &'a Answers) -> Self {
        Self { vocabulary, topology, answers, inputs: Vec::new(), wanted: None }
    }

    pub fn finish(self) -> (Vec<Input>, Option<String>) {
        (self.inputs, self.wanted)
    }

    pub fn want(&mut self, what: String) {
        self.wanted.get_or_insert(what);
    }

    fn answer(&self, key: &str) -> &'a str {
        self.answers.iter().find(|(own, _)| own == key).map_or("", |(_, answer)| answer.trim())
    }

    /// The first choice stands until another is made.
    pub fn menu(&mut self, key: &str, label: &str, choices: Vec<Completion>) -> String {
        let chosen = choices.iter().find(|choice| choice.text == self.answer(key)).or(choices.first());
        let (value, help) = chosen.map(|choice| (choice.text.clone(), choice.help.clone())).unwrap_or_default();
        let (key, label, hint) = (key.into(), label.into(), String::new());
        self.inputs.push(Input { key, label, help, value: value.clone(), hint, choices, is_menu: true });
        value
    }

    /// A box to type in. `None` while it is empty.
    pub fn blank(&mut self, key: &str, label: &str, hint: &str, help: &str) -> Option<&'a str> {
        let answer = self.answer(key);
        let (key, label, hint, help) = (key.into(), label.into(), hint.into(), help.into());
        self.inputs.push(Input { key, label, hint, help, value: answer.into(), ..Input::default() });
        Some(answer).filter(|answer| !answer.is_empty())
    }

    pub fn required(&mut self, key: &str, label: &str, hint: &str, help: &str) -> &'a str {
        self.blank(key, label, hint, help).unwrap_or_else(|| {
            self.want(format!("Fill in “{label}”."));
            ""
        })
    }

    pub fn point(&mut self, label: &str) -> String {
        self.menu("from", label, choices(self.topology.point_names()))
    }

    pub fn other_point(&mut self, than: &str) -> String {
        self.menu("to", "To", choices(self.topology.point_names().filter(|name| *name != than)))
    }

    pub fn links_of(&self, point: &str) -> Vec<String> {
        let point = self.topology.point(point).unwrap_or_default();
        self.topology.links.iter().filter(|link| link.side_of(point).is_some()).map(|link| link.name.clone()).collect()
    }

    /// As `A -> B`, with a link where there is a choice of them.
    pub fn route(&mut self) -> String {
        let from = self.point("From");
        let to = self.other_point(&from);
        let links = self.links_of(&from);
        let any = std::iter::once("any".to_owned());
        let link = (links.len() > 1).then(|| self.menu("link", "Link", choices(any.chain(links))));
        let link = link.filter(|link| link != "any").map(|link| format!(" {link}"));
        format!("{from} -> {to}{}", link.unwrap_or_default())
    }

    /// One of `terms`, with its fields.
    pub fn term(&mut self, label: &str, terms: &[Term]) -> String {
        let offer = |term: &Term| Completion { text: term.name.into(), help: term.help.into() };
        let name = self.menu("term", label, terms.iter().map(offer).collect());
        let params = terms.iter().find(|term| term.name == name).map_or(&[][..], |term| &term.params);
        name + &self.fields(params)
    }

    /// A space and `name=value` for each that is filled in.
    pub fn fields(&mut self, params: &[Param]) -> String {
        let (mut written, mut may_be_bare) = (String::new(), true);
        for param in params {
            let answer = self.blank(&format!("{FIELD}{}", param.name), param.name, &hint(param.kind), param.help);
            if let Some(input) = self.inputs.last_mut() {
                input.choices = choices(param.kind.choices(self.topology));
            }
            match answer {
                Some(value) if param.bare && may_be_bare => written += &format!(" {}", token(value)),
                Some(value) => written += &format!(" {}={}", param.name, token(value)),
                None if param.required => self.want(format!("Fill in “{}”.", param.name)),
                // Bare values are taken in order, so those after a gap need their names.
                None => may_be_bare &= !param.bare,
            }
        }
        written
    }
}

fn hint(kind: Kind) -> String {
    match kind {
        Kind::Number { min, max } if max < u32::MAX.into() => format!("{min}..{max}"),
        Kind::Number { .. } => "number".into(),
        Kind::Duration => "500ms".into(),
        Kind::Octets => "hex octets".into(),
        Kind::Bits => "0s and 1s".into(),
        _ => String::new(),
    }
}
