//! The menu of defects, each in words.

use std::rc::Rc;

use ss7lab_view::{Defect, Opened, Options};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::workbench::Action;

const NONE: &str = "none";

#[derive(PartialEq, Properties)]
pub(crate) struct DefectProps {
    pub opened: Rc<Opened>,
    pub options: Rc<Options>,
    pub on_action: Callback<Action>,
}

/// A defect in the options that this card's level lacks is shown as none.
#[component]
pub(crate) fn DefectChooser(props: &DefectProps) -> Html {
    let defects = &props.opened.defects;
    let chosen = props.options.defect.clone().filter(|name| defects.iter().any(|it| it.name == *name));
    // Once the user has chosen, a `select` no longer follows its options' attributes.
    let node = use_node_ref();
    let select = node.clone();
    use_effect(move || {
        let chosen = chosen.as_deref().unwrap_or(NONE);
        if let Some(select) = select.cast::<HtmlSelectElement>().filter(|it| it.value() != chosen) {
            select.set_value(chosen);
        }
    });
    let options = props.options.clone();
    let onchange = props.on_action.reform(move |event: Event| {
        let defect = Some(event.target_unchecked_into::<HtmlSelectElement>().value()).filter(|name| name != NONE);
        Action::Options(Options { defect, ..(*options).clone() })
    });
    html! {
        <label title="A fault to plant in the point under test">
            {"Defect"}
            <select ref={node} aria-label="Defect" {onchange}>
                <option value={NONE}>{NONE}</option>
                for group in defects.chunk_by(|one, other| heading(one) == heading(other)) {
                    <optgroup label={heading(&group[0]).to_owned()}>
                        for defect in group {
                            <option value={defect.name.clone()}>{defect.description.trim_end_matches('.')}</option>
                        }
                    </optgroup>
                }
            </select>
        </label>
    }
}

fn heading(defect: &Defect) -> &str {
    if defect.caught { "This card catches" } else { &defect.group }
}
