//! Finds the q roads that hurt most when closed together, and proves it.
//!
//! Open a [`Study`] from files, then [`Study::solve`] it or [`Study::evaluate`] one closure. The
//! `pinchpoint` command offers much more, as JSON.
//!
//! The private modules are listed in the order in which data flows. Each imports only from those
//! above it; `docs/architecture.md` says what they do.

// The command and the page each use part of the crate. Linting with both finds what neither uses.
#![cfg_attr(
    not(all(feature = "cli", feature = "page", feature = "module")),
    allow(dead_code, unused_imports)
)]
#![warn(missing_docs)]

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod limits;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod order;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod geometry;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod network;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod routing;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod assignment;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod search;

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
mod analysis;

// The web worker has the same modules from `kernels/`, where they are compiled for speed.
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
use pinchpoint_kernels::{analysis, assignment, geometry, limits, network, order, routing, search};

mod encode;

mod import;

mod study;

mod present;

#[cfg(feature = "browser")]
mod worker;

mod api;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "page")]
mod ui;

#[cfg(all(any(fuzzing, test), not(target_arch = "wasm32")))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;

pub use search::Rank;
#[cfg(not(target_arch = "wasm32"))]
pub use {
    api::{Cancel, Closure, Error, Link, Plan, Query, Study, Worst},
    import::{
        ClassCapacity, ClassSpeed, DecimalMark, DemandModel, Direction, DirectionValue,
        Options as ImportOptions,
    },
    study::{Counting, ErrorKind},
};

// The entry points of the programs in `src/bin`. They are not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command;
#[cfg(feature = "page")]
#[doc(hidden)]
pub use ui::start as start_page;
