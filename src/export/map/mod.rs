//! The map as batched SVG paths. The page and the exported picture draw the same ones.

mod closed_set;
mod drawing;
mod ink;
mod overlay;
mod plane;
mod svg;
mod themes;

pub use drawing::{Drawing, Label, Path, link_path};
pub use ink::Ink;
pub use overlay::{Overlay, Pen};
pub use plane::{Bounds, Plane, Point, View};
pub use svg::svg;
pub use themes::Measure;
