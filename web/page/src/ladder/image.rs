//! A drawing on the page as a file that needs nothing of the page.

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, CanvasRenderingContext2d, Element, HtmlCanvasElement, HtmlImageElement, XmlSerializer};

use crate::browser::{document, window};

const OF_SHAPES: [&str; 5] = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity"];
/// Text loses its halo, which many programs would paint over it.
const OF_TEXT: [&str; 6] = ["fill", "font-family", "font-size", "font-weight", "font-style", "text-anchor"];
/// In pixels: the longest side of a canvas that every browser allows.
const LONGEST_SIDE: f64 = 32_000.0;

/// The styles become plain attributes, which any program understands.
pub(crate) fn svg(picture: &Element) -> Result<String, JsValue> {
    let copy: Element = picture.clone_node_with_deep(true)?.unchecked_into();
    let [drawn, copied] = [picture, &copy].map(|root| root.query_selector_all("text, rect, path"));
    let (drawn, copied) = (drawn?, copied?);
    for (drawn, copied) in (0..drawn.length()).filter_map(|index| drawn.get(index).zip(copied.get(index))) {
        let (drawn, copied): (Element, Element) = (drawn.unchecked_into(), copied.unchecked_into());
        let Some(style) = window().get_computed_style(&drawn)? else { continue };
        for name in if drawn.tag_name() == "text" { &OF_TEXT[..] } else { &OF_SHAPES } {
            copied.set_attribute(name, &portable(&style.get_property_value(name)?))?;
        }
        copied.remove_attribute("class")?;
    }
    let text = XmlSerializer::new()?.serialize_to_string(&copy)?;
    // XML has no way to write these.
    Ok(text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " "))
}

fn portable(value: &str) -> String {
    match value {
        "rgba(0, 0, 0, 0)" => "none".into(),
        _ if value.starts_with("color(") => "none".into(),
        _ => value.replace("px", ""),
    }
}

/// At twice the size where that fits.
pub(crate) async fn png(picture: &Element) -> Result<Vec<u8>, JsValue> {
    let image = HtmlImageElement::new()?;
    image.set_src(&format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&svg(picture)?)));
    JsFuture::from(image.decode()).await?;
    let (width, height) = (f64::from(image.natural_width()), f64::from(image.natural_height()));
    let scale = (LONGEST_SIDE / width.max(height)).min(2.0);
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width((width * scale) as u32);
    canvas.set_height((height * scale) as u32);
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width * scale, height * scale)?;
    let encoded = Promise::new(&mut |resolve, reject| {
        drop(canvas.to_blob(&resolve).map_err(|error| reject.call1(&error, &error)))
    });
    let blob: Blob = JsFuture::from(encoded).await?.dyn_into()?;
    Ok(Uint8Array::new(&JsFuture::from(blob.array_buffer()).await?).to_vec())
}
