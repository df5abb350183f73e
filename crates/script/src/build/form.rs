//! A form that grows as it is asked: each question adds an input, and gives its answer.

use ss7lab_sim::common::is_common;
use ss7lab_sim::level::{Param, Term, Vocabulary};
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Kind;
use ss7lab_view::{Answers, Completion, FIELD, Input, REPLACE};

use super::parameter;
use crate::syntax::{TokenKind, tokens_of_line};

/// How the key of the menu for each part of a message begins.
pub(super) const PART: &str = "part.";
/// The key of the words of a changed line that the form has no box for.
pub(super) const REST: &str = "rest";
/// A term with no more fields than this folds none away.
const FEW_FIELDS: usize = 4;
const MOST_PARTS: usize = 12;

pub(super) struct Form<'a> {
    pub vocabulary: &'static Vocabulary,
    pub topology: &'a Topology,
    answers: &'a Answers,
    inputs: Vec<Input>,
    /// The first thing that the user has yet to give.
    wanted: Option<String>,
    /// The part of the message that is being asked about, or 0.
    part: usize,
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
    pub(super) fn new(vocabulary: &'static Vocabulary, topology: &'a Topology, answers: &'a Answers) -> Self {
        Self { vocabulary, topology, answers, inputs: Vec::new(), wanted: None, part: 0 }
    }

    pub(super) fn finish(self) -> (Vec<Input>, Option<String>) {
        (self.inputs, self.wanted)
    }

    pub(super) fn want(&mut self, what: String) {
        self.wanted.get_or_insert(what);
    }

    pub(super) fn answer(&self, key: &str) -> &'a str {
        self.answers.iter().find(|(own, _)| own == key).map_or("", |(_, answer)| answer.trim())
    }

    /// The first choice stands until another is made.
    pub(super) fn menu(&mut self, key: &str, label: &str, choices: Vec<Completion>) -> String {
        let chosen = choices.iter().find(|choice| choice.text == self.answer(key)).or(choices.first());
        let (value, help) = chosen.map(|choice| (choice.text.clone(), choice.help.clone())).unwrap_or_default();
        let (key, label, hint) = (key.into(), label.into(), String::new());
        let input = Input { key, label, help, value: value.clone(), hint, choices, is_menu: true, ..Input::default() };
        self.inputs.push(Input { part: self.part, ..input });
        value
    }

    /// A box to type in. `None` while it is empty.
    pub(super) fn blank(&mut self, key: &str, label: &str, hint: &str, help: &str) -> Option<&'a str> {
        let answer = self.answer(key);
        let (key, label, hint, help) = (key.into(), label.into(), hint.into(), help.into());
        self.inputs.push(Input { key, label, hint, help, value: answer.into(), part: self.part, ..Input::default() });
        Some(answer).filter(|answer| !answer.is_empty())
    }

    /// Folds the last input away, unless it is filled in.
    pub(super) fn fold(&mut self) {
        self.inputs.last_mut().into_iter().for_each(|input| input.is_folded = input.value.is_empty());
    }

    pub(super) fn required(&mut self, key: &str, label: &str, hint: &str, help: &str) -> &'a str {
        self.blank(key, label, hint, help).unwrap_or_else(|| {
            self.want(format!("Fill in “{label}”."));
            ""
        })
    }

    pub(super) fn point(&mut self, label: &str) -> String {
        self.menu("from", label, choices(self.topology.point_names()))
    }

    pub(super) fn other_point(&mut self, than: &str) -> String {
        self.menu("to", "To", choices(self.topology.point_names().filter(|name| *name != than)))
    }

    pub(super) fn links_of(&self, point: &str) -> Vec<String> {
        let point = self.topology.point(point).unwrap_or_default();
        self.topology.links.iter().filter(|link| link.side_of(point).is_some()).map(|link| link.name.clone()).collect()
    }

    /// As `A -> B`, with a link where there is a choice of them.
    pub(super) fn route(&mut self) -> String {
        let from = self.point("From");
        let to = self.other_point(&from);
        let links = self.links_of(&from);
        // A line that is being changed keeps its links, though it names several or the only one.
        let given =
            Some(self.answer("link").to_owned()).filter(|it| !it.is_empty() && !self.answer(REPLACE).is_empty());
        let has_choice = links.len() > 1 || given.is_some();
        let mut offered = [vec!["any".to_owned()], links].concat();
        offered.extend(given.filter(|given| !offered.contains(given)));
        let link = has_choice.then(|| self.menu("link", "Link", choices(offered)));
        let link = link.filter(|link| link != "any").map(|link| format!(" {link}"));
        format!("{from} -> {to}{}", link.unwrap_or_default())
    }

    /// One of `terms`, with its fields.
    pub(super) fn term(&mut self, label: &str, terms: &[Term]) -> String {
        let offer = |term: &Term| Completion { text: term.name.into(), help: term.help.into() };
        let name = self.menu("term", label, terms.iter().map(offer).collect());
        let params = terms.iter().find(|term| term.name == name).map_or(&[][..], |term| &term.params);
        name + &self.fields(params)
    }

    /// A space and `name=value` for each that is filled in, and then any parts.
    pub(super) fn fields(&mut self, params: &[Param]) -> String {
        let (mut written, mut may_be_bare) = (String::new(), true);
        let prefix = if self.part == 0 { FIELD.into() } else { format!("{FIELD}{}.", self.part) };
        let folds = params.len() > FEW_FIELDS && params.iter().any(is_common);
        for param in params {
            let key = format!("{prefix}{}", param.name);
            let typed = self.blank(&key, param.name, &hint(param.kind), param.help);
            if let Some(input) = self.inputs.last_mut() {
                input.choices = choices(param.kind.choices(self.topology));
            }
            if folds && !is_common(param) || matches!(param.kind, Kind::Parts(_)) {
                self.fold();
            }
            let is_ber = param.name == "param" && typed.is_none();
            let built = if is_ber { parameter::elements(self, &format!("element.{}", self.part)) } else { None };
            match built.as_deref().or(typed) {
                Some(value) if param.bare && may_be_bare => written += &format!(" {}", token(value)),
                Some(value) => written += &format!(" {}={}", param.name, token(value)),
                None if param.required => self.want(format!("Fill in “{}”.", param.name)),
                // Bare values are taken in order, so those after a gap need their names.
                None => may_be_bare &= !param.bare,
            }
        }
        let parts = params.iter().find_map(|it| if let Kind::Parts(terms) = it.kind { Some(terms()) } else { None });
        written + &parts.map(|terms| self.parts(terms)).unwrap_or_default()
    }

    /// There is always a menu for one more.
    fn parts(&mut self, terms: &[Term]) -> String {
        let is_chosen = |number: &usize| terms.iter().any(|term| term.name == self.answer(&format!("{PART}{number}")));
        let (last, mut written) = ((1..MOST_PARTS).rfind(is_chosen).unwrap_or(0), String::new());
        for number in 1..=last + 1 {
            self.part = number;
            let offered = terms.iter().map(|term| Completion { text: term.name.into(), help: term.help.into() });
            let offered = choices(["none"]).into_iter().chain(offered).collect();
            let name = self.menu(&format!("{PART}{number}"), &format!("Component {number}"), offered);
            if let Some(term) = terms.iter().find(|term| term.name == name) {
                written += &format!(" + {name}{}", self.fields(&term.params));
            }
        }
        self.part = 0;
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
