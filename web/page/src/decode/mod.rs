//! The selected unit, as fields, as a tree, as octets and as line bits. A field chosen in one
//! view stays chosen in the others, and in the next unit.

mod bits;
mod fields;

use std::rc::Rc;

use ss7lab_view::{Decode, Detail, Field};
use yew::prelude::*;

use crate::browser::{scroll_to, scrolled};
use crate::widgets::{Panel, aria, empty};

type Draw = fn(&Scene) -> Html;

const VIEWS: [(&str, Draw); 5] = [
    ("Fields", fields::boxes),
    ("Tree", fields::tree),
    ("Octets", bits::octets),
    ("Line bits", bits::line),
    ("Edit bits", bits::board),
];

const TREE: usize = 1;
const LINE: usize = 3;
/// Its tab stands with the other tools that change the line.
const BOARD: usize = 4;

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
    on_flip: Callback<usize>,
}

#[derive(PartialEq, Properties)]
pub(crate) struct DecodeProps {
    pub detail: Option<Rc<Detail>>,
    /// In the monitor: takes the filter for a field's value. The tree is then the first view.
    #[prop_or_default]
    pub on_filter: Option<Callback<String>>,
    /// Where the unit's line may be changed: takes the number of a bit to turn over.
    #[prop_or_default]
    pub on_flip: Option<Callback<usize>>,
    /// For that line as a whole.
    #[prop_or_default]
    pub tools: Html,
}

/// With `on_filter`, as in the monitor, it starts as a tree and offers to filter by the chosen field.
#[component]
pub(crate) fn DecodePanel(props: &DecodeProps) -> Html {
    let view = use_state(|| props.on_filter.as_ref().map(|_| TREE));
    let path = use_state(Path::new);
    let decode = props.detail.as_ref().and_then(|detail| detail.decode.as_ref());
    // Until the user chooses, the first unit that has nested elements brings up the tree.
    let has_elements = decode.is_some_and(|decode| decode.fields.iter().any(is_element));
    let chosen_view = view.clone();
    use_effect_with(has_elements, move |&has_elements| {
        if has_elements && chosen_view.is_none() {
            chosen_view.set(Some(TREE));
        }
    });
    let (shown, body) = (view.unwrap_or(0), use_node_ref());
    use_effect_with((body.clone(), shown, decode.map(|decode| decode.title.clone())), |(body, ..)| {
        scroll_to_elements(body)
    });
    // The height follows the view and not the unit, so that stepping moves nothing else.
    let is_used = use_mut_ref(|| false);
    *is_used.borrow_mut() |= decode.is_some();
    let class = classes!("decode", (shown > 0).then_some("roomy"), (!*is_used.borrow()).then_some("unused"));
    let Some(decode) = decode else {
        return html! {
            <Panel title="Decode" {class} aside={props.tools.clone()}>
                {empty("Select an arrow in the ladder to see its fields and bits.")}
            </Panel>
        };
    };

    let fields = flatten(&decode.fields, &Path::new());
    let chosen = (fields.iter().find(|(own, _)| *own == *path))
        .or_else(|| fields.iter().find(|(_, field)| field.differs))
        .map(|(_, field)| *field);
    let setter = path.setter();
    let on_choose = Callback::from(move |path| setter.set(path));
    let scene = Scene { decode, fields, chosen, on_choose, on_flip: props.on_flip.clone().unwrap_or_default() };

    // A message that did not come off a line has no line bits.
    let is_offered = |index: &usize| match *index {
        LINE => !decode.line.is_empty(),
        BOARD => props.on_flip.is_some(),
        _ => true,
    };
    let shown = (0..=shown).rfind(is_offered).unwrap_or(0);
    let tab = |index: usize| {
        let setter = view.setter();
        html! {
            <button class="tab" aria-pressed={aria(index == shown)}
                onclick={move |_| setter.set(Some(index))}>{VIEWS[index].0}</button>
        }
    };
    let aside = (0..BOARD).filter(is_offered).map(tab).collect::<Html>();
    html! {
        <Panel title={decode.title.clone()} name="Decode" {class} {aside}>
            <div class="panel-body" tabindex="0" ref={body}>{VIEWS[shown].1(&scene)}</div>
            <p class="explanation">
                <span class="line-tools">{is_offered(&BOARD).then(|| tab(BOARD))}{props.tools.clone()}</span>
                if let Some(problem) = &decode.problem {
                    <strong class="illegal">{problem}{" "}</strong>
                }
                if let Some(field) = chosen {
                    <strong>{&field.label}</strong>
                    {if field.is_piece {
                        format!(" ({}): {}", field.value, field.help)
                    } else {
                        format!(": {}", field.help)
                    }}
                    if let Some(on_filter) = props.on_filter.as_ref().filter(|_| !field.filter.is_empty()) {
                        <button class="quiet"
                            onclick={on_filter.reform({ let filter = field.filter.clone(); move |_| filter.clone() })}>
                            {"Filter on this"}
                        </button>
                    }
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

/// Whether it has pieces, such as a tag and a length.
fn is_element(field: &Field) -> bool {
    field.children.iter().any(|child| child.is_piece)
}

/// The layers beneath them come first in a unit, and would fill the panel.
fn scroll_to_elements(body: &NodeRef) {
    let Some(body) = body.cast::<web_sys::Element>() else { return };
    if let Ok(Some(first)) = body.query_selector(".element") {
        let below = first.get_bounding_client_rect().top() - body.get_bounding_client_rect().top();
        scroll_to(&body, scrolled(&body) + below - 2.0);
    }
}

fn covers(field: &Field, bit: usize) -> bool {
    (field.first_bit..field.first_bit + field.bits).contains(&bit)
}

impl Scene<'_> {
    fn top_fields(&self) -> impl Iterator<Item = &(Path, &Field)> {
        self.fields.iter().filter(|(path, _)| path.len() == 1)
    }

    fn children<'p>(&'p self, parent: &'p Path) -> impl Iterator<Item = &'p (Path, &'p Field)> {
        self.fields.iter().filter(move |(path, _)| path.split_last().is_some_and(|(_, above)| above == parent))
    }

    fn innermost(&self, bit: usize) -> Option<&Path> {
        self.fields.iter().rfind(|(_, field)| covers(field, bit)).map(|(path, _)| path)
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
