//! The panel in which a learner plays a point. It takes the place of the script, which has the answers.

use ss7lab_view::school::{Answer, Feedback, HAND, Hand, Offer, Play, Query, Turn};
use ss7lab_view::{Move, Request, Response};
use web_sys::Element;
use yew::prelude::*;

use super::crafting::Deed;
use super::{Action, Workbench};
use crate::browser::{focus, scroll_to};
use crate::engine::Engine;
use crate::learn::Prose;
use crate::widgets::{Choice, Chooser, Panel, aria, typed};

/// The engine stops short at the learner's turn.
const ONWARDS: Move = Move::To(usize::MAX);

impl Workbench {
    /// Whether the run waits for a move by hand.
    pub(super) fn is_held(&self) -> bool {
        let is_played = self.run.iter().flat_map(|(opened, _)| &opened.points).any(|point| point.role == HAND);
        is_played && self.frame().is_some_and(|frame| frame.at_breakpoint)
    }

    /// Present if any point is played by hand, in an exercise or freely.
    pub(super) fn hand_panel(&self, context: &Context<Self>) -> Option<Html> {
        if self.is_free() {
            return self.free_panel(context);
        }
        let (opened, frame) = self.run.as_ref().filter(|_| self.problems.is_empty())?;
        let played: Vec<_> = opened.points.iter().filter(|it| it.role == HAND).map(|it| it.name.as_str()).collect();
        let points = Some(played.join(" and ")).filter(|points| !points.is_empty())?;
        Some(html! {
            <HandPanel key={points.clone()} points={points.clone()} engine={context.props().engine.clone()}
                revision={self.revision} is_over={frame.outcome.is_some()} on_action={&self.on_action} />
        })
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct HandProps {
    pub engine: Engine,
    /// The names of the points that are played.
    pub points: AttrValue,
    /// Changes whenever the position may have.
    pub revision: u32,
    pub is_over: bool,
    pub on_action: Callback<Action>,
}

#[derive(Default)]
pub(crate) struct HandPanel {
    body: NodeRef,
    hand: Option<Box<Hand>>,
    feedback: Option<Feedback>,
    hints: usize,
    values: Vec<String>,
    /// The control that was just used is about to go.
    must_focus: bool,
}

pub(crate) enum Message {
    Play(Play),
    Engine(Response),
    Hint,
    Value(usize, String),
}

impl Component for HandPanel {
    type Message = Message;
    type Properties = HandProps;

    fn create(context: &Context<Self>) -> Self {
        context.props().on_action.emit(Action::Move(ONWARDS));
        Self::default()
    }

    fn changed(&mut self, context: &Context<Self>, _: &HandProps) -> bool {
        context.link().send_message(Message::Play(Play::Look));
        false
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Play(play) => {
                let response = context.props().engine.ask(Request::School(Query::Hand(play)));
                context.link().send_future(async { Message::Engine(response.await) });
                return false;
            }
            Message::Engine(Response::School(Answer::Hand(hand))) => self.take(context, hand),
            Message::Engine(_) => return false,
            Message::Hint => self.hints += 1,
            Message::Value(at, value) => self.values.iter_mut().skip(at).take(1).for_each(|it| it.clone_from(&value)),
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let hand = self.hand.as_deref();
        let aside = html! { {hand.map(|it| format!("{} of {} moves made", it.played, it.turns)).unwrap_or_default()} };
        html! {
            <Panel title={format!("You are {}", props.points)} name="Your move" class="hand" {aside}>
                <div class="panel-body" ref={&self.body}>
                    <div aria-live="polite">
                        if let Some(Feedback { is_right, text, can_be_played_out }) = &self.feedback {
                            <p class={classes!("feedback", if *is_right { "pass" } else { "fail" })}>
                                <Prose text={text.clone()} plain=true />
                            </p>
                            if *can_be_played_out {
                                <button class="play-out" title="See what it leads to. You can come back to this move."
                                    onclick={props.on_action.reform(|_| Action::Craft(Deed::TakeOver(true)))}>
                                    {"Play it out"}
                                </button>
                            }
                        }
                    </div>
                    if let Some(turn) = hand.and_then(|hand| hand.turn.as_ref()) {
                        {self.turn_view(context, turn)}
                    } else if let Some(hand) = hand {
                        {rest_view(props, hand)}
                    }
                </div>
            </Panel>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        let Some(body) = self.body.cast::<Element>().filter(|_| std::mem::take(&mut self.must_focus)) else { return };
        let first = ["form input, form select", "h3"].into_iter().find_map(|it| body.query_selector(it).ok()?);
        focus(Ok(first));
        scroll_to(&body, 0.0);
    }
}

impl HandPanel {
    fn take(&mut self, context: &Context<Self>, mut hand: Box<Hand>) {
        let place = |hand: &Hand| (hand.played, hand.turn.as_ref().map(|turn| turn.question.clone()));
        if self.hand.as_deref().map(place) != Some(place(&hand)) {
            let fields = hand.turn.iter().flat_map(|turn| &turn.fields);
            (self.hints, self.feedback, self.values) = (0, None, fields.map(|_| String::new()).collect());
        }
        if let Some(feedback) = hand.feedback.take() {
            if feedback.is_right {
                self.must_focus = true;
                context.props().on_action.emit(Action::Move(ONWARDS));
            }
            self.feedback = Some(feedback);
        }
        self.hand = Some(hand);
    }

    fn turn_view(&self, context: &Context<Self>, turn: &Turn) -> Html {
        let play = |play: Play| context.link().callback(move |_| Message::Play(play.clone()));
        let offers = |offers: &[Offer]| -> Html {
            let button = |it: &Offer| {
                html! {
                    <button title={it.help.clone()} onclick={play(Play::Send(it.name.clone()))}>{&it.name}</button>
                }
            };
            offers.iter().map(button).collect()
        };
        let hint = match turn.hints.len().saturating_sub(self.hints) {
            0 => None,
            1 => Some("Show the answer"),
            _ if self.hints > 0 => Some("Another hint"),
            _ => Some("Hint"),
        };
        html! {
            <>
                <h3 tabindex="-1">{&turn.question}</h3>
                <p class="muted"><Prose text={turn.situation.join(" ")} plain=true /></p>
                if turn.fields.is_empty() {
                    <div class="offers" role="group" aria-label="Moves">
                        {offers(&turn.likely)}
                        <button class="wait" onclick={play(Play::Wait)}>{"Let time pass"}</button>
                    </div>
                    if !turn.others.is_empty() {
                        <details>
                            <summary>{"Other messages"}</summary>
                            <div class="offers">{offers(&turn.others)}</div>
                        </details>
                    }
                } else {
                    {self.form(context, &turn.fields)}
                }
                <div class="hints" aria-live="polite">
                    for hint in turn.hints.iter().take(self.hints) {
                        <p><Prose text={hint.clone()} plain=true /></p>
                    }
                </div>
                <button class="hint" aria-disabled={aria(hint.is_none())}
                    onclick={context.link().callback(|_| Message::Hint)}>{hint.unwrap_or("No more hints")}</button>
            </>
        }
    }

    fn form(&self, context: &Context<Self>, fields: &[Offer]) -> Html {
        let values = self.values.clone();
        let onsubmit = context.link().callback(move |event: SubmitEvent| {
            event.prevent_default();
            Message::Play(Play::Fill(values.clone()))
        });
        let field = |(at, (field, value)): (usize, (&Offer, &String))| {
            let words: Vec<_> = std::iter::once(String::new()).chain(field.choices.iter().cloned()).collect();
            let choices: Vec<Choice> = words.iter().map(Choice::from).collect();
            let chosen = words.iter().position(|word| word == value).unwrap_or(0);
            let on_choose = context.link().callback(move |index: usize| Message::Value(at, words[index].clone()));
            let oninput = context.link().callback(move |event| Message::Value(at, typed(event)));
            html! {
                <label class="setting">
                    <code>{&field.name}</code>
                    if field.choices.is_empty() {
                        <input aria-label={field.name.clone()} value={value.clone()} autocomplete="off" {oninput} />
                    } else {
                        <Chooser name={field.name.clone()} {choices} {chosen} {on_choose} />
                    }
                    <p class="muted">{&field.help}</p>
                </label>
            }
        };
        html! {
            <form {onsubmit}>
                {for fields.iter().zip(&self.values).enumerate().map(field)}
                <button class="primary">{"Send"}</button>
            </form>
        }
    }
}

/// While it is not the learner's turn.
fn rest_view(props: &HandProps, hand: &Hand) -> Html {
    let (title, text) = match hand.mistakes {
        _ if hand.turns == 0 => ("Nothing to play", format!("{} sends nothing in this run.", props.points)),
        _ if !props.is_over => ("Not your move here", "The run stops by itself when it is.".into()),
        0 => ("You have made every move", "None was wrong.".into()),
        1 => ("You have made every move", "One try was wrong.".into()),
        wrong => ("You have made every move", format!("{wrong} tries were wrong.")),
    };
    let (name, to) = if props.is_over { ("Play again", Some(Move::Restart)) } else { ("Play on", None) };
    let on_action = props.on_action.clone();
    let onclick = move |_| to.iter().cloned().chain([ONWARDS]).for_each(|to| on_action.emit(Action::Move(to)));
    html! {
        <>
            <h3 tabindex="-1">{title}</h3>
            <p class="muted">{text}</p>
            if hand.turns > 0 {
                <button class="hint" {onclick}>{name}</button>
            }
        </>
    }
}
