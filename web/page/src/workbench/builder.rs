//! The builder: a form that writes a line of the script. The engine says what the form holds.

use std::rc::Rc;

use ss7lab_view::{Answers, Decode, Draft, FIELD, Input, Options, PLACE, REPLACE, Request, Response};
use web_sys::Element;
use yew::prelude::*;

use super::Action;
use crate::browser::{document, focus};
use crate::engine::Engine;
use crate::widgets::{Choice, Chooser, Panel, aria, typed};

/// The button that opens the builder.
const OPENER: &str = ".add-step";
/// Where the focus is when the user has just asked for the builder.
const WAITING: &str = ".add-step, .rungs, .way, body";

#[derive(PartialEq, Properties)]
pub(crate) struct BuilderProps {
    /// The answers that it begins with.
    pub start: Rc<Answers>,
    pub text: AttrValue,
    pub options: Rc<Options>,
    pub on_action: Callback<Action>,
}

#[derive(Default)]
pub(crate) struct Builder {
    /// A worker of its own, so that trying a line never holds up the open card.
    engine: Engine,
    form: NodeRef,
    answers: Answers,
    draft: Draft,
    /// The key of the input that has the focus, whose help is shown.
    focus: String,
    is_asking: bool,
    /// The answers or the card have changed since the engine was asked.
    is_stale: bool,
    /// Add was pressed before the engine had caught up.
    is_adding: bool,
    has_drawn: bool,
    is_unfolded: bool,
}

pub(crate) enum Message {
    Answer(String, String),
    Focus(String),
    Engine(Response),
    Add,
    Unfold,
    Close,
}

impl Component for Builder {
    type Message = Message;
    type Properties = BuilderProps;

    fn create(context: &Context<Self>) -> Self {
        let mut builder = Self { answers: context.props().start.to_vec(), ..Self::default() };
        builder.ask(context);
        builder
    }

