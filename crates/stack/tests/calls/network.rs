//! Exchanges joined by circuit groups, whose messages wait until a test lets them go.

use std::collections::VecDeque;

use ss7lab_stack::exchange::{CircuitGroup, Dialling, Exchange, Heard, Mixed, Numbering, SpeechPath};
use ss7lab_stack::{isup, tup};
use ss7lab_wire::circuit::Cic;
use ss7lab_wire::isup::{ItuMessage, field};
use ss7lab_wire::time::{Duration, Time};

pub(crate) const A: usize = 0;
pub(crate) const B: usize = 1;
pub(crate) const C: usize = 2;

pub(crate) type Group = Mixed<isup::Group, tup::Group>;
/// An exchange, and one of its groups.
type End = (usize, usize);

pub(crate) struct Network {
    pub(crate) now: Time,
    pub(crate) exchanges: Vec<Exchange<Group>>,
    joins: Vec<([End; 2], SpeechPath)>,
    /// Each with its SLS.
    pub(crate) on_the_way: VecDeque<(End, u8, Vec<u8>)>,
    /// Every message and alert, as `A:REL 1 (17)`.
    said: Vec<String>,
    /// The exchanges whose messages are lost.
    pub(crate) muted: Vec<usize>,
}

impl Network {
    /// Their point codes rise, so A controls the odd circuits to B.
    pub(crate) fn of(count: usize) -> Self {
        let exchanges = (1..=count).map(|nth| Exchange::numbered(Numbering::new(nth, count))).collect();
        let (joins, on_the_way, said, muted) = Default::default();
        Self { now: Time::START, exchanges, joins, on_the_way, said, muted }
    }

    /// A and B, with ISUP between them.
    pub(crate) fn pair(config: &isup::Config) -> Self {
        let mut network = Self::of(2);
        network.join([A, B], isup_group(config));
        network
    }

    /// Each end routes the other's office code to the new group.
    pub(crate) fn join(&mut self, [one, other]: [usize; 2], group: impl Fn(bool) -> Group) {
        let codes = [other, one].map(|far| self.exchanges[far].numbering().office_code().to_owned());
        self.join_routing([one, other], [&codes[0], &codes[1]], group);
    }

    pub(crate) fn join_routing(&mut self, at: [usize; 2], prefixes: [&str; 2], group: impl Fn(bool) -> Group) {
        let end = |side: usize| {
            (at[side], self.exchanges[at[side]].add_group(group(at[side] > at[1 - side]), &[prefixes[side]]))
        };
        let ends = [0, 1].map(end);
        self.joins.push((ends, SpeechPath::default()));
    }

    /// Acts at an exchange. What it sends stays on the way.
    pub(crate) fn at(&mut self, exchange: usize, act: impl FnOnce(&mut Exchange<Group>, Time)) -> &mut Self {
        act(&mut self.exchanges[exchange], self.now);
        self.collect();
        self
    }

    pub(crate) fn dial(&mut self, exchange: usize, digits: &str, cic: Option<u16>) -> &mut Self {
        let dialling = Dialling { digits: digits.into(), cic: cic.map(Cic), ..Dialling::default() };
        self.at(exchange, |it, now| it.dial(now, 0, dialling))
    }

    pub(crate) fn lift(&mut self, exchange: usize) -> &mut Self {
        self.at(exchange, |it, now| it.lift(now, 0))
    }

    pub(crate) fn hang_up(&mut self, exchange: usize) -> &mut Self {
        self.at(exchange, |it, now| it.hang_up(now, 0))
    }

    /// An input for the exchange's first group, which is ISUP's.
    fn at_isup(&mut self, exchange: usize, act: impl FnOnce(&mut isup::Group, Time)) -> &mut Self {
        self.at(exchange, |it, now| {
            it.handle_at(now, 0, |group| match group {
                Mixed::First(group) => act(group, now),
                Mixed::Second(_) => panic!("the first group is TUP's"),
            })
        })
    }

    pub(crate) fn order(&mut self, exchange: usize, order: isup::Order) -> &mut Self {
        self.at_isup(exchange, |group, now| group.handle_order(now, order))
    }

    /// As if the far end had sent it.
    pub(crate) fn give(&mut self, exchange: usize, message: ItuMessage) -> &mut Self {
        self.give_octets(exchange, &message.payload().unwrap())
    }

    pub(crate) fn give_octets(&mut self, exchange: usize, payload: &[u8]) -> &mut Self {
        self.at_isup(exchange, |group, now| group.handle_transfer(now, payload))
    }

