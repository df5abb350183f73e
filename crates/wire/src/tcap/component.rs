//! Q.773 §6: the component portion.

use std::fmt;

use super::Problem;
use super::sequence::{Error, Fault, Sequence, small, understood};
use crate::Octets;
use crate::ber::{self, Class, Element, Form, Oid, Reader, Tag};

pub(super) const LINKED_ID: Tag = Tag::of(0x80);
const INVOKE_PROBLEM: Tag = Tag::of(0x81);

/// One octet, which BER reads as signed.
pub type InvokeId = i8;

/// The code of an operation or of an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Local(i64),
    Global(Oid),
}

impl Code {
    /// A number, or an object identifier.
    pub fn parse(text: &str) -> Option<Self> {
        text.parse().ok().map(Self::Local).or_else(|| Oid::parse(text).map(Self::Global))
    }

    /// `None` unless it is a well-formed INTEGER or OBJECT IDENTIFIER.
    pub fn from_element(element: &Element<'_>) -> Option<Self> {
        match element.tag {
            Tag::INTEGER => element.integer().map(Self::Local),
            Tag::OID => Oid::from_contents(element.contents).map(Self::Global),
            _ => None,
        }
    }

    /// The whole element.
    pub fn to_octets(&self) -> Vec<u8> {
        match self {
            Self::Local(number) => ber::element(Tag::INTEGER, &ber::integer(*number)),
            Self::Global(oid) => ber::element(Tag::OID, oid.contents()),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local(number) => number.fmt(f),
            Self::Global(oid) => oid.fmt(f),
        }
    }
}

/// Each is its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ComponentKind {
    Invoke = 0xa1,
    ResultLast = 0xa2,
    Error = 0xa3,
    Reject = 0xa4,
    ResultNotLast = 0xa7,
}

impl ComponentKind {
    pub const ALL: [Self; 5] = [Self::Invoke, Self::ResultLast, Self::ResultNotLast, Self::Error, Self::Reject];

    /// `None` for any other tag, which draws a Reject for an unrecognized component.
    pub fn of(tag: Tag) -> Option<Self> {
        Self::ALL.into_iter().find(|&kind| Tag::of(kind as u8) == tag)
    }

    /// As the ladder shows it: `Result-L` is Return result (last).
    pub fn name(self) -> &'static str {
        match self {
            Self::Invoke => "Invoke",
            Self::ResultLast => "Result-L",
            Self::Error => "Error",
            Self::Reject => "Reject",
            Self::ResultNotLast => "Result-NL",
        }
    }

    /// A sentence for someone who does not know the protocol.
    pub fn help(self) -> &'static str {
        match self {
            Self::Invoke => "Asks the far user to perform an operation.",
            Self::ResultLast => {
                "Return result (last): the operation succeeded, and this is the result or its last segment."
            }
            Self::Error => "Return error: the operation was understood, but failed.",
            Self::Reject => "Says that a component could not be accepted, and why.",
            Self::ResultNotLast => "Return result (not last): a segment of a result, with more to follow.",
        }
    }

    /// Whether it reports the outcome of an operation.
    pub fn is_reply(self) -> bool {
        matches!(self, Self::ResultLast | Self::ResultNotLast | Self::Error)
    }
}

/// A `parameter` is one whole element, or is empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    Invoke {
        id: InvokeId,
        linked: Option<InvokeId>,
        operation: Code,
        parameter: Octets,
    },
    /// The operation code and the parameter come together or not at all.
    Result {
        id: InvokeId,
        last: bool,
        outcome: Option<(Code, Octets)>,
    },
    Error {
        id: InvokeId,
        error: Code,
        parameter: Octets,
    },
    /// With no ID if none could be derived from what is rejected.
    Reject {
        id: Option<InvokeId>,
        problem: Problem,
    },
}

/// What can be derived from a component that is wrong in itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Malformed {
    pub kind: Option<ComponentKind>,
    pub id: Option<InvokeId>,
    /// It is a Reject with the tag of an invoke problem.
    pub rejects_invoke: bool,
    pub error: Error,
}

impl Malformed {
    /// Q.772 §3.8.1.
    pub fn problem(&self) -> Problem {
        match self.error.fault {
            Fault::UnknownType(..) => Problem::UNRECOGNIZED_COMPONENT,
            fault if fault.is_encoding() => Problem::BADLY_STRUCTURED_COMPONENT,
            _ => Problem::MISTYPED_COMPONENT,
        }
    }
}

/// The components in the contents of a component portion, from whose start offsets count.
pub fn components(portion: &[u8]) -> impl Iterator<Item = Result<Component, Malformed>> {
    Reader::new(portion).map(Component::salvage)
}

fn invoke_id(element: &Element<'_>) -> Option<InvokeId> {
    if let [id] = *element.contents { Some(id as i8) } else { None }
}

impl Component {
    /// A result is of one kind or another by whether it is the last.
    pub fn kind(&self) -> ComponentKind {
        match self {
            Self::Invoke { .. } => ComponentKind::Invoke,
            Self::Result { last: true, .. } => ComponentKind::ResultLast,
            Self::Result { last: false, .. } => ComponentKind::ResultNotLast,
            Self::Error { .. } => ComponentKind::Error,
            Self::Reject { .. } => ComponentKind::Reject,
        }
    }

    /// `None` only for a Reject of something whose ID could not be derived.
    pub fn id(&self) -> Option<InvokeId> {
        match *self {
            Self::Invoke { id, .. } | Self::Result { id, .. } | Self::Error { id, .. } => Some(id),
            Self::Reject { id, .. } => id,
        }
    }

