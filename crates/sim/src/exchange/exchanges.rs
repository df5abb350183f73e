//! The exchanges and the circuit groups between them, and all that follows from an input.

use std::collections::{BTreeSet, VecDeque};

use ss7lab_stack::exchange::{CircuitGroup, Exchange, GroupPlan, Numbering, SpeechPath};
use ss7lab_wire::circuit::Cic;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::{Duration, Time};

use super::layout::Layout;
use super::{Handover, Output, ScriptedExchange, Signalling, Subscriber};
use crate::bench::Weight;
use crate::service::Context;
use crate::setup::Setup;
use crate::value::{Fields, Value};

#[derive(Clone, Debug)]
pub(super) enum Equipment<S: Signalling> {
    Stack(Box<Exchange<S::Group>>, S::Planted),
    Script(ScriptedExchange),
}

/// An exchange's end of a circuit group.
#[derive(Clone, Debug)]
pub(super) struct End {
    /// Its place in [`Exchanges::trunks`], and which side of that it is.
    pub(super) trunk: usize,
    pub(super) side: usize,
    /// The place of the far exchange.
    pub(super) far: usize,
    /// The circuits that it has to begin with.
    pub(super) plan: GroupPlan,
}

/// A point that is an exchange.
#[derive(Clone, Debug)]
pub(super) struct Office<S: Signalling> {
    pub(super) point: usize,
    pub(super) name: String,
    pub(super) code: PointCode,
    pub(super) numbering: Numbering,
    pub(super) equipment: Equipment<S>,
    /// In the order of its groups. There is at least one.
    pub(super) ends: Vec<End>,
    /// The group and the circuit of the latest message that it has sent or received.
    pub(super) latest: Option<(usize, Cic)>,
    pub(super) last_alert: Option<S::Alert>,
    /// How long it takes to act on an order, and the orders that are waiting for that, each with its time and group.
    pub(super) reaction: Duration,
    pub(super) orders: VecDeque<(Time, usize, Handover<S>)>,
}

/// The circuits of one group.
#[derive(Clone, Debug)]
pub(super) struct Trunk {
    /// The exchange at each side, and the group's place there.
    pub(super) ends: [(usize, usize); 2],
    pub(super) path: SpeechPath,
    /// One end is a device, so no sound passes between the two.
    pub(super) is_apart: bool,
}

/// Every exchange of a network, as the user part of one signalling system.
#[derive(Clone, Debug)]
pub(crate) struct Exchanges<S: Signalling> {
    pub(super) offices: Vec<Office<S>>,
    pub(super) trunks: Vec<Trunk>,
    /// See [`Layout::mistake`]. While there is one, nothing can be done at an exchange.
    pub(super) mistake: Option<String>,
}

impl<S: Signalling> Office<S> {
    pub(super) fn stack(&self) -> Option<&Exchange<S::Group>> {
        if let Equipment::Stack(stack, _) = &self.equipment { Some(stack) } else { None }
    }

    fn goes_by_satellite(&self, group: usize) -> bool {
        match &self.equipment {
            Equipment::Stack(stack, _) => stack.groups()[group].plan().data.satellite,
            Equipment::Script(set) => set.goes_by_satellite(group),
        }
    }
}

