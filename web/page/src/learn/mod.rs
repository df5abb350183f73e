//! The Learn page: the course, the faults to find, and the glossary.

mod case;
mod glossary;
mod home;
mod lesson;
mod prose;
mod quiz;
mod reading;

use std::rc::Rc;

use ss7lab_view::school::{Answer, Course, Query};
use ss7lab_view::{Library, Listed, Request, Response};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::browser::document;
use crate::engine::Engine;
use crate::library::find_card;
use crate::widgets::{alert, empty};
use crate::workbench::{Exhibit, Workbench};
use crate::workspace::{Change, Workspace};
pub(crate) use prose::Prose;

pub(crate) const ADDRESS: &str = "#/learn";

/// The course, once the engine has sent it. It never changes after that.
#[derive(Clone, Default)]
struct Loaded(Option<Result<Rc<Course>, Rc<str>>>);

impl PartialEq for Loaded {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_some() == other.0.is_some()
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct SchoolProps {
    pub engine: Engine,
    pub children: Html,
}

/// Gives the course, and so the glossary, to everything inside it.
#[component]
pub(crate) fn School(props: &SchoolProps) -> Html {
    let loaded = use_state(Loaded::default);
    let setter = loaded.setter();
    use_effect_with(props.engine.clone(), move |engine| {
        let response = engine.ask(Request::School(Query::Course));
        spawn_local(async move {
            setter.set(Loaded(Some(match response.await {
                Response::School(Answer::Course(course)) => Ok(Rc::new(course)),
                _ => Err("The course did not load. Reload the page to try again.".into()),
            })));
        });
    });
    html! { <ContextProvider<Loaded> context={(*loaded).clone()}>{props.children.clone()}</ContextProvider<Loaded>> }
}

/// What every part of the Learn page calls on: the engine, the cards, and the store of the learner's progress.
#[derive(Clone, PartialEq)]
pub(crate) struct Services {
    pub engine: Engine,
    pub library: Rc<Library>,
    pub workspace: UseReducerHandle<Workspace>,
}

impl Services {
    fn is_done(&self, unit: &str, part: &str) -> bool {
        self.workspace.progress.get(unit).is_some_and(|done| done.contains(part))
    }

    fn finish(&self, unit: &str, part: &str) {
        self.workspace.dispatch(Change::Progress(unit.into(), [part.into()].into()));
    }

    fn listed(&self, id: &str) -> Option<&Listed> {
        find_card(&self.library, id)
    }

    /// A run to step through, of a library card or else of `text`. A new `key` opens it afresh.
    fn exhibit(&self, key: String, id: &str, text: Option<AttrValue>, exhibit: Exhibit) -> Html {
        let card = Listed { id: id.into(), title: String::new(), keywords: String::new() };
        html! {
            <Workbench {key} {card} play=false engine={self.engine.clone()} workspace={self.workspace.dispatcher()}
                edited={text} rewrites=0 speed={self.workspace.speed} exhibit={Some(exhibit)} />
        }
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct LearnProps {
    /// What follows `#/learn/`.
    pub path: String,
    pub services: Services,
}

/// Chooses the page by `path`, and sets the document's title. It must be inside a [`School`].
#[component]
pub(crate) fn Learn(LearnProps { path, services }: &LearnProps) -> Html {
    let course = use_context::<Loaded>().unwrap_or_default().0;
    let (course, services) = match course {
        None => return empty("Starting the engine…"),
        Some(Err(refusal)) => return alert(&refusal),
        Some(Ok(course)) => (course, services.clone()),
    };
    let page = match Vec::from_iter(path.split('/'))[..] {
        [""] => Some(("Learn".into(), home::view(&course, &services))),
        ["glossary"] => Some(("Glossary".into(), html! { <glossary::Glossary {course} /> })),
        ["fault", suite, number] => course.casebooks.iter().find(|book| book.suite == suite).and_then(|book| {
            let number = number.parse().ok().filter(|number| (1..=book.defects.len()).contains(number))?;
            let view = html! { <case::CasePage key={path.clone()} book={book.clone()} {number} {services} /> };
            Some(("Find the fault".into(), view))
        }),
        [id] => course.lessons.iter().position(|lesson| lesson.id == id).map(|at| {
            let title = course.lessons[at].title.clone();
            (title, html! { <lesson::LessonPage key={id} course={course.clone()} {at} {services} /> })
        }),
        _ => None,
    };
    let (title, view) = page.unwrap_or_else(|| {
        let view = html! {
            <div class="start">
                <h1>{"No such lesson or case"}</h1>
                <p><a href={ADDRESS}>{"Go to the course"}</a></p>
            </div>
        };
        ("Learn".into(), view)
    });
    document().set_title(&format!("{title} · SS7 Lab"));
    html! { <div class="learn">{view}</div> }
}

fn done_sign(is_done: bool) -> Html {
    html! {
        <span class={classes!("done-sign", is_done.then_some("pass"))} role="img"
            aria-label={if is_done { "Done" } else { "Not done" }}>{if is_done { "✓" } else { "○" }}</span>
    }
}
