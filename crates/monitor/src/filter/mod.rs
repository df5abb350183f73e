//! Choosing messages by any field. What the index knows is tested without decoding anything.

mod parse;

use std::cell::{Cell, LazyCell};
use std::cmp::Ordering;
use std::collections::BTreeSet;

use ss7lab_wire::field::{Content, Dissection, Field};
use ss7lab_wire::hex;

use crate::capture::{Capture, Place, Shown};
use crate::findings::Mark;
use parse::{Expression, Test, Written};

const INDEXED: [&str; 11] =
    ["frame", "time", "type", "protocol", "pc", "opc", "dpc", "link", "follow", "finding", "hex"];

/// A condition on messages, made for one capture.
///
/// ```
/// use ss7lab_monitor::{Filter, Loader};
///
/// // Two ISUP messages, from the SIO on: an ANM from point 2, and an RLC from point 1.
/// let hex = "85 01 80 00 00 0e 00 09 00\n85 02 40 00 00 0e 00 10 00";
/// let capture = Loader::new(hex.into(), &Default::default())?.finish()?;
///
/// let filter = Filter::parse("opc=1 and isup.cic=14", &capture)?;
/// let found: Vec<_> = capture.messages().filter(|&it| filter.matches(it)).map(|it| it.summary()).collect();
/// assert_eq!(found, ["RLC CIC 14"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Filter(Expression<Term>);

struct Term {
    name: String,
    test: Option<Test>,
    value: String,
    /// The value as a number or a point code, if it is one.
    number: Option<f64>,
    /// Whether any message has had a field of this name.
    is_known: Cell<bool>,
}

impl Filter {
    /// Point codes are read as the capture's standard writes them. An error is a sentence for the user. A field's name
    /// is not checked here: see [`Self::remark`].
    pub fn parse(text: &str, capture: &Capture) -> Result<Self, String> {
        parse::parse(text, &|written| Term::new(written, capture)).map(Self)
    }

    /// The message is decoded only if a term needs more than the index has, and its tree is built at most once.
    pub fn matches(&self, shown: Shown<'_>) -> bool {
        let fields = LazyCell::new(|| shown.dissect());
        holds(&self.0, &|term| term.holds(shown, || &fields))
    }

    /// After a search that found nothing: a name in it that no message had.
    pub fn remark(&self) -> Option<String> {
        fn unknown(expression: &Expression<Term>) -> Option<&Term> {
            match expression {
                Expression::All(parts) | Expression::Any(parts) => parts.iter().find_map(unknown),
                Expression::Not(inner) => unknown(inner),
                Expression::Term(term) => Some(term).filter(|term| term.test.is_some() && !term.is_known.get()),
            }
        }
        unknown(&self.0).map(|term| format!("None of the messages searched has a field called `{}`.", term.name))
    }
}

fn holds(expression: &Expression<Term>, term: &dyn Fn(&Term) -> bool) -> bool {
    match expression {
        Expression::All(parts) => parts.iter().all(|part| holds(part, term)),
        Expression::Any(parts) => parts.iter().any(|part| holds(part, term)),
        Expression::Not(inner) => !holds(inner, term),
        Expression::Term(own) => term(own),
    }
}

