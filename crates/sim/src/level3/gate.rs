//! How a scripted point leaves a procedure to the script.
//!
//! It runs the real level 3 all the time. Those of its messages that belong to a procedure which
//! the card scripts are held here instead of being sent. A line that sends one takes it from here,
//! so that the fields which the line leaves out have their true values.

use std::collections::VecDeque;

use ss7lab_wire::mtp3::{Format, Kind, Management, Message, PointCode};

use super::messages;
use crate::bench::Mention;
use crate::topology::Topology;
use crate::value::Fields;

/// Older ones are forgotten.
const MOST_HELD: usize = 256;
const CHANGEOVER: &[Kind] = &[Kind::Coo, Kind::Coa, Kind::Eco, Kind::Eca];

/// The messages that a point might send in place of this one.
fn alternatives(kind: &Kind) -> &[Kind] {
    match kind {
        Kind::Coo | Kind::Coa | Kind::Eco | Kind::Eca => CHANGEOVER,
        Kind::Lia | Kind::Lid => &[Kind::Lia, Kind::Lid],
        _ => std::slice::from_ref(kind),
    }
}

/// The messages with which a point would answer this one, or cross it.
fn answers(kind: Kind) -> &'static [Kind] {
    match kind {
        Kind::Coo | Kind::Eco => CHANGEOVER,
        Kind::Cbd => &[Kind::Cba],
        Kind::Lin => &[Kind::Lia, Kind::Lid],
        Kind::Lun => &[Kind::Lua, Kind::Lfu],
        Kind::Lfu => &[Kind::Lun],
        Kind::Sltm => &[Kind::Slta],
        _ => &[],
    }
}

/// A kind of message, narrowed by whatever is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rule {
    pub kind: Kind,
    pub peer: Option<PointCode>,
    pub slc: Option<u8>,
    pub destination: Option<PointCode>,
}

impl Rule {
    pub(super) fn new(kind: Kind, peer: Option<PointCode>, fields: &Fields) -> Self {
        let slc = fields.number("slc").filter(|_| kind.is_about_a_link()).map(|slc| slc as u8);
        Self { kind, peer, slc, destination: fields.point_code("dest") }
    }

    fn covers(&self, peer: PointCode, message: &Message, management: &Management) -> bool {
        self.kind == management.kind
            && self.peer.is_none_or(|it| it == peer)
            && self.slc.is_none_or(|it| it == message.label.sls)
            && self.destination.is_none_or(|it| Some(it) == management.destination())
    }
}

/// The lines that script a link test or a changeback acknowledgement, which a point may need at any time.
#[derive(Clone, Debug)]
struct Turn {
    kind: Kind,
    peer: PointCode,
    /// The lines that expect a request for it, and those that send it.
    requests: usize,
    sends: usize,
    /// The last of those lines is a request, so the card means to leave that unanswered.
    ends_unanswered: bool,
    sent: usize,
}

impl Turn {
    /// Whether the point may take the procedure back. One of several declarations may be meant to go unanswered.
    fn is_over(&self) -> bool {
        self.sent >= self.sends && !self.ends_unanswered && (self.kind != Kind::Cba || self.requests <= self.sends)
    }
}

/// Stands between one scripted point's level 3 and its links.
#[derive(Clone, Debug, Default)]
pub(super) struct Gate {
    scripted: Vec<Rule>,
    turns: Vec<Turn>,
    /// By command, until released.
    pub withheld: Vec<Rule>,
    /// Dropped on arrival, by command.
    pub ignored: Vec<Rule>,
    held: VecDeque<(usize, Message)>,
}

impl Gate {
    /// Holds back what the card's lines have `point` send, and its answers to what they have it expect.
    pub(super) fn for_script(point: usize, mentions: &[Mention], topology: &Topology) -> Self {
        let mut gate = Self::default();
        for Mention { route, message, fields } in mentions {
            let Some(kind) = Format::named(message).map(|format| format.kind) else { continue };
            let (peer, kinds) = match (route.from == point, route.to == point) {
                // A message with a false label is none that the point would send by itself.
                (true, _) if ["opc", "dpc", "ni", "si", "h0", "h1"].iter().any(|name| fields.get(name).is_some()) => {
                    continue;
                }
                (true, _) => (route.to, alternatives(&kind)),
                (_, true) => (route.from, answers(kind)),
                _ => continue,
            };
            for &kind in kinds {
                let mut rule = Rule::new(kind, Some(topology.points[peer].code), fields);
                if let (Kind::Sltm | Kind::Slta, [link]) = (kind, &route.links[..]) {
                    rule.slc = rule.slc.or(Some(topology.links[*link].slc));
                }
                if !gate.scripted.contains(&rule) {
                    gate.scripted.push(rule);
                }
                gate.count_line(kind, topology.points[peer].code, route.from == point);
            }
        }
        gate
    }

