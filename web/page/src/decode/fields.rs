//! A unit by its fields.

use ss7lab_view::Field;
use yew::prelude::*;

use super::{Path, Scene};
use crate::widgets::aria;

pub fn boxes(scene: &Scene) -> Html {
    html! {
        <div class="boxes">
            {for scene.top_fields().map(|(path, field)| field_view(scene, path, field))}
        </div>
    }
}

pub fn tree(scene: &Scene) -> Html {
    html! { <div class="tree">{branches(scene, &Path::new())}</div> }
}

fn branches(scene: &Scene, parent: &Path) -> Html {
    let is_child = |path: &Path| path.split_last().is_some_and(|(_, above)| above == parent);
    html! {
        <ul>
            for (path, field) in scene.fields.iter().filter(|(path, _)| is_child(path)) {
                <li>
                    {field_view(scene, path, field)}
                    if !field.children.is_empty() {
                        {branches(scene, path)}
                    }
                </li>
            }
        </ul>
    }
}

fn field_view(scene: &Scene, path: &Path, field: &Field) -> Html {
    html! {
        <button class={classes!("field", field.differs.then_some("differs"))}
            aria-pressed={aria(scene.is_chosen(field))} onclick={scene.choose(path)}>
            <span class="label">{&field.label}</span>
            <span class="raw">{&field.raw}</span>
            <span class="value">
                {&field.value}
                if field.differs {
                    {" ≠ expected"}
                }
            </span>
            <span class="place">{place(field)}</span>
        </button>
    }
}

/// Where a field lies. Octets count from 1 and bits from 1 at the low end, as in the Recommendations.
fn place(field: &Field) -> String {
    let last_bit = field.first_bit + field.bits.saturating_sub(1);
    let (first, last) = (field.first_bit / 8 + 1, last_bit / 8 + 1);
    let (low, high) = (field.first_bit % 8 + 1, last_bit % 8 + 1);
    match (first == last, field.bits) {
        (true, 8) => format!("octet {first}"),
        (true, 1) => format!("octet {first}, bit {low}"),
        (true, _) => format!("octet {first}, bits {low}–{high}"),
        (false, _) => format!("octets {first}–{last}"),
    }
}
