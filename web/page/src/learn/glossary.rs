//! The glossary, with its search.

use std::rc::Rc;

use ss7lab_view::school::{Course, Term};
use yew::prelude::*;

use super::ADDRESS;
use super::prose::prose;
use crate::widgets::typed;

#[derive(PartialEq, Properties)]
pub(crate) struct GlossaryProps {
    pub course: Rc<Course>,
}

/// An entry must hold every word that is sought. Those whose names begin with it come first.
#[component]
pub(crate) fn Glossary(props: &GlossaryProps) -> Html {
    let search = use_state(String::new);
    let setter = search.setter();
    let oninput = move |event| setter.set(typed(event));
    let sought = search.trim().to_lowercase();
    let matches = |term: &&Term| {
        let text = format!("{} {} {}", term.name, term.expansion, term.meaning).to_lowercase();
        sought.split_whitespace().all(|word| text.contains(word))
    };
    let mut found: Vec<_> = props.course.glossary.iter().filter(matches).collect();
    found.sort_by_key(|it| {
        (!it.name.to_lowercase().starts_with(&sought), !it.expansion.to_lowercase().contains(&sought))
    });
    html! {
        <div class="contents glossary">
            <p class="crumbs"><a href={ADDRESS}>{"Learn"}</a></p>
            <h1>{"Glossary"}</h1>
            <input type="search" aria-label="Search the glossary" placeholder="Search, as for FISU or changeover"
                value={(*search).clone()} {oninput} />
            <p class="muted" aria-live="polite">
                {format!("{} of {} entries", found.len(), props.course.glossary.len())}
            </p>
            <dl>
                for term in found {
                    <div key={term.name.clone()}>
                        <dt>{&term.name}</dt>
                        <dd>
                            if !term.expansion.is_empty() {
                                <strong>{format!("{}. ", term.expansion)}</strong>
                            }
                            {prose(&term.meaning)}
                        </dd>
                    </div>
                }
            </dl>
        </div>
    }
}
