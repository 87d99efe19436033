//! Explains closures: where traffic goes, who is hit, and how much each link matters alone.

mod alone;
mod curve;
mod equivalents;
mod explain;
mod routes;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod zones;

pub use alone::{Exposure, Importance, LinksAlone, links_alone};
pub use curve::{CurvePoint, worst_singles_together};
pub use equivalents::{equivalents, group_sets};
pub use explain::{Explanation, HitTrip, OriginImpact, explain};
pub use routes::route;
