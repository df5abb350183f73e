//! What a share link opens. Nothing of the user's is touched: an edit makes a new card in My cards.

use std::rc::Rc;

use ss7lab_view::{Exercise, Item, Keeping, Kept, Library, Listed, Set};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::{tags, title_of};
use crate::engine::Engine;
use crate::library::find_card;
use crate::mine::files;
use crate::route::{card_address, shared_address};
use crate::widgets::{dead_end, empty};
use crate::workbench::Workbench;
use crate::workspace::{Workspace, new_id};

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct SharedProps {
    pub link: AttrValue,
    /// Which card of the set, from 1.
    pub number: Option<usize>,
    pub library: Rc<Library>,
    pub engine: Engine,
    pub workspace: UseReducerHandle<Workspace>,
}

/// The engine unpacks the link. One that it refuses ends in a page that says why.
#[component]
pub(crate) fn Shared(props: &SharedProps) -> Html {
    let read = use_state(|| None);
    let (setter, engine) = (read.setter(), props.engine.clone());
    use_effect_with(props.link.clone(), move |link| {
        let request = Keeping::ReadLink(link.to_string());
        spawn_local(async move {
            setter.set(Some(match files::read(&engine, request).await {
                Ok(Kept::Set(set)) => Ok(Rc::new(set)),
                other => Err(other.err().unwrap_or_default()),
            }));
        });
    });
    let refusal =
        |why: &str| dead_end("This link cannot be opened", &format!("Your own work is as it was, but {why}."));
    let set = match &*read {
        None => return empty("Opening the link…"),
        Some(Err(why)) => return refusal(&why.replacen("it ", "the link ", 1)),
        Some(Ok(set)) => set,
    };
    let Some(number) = props.number.or((set.items.len() == 1).then_some(1)) else { return contents(props, set) };
    match number.checked_sub(1).and_then(|at| set.items.get(at)) {
        None => refusal(&format!("the set has no card {number}")),
        Some(item) if item.text.is_none() && find_card(&props.library, &item.id).is_none() => {
            refusal(&format!("it needs the card {}, which this release of the lab does not have", item.id))
        }
        Some(_) => html! { <><SharedCard key={number} shared={props.clone()} set={set.clone()} {number} /></> },
    }
}

fn address(props: &SharedProps, number: usize) -> String {
    format!("{}/{number}", shared_address(&props.link))
}

fn name(set: &Set) -> &str {
    if set.title.trim().is_empty() { "A shared set" } else { &set.title }
}

fn contents(props: &SharedProps, set: &Set) -> Html {
    html! {
        <div class="mine">
            <h1>{name(set)}</h1>
            <p class="muted">{"These were shared with you. Opening them changes none of your own cards."}</p>
            <ol class="entries" aria-label="Shared cards">
                for (number, item) in (1..).zip(&set.items) {
                    <li>
                        <span><a href={address(props, number)}>{title_of(item, &props.library)}</a>{tags(item)}</span>
                    </li>
                }
            </ol>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct CardProps {
    shared: SharedProps,
    set: Rc<Set>,
    number: usize,
}

#[component]
fn SharedCard(CardProps { shared, set, number }: &CardProps) -> Html {
    // Where the card will be kept if the user edits it.
    let id = (*use_state(new_id)).clone();
    let is_answered = use_state(|| false);
    let (item, workspace, count) = (&set.items[number - 1], &shared.workspace, set.items.len());
    let edited = workspace.edits.get(&id).cloned();
    let card = Listed { id: id.clone(), title: title_of(item, &shared.library), keywords: String::new() };
    let is_secret = matches!(item.exercise, Some(Exercise::Find { .. })) && !*is_answered;
    let answer = is_answered.setter();
    html! {
        <>
            <nav class="warning notice" aria-label="Shared">
                if count > 1 {
                    <a href={shared_address(&shared.link)}>{format!("{}: {number} of {count}", name(set))}</a>
                }
                <span>
                    {match &item.exercise {
                        Some(Exercise::Play { point }) => format!("Play {point} by hand. "),
                        Some(Exercise::Find { .. }) if is_secret => {
                            "A point has a hidden defect. What is wrong with it? ".into()
                        }
                        Some(Exercise::Find { defect }) => format!("The defect is {defect}. "),
                        None => "This card was shared with you. ".into(),
                    }}
                    if edited.is_some() {
                        {"Your edits are kept as "}<a href={card_address(&id)}>{"a copy in My cards"}</a>{"."}
                    } else if item.exercise.is_none() {
                        {"If you edit it, you get a copy in My cards."}
                    }
                </span>
                if is_secret {
                    <button class="quiet" onclick={move |_| answer.set(true)}>{"Show the answer"}</button>
                }
                if *number > 1 {
                    <a href={address(shared, number - 1)}>{"Previous"}</a>
                }
                if *number < count {
                    <a href={address(shared, number + 1)}>{"Next"}</a>
                }
            </nav>
            <Workbench {card} play=false engine={shared.engine.clone()} workspace={workspace.dispatcher()} {edited}
                speed={workspace.speed} rewrites={workspace.rewrites} shared={Rc::new(staged(item))} {is_secret} />
        </>
    }
}

/// The item with its exercise laid over its options.
fn staged(item: &Item) -> Item {
    let mut item = item.clone();
    match &item.exercise {
        Some(Exercise::Play { point }) => item.options.roles.push(format!("{point}=hand")),
        Some(Exercise::Find { defect }) => item.options.defect = Some(defect.clone()),
        None => {}
    }
    item
}
