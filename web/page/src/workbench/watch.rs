//! Watches over the engine: a card that runs and runs can be stopped, and a dead worker is replaced.

use gloo_timers::callback::Timeout;
use ss7lab_view::Move;
use yew::prelude::*;

use super::Workbench;
use super::session::{Message, later};
use crate::engine::STOPPED;
use crate::workspace::{Change, Notice};

/// How long a card runs before the page offers to stop it.
const PATIENCE_MS: u32 = 1500;

#[derive(Default)]
pub(crate) struct Watch {
    /// Cards that the engine has been given and has not finished running.
    running: usize,
    patience: Option<Timeout>,
    is_slow: bool,
    /// A card that kills its worker every time is tried again only when the user acts.
    pub has_restarted: bool,
}

/// What the watch is told: a card is slow, the user has stopped it, or the worker has died.
pub(crate) enum Sign {
    Slow,
    Stop,
    Died,
}

impl Watch {
    /// Call once for each card that the engine has answered, whether with a run or with errors.
    pub(crate) fn finished(&mut self) {
        self.running = self.running.saturating_sub(1);
        if self.running == 0 {
            self.rest();
        }
    }

    fn rest(&mut self) {
        (self.running, self.patience, self.is_slow) = (0, None, false);
    }
}

impl Workbench {
    /// Comes before each request to run the card.
    pub(super) fn make_way(&mut self, context: &Context<Self>) {
        if self.watch.is_slow {
            self.abandon(context);
        }
        self.watch.running += 1;
        self.watch.patience = Some(later(context, PATIENCE_MS, Message::Watch(Sign::Slow)));
    }

    /// Frees the engine from any card that it is still running.
    pub(super) fn abandon(&mut self, context: &Context<Self>) {
        if self.watch.running > 0 {
            context.props().engine.cancel();
        }
        self.watch.rest();
    }

    /// A worker that has died is started again only once without the user's asking.
    pub(super) fn heed(&mut self, context: &Context<Self>, sign: Sign) {
        match sign {
            Sign::Slow => self.watch.is_slow = self.watch.running > 0,
            Sign::Stop => {
                self.abandon(context);
                self.playing = None;
                self.refusal =
                    Some("The card was stopped before its end. Edit it, or press Restart to try again.".into());
            }
            Sign::Died => {
                self.watch.rest();
                self.playing = None;
                self.refusal = Some(STOPPED.into());
                if !std::mem::replace(&mut self.watch.has_restarted, true) {
                    let told = "The engine stopped unexpectedly, and has been started again. Your work is safe.";
                    context.props().workspace.dispatch(Change::Notice(Some(Notice::Told(told.into()))));
                    self.landing = self.frame().map(|frame| Move::To(frame.step));
                    self.open(context);
                }
            }
        }
    }

    /// The offer to stop a card, which is empty until the card has been slow.
    pub(super) fn stopper(&self, context: &Context<Self>) -> Html {
        html! {
            <div class="toasts" aria-live="polite">
                if self.watch.is_slow {
                    <p class="warning notice">
                        {"This card is taking a long time to run."}
                        <button onclick={context.link().callback(|_| Message::Watch(Sign::Stop))}>
                            {"Stop the card"}
                        </button>
                    </p>
                }
            </div>
        }
    }
}
