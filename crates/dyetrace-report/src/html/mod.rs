//! Pages that need no server and no network.

mod findings;
pub(crate) mod page;
mod snippet;

pub use findings::html;