    pub(crate) fn deliver_one(&mut self) -> bool {
        let Some(((exchange, group), sls, payload)) = self.on_the_way.pop_front() else { return false };
        self.at(exchange, |it, now| {
            it.handle_at(now, group, |group| match group {
                Mixed::First(group) => group.handle_transfer(now, &payload),
                Mixed::Second(group) => group.handle_transfer(now, sls, &payload),
            })
        });
        true
    }

    /// Delivers until nothing is on the way, and returns all that has been said since the last time.
    pub(crate) fn talk(&mut self) -> String {
        while self.deliver_one() {
            assert!(self.said.len() < 100_000, "the exchanges never fall silent");
        }
        std::mem::take(&mut self.said).join(", ")
    }

    /// [`Self::talk`], for this long.
    pub(crate) fn wait(&mut self, seconds: u64) -> String {
        let (end, mut said) = (self.now + Duration::from_secs(seconds), vec![self.talk()]);
        while self.now < end {
            self.now = self.exchanges.iter().map(Exchange::next_deadline).fold(end, Time::min);
            (0..self.exchanges.len()).for_each(|exchange| _ = self.at(exchange, |it, now| it.handle_timeout(now)));
            said.push(self.talk());
        }
        said.retain(|it| !it.is_empty());
        said.join(", ")
    }

    fn collect(&mut self) {
        for (ends, path) in &mut self.joins {
            for (side, (exchange, group)) in ends.iter().copied().enumerate() {
                while let Some((words, sent)) = next_word(self.exchanges[exchange].group_mut(group).unwrap()) {
                    self.said.push(format!("{}:{words}", char::from(b'A' + exchange as u8)));
                    let sent = sent.filter(|_| !self.muted.contains(&exchange));
                    self.on_the_way.extend(sent.map(|(cic, payload)| (ends[1 - side], cic.sls(), payload)));
                }
                path.connect(side, self.exchanges[exchange].switchboard_of(group));
            }
            path.settle(self.now);
        }
    }

    /// The speech path of the first telephone's call, or else the exchange's first, and the exchange's side of it.
    fn path(&self, exchange: usize) -> (&SpeechPath, usize) {
        let end = (exchange, self.exchanges[exchange].connection_of(0).map_or(0, |(group, _)| group));
        self.joins.iter().find_map(|(ends, path)| Some((path, ends.iter().position(|&it| it == end)?))).unwrap()
    }

    pub(crate) fn heard(&self, exchange: usize) -> Heard {
        let (path, side) = self.path(exchange);
        path.heard(side, 0)
    }

    pub(crate) fn can_converse(&self, exchange: usize) -> bool {
        let (path, side) = self.path(exchange);
        path.can_converse(side, 0)
    }

    /// Whether every circuit is idle at both ends, and no timer runs.
    pub(crate) fn is_at_rest(&self) -> bool {
        let is_idle = |group: &Group| group.plan().cics().all(|cic| group.standing(cic).is_idle);
        self.exchanges.iter().all(|it| it.next_deadline() == Time::NEVER && it.groups().iter().all(is_idle))
    }
}

pub(crate) fn isup_group(config: &isup::Config) -> impl Fn(bool) -> Group {
    |has_higher_code| {
        let mut group = isup::Group::new(config.clone(), has_higher_code);
        group.handle_availability(true);
        Mixed::First(group)
    }
}

pub(crate) fn tup_group(config: &tup::Config) -> impl Fn(bool) -> Group {
    |has_higher_code| {
        let mut group = tup::Group::new(config.clone(), has_higher_code);
        group.handle_availability(true);
        Mixed::Second(group)
    }
}

/// A message or an alert in words, and a message's circuit and octets.
type Word = (String, Option<(Cic, Vec<u8>)>);

fn next_word(group: &mut Group) -> Option<Word> {
    match group {
        Mixed::First(group) => std::iter::from_fn(|| group.poll_output()).find_map(|output| match output {
            isup::Output::Message(it) => {
                let cause = it.read(field::CAUSE).map(|cause| cause.0.to_string());
                let detail = it.read(field::CALLED).or(it.read(field::SUBSEQUENT)).or(cause);
                let detail = detail.map_or(String::new(), |detail| format!(" ({detail})"));
                Some((format!("{} {}{detail}", it.kind(), it.cic), Some((it.cic, it.payload().unwrap()))))
            }
            isup::Output::Alert(cic, alert) => Some((format!("{} {cic}", alert.name()), None)),
            _ => None,
        }),
        Mixed::Second(group) => std::iter::from_fn(|| group.poll_output()).find_map(|output| match output {
            tup::Output::Message(it) => Some((format!("{} {}", it.kind, it.cic), Some((it.cic, it.payload())))),
            _ => None,
        }),
    }
}