    fn count_line(&mut self, kind: Kind, peer: PointCode, is_send: bool) {
        if matches!(kind, Kind::Sltm | Kind::Slta | Kind::Cba) && self.turn(kind, peer).is_none() {
            self.turns.push(Turn { kind, peer, requests: 0, sends: 0, ends_unanswered: false, sent: 0 });
        }
        if let Some(turn) = self.turn(kind, peer) {
            *(if is_send { &mut turn.sends } else { &mut turn.requests }) += 1;
            turn.ends_unanswered = !is_send;
        }
    }

    fn turn(&mut self, kind: Kind, peer: PointCode) -> Option<&mut Turn> {
        self.turns.iter_mut().find(|turn| (turn.kind, turn.peer) == (kind, peer))
    }

    /// A line has sent `message`, and `is_true` if that is just what the point's level 3 made. After the
    /// card's last such line the point acts by itself again, unless that line spoilt an answer on purpose.
    /// Returns the acknowledgements that other declarations are still waiting for.
    pub(super) fn handle_line(&mut self, message: &Message, is_true: bool) -> Vec<(usize, Message)> {
        let (Some(Ok(management)), peer) = (message.management(), message.label.dpc) else { return Vec::new() };
        let Some(turn) = self.turn(management.kind, peer) else { return Vec::new() };
        turn.sent += 1;
        if !turn.is_over() || !is_true && turn.requests > 0 {
            return Vec::new();
        }
        let (ended, kept) = self.scripted.iter().partition(|rule| rule.covers(peer, message, &management));
        let ended: Vec<Rule> = ended;
        self.scripted = kept;
        let is_owed = |(_, held): &(usize, Message)| {
            management.kind == Kind::Cba
                && held != message
                && covered(ended.iter(), held.label.dpc, held)
                && !covered(self.scripted.iter().chain(&self.withheld), held.label.dpc, held)
        };
        let (owed, held): (VecDeque<_>, _) = std::mem::take(&mut self.held).into_iter().partition(is_owed);
        self.held = held;
        owed.into()
    }

    /// Gives the point's own message back, unless it is held.
    pub(super) fn pass(&mut self, link: usize, message: Message) -> Option<Message> {
        if !covered(self.scripted.iter().chain(&self.withheld), message.label.dpc, &message) {
            return Some(message);
        }
        self.held.drain(..(self.held.len() + 1).saturating_sub(MOST_HELD));
        self.held.push_back((link, message));
        None
    }

    /// Whether a message that has arrived is to be kept from level 3.
    pub(super) fn ignores(&self, message: &Message) -> bool {
        covered(self.ignored.iter(), message.label.opc, message)
    }

    /// Takes the held message that best fits a line, with its link: one of the right kind before
    /// an alternative, one that agrees in more fields before others, and a newer before an older.
    pub(super) fn take(&mut self, wanted: Rule, fields: &Fields) -> Option<(usize, Message)> {
        let fit = |(at, (_, message)): (usize, &(usize, Message))| {
            let management = message.management()?.ok()?;
            let covers = |&kind: &Kind| Rule { kind, ..wanted }.covers(message.label.dpc, message, &management);
            let own = messages::describe(message).1;
            let agreeing = fields.0.iter().filter(|(name, value)| own.get(name) == Some(value)).count();
            alternatives(&wanted.kind).iter().any(covers).then_some((management.kind == wanted.kind, agreeing, at))
        };
        let (.., at) = self.held.iter().enumerate().filter_map(fit).max()?;
        self.held.remove(at)
    }
}

fn covered<'a>(rules: impl Iterator<Item = &'a Rule>, peer: PointCode, message: &Message) -> bool {
    let mut rules = rules.peekable();
    let Some(Ok(management)) = rules.peek().and_then(|_| message.management()) else { return false };
    rules.any(|rule| rule.covers(peer, message, &management))
}
