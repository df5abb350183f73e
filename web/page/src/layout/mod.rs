//! How the user has shared out the window: the sizes of the panels, and which are folded.
//!
//! Each choice is a stored entry of its own, so two tabs do not undo each other's.

mod divider;
mod panel;
mod room;
mod screen;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use yew::prelude::*;

use crate::storage::{names_after, recall, remember};
pub(crate) use divider::{Divider, Edge};
pub(crate) use panel::use_placing;
pub(crate) use room::{Pane, Room};
pub(crate) use screen::{Screen, use_screen};

const ALL: &str = "layout.";
const SIZE: &str = "layout.size.";
const FOLDED: &str = "layout.folded.";
/// In per cent. Neither side of a divider can be dragged out of sight.
const LEAST: f64 = 10.0;
const MOST: f64 = 80.0;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Layout {
    /// In per cent of what the divider divides, by the name of the style's variable.
    sizes: BTreeMap<String, f64>,
    folded: BTreeSet<String>,
}

pub(crate) enum Change {
    /// With `None`, back to the usual size.
    Size(String, Option<f64>),
    Fold(String, bool),
    Reset,
}

pub(crate) type LayoutHandle = UseReducerHandle<Layout>;

impl Layout {
    /// Stored sizes are clamped, and one whose name could not stand in a style is left out.
    pub(crate) fn load() -> Self {
        // The names go into a style.
        let is_plain = |name: &String| name.chars().all(|it| it.is_ascii_lowercase() || it == '-');
        let size = |name: String| recall(&format!("{SIZE}{name}")).map(|size: f64| (name, size.clamp(LEAST, MOST)));
        Self {
            sizes: names_after(SIZE).into_iter().filter(is_plain).filter_map(size).collect(),
            folded: names_after(FOLDED).into_iter().collect(),
        }
    }

    /// A panel's name here is its room's, a dot, and its own.
    pub(crate) fn is_folded(&self, name: &str) -> bool {
        self.folded.contains(name)
    }

    /// The sizes, as variables for the style sheets.
    pub(crate) fn style(&self) -> String {
        self.sizes.iter().map(|(name, size)| format!("--{name}:{size:.1}%;")).collect()
    }
}

impl Reducible for Layout {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut layout = Rc::unwrap_or_clone(self);
        match change {
            Change::Size(name, size) => {
                let size = size.filter(|size| size.is_finite()).map(|size| size.clamp(LEAST, MOST));
                remember(&format!("{SIZE}{name}"), size);
                layout.sizes.remove(&name);
                layout.sizes.extend(size.map(|size| (name, size)));
            }
            Change::Fold(name, is_folded) => {
                remember(&format!("{FOLDED}{name}"), is_folded.then_some(true));
                layout.folded.remove(&name);
                layout.folded.extend(is_folded.then_some(name));
            }
            Change::Reset => {
                names_after(ALL).iter().for_each(|name| remember(&format!("{ALL}{name}"), None::<bool>));
                layout = Self::default();
            }
        }
        Rc::new(layout)
    }
}
