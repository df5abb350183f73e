//! A unit by its fields.

use ss7lab_view::Field;
use yew::prelude::*;

use super::{Path, Scene, bits, is_element};
use crate::widgets::aria;

/// A box for each field, with the fields within it inside.
pub(crate) fn boxes(scene: &Scene) -> Html {
    html! { <div class="boxes">{for scene.top_fields().map(|(path, field)| box_view(scene, path, field))}</div> }
}

/// An element that holds others is a frame round their boxes.
fn box_view(scene: &Scene, path: &Path, field: &Field) -> Html {
    if !is_element(field) || field.children.iter().all(|child| child.is_piece) {
        return field_view(scene, path, field);
    }
    html! {
        <div class="element">
            {field_view(scene, path, field)}
            {for scene.children(path)
                .filter(|(_, child)| !child.is_piece)
                .map(|(path, child)| box_view(scene, path, child))}
        </div>
    }
}

/// A row for each field. A unit with nested elements gets its octets beside it.
pub(crate) fn tree(scene: &Scene) -> Html {
    let is_deep = scene.top_fields().any(|(_, field)| is_element(field));
    html! {
        <div class={classes!("tree", is_deep.then_some("deep"))}>
            {branches(scene, &Path::new())}
            if is_deep {
                {bits::dump(scene)}
            }
        </div>
    }
}

fn branches(scene: &Scene, parent: &Path) -> Html {
    html! {
        <ul>
            for (path, field) in scene.children(parent).filter(|(_, field)| !field.is_piece) {
                <li>
                    if is_element(field) {
                        {element_view(scene, path, field)}
                    } else {
                        {field_view(scene, path, field)}
                    }
                    if field.children.iter().any(|child| !child.is_piece) {
                        {branches(scene, path)}
                    }
                </li>
            }
        </ul>
    }
}

/// One row, in which each piece is a button of its own.
fn element_view(scene: &Scene, path: &Path, field: &Field) -> Html {
    html! {
        <div class="element">
            {field_view(scene, path, field)}
            for (path, piece) in scene.children(path).filter(|(_, child)| child.is_piece) {
                <button class="field piece" aria-pressed={aria(scene.is_chosen(piece))} onclick={scene.choose(path)}
                    aria-label={format!("{} of {}: {}", piece.label, field.label, piece.raw)}>
                    <span class="place">{piece.label.to_lowercase()}</span>
                    <span class="raw">{&piece.raw}</span>
                </button>
            }
        </div>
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
