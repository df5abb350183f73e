//! Building on the ladder. In free play the same is done to a copy of the run, and the card is left alone.

mod free;
mod picker;
mod tools;

use std::rc::Rc;

use ss7lab_view::craft::{Change, Craft, Crafted};
use ss7lab_view::school::HAND;
use ss7lab_view::{Answers, Move, Options, Request, Response};
use yew::prelude::*;

use super::session::Message;
use super::{Action, Workbench};
use crate::engine::CANCELLED;
use crate::ladder::Stroke;
use crate::workspace::{self, is_own};

const MOST_UNDONE: usize = 200;

/// Something that the user does to build a card.
pub(crate) enum Deed {
    /// Opens the picker, or with `None` closes it.
    Pick(Option<Stroke>),
    Change(Change),
    /// Changes the line of the selected row.
    Selected(fn(u32) -> Change),
    /// Opens the builder with these answers.
    Form(Answers),
    Undo,
    Redo,
    /// With whether the move just refused is to be played out.
    TakeOver(bool),
    Return,
    /// Goes back to the free play that was last left.
    Resume,
    Crafted(Response),
    TakenOver(Response),
    Returned(Response),
}

#[derive(Default)]
pub(crate) struct Crafting {
    stroke: Option<Stroke>,
    remark: Option<String>,
    /// What the builder starts from, and a count that makes it start afresh.
    form: (Rc<Answers>, u32),
    history: History,
    /// Each builds on the one before, so only the first has been asked for.
    changes: Vec<Change>,
    free: Option<Free>,
    /// The free play that was last left, and whether it is being gone back to.
    left: Option<Crafted>,
    is_resuming: bool,
}

/// It holds only while the text is still `now`: what is typed has an undo of its own.
#[derive(Default)]
struct History {
    before: Vec<AttrValue>,
    now: AttrValue,
    after: Vec<AttrValue>,
}

struct Free {
    text: AttrValue,
    /// The card's, to go back to.
    card: (AttrValue, Rc<Options>, History),
}

fn ask(context: &Context<Workbench>, craft: Craft, answered: fn(Response) -> Deed) {
    let response = context.props().engine.ask(Request::Craft(craft));
    context.link().send_future(async move { Message::User(Action::Craft(answered(response.await))) });
}

impl Workbench {
    /// Whether the run on show is free play's copy, and not the card itself.
    pub(super) fn is_free(&self) -> bool {
        self.crafting.free.is_some()
    }

    /// The text whose run is on show.
    pub(super) fn running_text(&self) -> &AttrValue {
        self.crafting.free.as_ref().map_or(&self.text, |free| &free.text)
    }

    /// Whether the user may change that text here. A lesson's and an exercise's is hidden.
    fn can_craft(&self, context: &Context<Self>) -> bool {
        let is_played = self.run.iter().flat_map(|(opened, _)| &opened.points).any(|point| point.role == HAND);
        self.frame().is_some() && (self.is_free() || context.props().exhibit.is_none() && !is_played)
    }

    fn is_users_own(&self, context: &Context<Self>) -> bool {
        let props = context.props();
        self.is_free() || is_own(&props.card.id) && props.shared.is_none() && props.exhibit.is_none()
    }

    /// A card of the user's own is given their roles and settings for good.
    pub(super) fn choose(&mut self, context: &Context<Self>, options: Options) {
        if let Some(role) = options.roles.last().filter(|_| self.is_free()) {
            return self.craft(context, Deed::Change(Change::Recast(role.replace(HAND, "script"))));
        }
        let is_kept = self.is_users_own(context) && options.roles.len() + options.single_settings().count() > 0;
        (self.options, self.playing) = (Rc::new(options), None);
        if is_kept { self.craft(context, Deed::Change(Change::KeepChoices)) } else { self.open(context) }
    }

