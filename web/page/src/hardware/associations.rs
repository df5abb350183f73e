//! A line of SIGTRAN associations. The page only shows where they lead: the bridge's command line chooses that.

use ss7lab_view::hardware::{Association, Line, Link};
use yew::prelude::*;

use super::line::class_of;
use crate::format;

/// The command that serves this line to this page.
pub(super) fn bridge_command(address: &str) -> Html {
    let location = web_sys::window().map(|window| window.location());
    let is_local = |host: String| matches!(&*host, "127.0.0.1" | "localhost" | "[::1]");
    let origin = location.filter(|it| !it.hostname().is_ok_and(is_local)).and_then(|it| it.origin().ok());
    let origin = origin.map(|origin| format!(" --origin {origin}")).unwrap_or_default();
    // Some shells take the brackets of an IPv6 address for a pattern.
    let quote = if address.contains('[') { "\"" } else { "" };
    html! { <code class="command">{format!("ss7lab bridge {quote}{address}{quote}{origin}")}</code> }
}

/// For a line that is not the one that the profile gives.
pub(super) fn elsewhere(address: &str) -> Html {
    html! {
        <p class="prompt" role="alert">
            <span>
                <b>{"This line is not the one in your profile. "}</b>
                {"Cards go where the bridge leads. To reach the profile's equipment, start it again as: "}
                {bridge_command(address)}
            </span>
        </p>
    }
}

/// A row for each association, with its counts of messages.
pub(super) fn table(line: &Line) -> Html {
    let row = |(at, (Association { place, state, cause, tone }, link)): (usize, (&Association, &Link))| {
        html! {
            <tr>
                <th scope="row">{at}</th>
                <td>{place}</td>
                <td><b class={class_of(*tone)}>{state}</b>{" "}<span class="muted">{cause}</span></td>
                for count in [link.sent, link.received] {
                    <td>{format::count(count.into())}</td>
                }
            </tr>
        }
    };
    html! {
        <table class="associations">
            <tr>for name in ["Line", "Association", "State", "Sent", "Received"] { <th>{name}</th> }</tr>
            {for line.associations.iter().zip(&line.links).enumerate().map(row)}
        </table>
    }
}
