//! Our own encoding of the messages that Q.795 leaves for further study.
//!
//! They use the two operations of Figure 6, with a resource class of our own and an empty instance.
//! The action or event value is the [`Kind`]'s place, and the argument a SEQUENCE in which each
//! value has the context tag of its key's place. A reply is a result whose parameter is
//! `SEQUENCE { class, kind, SEQUENCE { values } }`.

use super::element::{Invocation, child, read_all, sequence, write_all};
use super::{CONFIRMED_ACTION, Carriage, Kind, Located, Message};
use crate::ber::{self, Tag};
use crate::tcap::{Code, Component, InvokeId};

/// 2.999.795.1, under the arc that is kept for examples. The last number is the version.
const CLASS: &[u8] = &[0x88, 0x37, 0x86, 0x1b, 0x01];

pub(super) fn encode(Message { kind, values }: &Message, id: InvokeId) -> Component {
    let (argument, value) = (ber::element(Tag::SEQUENCE, &write_all(kind.form().keys(), values)), *kind as i64);
    match kind.carriage() {
        Carriage::Reply => {
            let parts = [ber::element(Tag::OID, CLASS), ber::element(Tag::INTEGER, &ber::integer(value)), argument];
            let outcome = (Code::Local(CONFIRMED_ACTION), ber::element(Tag::SEQUENCE, &parts.concat()).into());
            Component::Result { id, last: true, outcome: Some(outcome) }
        }
        carriage => Invocation { carriage, class: CLASS, instance: &[], value, argument: &argument }.to_component(id),
    }
}

pub(super) fn decode(component: &Component) -> Option<(Kind, Vec<Located>)> {
    let (carriage, class, value, argument) = match component {
        Component::Result { outcome: Some((_, parameter)), .. } => {
            let all = sequence(parameter)?;
            (
                Carriage::Reply,
                child(&all, Tag::OID)?,
                child(&all, Tag::INTEGER)?.integer()?,
                child(&all, Tag::SEQUENCE)?,
            )
        }
        _ => Invocation::from_component(component).map(|it| (it.carriage, it.class, it.value, it.argument))?,
    };
    let kind = *Kind::ALL.get(usize::try_from(value).ok()?)?;
    let is_ours = class.contents == CLASS && kind.carriage() == carriage && !kind.is_standard();
    Some((kind, read_all(kind.form().keys(), &argument).filter(|_| is_ours)?))
}
