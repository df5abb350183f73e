//! A unit by its octets, and as it went on the line.

use ss7lab_view::{BitKind, LineBit};
use yew::prelude::*;

use super::{Scene, covers};
use crate::widgets::aria;

/// Each octet with its high bit first, as the Recommendations draw it. A click on a bit chooses its innermost field.
pub(crate) fn octets(scene: &Scene) -> Html {
    let octets = scene.decode.octets.iter().enumerate().map(|(index, octet)| {
        let numbers = (0..8).rev().map(|bit| index * 8 + bit);
        let bits = numbers.map(|bit| {
            html! {
                <span class={classes!(scene.is_lit(bit).then_some("lit"))}
                    onclick={scene.innermost(bit).map(|path| scene.choose(path))}>
                    {octet >> (bit % 8) & 1}
                </span>
            }
        });
        html! {
            <li>
                <span class="hex">{format!("{octet:02x}")}</span>
                <span class="raw">{for bits}</span>
                <span class="label">{labels(scene, index)}</span>
            </li>
        }
    });
    html! { <ol class="octets" aria-label="Octets, each with its highest bit first">{for octets}</ol> }
}

fn owner<'a>(scene: &'a Scene, bit: usize) -> Option<&'a str> {
    scene.fields.iter().rfind(|(_, field)| !field.is_piece && covers(field, bit)).map(|(_, field)| field.label.as_str())
}

/// Of the fields in an octet, from its highest bit.
fn labels(scene: &Scene, octet: usize) -> String {
    let mut labels: Vec<_> = (0..8).rev().filter_map(|bit| owner(scene, octet * 8 + bit)).collect();
    labels.dedup();
    labels.join(" · ")
}

/// Each bit is a button that turns it over.
pub(crate) fn board(scene: &Scene) -> Html {
    let octets = scene.decode.octets.iter().enumerate().map(|(index, octet)| {
        let bits = (0..8).rev().map(|bit| {
            let (number, is_one) = (index * 8 + bit, octet >> bit & 1 == 1);
            let name = format!("Octet {}, bit {}: {}", index + 1, bit + 1, owner(scene, number).unwrap_or("no field"));
            html! {
                <button aria-label={name.clone()} title={name} aria-pressed={aria(is_one)}
                    onclick={scene.on_flip.reform(move |_| number)}>{u8::from(is_one)}</button>
            }
        });
        html! {
            <li><span>{for bits}</span><span class="label">{format!("{octet:02x} {}", labels(scene, index))}</span></li>
        }
    });
    html! { <ol class="bit-board" aria-label="Bits to turn over, the highest of each octet first">{for octets}</ol> }
}

/// The octets alone, to stand beside the tree. The tree's own buttons do the same by keyboard.
pub(crate) fn dump(scene: &Scene) -> Html {
    let octets = scene.decode.octets.iter().enumerate().map(|(index, octet)| {
        let is_lit = (0..8).any(|bit| scene.is_lit(index * 8 + bit));
        html! {
            <span class={classes!(is_lit.then_some("lit"))}
                onclick={scene.innermost(index * 8).map(|path| scene.choose(path))}>{format!("{octet:02x}")}</span>
        }
    });
    html! { <div class="dump hex" role="group" aria-label="The unit's octets">{for octets}</div> }
}

/// What a stretch of the line belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Flag,
    /// The top-level field with this index in [`Scene::fields`].
    Field(usize),
    Nothing,
}

/// The bits in the order of sending, grouped by field. An inserted zero stays with the bits before it.
pub(crate) fn line(scene: &Scene) -> Html {
    let mut owner = Owner::Nothing;
    let owned: Vec<_> = (scene.decode.line.iter())
        .map(|bit| {
            owner = match bit.kind {
                BitKind::Flag => Owner::Flag,
                BitKind::Data(number) => (scene.fields.iter())
                    .position(|(_, field)| covers(field, number))
                    .map_or(Owner::Nothing, Owner::Field),
                BitKind::InsertedZero => owner,
                BitKind::Stray => Owner::Nothing,
            };
            (owner, *bit)
        })
        .collect();
    let stretches = owned.chunk_by(|a, b| a.0 == b.0).map(|stretch| stretch_view(scene, stretch));
    html! {
        <>
            <div class="line-bits">{for stretches}</div>
            <p class="muted">
                {"First bit on the left, so each field goes low bit first. "}
                <span class="inserted">{"0"}</span>
                {" is a zero inserted after five ones, so that no data looks like a flag."}
            </p>
        </>
    }
}

fn stretch_view(scene: &Scene, stretch: &[(Owner, LineBit)]) -> Html {
    let bits = stretch.iter().map(|(_, bit)| {
        let class = match bit.kind {
            BitKind::InsertedZero => Some("inserted"),
            BitKind::Data(number) if scene.is_lit(number) => Some("lit"),
            _ => None,
        };
        html! { <span class={classes!(class)}>{u8::from(bit.one)}</span> }
    });
    let body = |label: &str| {
        html! { <><span class="label">{label}</span><span class="raw">{for bits}</span></> }
    };
    match stretch[0].0 {
        Owner::Field(index) => {
            let (path, field) = &scene.fields[index];
            html! {
                <button class="field" aria-pressed={aria(scene.is_chosen(field))}
                    onclick={scene.choose(path)}>{body(&field.label)}</button>
            }
        }
        Owner::Flag => html! { <span class="field flag">{body("flag")}</span> },
        Owner::Nothing => html! { <span class="field stray">{body("stray bits")}</span> },
    }
}
