//! "Find the fault": one hidden defect, cards to run against it, and the suspects.

use std::collections::BTreeMap;

use ss7lab_view::school::{Answer, Case, Casebook, Query, Reply};
use ss7lab_view::{Options, Request, Response, Verdict};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::prose::Prose;
use super::quiz::Quiz;
use super::{ADDRESS, Services, reading};
use crate::library::cards_of;
use crate::widgets::{Choice, Chooser, alert, aria, empty, verdict_look};
use crate::workbench::{Exhibit, Seen};

/// `number` counts from 1. The defect's name is not in it, since that is the answer.
pub(crate) fn address(book: &Casebook, number: usize) -> String {
    format!("{ADDRESS}/fault/{}/{number}", book.suite)
}

/// What progress is stored under. Its parts are the names of the defects that have been found.
pub(crate) fn unit(book: &Casebook) -> String {
    format!("fault/{}", book.suite)
}

#[derive(PartialEq, Properties)]
pub(crate) struct CaseProps {
    pub book: Casebook,
    /// From 1.
    pub number: usize,
    pub services: Services,
}

#[derive(Default)]
pub(crate) struct CasePage {
    case: Option<Result<Box<Case>, String>>,
    /// The card on show, and how many have been opened.
    open: Option<(String, u32)>,
    verdicts: BTreeMap<String, Verdict>,
    is_solved: bool,
    /// On a small screen, the run shows in place of the text.
    is_watching: bool,
}

pub(crate) enum Message {
    Engine(Response),
    Run(String),
    Seen(String, Seen),
    Solved,
    Turn,
}

impl CaseProps {
    fn defect(&self) -> String {
        self.book.defects[self.number - 1].clone()
    }
}

impl Component for CasePage {
    type Message = Message;
    type Properties = CaseProps;