impl Term {
    fn new((name, test): Written, capture: &Capture) -> Result<Self, String> {
        let name = if name == "frame.number" { "frame".into() } else { name };
        let (test, value) = test.map_or((None, String::new()), |(test, value)| (Some(test), value));
        let number = match value.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok().map(f64::from),
            None => value.parse().ok().or_else(|| capture.standard.parse_point(&value).map(f64::from)),
        };
        let marks = Mark::ALL.map(Mark::name);
        if test.is_some() && number.is_none() && ["frame", "time", "pc", "opc", "dpc", "follow"].contains(&&*name) {
            return Err(format!("`{name}` takes a number, and `{value}` is not one."));
        } else if test.is_some() && name == "finding" && !marks.contains(&&*value) {
            return Err(format!("There is no finding `{value}`. They are {}.", marks.join(", ")));
        }
        Ok(Self { is_known: INDEXED.contains(&&*name).into(), name, test, value, number })
    }

    fn holds<'a>(&self, shown: Shown<'_>, fields: impl Fn() -> &'a Dissection) -> bool {
        let (entry, kind) = (shown.entry, shown.kind());
        let Some(test) = self.test else {
            return match &*self.name {
                "finding" => shown.findings().next().is_some(),
                word if word.eq_ignore_ascii_case(kind.protocol) || word.eq_ignore_ascii_case(kind.name) => true,
                word if shown.summary().to_lowercase().contains(word) => true,
                word => {
                    let is_of = |key: &str| key.split('.').next() == Some(word) || key.eq_ignore_ascii_case(word);
                    word.starts_with(char::is_alphabetic) && fields().walk().iter().any(|field| is_of(field.key))
                }
            };
        };
        // A field that comes twice is unequal only if it is never equal.
        let wanted = if test == Test::Unequal { Test::Equal } else { test };
        let point = |side: usize| match shown.capture.nodes.get(usize::from(shown.nodes()[side])) {
            Some(Place::Point(code)) => self.is_number(wanted, code.0.into()),
            _ => false,
        };
        let found = match &*self.name {
            "frame" => self.is_number(wanted, entry.frame.into()),
            "time" => self.is_number(wanted, shown.seconds()),
            "follow" => self.is_number(wanted, entry.conversation.into()),
            "type" => self.is_text(wanted, kind.name),
            "protocol" => self.is_text(wanted, kind.protocol),
            "link" => self.is_text(wanted, shown.link()),
            "opc" => point(0),
            "dpc" => point(1),
            "pc" => point(0) || point(1),
            "finding" => shown.findings().any(|name| name == self.value),
            "hex" => self.is_octets(wanted, shown.octets()),
            _ => {
                let named: Vec<_> = fields().walk().into_iter().filter(|field| self.is_name_of(field)).collect();
                if named.is_empty() {
                    return false;
                }
                self.is_known.set(true);
                named.iter().any(|field| self.is_in(wanted, field))
            }
        };
        found != (test == Test::Unequal)
    }

    /// A key may be given whole, or from any of its dots on. A field that has none goes by its label.
    fn is_name_of(&self, field: &Field) -> bool {
        let tail = field.key.len().checked_sub(self.name.len()).and_then(|at| field.key.split_at_checked(at));
        tail.is_some_and(|(head, tail)| {
            tail.eq_ignore_ascii_case(&self.name) && (head.is_empty() || head.ends_with('.'))
        }) || field.label.eq_ignore_ascii_case(&self.name)
    }

    fn is_in(&self, test: Test, field: &Field) -> bool {
        let is_content = match &field.content {
            Content::Number(number) => self.is_number(test, *number as f64),
            Content::Integer(number) => self.is_number(test, *number as f64),
            Content::Octets(octets) => self.is_octets(test, octets),
            Content::Text(text) => self.is_text(test, text),
        };
        let may_be_words =
            matches!(test, Test::Equal | Test::Contains) && (self.number.is_none() || field.key.is_empty());
        is_content || may_be_words && field.meaning.as_ref().is_some_and(|meaning| self.is_text(test, meaning))
    }

    fn is_number(&self, test: Test, number: f64) -> bool {
        self.number.and_then(|own| number.partial_cmp(&own)).is_some_and(|order| is_met(test, order))
    }

    fn is_text(&self, test: Test, text: &str) -> bool {
        match test {
            Test::Equal if text.is_ascii() => text.eq_ignore_ascii_case(&self.value),
            Test::Contains => text.to_lowercase().contains(&self.value),
            _ => is_met(test, text.to_lowercase().cmp(&self.value)),
        }
    }

    fn is_octets(&self, test: Test, octets: &[u8]) -> bool {
        hex::parse(&self.value).is_ok_and(|own| match test {
            Test::Contains => own.is_empty() || octets.windows(own.len()).any(|window| window == own),
            _ => is_met(test, octets.cmp(&own)),
        })
    }
}

fn is_met(test: Test, order: Ordering) -> bool {
    match test {
        Test::Equal | Test::Contains => order.is_eq(),
        Test::Unequal => order.is_ne(),
        Test::Less => order.is_lt(),
        Test::AtMost => order.is_le(),
        Test::Greater => order.is_gt(),
        Test::AtLeast => order.is_ge(),
    }
}

/// The filter for messages that have this field with this value, or nothing if it has none.
pub fn term_for(field: &Field) -> String {
    let word = |text: &str| match !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "._-".contains(c)) {
        true => text.to_owned(),
        false => format!("\"{text}\""),
    };
    let value = match &field.content {
        Content::Number(number) => number.to_string(),
        Content::Integer(number) => number.to_string(),
        Content::Octets(octets) => hex::plain(octets),
        Content::Text(text) if text.is_empty() => field.meaning.clone().unwrap_or_default(),
        Content::Text(text) => text.clone(),
    };
    let name = if field.key.is_empty() { &*field.label } else { field.key };
    if value.is_empty() || value.len() > 600 || value.contains('"') {
        String::new()
    } else {
        format!("{}={}", word(name), word(&value))
    }
}

/// The names that the first message of each kind has.
pub(crate) fn names(capture: &Capture) -> Vec<String> {
    let samples: Vec<_> = capture.kinds.iter().map(|&(_, index)| capture.at(index).dissect()).collect();
    let keys: BTreeSet<_> = samples.iter().flat_map(Dissection::walk).map(|field| field.key).collect();
    INDEXED.into_iter().chain(keys).filter(|name| !name.is_empty()).map(Into::into).collect()
}
