//! What a monitor on every association would tell the card.

use ss7lab_wire::mtp3::{TestMessage, service};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m3ua::{Class, Kind, Message};

use super::bench::AssociationBench;
use super::describe::{Described, describe};
use super::messages::{EVENTS, EXCHANGES};
use super::reports;
use crate::bench::{Bench, News, Observation, Weight};
use crate::level3::Sight;
use crate::value::{Fields, Value};

/// More requests than this are not remembered as waiting for an answer.
const MOST_UNANSWERED: usize = 16;

fn is_request(kind: Kind) -> bool {
    EXCHANGES.iter().any(|&(request, _)| request == kind)
}

/// A point may make a request, send DATA or tell news at any time, but an answer needs a cause.
fn weight(kind: Kind) -> Weight {
    match kind {
        Kind::Beat | Kind::Ntfy => Weight::Routine,
        _ if kind.class() == Class::NetworkManagement => Weight::Routine,
        _ if kind == Kind::Data || is_request(kind) => Weight::Aside,
        _ => Weight::Binding,
    }
}

impl AssociationBench {
    /// Turns all that has happened into news.
    pub(super) fn watch(&mut self) {
        while let Some(sight) = self.inner.poll_sight() {
            match sight {
                Sight::Arrived { link, side, entry, frame } => {
                    Parcel::read(&frame).into_iter().for_each(|parcel| self.take_parcel(link, side, entry, parcel));
                }
                Sight::Departed { ticket, entry, frame } => {
                    let fields = match Parcel::read(&frame) {
                        Some(Parcel::Message { stream, octets }) => describe(stream, octets).each.swap_remove(0),
                        _ => Fields::default(),
                    };
                    self.news.push_back(News::Sent { ticket, entry, fields });
                }
                Sight::Indication { point, indication } => {
                    reports::of_indication(&indication).into_iter().for_each(|it| self.report(point, it));
                }
            }
        }
        while let Some(news) = self.inner.poll_news() {
            self.news.push_back(news);
        }
    }

    /// A scripted end has sent these octets, and what they answer is answered from now on.
    pub(super) fn note_sending(&mut self, link: usize, side: usize, octets: &[u8]) {
        if let Ok((kind, message)) = Message::read(octets) {
            self.ends[link][side].handle_answering(kind);
            self.ends[link][1 - side].handle_registration(&message);
        }
    }

    fn take_parcel(&mut self, link: usize, side: usize, entry: usize, parcel: Parcel<'_>) {
        let [to, from] = [side, 1 - side].map(|side| self.setup.topology.links[link].ends[side]);
        let (time, fields) = (self.network().now(), Fields::default());
        let seen = Observation {
            time,
            from,
            to,
            link: Some(link),
            message: "",
            fields,
            entry,
            weight: Weight::Binding,
            lasting: false,
        };
        if let Parcel::Message { stream, octets } = parcel {
            return self.take_message(link, side, seen, stream, octets);
        }
        if let Some(&(message, ..)) = EVENTS.iter().find(|(_, event, _)| *event == parcel)
            && !self.setup.is_scripted(from)
        {
            self.ends[link][1 - side].reset(parcel == Parcel::Restart);
            self.news.push_back(News::Seen(Observation { message, ..seen }));
        }
        self.ends[link][side].reset(!parcel.is_ending());
        if !self.setup.is_device(to) {
            self.report(to, reports::of_association(link, !parcel.is_ending()));
        }
    }

    fn take_message(&mut self, link: usize, side: usize, seen: Observation, stream: u16, octets: &[u8]) {
        let (Described { name, sound, each }, [to, from]) = (describe(stream, octets), [seen.to, seen.from]);
        let mut common = vec![("follows", Value::Word(self.ends[link][side].last_answer.map_or("none", Kind::name)))];
        let mut weight = sound.as_ref().map_or(Weight::Binding, |(kind, _)| weight(*kind));
        self.ends[link][side].handle_octets(octets);
        if let Some((kind, message)) = &sound {
            let is_traffic = message
                .protocol_data()
                .is_some_and(|routed| routed.si == service::TESTING && TestMessage::parse(routed.payload).is_some());
            // Level 3 accounts for that, where it can arrive.
            if is_traffic && !self.setup.is_scripted(to) {
                return;
            }
            if *kind == Kind::Err {
                common.push(("quotes", Value::flag(self.ends[link][1 - side].is_quoted_in(message))));
            }
            if !self.setup.is_scripted(from) {
                self.ends[link][1 - side].handle_answering(*kind);
            }
            let end = &mut self.ends[link][side];
            end.handle_message(*kind, message);
            if end.unanswered.iter().any(|(earlier, _)| earlier == message) {
                weight = Weight::Echo;
            }
            if *kind == Kind::Beat && self.setup.is_scripted(to) && !end.scripts_heartbeat {
                let answer = Message { parameters: message.parameters.clone(), ..Message::new(Kind::BeatAck) };
                self.inner.post(link, side, Parcel::Message { stream: 0, octets: &answer.to_octets() }, None);
            }
        }
        if self.setup.is_scripted(from) {
            return;
        }
        let observe = |Fields(own)| Observation {
            message: name,
            fields: Fields([own, common.clone()].concat()),
            weight,
            ..seen.clone()
        };
        let all = Vec::from_iter(each.into_iter().map(observe));
        let unanswered = &mut self.ends[link][side].unanswered;
        if let Some((_, request)) = sound.filter(|(kind, _)| is_request(*kind) && weight != Weight::Echo)
            && unanswered.len() < MOST_UNANSWERED
        {
            unanswered.push((request, all.clone()));
        }
        self.news.extend(all.into_iter().map(News::Seen));
    }
}
