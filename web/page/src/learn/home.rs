//! The list of lessons and exercises, with how far the learner has come.

use ss7lab_view::school::{Casebook, Course, Lesson};
use yew::prelude::*;

use super::{ADDRESS, Services, case, done_sign, lesson};

/// It leads on to the first lesson that is not finished.
pub(crate) fn view(course: &Course, services: &Services) -> Html {
    let done = |lesson: &Lesson| lesson.parts().filter(|part| services.is_done(&lesson.id, part)).count();
    let is_finished = |lesson: &Lesson| done(lesson) == lesson.parts().count();
    let finished = course.lessons.iter().filter(|lesson| is_finished(lesson)).count();
    let next = course.lessons.iter().find(|lesson| !is_finished(lesson));
    let verb = if course.lessons.iter().all(|lesson| done(lesson) == 0) { "Begin" } else { "Go on" };
    let numbered: Vec<_> = (1..).zip(&course.lessons).collect();
    let tile = |&(number, lesson): &(usize, &Lesson)| {
        html! {
            <li>
                <a href={lesson::address(lesson)}>
                    <h3>{done_sign(is_finished(lesson))}{format!("{number}. {}", lesson.title)}</h3>
                    <p>{&lesson.summary}</p>
                    if done(lesson) > 0 {
                        <p class="count">{format!("{} of {} parts done", done(lesson), lesson.parts().count())}</p>
                    }
                </a>
            </li>
        }
    };
    html! {
        <div class="contents">
            <h1>{"Learn SS7"}</h1>
            <p class="lead">
                {"Short lessons that assume nothing, from the bits on one line to a database query across a network. \
                  Each has a live run to step through, things to do, and questions."}
            </p>
            <p class="invitation">
                if let Some(next) = next {
                    <a class="button primary" href={lesson::address(next)}>{format!("{verb}: {}", next.title)}</a>
                }
                <a class="button" href={format!("{ADDRESS}/glossary")}>{"Glossary"}</a>
                <span>{format!("{finished} of {} lessons finished", course.lessons.len())}</span>
            </p>
            for part in numbered.chunk_by(|one, other| one.1.part == other.1.part) {
                <h2>{&part[0].1.part}</h2>
                <ol class="tiles">{for part.iter().map(tile)}</ol>
            }
            <h2>{"Find the fault"}</h2>
            <p class="muted">
                {"A point has a hidden defect. Run cards against it, read the ladders, and name what is wrong."}
            </p>
            <ul class="tiles">{for course.casebooks.iter().map(|book| casebook(book, services))}</ul>
            <h2>{"Play a point"}</h2>
            <p class="muted">
                {"You can play any point of any card yourself. Open a card, such as "}
                <a href={crate::route::card_address("q781/1.4")}>{"q781/1.4"}</a>
                {", and set the role of A or B to “hand”."}
            </p>
        </div>
    }
}

fn casebook(book: &Casebook, services: &Services) -> Html {
    let is_solved = |defect: &String| services.is_done(&case::unit(book), defect);
    let solved = book.defects.iter().filter(|defect| is_solved(defect)).count();
    let next = book.defects.iter().position(|defect| !is_solved(defect));
    html! {
        <li>
            <a href={case::address(book, next.unwrap_or(0) + 1)}>
                <h3>{done_sign(next.is_none())}{&book.title}</h3>
                <p>{format!("{solved} of {} cases solved", book.defects.len())}</p>
            </a>
        </li>
    }
}