    fn changed(&mut self, context: &Context<Self>, _: &BuilderProps) -> bool {
        self.ask(context);
        false
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Answer(key, value) => {
                self.answers.retain(|(own, _)| *own != key);
                self.answers.push((key, value));
                self.ask(context);
            }
            Message::Unfold => self.is_unfolded = !self.is_unfolded,
            Message::Focus(key) => self.focus = key,
            Message::Engine(response) => {
                self.is_asking = false;
                match response {
                    Response::Draft(draft) => self.draft = *draft,
                    _ => self.draft.problem = Some("The engine stopped while it tried this step.".into()),
                }
                if self.is_stale {
                    self.ask(context);
                } else if std::mem::take(&mut self.is_adding) {
                    self.add(context);
                }
            }
            Message::Add if self.is_asking => self.is_adding = true,
            Message::Add => self.add(context),
            Message::Close => {
                focus(document().query_selector(OPENER));
                context.props().on_action.emit(Action::Builder(false));
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (draft, link) = (&self.draft, context.link());
        let onsubmit = link.callback(|event: SubmitEvent| {
            event.prevent_default();
            Message::Add
        });
        let onkeydown = link.batch_callback(|event: KeyboardEvent| (event.key() == "Escape").then_some(Message::Close));
        let aside =
            html! { <button class="quiet" onclick={link.callback(|_| Message::Close)}>{"Close builder"}</button> };
        let with_help = |key: &str| draft.inputs.iter().find(|it| it.key == key && key != PLACE && !it.help.is_empty());
        let helped = with_help(&self.focus).or_else(|| with_help("term"));
        html! {
            <Panel title={self.replaced().map_or("Builder".into(), |line| format!("Line {line}"))} name="Builder"
                class="builder" {aside}>
                <form ref={&self.form} {onsubmit} {onkeydown} aria-busy={aria(self.is_asking)}>
                    <div class="inputs">{self.inputs(context)}</div>
                    <div class="result">
                        <div class="line">
                            <code aria-label="Line" role="group">{&draft.line}</code>
                            <button class="primary" aria-disabled={aria(draft.problem.is_some())}>
                                {if self.replaced().is_some() { "Change and run" } else { "Add and run" }}
                            </button>
                        </div>
                        <div class="effect" tabindex="0" role="group" aria-label="What the step does">
                            {draft.detail.as_ref().and_then(|detail| detail.decode.as_ref()).map(octets)}
                            <p aria-live="polite" class={classes!(draft.problem.is_some().then_some("illegal"))}>
                                {draft.problem.as_ref().or(draft.remark.as_ref())}
                            </p>
                        </div>
                    </div>
                    <p class="explanation">
                        if let Some(input) = helped {
                            <strong>{if input.is_menu { &input.value } else { &input.label }}</strong>
                            {format!(": {}", input.help)}
                        }
                    </p>
                </form>
            </Panel>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        if self.draft.inputs.is_empty() || std::mem::replace(&mut self.has_drawn, true) {
            return;
        }
        // Someone who has gone on to type elsewhere keeps the focus.
        let is_waiting = document().active_element().is_some_and(|active| active.matches(WAITING) == Ok(true));
        if let Some(form) = self.form.cast::<Element>().filter(|_| is_waiting) {
            focus(form.query_selector("select"));
        }
    }
}

impl Builder {
    fn replaced(&self) -> Option<&str> {
        self.answers.iter().find(|(key, _)| key == REPLACE).map(|(_, line)| line.as_str())
    }

    /// The message's own come first, and then each of its parts on a row.
    fn inputs(&self, context: &Context<Self>) -> Html {
        let inputs = &self.draft.inputs;
        let is_used = |it: &&Input| !it.is_folded || self.is_unfolded || it.key == self.focus;
        let of = |part: usize| {
            inputs.iter().filter(move |it| it.part == part).filter(is_used).map(|it| self.input(context, it))
        };
        let (parts, folded) =
            (inputs.iter().map(|it| it.part).max().unwrap_or(0), inputs.iter().filter(|it| it.is_folded).count());
        html! {
            <>
                <>{for of(0)}</>
                <>
                    if folded > 0 {
                        <button type="button" class="quiet unfold" aria-expanded={aria(self.is_unfolded)}
                            onclick={context.link().callback(|_| Message::Unfold)}>
                            {if self.is_unfolded { "Fewer fields".into() } else { format!("{folded} more fields") }}
                        </button>
                    }
                </>
                <>
                    for part in 1..=parts {
                        <div class="part" role="group" aria-label={format!("Part {part}")}>{for of(part)}</div>
                    }
                </>
            </>
        }
    }

    fn ask(&mut self, context: &Context<Self>) {
        self.is_stale = self.is_asking;
        if !std::mem::replace(&mut self.is_asking, true) {
            let props = context.props();
            let (text, options) = (props.text.to_string(), (*props.options).clone());
            let response = self.engine.ask(Request::Draft { text, options, answers: self.answers.clone() });
            context.link().send_future(async { Message::Engine(response.await) });
        }
    }

    fn add(&mut self, context: &Context<Self>) {
        let draft = &self.draft;
        if draft.problem.is_some() || draft.line.is_empty() {
            return;
        }
        context.props().on_action.emit(Action::Built(draft.text.clone().into(), draft.number));
        if self.replaced().is_some() {
            focus(document().query_selector(".ladder .rungs"));
            return context.props().on_action.emit(Action::Builder(false));
        }
        // The menus stay as they are for the next step, which goes after this one.
        self.answers.retain(|(key, _)| draft.inputs.iter().any(|input| input.key == *key && input.is_menu));
        for (_, place) in self.answers.iter_mut().filter(|(key, place)| key == PLACE && place.parse::<u32>().is_ok()) {
            *place = draft.number.to_string();
        }
        self.ask(context);
    }

    fn input(&self, context: &Context<Self>, input: &Input) -> Html {
        let answer = self.answers.iter().find(|(key, _)| *key == input.key).map_or("", |(_, answer)| answer);
        let key = input.key.clone();
        let on_answer = context.link().callback(move |value| Message::Answer(key.clone(), value));
        let key = input.key.clone();
        let onfocusin = context.link().callback(move |_| Message::Focus(key.clone()));
        let control = if input.is_menu {
            let texts: Vec<_> = input.choices.iter().map(|choice| choice.text.clone()).collect();
            let place_of = |wanted: &str| texts.iter().position(|text| text == wanted);
            let chosen = place_of(answer).or(place_of(&input.value)).unwrap_or(0);
            let choices = input.choices.iter().map(|choice| match (input.key == PLACE, choice.text.parse::<u32>()) {
                (true, Ok(line)) => format!("line {line}: {}", choice.help).into(),
                (true, Err(_)) => Choice::from(&choice.help),
                (false, _) => Choice::from(&choice.text),
            });
            let on_choose = on_answer.reform(move |at: usize| texts[at].clone());
            html! { <Chooser name={input.label.clone()} choices={choices.collect::<Vec<_>>()} {chosen} {on_choose} /> }
        } else {
            let oninput = on_answer.reform(typed);
            let list = (!input.choices.is_empty()).then(|| format!("builder-{}", input.key));
            html! {
                <>
                    <input value={answer.to_owned()} placeholder={input.hint.clone()} list={list.clone()} {oninput}
                        autocomplete="off" spellcheck="false" />
                    if list.is_some() {
                        <datalist id={list}>
                            for choice in &input.choices { <option value={choice.text.clone()} /> }
                        </datalist>
                    }
                </>
            }
        };
        let class =
            classes!(input.key.starts_with(FIELD).then_some("field-input"), (input.key == "note").then_some("wide"));
        html! { <label key={input.key.clone()} {class} {onfocusin}><span>{&input.label}</span>{control}</label> }
    }
}

fn octets(decode: &Decode) -> Html {
    let octets: Vec<_> = decode.octets.iter().map(|octet| format!("{octet:02X}")).collect();
    let fields: Vec<_> = decode.fields.iter().map(|field| format!("{} {}", field.label, field.value)).collect();
    html! {
        <>
            <code class="step-octets" role="group" aria-label="Octets">{octets.join(" ")}</code>
            <p class="muted">{fields.join(" · ")}</p>
        </>
    }
}
