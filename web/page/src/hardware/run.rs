//! Choosing cards, running them, and the operator's prompts.

use std::rc::Rc;

use ss7lab_view::hardware::{Casting, Chosen, Command, LoopTest, Progress, Prompt, State};
use ss7lab_view::profile::Form;
use ss7lab_view::{Library, Listed, Suite};
use yew::prelude::*;

use super::connect::text_field;
use crate::browser::date;
use crate::format::card_number;
use crate::library::{cards_of, own_suite};
use crate::widgets::{Choice, Chooser, Panel};
use crate::workspace::{Workspace, is_own};

#[derive(PartialEq, Properties)]
pub(crate) struct RunProps {
    pub state: Rc<State>,
    pub library: Rc<Library>,
    pub workspace: UseReducerHandle<Workspace>,
    /// `None` until it has been read.
    pub profile: Option<Rc<Form>>,
    pub on_command: Callback<Command>,
}

fn label(card: &Listed) -> String {
    if is_own(&card.id) { card.title.clone() } else { format!("{} {}", card_number(&card.id), card.title) }
}

/// The whole suite, then each group followed by its cards.
fn selections(suite: &Suite) -> Vec<(String, Vec<&Listed>)> {
    let mut all = vec![(format!("All {} cards", cards_of(suite).count()), cards_of(suite).collect())];
    for group in suite.groups.iter().filter(|group| !group.cards.is_empty()) {
        if suite.groups.len() > 1 {
            all.push((format!("Group {}: {}", group.number, group.title), group.cards.iter().collect()));
        }
        all.extend(group.cards.iter().map(|card| (label(card), vec![card])));
    }
    all
}