impl<S: Signalling> Exchanges<S> {
    /// An exchange with one group sends every call over it. One with more routes by the far ends' office codes.
    pub(crate) fn new(setup: &Setup) -> Self {
        let (Layout { points, groups, mistake }, plan) = (Layout::of(setup), &setup.topology.points);
        let numbering = |office: usize| Numbering::new(office + 1, points.len());
        let office = |(office, &point): (usize, &usize)| {
            let player = &setup.players[point];
            let mut stack = Exchange::numbered(numbering(office));
            stack.arrange(S::office_data(&player.config));
            let equipment = match setup.is_scripted(point) {
                true => Equipment::Script(ScriptedExchange::default()),
                false => Equipment::Stack(stack.into(), S::plant_defect(player.flaw())),
            };
            Office {
                point,
                name: plan[point].name.clone(),
                code: plan[point].code,
                numbering: numbering(office),
                equipment,
                ends: Vec::new(),
                latest: None,
                last_alert: None,
                reaction: setup.simulated_reaction(point),
                orders: VecDeque::new(),
            }
        };
        let (mut offices, mut trunks) = (Vec::from_iter(points.iter().enumerate().map(office)), Vec::new());
        for (trunk, pair) in groups.iter().enumerate() {
            let ends = [0, 1].map(|side| {
                let (near, far) = (pair[side], pair[1 - side]);
                let (point, far_point, office) = (points[near], points[far], &mut offices[near]);
                // A script has no data of its own, and goes by that of the exchange which it faces.
                let owner = if setup.is_scripted(point) && !setup.is_scripted(far_point) { far_point } else { point };
                let group = S::group(&setup.players[owner].config, plan[point].code.0 > plan[far_point].code.0);
                office.ends.push(End { trunk, side, far, plan: group.plan().clone() });
                let is_only = groups.iter().filter(|pair| pair.contains(&near)).count() == 1;
                match &mut office.equipment {
                    Equipment::Stack(stack, _) if is_only => _ = stack.add_group(group, &[""]),
                    Equipment::Stack(stack, _) => _ = stack.add_group(group, &[numbering(far).office_code()]),
                    Equipment::Script(set) => {
                        set.add_group(numbering(far), group.plan().cics().next().unwrap_or(Cic(1)))
                    }
                }
                (near, office.ends.len() - 1)
            });
            let is_apart = pair.iter().any(|&office| setup.is_device(points[office]));
            trunks.push(Trunk { ends, path: SpeechPath::default(), is_apart });
        }
        Self { offices, trunks, mistake }
    }

    pub(super) fn office_of(&self, point: usize) -> Option<usize> {
        self.offices.iter().position(|office| office.point == point)
    }

    /// The exchange's group to the point with this code.
    pub(super) fn group_to(&self, office: usize, code: PointCode) -> Option<usize> {
        self.offices[office].ends.iter().position(|end| self.offices[end.far].code == code)
    }

    /// The circuits that a telephone is switched through to, or else the exchange's first, and its side of them.
    pub(super) fn trunk_of(&self, office: usize, telephone: usize) -> (&Trunk, usize) {
        let ends = &self.offices[office].ends;
        let is_through = |end: &&End| self.trunks[end.trunk].path.board(end.side).circuit_of(telephone).is_some();
        let end = ends.iter().find(is_through).unwrap_or(&ends[0]);
        (&self.trunks[end.trunk], end.side)
    }

    /// Passes something in or out by way of any defect.
    pub(super) fn hand(&mut self, cx: &mut Context<'_>, office: usize, group: usize, handover: Handover<S>) {
        let passed = match &mut self.offices[office].equipment {
            Equipment::Stack(stack, planted) => S::filter(planted, stack, group, handover),
            Equipment::Script(_) => Some(handover),
        };
        if let Some(handover) = passed {
            self.perform(cx, office, group, handover);
        }
    }

    fn perform(&mut self, cx: &mut Context<'_>, place: usize, group: usize, handover: Handover<S>) {
        let (office, now) = (&mut self.offices[place], cx.now);
        if let Handover::In(message) | Handover::Out(message) = &handover {
            office.latest = Some((group, S::cic(message)));
        }
        match (handover, &mut office.equipment) {
            (Handover::In(message), Equipment::Stack(stack, _)) => match S::payload(&message) {
                Ok(it) => stack.handle_at(now, group, |to| S::handle_transfer(to, now, S::cic(&message).sls(), &it)),
                Err(error) => cx.remark(office.point, &error),
            },
            (Handover::In(it), Equipment::Script(set)) => set.handle_received(group, S::cic(&it), S::signal(&it)),
            (Handover::Subscriber(telephone, action), Equipment::Stack(stack, _)) => match action {
                Subscriber::Dials(dialling) => stack.dial(now, telephone, dialling),
                Subscriber::Lifts => stack.lift(now, telephone),
                Subscriber::HangsUp => stack.hang_up(now, telephone),
            },
            (Handover::Subscriber(telephone, action), Equipment::Script(set)) => {
                set.handle_subscriber(telephone, action)
            }
            (Handover::Staff(order), Equipment::Stack(stack, _)) => S::obey(stack, now, group, order),
            (Handover::Staff(_), Equipment::Script(_)) => {}
            (Handover::Tone(cic, present), Equipment::Stack(stack, _)) => {
                stack.handle_at(now, group, |to| S::handle_check_tone(to, now, cic, present))
            }
            (Handover::Tone(cic, present), Equipment::Script(set)) => set.handle_check_tone(group, cic, present),
            (Handover::Out(message), _) => {
                if let Err(error) = self.transfer(cx, (place, group), &message, None) {
                    cx.remark(self.offices[place].point, &error);
                }
            }
            (Handover::Alert(cic, alert), _) => {
                office.last_alert = Some(alert);
                let (term, cause) = S::report(alert);
                let fields = Fields(vec![("cause", Value::Word(cause)), ("cic", Value::Number(cic.0.into()))]);
                cx.report(office.point, &term, fields, Weight::Binding);
            }
            (Handover::Switch(board), _) => {
                let End { trunk, side, .. } = office.ends[group];
                self.trunks[trunk].path.connect(side, board);
            }
        }
    }

