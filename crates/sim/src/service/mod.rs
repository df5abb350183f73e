//! The boundary between MTP and its users (Q.701 §8).
//!
//! A [`UserPart`] is given MTP-TRANSFER, -PAUSE, -RESUME and -STATUS, and requests MTP-TRANSFER through its
//! [`Context`]. It learns nothing of links, routes or what carries them. A point has any number of user
//! parts, and a message goes to the one that serves its service indicator.
//!
//! OMAP manages MTP as well as using it, and reaches it for that by [`Management`].

mod context;
mod distribution;
mod management;
mod user_part;

pub use context::Context;
pub(crate) use context::{Outbox, Request};
pub(crate) use distribution::UserParts;
pub(crate) use management::Managed;
pub use management::{Management, Operation};
pub use user_part::UserPart;
