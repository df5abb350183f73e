//! Whether a card can run on a real line, and which of its links goes where.

mod association;
mod automatic;

use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_bridge::Capabilities;
use ss7lab_bridge::association::is_association;
use ss7lab_sim::bench::{Bench, Subject};
use ss7lab_sim::level::Level;
use ss7lab_sim::network::Fault;
use ss7lab_sim::setup::Setup;
use ss7lab_sim::value::{Kind, Value};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::Duration;

use crate::card::{Action, Message, Op, Step, Variant};
use crate::compile::head;
use crate::pattern::{self, Condition, Test};

/// The exchanges that the lab's own lower layers may need before a card's next message can come.
/// Each takes a lead longer than it would on a virtual line.
pub(crate) const ROUND_TRIPS: u64 = 4;

/// The line, and how it is to be used.
#[derive(Clone, Debug)]
pub struct Equipment {
    pub capabilities: Capabilities,
    pub lead: Duration,
    /// Whether there is an operator to prompt.
    pub attended: bool,
    /// The card's link for each link of the line. If empty, those that the card uses, in order.
    pub links: Vec<String>,
}

/// A variant's place on a line.
#[derive(Clone, Debug)]
pub struct Wiring {
    pub equipment: Equipment,
    pub point: usize,
    /// For each link of the line: the card's link, and the device's side of it.
    pub links: Vec<(usize, usize)>,
    /// The shortest time that the card relies on.
    pub(crate) tightest: Duration,
    /// The most that the line may take there and back, beyond what the card is told.
    pub(crate) unknown_delay: Duration,
    /// Whether the card's level has words for associations. Above it, an `ABORT` is some other protocol's.
    shows_associations: bool,
    /// The orders that the device carries out by itself.
    automatic: Vec<Arc<Step>>,
}

impl Wiring {
    /// Refuses a variant that would put frames on the line in any format but the line's own.
    pub fn require(&self, framing: Framing, variant: &Variant) -> Result<(), Unfit> {
        self.require_any(&[framing], variant)
    }

    /// The same for a line that can carry several.
    pub fn require_any(&self, framings: &[Framing], variant: &Variant) -> Result<(), Unfit> {
        let mut links = self.links.iter().map(|&(link, _)| link);
        links.try_for_each(|link| require_carried(link, framings, variant))
    }

    /// Whether the device does what this step orders with nobody to tell it.
    pub(crate) fn is_automatic(&self, step: &Step) -> bool {
        is_among(step, &self.automatic)
    }

    /// Allows for a line that takes up to `round_trip` there and back, unless the equipment's delay is stated.
    pub fn assuming(self, round_trip: Duration, setup: &Setup) -> Self {
        let is_known = setup.players[self.point].config.site.is_delay_known;
        Self { unknown_delay: round_trip * (!is_known).into(), ..self }
    }
}

fn require_carried(link: usize, framings: &[Framing], variant: &Variant) -> Result<(), Unfit> {
    let (name, wanted) = (&variant.setup.topology.links[link].name, variant.setup.framing(link));
    let own = framings.first().copied().unwrap_or_default().name();
    let why = || format!("link {name} carries {}, and this line carries {own}: see `line.carrier`", wanted.name());
    if framings.contains(&wanted) { Ok(()) } else { Err((why(), first_line(variant))) }
}

/// Refuses a variant none of whose links at the device is of a kind that the line carries.
pub fn require_a_carried_link(framings: &[Framing], variant: &Variant) -> Result<(), Unfit> {
    let links = devices(variant).flat_map(|point| variant.setup.links_at(point));
    links.map(|link| require_carried(link, framings, variant)).reduce(|one, other| other.or(one)).unwrap_or(Ok(()))
}

/// Why not, and the line that shows so.
pub type Unfit = (String, u32);

/// The variant as it is, or marked as unfit if it has a device.
pub fn without_a_line(variant: &Arc<Variant>) -> Arc<Variant> {
    let Some(point) = devices(variant).next().filter(|_| variant.unfit.is_none()) else { return variant.clone() };
    let name = &variant.setup.topology.points[point].name;
    let reason = format!("{name} is a device: run the card from the Hardware page, or with --device");
    Arc::new(Variant { unfit: Some((reason, first_line(variant))), ..Variant::clone(variant) })
}

fn devices(variant: &Variant) -> impl Iterator<Item = usize> {
    (0..variant.setup.players.len()).filter(|&point| variant.setup.is_device(point))
}

fn first_line(variant: &Variant) -> u32 {
    variant.given.1.unwrap_or(1)
}