    pub(super) fn transfer(
        &self,
        cx: &mut Context<'_>,
        (office, group): (usize, usize),
        message: &S::Message,
        ticket: Option<usize>,
    ) -> Result<(), String> {
        let (point, far) = (self.offices[office].point, self.offices[self.offices[office].ends[group].far].code);
        let carrier = cx.message(point, S::SERVICES[0], far, S::cic(message).sls(), S::payload(message)?.into());
        cx.transfer(point, carrier, ticket);
        Ok(())
    }

    fn take_outputs(&mut self, cx: &mut Context<'_>, office: usize) {
        let (point, groups) = (self.offices[office].point, 0..self.offices[office].ends.len());
        while let Equipment::Stack(stack, planted) = &mut self.offices[office].equipment {
            match groups.clone().find_map(|group| Some((group, S::poll_output(stack.group_mut(group)?)?))) {
                Some((group, Output::Handover(handover))) => self.hand(cx, office, group, handover),
                Some((_, Output::Reason(reason))) => cx.because(point, reason),
                Some((group, Output::Timer(timer, cic, change))) => {
                    cx.timer(point, (group as u32) << 16 | u32::from(cic.0), timer, change)
                }
                None => match S::poll_injected(planted) {
                    Some((group, injected)) => self.perform(cx, office, group, injected),
                    None => break,
                },
            }
        }
        for group in groups {
            let board = match &self.offices[office].equipment {
                Equipment::Stack(stack, _) => stack.switchboard_of(group),
                Equipment::Script(set) => set.switchboard(group),
            };
            self.hand(cx, office, group, Handover::Switch(board));
        }
    }

    /// Does all that follows from an input at these exchanges, there and wherever their circuits lead.
    pub(super) fn settle(&mut self, cx: &mut Context<'_>, offices: impl IntoIterator<Item = usize>) {
        let mut stirred = BTreeSet::from_iter(offices);
        while !stirred.is_empty() {
            stirred.iter().for_each(|&office| self.take_outputs(cx, office));
            let ends = std::mem::take(&mut stirred).into_iter().flat_map(|office| &self.offices[office].ends);
            for trunk in BTreeSet::from_iter(ends.map(|end| end.trunk)) {
                let Trunk { ends, path, .. } = &mut self.trunks[trunk];
                path.satellite = ends.iter().any(|&(office, group)| self.offices[office].goes_by_satellite(group));
                let (ends, changes) = (*ends, path.settle(cx.now));
                for (side, cic, present) in changes {
                    self.hand(cx, ends[side].0, ends[side].1, Handover::Tone(cic, present));
                    stirred.insert(ends[side].0);
                }
            }
        }
    }

    pub(super) fn obey_due_orders(&mut self, cx: &mut Context<'_>, office: usize) {
        while self.offices[office].orders.front().is_some_and(|&(due, ..)| due <= cx.now)
            && let Some((_, group, order)) = self.offices[office].orders.pop_front()
        {
            self.hand(cx, office, group, order);
            self.settle(cx, [office]);
        }
    }
}
