//! The workbench's keys.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use ss7lab_view::Move;
use ss7lab_view::craft::Change;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::Action;
use super::crafting::Deed;
use crate::browser::window;

/// Elements that have their own use for the arrow keys and the space bar.
const FIELDS: &str = "dialog, input, select, textarea, [contenteditable]";
/// Elements that have an undo of their own.
const TYPED: &str = "dialog, input, textarea, [contenteditable]";
const LADDER: &str = ".ladder .rungs";
/// Elements that the space bar presses.
const PRESSABLE: &str = "button, summary, [role=button]";

/// On the whole window, for as long as the listener is kept. The browser does not act on a key that is taken.
pub(crate) fn listen(on_action: Callback<Action>) -> EventListener {
    let options = EventListenerOptions { phase: EventListenerPhase::Bubble, passive: false };
    EventListener::new_with_options(&window(), "keydown", options, move |event| {
        if let Some(action) = event.dyn_ref().and_then(action_of) {
            event.prevent_default();
            on_action.emit(action);
        }
    })
}

fn action_of(event: &KeyboardEvent) -> Option<Action> {
    let target = event.target_dyn_into::<Element>()?;
    let is_in = |selector| matches!(target.closest(selector), Ok(Some(_)));
    let command = event.ctrl_key() || event.meta_key();
    let selected = |change| Some(Action::Craft(Deed::Selected(change)));
    match (event.key().as_str(), event.shift_key()) {
        ("Enter", false) if command => Some(Action::RunOrPause),
        ("z", false) if command && !is_in(TYPED) => Some(Action::Craft(Deed::Undo)),
        ("z" | "Z", true) | ("y", false) if command && !is_in(TYPED) => Some(Action::Craft(Deed::Redo)),
        ("ArrowUp", false) if event.alt_key() && is_in(LADDER) => {
            selected(|line| Change::Shift { line, is_down: false })
        }
        ("ArrowDown", false) if event.alt_key() && is_in(LADDER) => {
            selected(|line| Change::Shift { line, is_down: true })
        }
        _ if command || event.alt_key() => None,
        ("Delete" | "Backspace", false) if is_in(LADDER) => selected(Change::Remove),
        ("F2", false) if is_in(LADDER) => selected(Change::Read),
        ("F10", false) => Some(Action::Move(Move::Step)),
        _ if is_in(FIELDS) => None,
        // What a presenter's remote control sends.
        ("PageDown", false) if is_in(".presenting") => Some(Action::Move(Move::Step)),
        ("PageUp", false) if is_in(".presenting") => Some(Action::Move(Move::Back)),
        ("ArrowRight", false) => Some(Action::Move(Move::Step)),
        ("ArrowRight", true) => Some(Action::Finish),
        ("ArrowLeft", false) => Some(Action::Move(Move::Back)),
        ("ArrowLeft", true) => Some(Action::Move(Move::Restart)),
        (" ", false) if !is_in(PRESSABLE) => Some(Action::RunOrPause),
        _ => None,
    }
}