impl Equipment {
    /// Finds the variant's links on the line, or says why this line cannot run it: its rate, or a step that it cannot
    /// carry out or see.
    pub fn wire(&self, level: &dyn Level, variant: &Variant) -> Result<Wiring, Unfit> {
        let refuse = |reason: String| (reason, first_line(variant));
        variant.unfit.clone().map_or(Ok(()), Err)?;
        let &[point] = &devices(variant).collect::<Vec<_>>()[..] else {
            return Err(refuse("exactly one point must be the device".into()));
        };
        let (rate, own_rate) = (variant.setup.rate.kilobits(), self.capabilities.rate as f64 / 1000.0);
        if rate != own_rate {
            return Err(refuse(format!("it needs a line of {rate} kbit/s, and this one has {own_rate} kbit/s")));
        }
        let bench = level.bench(&variant.setup);
        let automatic = automatic::automatic_steps(level, variant, point);
        let mut survey = Survey {
            equipment: self,
            level,
            variant,
            bench,
            point,
            automatic: &automatic,
            used: BTreeSet::new(),
            tightest: None,
        };
        for (at, op) in variant.ops.iter().enumerate() {
            let is_own = at >= variant.preamble_ops;
            let place = |step: &Step| if is_own { step.line } else { first_line(variant) };
            let arms = match op {
                Op::Do(steps) => {
                    steps.iter().try_for_each(|step| survey.take(step, is_own).map_err(|why| (why, place(step))))?;
                    continue;
                }
                Op::Either(arms) => arms.clone(),
                Op::Maybe(_) => vec![1],
                _ => continue,
            };
            if let Some(step) = arms.iter().filter_map(|arm| survey.head(at + arm)).find(|step| survey.is_hidden(step))
            {
                return Err(("it chooses its way by something that cannot be seen on the line".into(), place(step)));
            }
        }
        let links = survey.links().map_err(refuse)?;
        Ok(Wiring {
            equipment: self.clone(),
            point,
            links,
            tightest: survey.tightest.unwrap_or(level.vocabulary().deadline),
            unknown_delay: Duration::ZERO,
            shows_associations: level.own_carrier().is_some_and(|it| is_association(it.framing())),
            automatic,
        })
    }

    /// Whether the bridge gives this command itself. Any other is put to the operator.
    pub fn can_order(&self, name: &str) -> bool {
        self.capabilities.orders.iter().any(|order| order == name)
    }
}

struct Survey<'a> {
    equipment: &'a Equipment,
    level: &'a dyn Level,
    variant: &'a Variant,
    bench: Box<dyn Bench>,
    point: usize,
    automatic: &'a [Arc<Step>],
    /// The links that the card names, of those that the device has.
    used: BTreeSet<usize>,
    tightest: Option<Duration>,
}

impl<'a> Survey<'a> {
    fn take(&mut self, step: &Step, is_own: bool) -> Result<(), String> {
        let (Equipment { capabilities, attended, .. }, topology) = (self.equipment, &self.variant.setup.topology);
        let (can, name) = (capabilities.abilities, &topology.points[self.point].name);
        let need = |is_able: bool, what: &str| if is_able { Ok(()) } else { Err(format!("this line cannot {what}")) };
        let (word, conditions) = match &step.action {
            Action::Message(message) => (message.pattern.names[0], &message.pattern.conditions[..]),
            Action::Command { name, arguments, .. } => (*name, &arguments[..]),
            _ => ("", &[][..]),
        };
        let values = pattern::fixed_values(conditions, topology);
        if let Some(what) = self.level.needs_besides(word, &values) {
            return Err(format!("it needs {what}, and the line carries only signalling"));
        }
        match &step.action {
            Action::Message(Message { expected: true, .. }) => self.bear_the_lead(conditions)?,
            Action::Check { conditions, .. } => self.bear_the_lead(conditions)?,
            _ => {}
        }
        match &step.action {
            Action::Quiet { route, .. } if (route.from, route.to) == (self.point, self.point) && !can.reports => {
                need(false, &format!("tell that {name} reports nothing"))?;
            }
            Action::Message(message) if self.is_hidden(step) => {
                need(*attended, &format!("tell what {name} reports, and there is no operator"))?;
                let captures = message.pattern.conditions.iter().any(|it| matches!(it.test, Test::Capture(_)));
                need(!captures, &format!("read values from what {name} reports"))?;
            }
            Action::Message(Message { route, expected, window, .. }) => {
                self.used.extend((route.links.len() == 1).then(|| route.links[0]));
                if let Some(window) = window.filter(|_| *expected) {
                    self.rely_on(window.latest - window.earliest)?;
                } else if !expected {
                    let needs = self.level.needs(word, &values);
                    need(can.bad_fcs || !needs.bad_fcs, "send a unit with a bad FCS")?;
                    need(can.bits || !needs.bits, "send bits to order")?;
                }
            }
            Action::Command { point, name: order, arguments } => {
                if point.map_or_else(|| self.bench.involves_device(order, &values), |point| point == self.point) {
                    need(
                        *attended || self.equipment.can_order(order) || is_among(step, self.automatic),
                        &format!("give {name} the order `{order}`, and there is no operator"),
                    )?;
                    let sets = arguments.iter().filter(|it| matches!(it.param.kind, Kind::Links));
                    self.used.extend(sets.flat_map(|it| values.set(it.param.name).unwrap_or_default()));
                } else {
                    need(can.breaks || !self.level.needs(order, &values).breaks, "be broken")?;
                }
            }
            Action::Fault { lines, fault }
                if lines.iter().any(|&(link, side)| topology.links[link].ends[1 - side] == self.point) =>
            {
                match fault {
                    Fault::Break => need(can.breaks, "be broken")?,
                    Fault::Corrupt { .. } => need(can.bad_fcs && can.full, "corrupt an exact share of its units")?,
                    Fault::BitErrors(_) => need(can.bits, "put errors in its bits")?,
                    Fault::Restore | Fault::Delay(_) | Fault::Clean => {}
                }
            }
            Action::Fault { lines, fault: Fault::Corrupt { .. } | Fault::BitErrors(_) }
                if lines.iter().any(|&(link, side)| topology.links[link].ends[side] == self.point) =>
            {
                need(false, &format!("damage what {name} sends, in step with its orders"))?;
            }
            Action::Wait(duration) | Action::Quiet { duration, .. } if is_own && !can.full => {
                self.rely_on(*duration)?
            }
            _ => {}
        }
        Ok(())
    }