    /// Changes queue up, and go to the engine one at a time, since each builds on the text that the last has left.
    pub(super) fn craft(&mut self, context: &Context<Self>, deed: Deed) {
        match deed {
            Deed::Pick(stroke) => {
                // The end of the text would be the end of every variant.
                let run = self.run.as_ref().filter(|(opened, _)| !opened.variants.is_empty());
                let last = run.and_then(|(_, frame)| frame.row_of_line.iter().max_by_key(|(_, row)| *row));
                self.crafting.stroke =
                    stroke.map(|it| Stroke { after: it.after.or(last.map(|(line, _)| *line)), ..it });
            }
            Deed::Change(Change::Unset { .. }) if !self.is_users_own(context) => {}
            Deed::Change(change) => {
                (self.crafting.stroke, self.playing) = (None, None);
                self.crafting.changes.push(change);
                if self.crafting.changes.len() == 1 {
                    self.ask_for_change(context);
                }
            }
            Deed::Selected(change) => {
                if let Some(line) = self.selected_line(context) {
                    self.craft(context, Deed::Change(change(line)));
                }
            }
            Deed::Form(answers) => {
                (self.crafting.stroke, self.is_building) = (None, true);
                self.crafting.form = (answers.into(), self.crafting.form.1.wrapping_add(1));
            }
            Deed::Undo => self.travel(context, |it| (&mut it.before, &mut it.after)),
            Deed::Redo => self.travel(context, |it| (&mut it.after, &mut it.before)),
            Deed::Crafted(response) => {
                let change = self.crafting.changes.drain(..self.crafting.changes.len().min(1)).next();
                match response {
                    Response::Crafted(crafted) => self.take(context, *crafted, change),
                    Response::Refused(why) if why != CANCELLED => self.crafting.remark = Some(why),
                    _ => {}
                }
                self.ask_for_change(context);
            }
            Deed::TakeOver(plays_try) if !self.is_free() => {
                self.catch_up(context);
                self.playing = None;
                ask(context, Craft::TakeOver { options: (*self.options).clone(), plays_try }, Deed::TakenOver);
            }
            Deed::TakenOver(Response::Crafted(crafted)) => {
                let left = self.crafting.left.take().filter(|_| std::mem::take(&mut self.crafting.is_resuming));
                let Crafted { text, options, remark, .. } = left.unwrap_or(*crafted);
                let options = std::mem::replace(&mut self.options, options.into());
                let card = (self.text.clone(), options, std::mem::take(&mut self.crafting.history));
                (self.crafting.free, self.crafting.remark) = (Some(Free { text: text.into(), card }), remark);
                (self.landing, self.is_building, self.is_measuring) = (Some(Move::To(usize::MAX)), false, false);
                self.open(context);
            }
            Deed::TakenOver(Response::Refused(why)) if !self.is_free() => self.crafting.remark = Some(why),
            Deed::Resume => {
                self.crafting.is_resuming = true;
                self.craft(context, Deed::TakeOver(false));
            }
            Deed::Return => ask(context, Craft::Return, Deed::Returned),
            Deed::Returned(response) => {
                let Some(Free { text: played, card: (text, options, history) }) = self.crafting.free.take() else {
                    return;
                };
                let left = Crafted { text: played.to_string(), options: (*self.options).clone(), ..Crafted::default() };
                let left = Some(left).filter(|_| !self.crafting.history.before.is_empty());
                self.crafting = Crafting { history, left, ..Crafting::default() };
                (self.options, self.is_building) = (options, false);
                match response {
                    Response::Opened(..) if text == self.text => self.receive(context, response),
                    _ => self.open(context),
                }
            }
            Deed::TakeOver(_) | Deed::TakenOver(_) => {}
        }
    }

    fn selected_line(&self, context: &Context<Self>) -> Option<u32> {
        self.explained.as_ref().filter(|_| self.can_craft(context))?.line
    }

    fn ask_for_change(&self, context: &Context<Self>) {
        if let Some(change) = self.crafting.changes.first().cloned() {
            let (text, options) = (self.running_text().to_string(), (*self.options).clone());
            ask(context, Craft::Change { text, options, change }, Deed::Crafted);
        }
    }

    fn take(&mut self, context: &Context<Self>, crafted: Crafted, change: Option<Change>) {
        let Crafted { text, options, line, remark, form } = crafted;
        self.crafting.remark = remark;
        if let Some(answers) = form {
            return self.craft(context, Deed::Form(answers));
        }
        let stay = self.frame().map(|frame| match change {
            Some(Change::Remove(_)) => Move::To(frame.step.saturating_sub(usize::from(frame.step < frame.steps))),
            _ => Move::To(frame.step),
        });
        self.options = options.into();
        self.put(context, text.into(), line.map(Move::Through).or(stay));
    }

    /// Makes `text` the one that runs, in a way that can be undone.
    pub(super) fn put(&mut self, context: &Context<Self>, text: AttrValue, landing: Option<Move>) {
        let (old, history) = (self.running_text().clone(), &mut self.crafting.history);
        if old != text {
            history.before.retain(|_| history.now == old);
            history.before.drain(..(history.before.len() + 1).saturating_sub(MOST_UNDONE));
            history.before.push(old);
            history.after.clear();
        }
        self.rewrite(context, text, landing);
    }

    fn rewrite(&mut self, context: &Context<Self>, text: AttrValue, landing: Option<Move>) {
        let (props, is_new) = (context.props(), *self.running_text() != text);
        self.crafting.history.now = text.clone();
        match &mut self.crafting.free {
            Some(free) => free.text = text,
            None if is_new => {
                props.workspace.dispatch(workspace::Change::Rewrite(props.card.id.clone(), text.clone()));
                if !is_own(&props.card.id) && self.original.as_ref() == Some(&text) {
                    props.workspace.dispatch(workspace::Change::Edit(props.card.id.clone(), None));
                }
                self.text = text;
            }
            None => {}
        }
        (self.playing, self.landing) = (None, landing);
        self.open(context);
    }

    fn travel(
        &mut self,
        context: &Context<Self>,
        stacks: fn(&mut History) -> (&mut Vec<AttrValue>, &mut Vec<AttrValue>),
    ) {
        let now = self.running_text().clone();
        if self.crafting.history.now != now || !self.crafting.changes.is_empty() {
            return;
        }
        let (from, to) = stacks(&mut self.crafting.history);
        if let Some(text) = from.pop() {
            to.push(now);
            self.crafting.remark = None;
            self.rewrite(context, text, Some(Move::To(usize::MAX)));
        }
    }

    /// For the button that opens the builder with nothing filled in.
    pub(super) fn set_building(&mut self, is_open: bool) {
        (self.is_building, self.crafting.form.0) = (is_open, Rc::default());
    }
}
