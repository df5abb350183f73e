//! The selected unit, as fields, as a tree, as octets and as line bits. A field chosen in one
//! view stays chosen in the others, and in the next unit.

mod bits;
mod fields;

use std::rc::Rc;

use ss7lab_view::{Decode, Detail, Field};
use yew::prelude::*;

use crate::widgets::{Panel, aria};

type Draw = fn(&Scene) -> Html;

const VIEWS: [(&str, Draw); 4] =
    [("Fields", fields::boxes), ("Tree", fields::tree), ("Octets", bits::octets), ("Line bits", bits::line)];

/// The labels that lead from the top of the tree to a field, each with its place among siblings
/// of the same label.
type Path = Vec<(String, usize)>;

/// What each view draws.
struct Scene<'a> {
    decode: &'a Decode,
    /// Every field, each before its children.
    fields: Vec<(Path, &'a Field)>,
    chosen: Option<&'a Field>,
    on_choose: Callback<Path>,
}

#[derive(PartialEq, Properties)]
pub struct DecodeProps {
    pub detail: Option<Rc<Detail>>,
}

#[component]
pub fn DecodePanel(props: &DecodeProps) -> Html {
    let view = use_state(|| 0);
    let path = use_state(Path::new);
    // The height follows the view and not the unit, so that stepping moves nothing else.
    let class = classes!("decode", (*view > 0).then_some("roomy"));
    let Some(decode) = props.detail.as_ref().and_then(|detail| detail.decode.as_ref()) else {
        return html! {
            <Panel title="Decode" {class}>
                <p class="empty">{"Select an arrow in the ladder to see its fields and bits."}</p>
            </Panel>
        };
    };

    let fields = flatten(&decode.fields, &Path::new());
    let chosen = (fields.iter().find(|(own, _)| *own == *path))
        .or_else(|| fields.iter().find(|(_, field)| field.differs))
        .map(|(_, field)| *field);
    let setter = path.setter();
    let on_choose = Callback::from(move |path| setter.set(path));
    let scene = Scene { decode, fields, chosen, on_choose };

    let tabs = VIEWS.iter().enumerate().map(|(index, (name, _))| {
        let setter = view.setter();
        html! {
            <button class="tab" aria-pressed={aria(index == *view)}
                onclick={move |_| setter.set(index)}>{*name}</button>
        }
    });
    html! {
        <Panel title={decode.title.clone()} name="Decode" {class} aside={tabs.collect::<Html>()}>
            <div class="panel-body" tabindex="0">{VIEWS[*view].1(&scene)}</div>
            <p class="explanation">
                if let Some(problem) = &decode.problem {
                    <strong class="illegal">{problem}{" "}</strong>
                }
                if let Some(field) = chosen {
                    <strong>{&field.label}</strong>{format!(": {}", field.help)}
                } else if !decode.fields.is_empty() {
                    {"Select a field to read what it is for."}
                }
            </p>
        </Panel>
    }
}

fn flatten<'a>(fields: &'a [Field], parent: &Path) -> Vec<(Path, &'a Field)> {
    let mut all = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let twins = fields[..index].iter().filter(|other| other.label == field.label).count();
        let path = [&parent[..], &[(field.label.clone(), twins)]].concat();
        let children = flatten(&field.children, &path);
        all.push((path, field));
        all.extend(children);
    }
    all
}

fn covers(field: &Field, bit: usize) -> bool {
    (field.first_bit..field.first_bit + field.bits).contains(&bit)
}

impl Scene<'_> {
    fn top_fields(&self) -> impl Iterator<Item = &(Path, &Field)> {
        self.fields.iter().filter(|(path, _)| path.len() == 1)
    }

    fn is_chosen(&self, field: &Field) -> bool {
        self.chosen.is_some_and(|chosen| std::ptr::eq(chosen, field))
    }

    fn is_lit(&self, bit: usize) -> bool {
        self.chosen.is_some_and(|field| covers(field, bit))
    }

    fn choose(&self, path: &Path) -> Callback<MouseEvent> {
        let path = path.clone();
        self.on_choose.reform(move |_| path.clone())
    }
}
