//! The map as batched SVG paths. The page and the exported picture draw the same ones.

mod drawing;
mod ink;
mod overlay;
mod plane;
mod svg;
mod themes;

pub use drawing::{Drawing, Label, Path};
pub use ink::Ink;
pub use overlay::{Overlay, Pen};
pub use plane::{Bounds, Plane, Point, View};
pub use svg::svg;
pub use themes::Measure;
