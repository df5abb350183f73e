//! The monitor's messages in the decode panel.

use ss7lab_monitor::Session;
use ss7lab_view::{Decode, Detail, Request, Response};

use crate::ladder::decode::{plain_line_bits, shown};

/// Answers what the page asks while a capture is open.
pub(crate) fn handle(monitor: &mut Session, request: Request) -> Response {
    match request {
        Request::Monitor(request) => monitor.handle(request).map_or_else(Response::Refused, Response::Monitor),
        Request::Rows { first, count } => Response::Rows(monitor.rows(first, count)),
        Request::Detail { row } => Response::Detail(Box::new(detail(monitor, row).unwrap_or_default())),
        _ => Response::Refused("This engine has a capture open, and runs no cards.".into()),
    }
}

fn detail(monitor: &Session, row: usize) -> Option<Detail> {
    let (message, why) = monitor.message(row)?;
    let found = message.dissect();
    let decode = Decode {
        title: format!("Frame {}", message.frame()),
        octets: if found.fields.is_empty() { Vec::new() } else { message.octets().to_vec() },
        fields: found.fields.iter().map(|field| shown(field, &[])).collect(),
        line: message.line_frame().map(plain_line_bits).unwrap_or_default(),
        problem: found.problem,
    };
    Some(Detail { why, decode: Some(decode) })
}