/// Offers the library's suites that suit the line, and the user's own cards if there are any.
#[component]
pub(crate) fn RunPanel(RunProps { state, library, workspace, profile, on_command }: &RunProps) -> Html {
    let choice = use_state(|| (String::new(), 0));
    let casting =
        use_state(|| Casting { point: "A".into(), links: String::new(), attended: true, equipment: String::new() });
    let own = Some(own_suite(workspace)).filter(|own| cards_of(own).next().is_some());
    let fitting: Vec<_> = match &state.line {
        Some(line) => line.suites.iter().filter_map(|id| library.suites.iter().find(|it| it.id == *id)).collect(),
        None => library.suites.iter().collect(),
    };
    let all: Vec<_> = fitting.into_iter().chain(&own).collect();
    let (suite, cards) = all.iter().position(|it| it.id == choice.0).map_or((0, 0), |suite| (suite, choice.1));
    let ids = Vec::from_iter(all.iter().map(|it| it.id.clone()));
    let id = ids.get(suite).cloned().unwrap_or_default();
    let selections = all.get(suite).copied().map(selections).unwrap_or_default();
    let change = |with: fn(&mut Casting, String)| {
        let casting = casting.clone();
        Callback::from(move |text| {
            let mut changed = (*casting).clone();
            with(&mut changed, text);
            casting.set(changed);
        })
    };
    let chosen = |card: &&Listed| Chosen {
        id: card.id.clone(),
        text: workspace.edits.get(&card.id).map(|text| text.to_string()),
    };
    let chosen: Vec<_> = selections.get(cards).iter().flat_map(|(_, cards)| cards).map(chosen).collect();
    let cast = (*casting).clone();
    let text = profile.as_ref().map(|form| form.text.clone()).filter(|text| !text.is_empty());
    let (has_errors, commands) = (profile.as_ref().is_some_and(|form| form.has_errors()), on_command.clone());
    let remark = profile.as_ref().filter(|_| text.is_some()).map(|form| match &*form.name {
        _ if has_errors => "Mend the profile first.".to_owned(),
        "" => "With your profile.".to_owned(),
        name => format!("With the profile “{name}”."),
    });
    let start = move |_| {
        commands.emit(Command::UseProfile(text.clone()));
        commands.emit(Command::Run { cards: chosen.clone(), casting: cast.clone(), date: date() });
    };
    let is_running = |card: &&Listed| state.progress.as_ref().is_some_and(|progress| progress.id == card.id);
    let running = all.iter().flat_map(|suite| cards_of(suite)).find(is_running);
    let running =
        running.map(|card| if is_own(&card.id) { card.title.clone() } else { format!("{}: {}", card.id, card.title) });
    let running = running.unwrap_or_default();
    let (on_suite, on_cards) = (choice.setter(), choice.setter());
    let suites: Vec<Choice> = all.iter().map(|suite| (&suite.title).into()).collect();
    html! {
        <Panel title="Run cards">
            <div class="panel-body">
                <div class="form">
                    <label>
                        {"Suite"}
                        <Chooser name="Suite" choices={suites} chosen={suite}
                            on_choose={move |at: usize| on_suite.set((ids[at].clone(), 0))} />
                    </label>
                    <label>
                        {"Cards"}
                        <Chooser name="Cards to run"
                            choices={selections.iter().map(|(words, _)| words.into()).collect::<Vec<_>>()}
                            chosen={cards} on_choose={move |at| on_cards.set((id.clone(), at))} />
                    </label>
                    if state.line.is_some() {
                        {text_field(
                            "Equipment",
                            &casting.equipment,
                            "For the report, if the profile does not name it",
                            change(|it, text| it.equipment = text),
                        )}
                        {text_field("It plays point", &casting.point, "A", change(|it, text| it.point = text))}
                        {text_field(
                            "On the card's links",
                            &casting.links,
                            "Those that the card uses, or such as 1-2, 1-1",
                            change(|it, text| it.links = text),
                        )}
                        <label class="check">
                            <input type="checkbox" checked={casting.attended}
                                onchange={change(|it, _| it.attended = !it.attended).reform(|_| String::new())} />
                            {"Ask me for what the line cannot do itself"}
                        </label>
                    }
                </div>
                if let Some(progress) = &state.progress {
                    {progress_view(progress, on_command)}
                } else {
                    <p class="buttons">
                        <button class={classes!(state.line.is_some().then_some("primary"))} onclick={start}
                            disabled={profile.is_none() || has_errors || state.is_opening
                                || state.loop_test == Some(LoopTest::Running)}>
                            {if state.line.is_some() { "Run on the equipment" } else { "Run on virtual links" }}
                        </button>
                        <span class="muted">{remark}</span>
                    </p>
                }
                <div aria-live="assertive">
                    {for state.prompt.iter().map(|prompt| prompt_view(prompt, &running, on_command))}
                </div>
            </div>
        </Panel>
    }
}

fn progress_view(Progress { id, done, total, step, seconds }: &Progress, on_command: &Callback<Command>) -> Html {
    html! {
        <>
            <p class="buttons">
                <button onclick={on_command.reform(|_| Command::Stop)}>{"Stop"}</button>
                <b>{id}</b>
                <span>{step}</span>
                <span class="muted">{format!("{seconds:.0} s · card {} of {total}", done + 1)}</span>
            </p>
            <progress aria-label="Cards run" max={total.to_string()} value={(*total > 1).then(|| done.to_string())} />
        </>
    }
}

fn prompt_view(
    Prompt { ticket, sentence, words, answers: [yes, no] }: &Prompt,
    card: &str,
    on_command: &Callback<Command>,
) -> Html {
    let (ticket, key) = (*ticket, *ticket);
    let answer = |yes| on_command.reform(move |_| Command::Answer { ticket, yes });
    html! {
        <div {key} class="prompt" role="group" aria-label="Prompt">
            <p class="sentence">{sentence}</p>
            <p class="muted">{card}{" · in the script: "}<code>{words}</code></p>
            <p class="buttons">
                <button class="primary" onclick={answer(true)}>{yes}</button>
                <button onclick={answer(false)}>{no}</button>
                <span class="muted">{"Answer afterwards. The line stays alive meanwhile."}</span>
            </p>
        </div>
    }
}