    fn create(context: &Context<Self>) -> Self {
        let (props, link) = (context.props(), context.link().clone());
        let response = props.services.engine.ask(Request::School(Query::Case { defect: props.defect() }));
        spawn_local(async move { link.send_message(Message::Engine(response.await)) });
        Self::default()
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let props = context.props();
        match message {
            Message::Engine(Response::School(Answer::Case(case))) => self.case = Some(Ok(case)),
            Message::Engine(_) => self.case = Some(Err("The case did not load. Reload the page to try again.".into())),
            Message::Run(id) => {
                self.show(id);
                self.is_watching = true;
            }
            Message::Turn => self.is_watching = !self.is_watching,
            Message::Seen(id, Seen::Ended(verdict)) => _ = self.verdicts.insert(id, verdict),
            Message::Seen(..) => return false,
            Message::Solved => {
                self.is_solved = true;
                props.services.finish(&unit(&props.book), &props.defect());
                if let Some(Ok(case)) = &self.case {
                    self.show(case.clue.card.clone());
                }
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let CaseProps { book, number, services } = context.props();
        let exhibit = self.open.clone().map(|(id, count)| {
            let options = Options { defect: Some(context.props().defect()), ..Options::default() };
            let title = format!("{id} {}", services.listed(&id).map_or("", |card| &card.title));
            let own = id.clone();
            let on_seen = context.link().callback(move |seen| Message::Seen(own.clone(), seen));
            (title, services.exhibit(count.to_string(), &id, None, Exhibit { options, is_at_end: true, on_seen }))
        });
        let turn = self.open.as_ref().map(|_| if self.is_watching { "Back to the case" } else { "See the run" });
        html! {
            <div class={classes!("lesson", (!self.is_watching).then_some("is-reading"))}>
                <article class="reading-pane" aria-label="Case" tabindex="0">
                    <p class="crumbs">
                        <a href={ADDRESS}>{"Learn"}</a>
                        <span>{format!("{}, case {number} of {}", book.title, book.defects.len())}</span>
                        <a href={address(book, number % book.defects.len() + 1)}>{"Next case"}</a>
                    </p>
                    {reading::title("Find the fault", turn, context.link().callback(|_| Message::Turn))}
                    {match &self.case {
                        None => html! { <p class="muted">{"Planting the fault…"}</p> },
                        Some(Err(refusal)) => alert(refusal),
                        Some(Ok(case)) => self.case_view(context, case),
                    }}
                </article>
                {reading::divider()}
                <section class="doing" aria-label="Run">
                    if let Some((title, exhibit)) = exhibit {
                        <div class="task"><h2>{title}</h2></div>
                        <>{exhibit}</>
                    } else {
                        {empty("Run a card, and its ladder shows here.")}
                    }
                </section>
            </div>
        }
    }
}

impl CasePage {
    fn show(&mut self, id: String) {
        self.open = Some((id, self.open.as_ref().map_or(0, |(_, count)| count + 1)));
    }

    fn case_view(&self, context: &Context<Self>, case: &Case) -> Html {
        let props = context.props();
        let tried = self.verdicts.keys().filter(|id| !case.cards.contains(id));
        let suites = props.services.library.suites.iter().filter(|suite| suite.id == case.suite);
        let all: Vec<_> = suites.flat_map(cards_of).cloned().collect();
        let names = all.iter().map(|card| format!("{} {}", card.id, card.title));
        let choices: Vec<Choice> = std::iter::once("Run another card…".into()).chain(names.map(Choice::from)).collect();
        let on_choose = context
            .link()
            .batch_callback(move |index: usize| index.checked_sub(1).map(|index| Message::Run(all[index].id.clone())));
        let options: Vec<_> = (case.suspects.iter())
            .map(|suspect| Reply {
                text: suspect.description.clone(),
                is_right: suspect.alibi.is_none(),
                comment: suspect.alibi.clone().unwrap_or_else(|| format!("The defect is called {}.", suspect.name)),
            })
            .collect();
        html! {
            <>
                <p>
                    {"The point under test has one hidden defect. Run cards against it. Where one fails, \
                      go back through the ladder and see what the point did, and when."}
                </p>
                <h2>{"Cards to try"}</h2>
                <div class="trials">
                    {for case.cards.iter().chain(tried).map(|id| self.trial(context, id))}
                    <Chooser name="Run another card" {choices} chosen=0 {on_choose} />
                </div>
                <h2>{"Your diagnosis"}</h2>
                <Quiz text="What is wrong with the point?" {options}
                    on_right={context.link().callback(|()| Message::Solved)}
                    is_done={props.services.is_done(&unit(&props.book), &props.defect())} />
                if self.is_solved {
                    <h2>{"What gave it away"}</h2>
                    <p><Prose text={case.clue.text.clone()} plain=true />{" That event is selected in the ladder."}</p>
                    for why in case.clue.sound.iter().take(1) {
                        <p>
                            {"With no defect: "}<Prose text={why.sentence.clone()} plain=true />{" "}
                            <span class="clause">{&why.clause}</span>
                        </p>
                    }
                    <p class="invitation">
                        <a class="button primary"
                            href={address(&props.book, props.number % props.book.defects.len() + 1)}>
                            {"Take the next case"}
                        </a>
                    </p>
                }
            </>
        }
    }

    fn trial(&self, context: &Context<Self>, id: &str) -> Html {
        let title = context.props().services.listed(id).map_or("", |card| &card.title);
        let (verdict, own) = (self.verdicts.get(id).copied(), id.to_owned());
        html! {
            <button aria-pressed={aria(self.open.as_ref().is_some_and(|(open, _)| open == id))}
                onclick={context.link().callback(move |_| Message::Run(own.clone()))}>
                <span>{format!("{id} {title}")}</span>
                <strong class={verdict.map_or("not-run", |it| verdict_look(it).0)}>
                    {verdict.map_or("Run", Verdict::label)}
                </strong>
            </button>
        }
    }
}
