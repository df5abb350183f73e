//! A question with a choice of answers, each of which has its comment.

use ss7lab_view::school::Reply;
use yew::prelude::*;

use super::done_sign;
use super::prose::{Prose, prose};
use crate::widgets::aria;

#[derive(PartialEq, Properties)]
pub(crate) struct QuizProps {
    pub text: String,
    pub options: Vec<Reply>,
    pub is_done: bool,
    pub on_right: Callback<()>,
}

/// The learner may choose again without limit. `on_right` is told each time that the right answer is chosen.
#[component]
pub(crate) fn Quiz(props: &QuizProps) -> Html {
    let chosen = use_state_eq(|| None);
    let option = |(at, reply): (usize, &Reply)| {
        let (setter, on_right, is_right) = (chosen.setter(), props.on_right.clone(), reply.is_right);
        let onclick = move |_| {
            setter.set(Some(at));
            if is_right {
                on_right.emit(());
            }
        };
        let is_chosen = *chosen == Some(at);
        let (class, word) = if is_right { ("pass", "Right. ") } else { ("fail", "No. ") };
        html! {
            <>
                <button class={classes!(is_chosen.then_some(class))} aria-pressed={aria(is_chosen)} {onclick}>
                    {&reply.text}
                </button>
                <div aria-live="polite">
                    if is_chosen {
                        <p class={classes!("feedback", class)}>
                            <strong>{word}</strong><Prose text={reply.comment.clone()} plain=true />
                        </p>
                    }
                </div>
            </>
        }
    };
    html! {
        <div class="quiz" role="group" aria-label={props.text.replace(['`', '*'], "")}>
            <p>{done_sign(props.is_done)}{prose(&props.text)}</p>
            {for props.options.iter().enumerate().map(option)}
        </div>
    }
}