    /// Empty if it has none.
    pub fn parameter(&self) -> &[u8] {
        match self {
            Self::Invoke { parameter, .. }
            | Self::Result { outcome: Some((_, parameter)), .. }
            | Self::Error { parameter, .. } => parameter,
            Self::Result { outcome: None, .. } | Self::Reject { .. } => &[],
        }
    }

    pub(super) fn salvage(element: Result<Element<'_>, ber::Error>) -> Result<Self, Malformed> {
        element.map_err(Error::from).and_then(Self::read).map_err(|error| {
            let element = element.ok();
            let kind = element.and_then(|element| ComponentKind::of(element.tag));
            let child = |at| element.filter(|it| it.tag.constructor)?.children().nth(at)?.ok();
            let id = child(0).filter(|id| id.tag == Tag::INTEGER && id.damage.is_none()).and_then(|id| invoke_id(&id));
            let rejects_invoke =
                kind == Some(ComponentKind::Reject) && child(1).is_some_and(|problem| problem.tag == INVOKE_PROBLEM);
            Malformed { kind, id, rejects_invoke, error }
        })
    }

    fn read(element: Element<'_>) -> Result<Self, Error> {
        let unknown = Error::at(element.offset, Fault::UnknownType(element.tag.first_octet(), "component"));
        let kind = ComponentKind::of(element.tag).ok_or(unknown)?;
        ber::check(element.intact()?.children())?;
        let mut within = Sequence::within(&element);
        let id = |within: &mut Sequence<'_>| within.value("invoke ID", &[Tag::INTEGER], invoke_id);
        let coded = |within: &mut Sequence<'_>, what| -> Result<(Code, Octets), Error> {
            let code = within.value(what, &[Tag::INTEGER, Tag::OID], Code::from_element)?;
            Ok((code, within.next_if(|_| true)?.map_or(&[][..], |parameter| parameter.octets).into()))
        };
        let component = match kind {
            ComponentKind::Invoke => {
                let id = id(&mut within)?;
                let linked =
                    within.optional(LINKED_ID)?.map(|it| understood(&it, "linked ID", invoke_id)).transpose()?;
                let (operation, parameter) = coded(&mut within, "operation code")?;
                Self::Invoke { id, linked, operation, parameter }
            }
            ComponentKind::ResultLast | ComponentKind::ResultNotLast => {
                let id = id(&mut within)?;
                let outcome = within.optional(Tag::SEQUENCE)?.map(|sequence| {
                    let mut within = Sequence::within(&sequence);
                    let outcome = coded(&mut within, "operation code")?;
                    within.finish().map(|()| outcome)
                });
                Self::Result { id, last: kind == ComponentKind::ResultLast, outcome: outcome.transpose()? }
            }
            ComponentKind::Error => {
                let id = id(&mut within)?;
                let (error, parameter) = coded(&mut within, "error code")?;
                Self::Error { id, error, parameter }
            }
            ComponentKind::Reject => {
                let id = match within.optional(Tag::NULL)? {
                    Some(null) => understood(&null, "invoke ID", |null| null.contents.is_empty().then_some(None))?,
                    None => Some(id(&mut within)?),
                };
                let problem = within.required("problem code", |tag| tag.class == Class::Context && !tag.constructor)?;
                let problem = understood(&problem, "problem code", |it| Problem::new(it.tag.code, small(it)?))?;
                // Table 19 allows a parameter, which no primitive carries.
                within.next_if(|_| true)?;
                Self::Reject { id, problem }
            }
        };
        within.finish().map(|()| component)
    }

    /// The whole element, with the shortest lengths. Those of several components are simply joined.
    pub fn to_octets(&self) -> Vec<u8> {
        self.to_octets_in(Form::Shortest)
    }

    /// With `form` for the lengths of its own constructors. The parameter stays as it is.
    pub fn to_octets_in(&self, form: Form) -> Vec<u8> {
        let mut body = match self.id() {
            Some(id) => ber::element(Tag::INTEGER, &[id as u8]),
            None => ber::element(Tag::NULL, &[]),
        };
        let coded = |code: &Code| [&code.to_octets(), self.parameter()].concat();
        match self {
            Self::Invoke { linked, operation, .. } => {
                linked.inspect(|&linked| Form::Shortest.write(LINKED_ID, &[linked as u8], &mut body));
                body.extend(coded(operation));
            }
            Self::Result { outcome: Some((operation, _)), .. } => {
                form.write(Tag::SEQUENCE, &coded(operation), &mut body)
            }
            Self::Result { outcome: None, .. } => {}
            Self::Error { error, .. } => body.extend(coded(error)),
            Self::Reject { problem, .. } => {
                let (kind, code) = problem.parts();
                Form::Shortest.write(Tag::of(0x80 | kind), &ber::integer(code.into()), &mut body);
            }
        }
        let mut out = Vec::with_capacity(body.len() + 4);
        form.write(Tag::of(self.kind() as u8), &body, &mut out);
        out
    }
}

/// As `Invoke 2 (op 10, linked to 1)`.
impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind().name())?;
        self.id().map_or(Ok(()), |id| write!(f, " {id}"))?;
        match self {
            Self::Invoke { linked: None, operation, .. } => write!(f, " (op {operation})"),
            Self::Invoke { linked: Some(linked), operation, .. } => write!(f, " (op {operation}, linked to {linked})"),
            Self::Result { .. } => Ok(()),
            Self::Error { error, .. } => write!(f, " (code {error})"),
            Self::Reject { problem, .. } => write!(f, " ({problem})"),
        }
    }
}
