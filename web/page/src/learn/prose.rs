//! Text in which each abbreviation explains itself.

use ss7lab_view::school::{Block, Term};
use web_sys::Element;
use yew::prelude::*;

use super::Loaded;
use crate::browser::window;

/// The width of a tooltip, as `teaching.css` has it, and the room that one needs below its word.
const TOOLTIP: (f64, f64) = (300.0, 150.0);

#[derive(PartialEq, Properties)]
pub(crate) struct ProseProps {
    pub text: AttrValue,
    /// The text is not the course's, so stars and backticks stay as they are.
    #[prop_or_default]
    pub plain: bool,
}

/// Until the course has loaded, the text shows with nothing explained. Only a term's first use is a stop for the
/// keyboard.
#[component]
pub(crate) fn Prose(props: &ProseProps) -> Html {
    let course = use_context::<Loaded>().unwrap_or_default().0.and_then(Result::ok);
    let glossary = course.as_ref().map_or(&[][..], |course| &course.glossary);
    let mut met = Vec::new();
    let mut glossed = |text: &str| -> Html {
        let piece = |(text, term): (&str, Option<&Term>)| match term {
            Some(term) => {
                let is_stop = !met.contains(&term.name);
                met.push(term.name.clone());
                html! { <Gloss text={text.to_owned()} term={term.clone()} {is_stop} /> }
            }
            None => text.into(),
        };
        pieces(text, glossary).into_iter().map(piece).collect()
    };
    if props.plain {
        return glossed(&props.text);
    }
    let mut spans = Vec::new();
    for (at, part) in props.text.split('`').enumerate() {
        match at % 2 {
            1 => spans.push(html! { <code>{part}</code> }),
            _ => spans.extend(part.split('*').enumerate().map(|(at, text)| match at % 2 {
                1 => html! { <strong>{glossed(text)}</strong> },
                _ => glossed(text),
            })),
        }
    }
    spans.into_iter().collect()
}

/// Cuts a text at its abbreviations, plural or not.
fn pieces<'a, 'g>(text: &'a str, glossary: &'g [Term]) -> Vec<(&'a str, Option<&'g Term>)> {
    let is_break = |c: char| !c.is_alphanumeric() && c != '-';
    let (mut pieces, mut start, mut at) = (Vec::new(), 0, 0);
    for chunk in text.split_inclusive(is_break) {
        let word = chunk.trim_end_matches(is_break);
        let name = Some(word.strip_suffix('s').unwrap_or(word)).filter(|name| !name.contains(char::is_lowercase));
        if let Some(term) = name.and_then(|name| glossary.iter().find(|term| term.name == name)) {
            pieces.extend([(&text[start..at], None), (word, Some(term))]);
            start = at + word.len();
        }
        at += chunk.len();
    }
    pieces.push((&text[start..], None));
    pieces
}

#[derive(PartialEq, Properties)]
struct GlossProps {
    text: String,
    term: Term,
    /// Tab stops at the first mention in a text only.
    is_stop: bool,
}

#[component]
fn Gloss(GlossProps { text, term, is_stop }: &GlossProps) -> Html {
    let (node, place) = (use_node_ref(), use_state_eq(|| None));
    let show = {
        let (node, place) = (node.clone(), place.setter());
        Callback::from(move |()| place.set(node.cast().map(|word| place_of(&word))))
    };
    let hide = {
        let place = place.setter();
        Callback::from(move |()| place.set(None))
    };
    let onkeydown = hide.filter_reform(|event: KeyboardEvent| (event.key() == "Escape").then_some(()));
    html! {
        <abbr class="gloss" ref={node} tabindex={if *is_stop { "0" } else { "-1" }}
            aria-description={format!("{} {}", term.expansion, term.meaning)}
            onmouseenter={show.reform(|_| ())} onfocus={show.reform(|_| ())}
            onmouseleave={hide.reform(|_| ())} onblur={hide.reform(|_| ())}
            onkeydown={move |event| _ = onkeydown.emit(event)}>
            {text}
            if let Some(style) = (*place).clone() {
                <span role="tooltip" {style}>
                    if !term.expansion.is_empty() {
                        <strong>{&term.expansion}</strong>
                    }
                    {&term.meaning}
                </span>
            }
        </abbr>
    }
}

/// Under the word, or over it near the foot of the window. Being fixed, it is cut off by no panel.
fn place_of(word: &Element) -> String {
    let rect = word.get_bounding_client_rect();
    let [width, height] = [window().inner_width(), window().inner_height()]
        .map(|size| size.ok().and_then(|size| size.as_f64()).unwrap_or_default());
    let left = rect.left().min(width - TOOLTIP.0 - 8.0).max(0.0);
    match rect.bottom() + TOOLTIP.1 < height {
        true => format!("left:{left}px;top:{}px", rect.bottom() + 4.0),
        false => format!("left:{left}px;bottom:{}px", height - rect.top() + 4.0),
    }
}

/// For the course's own text, in which backticks and stars are markup.
pub(crate) fn prose(text: &str) -> Html {
    html! { <Prose text={text.to_owned()} /> }
}

/// A table's headings are left as they are, and all else is [`prose`].
pub(crate) fn block(block: &Block) -> Html {
    match block {
        Block::Paragraph(text) => html! { <p>{prose(text)}</p> },
        Block::List(items) => html! { <ul>for item in items { <li>{prose(item)}</li> }</ul> },
        Block::Table(rows) => html! {
            <table>
                <thead><tr>for cell in rows.iter().take(1).flatten() { <th scope="col">{cell}</th> }</tr></thead>
                <tbody>
                    for row in rows.iter().skip(1) {
                        <tr>for cell in row { <td>{prose(cell)}</td> }</tr>
                    }
                </tbody>
            </table>
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_whole_abbreviations_and_loses_nothing() {
        let term = |name: &str| Term { name: name.into(), expansion: String::new(), meaning: String::new() };
        let glossary = ["MSU", "SIO", "TC-END", "link"].map(term);
        let text = "“MSUs”, SIOS—SIO’s link TC-END.";
        let pieces = pieces(text, &glossary);
        let found: Vec<_> = pieces.iter().filter(|(_, term)| term.is_some()).map(|(text, _)| *text).collect();
        assert_eq!(found, ["MSUs", "SIO", "TC-END"]);
        assert_eq!(pieces.iter().map(|(text, _)| *text).collect::<String>(), text);
    }
}