    fn rely_on(&mut self, time: Duration) -> Result<(), String> {
        self.tightest = Some(self.tightest.map_or(time, |tightest| tightest.min(time)));
        let resolution = self.equipment.capabilities.resolution;
        match time > resolution * 2 {
            true => Ok(()),
            false => Err(format!("it must time {time}, and this line's times are good to ±{resolution}")),
        }
    }

    /// A time that a point has measured for itself has the lead in it, which the lab cannot take out.
    fn bear_the_lead(&self, conditions: &[Condition]) -> Result<(), String> {
        let lead = self.equipment.lead;
        let narrow = |it: &Condition| match it.test {
            Test::Between(Value::Duration(low), Value::Duration(high)) if high - low < lead * ROUND_TRIPS => {
                Some(format!("it needs {} within {}, and this line has a lead of {lead}", it.param.name, high - low))
            }
            _ => None,
        };
        conditions.iter().find_map(narrow).map_or(Ok(()), Err)
    }

    /// Whether only the equipment's operator or its bridge could tell, and not at once.
    fn is_hidden(&self, step: &Step) -> bool {
        match &step.action {
            Action::Message(Message { route, .. }) => {
                (route.from, route.to) == (self.point, self.point) && !self.equipment.capabilities.abilities.reports
            }
            Action::Check { subject, conditions, .. } => {
                conditions.iter().any(|it| self.bench.read(*subject, it.param.name).is_none())
                    && is_about(*subject, self.point)
            }
            _ => false,
        }
    }

    /// The first step, other than a note, from operation `at` on.
    fn head(&self, at: usize) -> Option<&'a Step> {
        head(self.variant.ops.get(at..)?)
    }

    fn links(&self) -> Result<Vec<(usize, usize)>, String> {
        let (topology, room) = (&self.variant.setup.topology, self.equipment.capabilities.links);
        let name = &topology.points[self.point].name;
        let own = |link: usize| Some((link, topology.links[link].side_of(self.point)?));
        let mut needed: Vec<_> = self.used.iter().copied().filter_map(own).collect();
        let others = (0..topology.links.len()).filter(|link| !self.used.contains(link)).filter_map(own);
        if self.equipment.links.is_empty() && needed.len() <= room {
            needed.extend(others.take(room - needed.len()));
            needed.sort_unstable();
            return Ok(needed);
        }
        let find = |given: &String| match topology.links_named(given)[..] {
            [link] => own(link).ok_or(format!("link {given} does not end at {name}")),
            _ => Err(format!("the card has no link {given}")),
        };
        let chosen = self.equipment.links.iter().take(room).map(find).collect::<Result<Vec<_>, _>>()?;
        match needed.iter().find(|link| !chosen.contains(link)) {
            Some(_) if needed.len() > room => {
                Err(format!("it needs {} links to {name}, and this line has {room}", needed.len()))
            }
            Some((link, _)) => Err(format!("it needs link {}, which is not on the line", topology.links[*link].name)),
            None => Ok(chosen),
        }
    }
}

fn is_among(step: &Step, steps: &[Arc<Step>]) -> bool {
    steps.iter().any(|it| std::ptr::eq(&**it, step))
}

pub(crate) fn is_about(subject: Subject, point: usize) -> bool {
    subject.point() == Some(point) || matches!(subject, Subject::Pair(_, to) if to == point)
}
