//! One lesson: its text, tasks and questions, beside its live run.

use std::rc::Rc;

use ss7lab_view::school::{Course, Goal, Lesson, Task};
use yew::prelude::*;

use super::prose::{block, prose};
use super::quiz::Quiz;
use super::{ADDRESS, Services, done_sign, reading};
use crate::route::card_address;
use crate::widgets::aria;
use crate::workbench::{Exhibit, Seen};

/// The workbench takes the text of such a card from its properties. An exhibit stores nothing under it.
const CARD: &str = "mine/lesson";

/// By its id, so that it still holds when lessons are put in another order.
pub(crate) fn address(lesson: &Lesson) -> String {
    format!("{ADDRESS}/{}", lesson.id)
}

#[derive(PartialEq, Properties)]
pub(crate) struct LessonProps {
    pub course: Rc<Course>,
    pub at: usize,
    pub services: Services,
}

/// How the task in hand is going.
#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Open,
    Missed,
    Done,
}

/// Opens at the first task that is not done.
#[component]
pub(crate) fn LessonPage(LessonProps { course, at, services }: &LessonProps) -> Html {
    let lesson = &course.lessons[*at];
    let is_done = |part: &str| services.is_done(&lesson.id, part);
    let state = use_state_eq(|| (lesson.tasks.iter().position(|it| !is_done(&it.id)).unwrap_or(0), Attempt::Open));
    let is_reading = use_state(|| false);
    let (current, attempt) = *state;
    let Some(task) = lesson.tasks.get(current) else { return Html::default() };
    let begin = |task: usize| {
        let state = state.setter();
        move |_| state.set((task, Attempt::Open))
    };
    let on_seen = {
        let (state, services, unit, part, goal) =
            (state.setter(), services.clone(), lesson.id.clone(), task.id.clone(), task.goal);
        Callback::from(move |seen| match is_met(goal, &seen) {
            Some(true) => {
                state.set((current, Attempt::Done));
                services.finish(&unit, &part);
            }
            Some(false) if attempt != Attempt::Done => state.set((current, Attempt::Missed)),
            _ => {}
        })
    };
    let exhibit = Exhibit { options: task.options.clone(), is_at_end: matches!(task.goal, Goal::Select(_)), on_seen };
    let task_button = |(number, task): (usize, &Task)| {
        html! {
            <button aria-pressed={aria(number == current)} onclick={begin(number)}>
                {done_sign(is_done(&task.id))}{format!("Task {}", number + 1)}
            </button>
        }
    };
    let (setter, next) = (is_reading.setter(), !*is_reading);
    let turn = if *is_reading { "Go to the tasks" } else { "Read the lesson" };
    let title = reading::title(&lesson.title, Some(turn), Callback::from(move |_| setter.set(next)));
    html! {
        <div class={classes!("lesson", is_reading.then_some("is-reading"))}>
            {text(course, *at, services, title)}
            {reading::divider()}
            <section class="doing" aria-label="Try it">
                <div class="task">
                    <div class="task-tabs" role="group" aria-label="Tasks">
                        {for lesson.tasks.iter().enumerate().map(task_button)}
                    </div>
                    <p>{prose(&task.text)}</p>
                    <div aria-live="polite">
                        if attempt == Attempt::Missed {
                            <p class="feedback fail">{"Not that one. The Why panel says what it is. Try another."}</p>
                        } else if attempt == Attempt::Done {
                            <p class="feedback pass">
                                <strong>{"Done. "}</strong>{prose(&task.moral)}{" "}
                                if current + 1 < lesson.tasks.len() {
                                    <button class="link" onclick={begin(current + 1)}>{"Next task"}</button>
                                } else {
                                    {"The questions are under the lesson’s text."}
                                }
                            </p>
                        }
                    </div>
                </div>
                <>{services.exhibit(task.id.clone(), CARD, Some(lesson.card.clone().into()), exhibit)}</>
            </section>
        </div>
    }
}

/// `None` if what was seen has no bearing on the goal.
fn is_met(goal: Goal, seen: &Seen) -> Option<bool> {
    match (goal, seen) {
        (Goal::Finish(wanted), Seen::Ended(verdict)) => (wanted == *verdict).then_some(true),
        (Goal::Select(wanted), Seen::Selected(line)) => Some(*line == Some(wanted)),
        _ => None,
    }
}

fn text(course: &Course, at: usize, services: &Services, title: Html) -> Html {
    let lesson = &course.lessons[at];
    let quiz = |question: &ss7lab_view::school::Question| {
        let (services, unit, part) = (services.clone(), lesson.id.clone(), question.id.clone());
        let is_done = services.is_done(&unit, &part);
        let on_right = Callback::from(move |()| services.finish(&unit, &part));
        html! { <Quiz text={question.text.clone()} options={question.options.clone()} {is_done} {on_right} /> }
    };
    let done = lesson.parts().filter(|part| services.is_done(&lesson.id, part)).count();
    html! {
        <article class="reading-pane" aria-label="Lesson" tabindex="0">
            <p class="crumbs">
                <a href={ADDRESS}>{"Learn"}</a>
                <span>{format!("Lesson {} of {}", at + 1, course.lessons.len())}</span>
                <span>{format!("{done} of {} parts done", lesson.parts().count())}</span>
                <a href={format!("{ADDRESS}/glossary")}>{"Glossary"}</a>
            </p>
            {title}
            {for lesson.text.iter().map(block)}
            <h2>{"Questions"}</h2>
            {for lesson.questions.iter().map(quiz)}
            if !lesson.further.is_empty() {
                <h2>{"Cards that go further"}</h2>
                <ul>
                    for card in lesson.further.iter().filter_map(|id| services.listed(id)) {
                        <li><a href={card_address(&card.id)}>{format!("{} {}", card.id, card.title)}</a></li>
                    }
                </ul>
            }
            <p class="invitation">
                if let Some(next) = course.lessons.get(at + 1) {
                    <a class="button primary" href={address(next)}>{format!("Next: {}", next.title)}</a>
                } else {
                    <a class="button primary" href={ADDRESS}>{"Back to the course"}</a>
                }
            </p>
        </article>
    }
}
