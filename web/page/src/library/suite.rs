//! One suite in the library.

use std::rc::Rc;

use ss7lab_view::{Group, Listed, NOTHING_TESTED, Options, Outcome, Request, Response, Suite, Verdict};
use yew::prelude::*;

use super::{OWN_SUITE, cards_of, matches};
use crate::engine::Engine;
use crate::format::card_number;
use crate::mine::NewCard;
use crate::route::card_address;
use crate::widgets::{aria, verdict_look};
use crate::workspace::{Change, Workspace, is_own};

#[derive(PartialEq, Properties)]
pub(crate) struct SuiteProps {
    pub suite: Rc<Suite>,
    /// Those that a new card may have.
    pub levels: Vec<String>,
    pub search: AttrValue,
    pub current: Option<AttrValue>,
    pub workspace: UseReducerHandle<Workspace>,
}

impl SuiteProps {
    fn has_current(&self) -> bool {
        cards_of(&self.suite).any(|card| self.current.as_deref() == Some(&card.id))
    }
}

pub(crate) struct SuiteList {
    is_folded: bool,
    run: Option<Run>,
}

/// "Run all", under way or over. It has a worker of its own, so that the open card stays quick
/// and cancelling needs no help from the card that is running.
#[derive(Default)]
struct Run {
    engine: Engine,
    /// One for each card done; `None` for a card that could not run.
    verdicts: Vec<Option<Verdict>>,
    /// How many of the passes prove nothing.
    untested: usize,
    is_over: bool,
}

pub(crate) enum Message {
    Fold,
    RunAll,
    Cancel,
    /// With the card's id, since My cards may have changed while it ran.
    Judged(Engine, String, Option<Outcome>),
}

impl Component for SuiteList {
    type Message = Message;
    type Properties = SuiteProps;

    /// Folded, all the suites can be seen at once.
    fn create(context: &Context<Self>) -> Self {
        let props = context.props();
        Self { is_folded: props.suite.id != OWN_SUITE && !props.has_current(), run: None }
    }

    fn changed(&mut self, context: &Context<Self>, old: &SuiteProps) -> bool {
        let props = context.props();
        self.is_folded &= props.current == old.current || !props.has_current();
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match (message, &mut self.run) {
            (Message::Fold, _) => self.is_folded = !self.is_folded,
            (Message::RunAll, run) => run.insert(Run::default()).go_on(context),
            (Message::Cancel, Some(run)) => run.end(),
            (Message::Judged(engine, id, outcome), Some(run)) if run.engine == engine && !run.is_over => {
                let is_untested = outcome.as_ref().is_some_and(Outcome::tested_nothing);
                let verdict = outcome.map(|outcome| outcome.verdict);
                context.props().workspace.dispatch(Change::Verdict(id, verdict.filter(|_| !is_untested)));
                run.untested += usize::from(is_untested);
                run.verdicts.push(verdict);
                run.go_on(context);
            }
            _ => return false,
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (props, link) = (context.props(), context.link());
        let is_open = !self.is_folded || !props.search.is_empty();
        let is_running = self.run.as_ref().is_some_and(|run| !run.is_over);
        let on_run = link.callback(move |_| if is_running { Message::Cancel } else { Message::RunAll });
        let total = cards_of(&props.suite).count();
        let (is_mine, workspace) = (props.suite.id == OWN_SUITE, props.workspace.dispatcher());
        html! {
            <div class={classes!("suite", is_mine.then_some("own"))}>
                <div class="suite-head">
                    <button class="fold" aria-expanded={aria(is_open)}
                        onclick={link.callback(|_| Message::Fold)}>{&props.suite.title}</button>
                    if is_mine {
                        <NewCard class="quiet" name="New card" levels={props.levels.clone()} {workspace}>
                            {"New"}
                        </NewCard>
                    }
                    if total > 0 {
                        <button class="quiet" onclick={on_run}>
                            {if is_running { "Cancel" } else { "Run all" }}
                        </button>
                    }
                    if let Some(run) = &self.run {
                        if is_running {
                            <progress aria-label="Cards run" max={total.to_string()}
                                value={run.verdicts.len().to_string()} />
                        }
                        <p class="tally" aria-live="polite" aria-busy={aria(is_running)}>
                            {tally(&run.verdicts, total)}
                            if run.untested > 0 {
                                {format!(". In {} of those that passed, {NOTHING_TESTED}", run.untested)}
                            }
                        </p>
                    }
                </div>
                if is_open {
                    {for props.suite.groups.iter().map(|group| group_view(group, props))}
                }
            </div>
        }
    }
}

impl Run {
    fn go_on(&mut self, context: &Context<SuiteList>) {
        let props = context.props();
        let Some(card) = cards_of(&props.suite).nth(self.verdicts.len()) else { return self.end() };
        let (engine, id) = (self.engine.clone(), card.id.clone());
        let edited = props.workspace.edits.get(&id).map(|text| text.to_string());
        context.link().send_future(async move {
            let outcome = judge(&engine, id.clone(), edited).await;
            Message::Judged(engine, id, outcome)
        });
    }

    fn end(&mut self) {
        self.is_over = true;
        self.engine.stop();
    }
}

async fn judge(engine: &Engine, id: String, edited: Option<String>) -> Option<Outcome> {
    let text = match edited {
        Some(text) => text,
        None => match engine.ask(Request::Text { id }).await {
            Response::Text(text) => text,
            _ => return None,
        },
    };
    match engine.ask(Request::Judge { text, options: Options::default() }).await {
        Response::Judged { outcome, .. } => Some(outcome),
        _ => None,
    }
}

fn tally(verdicts: &[Option<Verdict>], total: usize) -> String {
    let kinds = [
        (Some(Verdict::Pass), "passed"),
        (Some(Verdict::Fail), "failed"),
        (Some(Verdict::Inconclusive), "inconclusive"),
        (Some(Verdict::NotApplicable), "not applicable"),
        (None, "with errors"),
    ];
    let counts = kinds.into_iter().filter_map(|(kind, words)| {
        let count = verdicts.iter().filter(|verdict| **verdict == kind).count();
        (count > 0).then(|| format!(", {count} {words}"))
    });
    format!("{} of {total} run{}", verdicts.len(), counts.collect::<String>())
}

fn group_view(group: &Group, props: &SuiteProps) -> Html {
    let cards: Vec<_> = group.cards.iter().filter(|card| matches(card, &props.search)).collect();
    html! {
        if !cards.is_empty() {
            if !group.title.is_empty() {
                <p class="group">{format!("{}  {}", group.number, group.title)}</p>
            }
            <ul>{for cards.into_iter().map(|card| card_view(card, props))}</ul>
        }
    }
}

fn card_view(card: &Listed, props: &SuiteProps) -> Html {
    let verdict = props.workspace.verdicts.get(&card.id).copied();
    let (class, sign) = verdict.map_or(("not-run", "○"), verdict_look);
    let is_current = props.current.as_deref() == Some(&card.id);
    html! {
        <li key={card.id.clone()}>
            <a href={card_address(&card.id)} aria-current={is_current.then_some("page")}>
                <span class={classes!("sign", class)} role="img"
                    aria-label={verdict.map_or("Not run", Verdict::label)}>{sign}</span>
                <span class="number">{card_number(&card.id)}</span>
                <span>
                    {&card.title}
                    if props.workspace.edits.contains_key(&card.id) && !is_own(&card.id) {
                        {" "}<span class="tag">{"edited"}</span>
                    }
                </span>
            </a>
        </li>
    }
}
