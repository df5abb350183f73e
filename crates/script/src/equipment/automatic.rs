//! The orders that nobody need give, since the device has carried them out by itself.
//!
//! That is so only of how it comes into service. Once it has been told anything else, or has made the request that an
//! order leads to, it waits to be told.

use std::sync::Arc;

use ss7lab_bridge::association::{CONNECT, is_association};
use ss7lab_sim::level::Level;
use ss7lab_stack::m3ua::Start;
use ss7lab_stack::site::Carrier;

use crate::card::{Action, Op, Step, Variant};
use crate::pattern;

/// An ASP's orders, each with the request that it leads to.
const REQUESTS: [(&str, &str); 3] = [("asp-up", "ASPUP"), ("register", "REG-REQ"), ("asp-active", "ASPAC")];
/// Level 3's, by which a preamble opens a link.
const ACTIVATE: &str = "activate";

pub(super) fn automatic_steps(level: &dyn Level, variant: &Variant, device: usize) -> Vec<Arc<Step>> {
    let (setup, told) = (&variant.setup, &variant.setup.players[device].told);
    let starts_with = |order: &str| match told.m3ua.start {
        Start::Manual => false,
        start => {
            order == "asp-up"
                || order == "register" && told.m3ua.registers
                || order == "asp-active" && start == Start::Active
        }
    };
    let (mut steps, mut spent) = (Vec::new(), Vec::new());
    for (at, step) in
        variant.ops.iter().map(Op::steps).enumerate().flat_map(|(at, all)| all.iter().map(move |it| (at, it)))
    {
        match &step.action {
            Action::Message(message) if message.route.from == device => {
                let made = REQUESTS.iter().filter(|(_, request)| message.pattern.names.contains(request));
                spent.extend(made.map(|(order, _)| *order));
            }
            Action::Command { point: Some(point), name, arguments } if *point == device => {
                let values = pattern::fixed_values(arguments, &setup.topology);
                let links = values.set("links").unwrap_or_default();
                // Equipment is always willing to be associated, and M3UA has no other start.
                let is_open = *name == ACTIVATE
                    && at < variant.preamble_ops
                    && !links.is_empty()
                    && links.iter().all(|&link| setup.carrier(link) == Carrier::M3ua);
                let is_on = level.switches_on(name)
                    && at < variant.preamble_ops
                    && setup.carriers_at(device).all(|it| is_association(it.framing()));
                let is_listed = told.site.automatic.iter().any(|it| it.eq_ignore_ascii_case(name));
                if (is_open || is_on || is_listed || starts_with(name)) && !spent.contains(name) {
                    steps.push(step.clone());
                } else if *name != CONNECT {
                    break;
                }
            }
            _ => {}
        }
    }
    steps
}
