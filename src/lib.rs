//! Finds the q roads that hurt most when closed together.

// The command and the page each use part of the crate. Linting with both finds what neither uses.
#![cfg_attr(
    not(all(feature = "cli", feature = "page", feature = "worker")),
    allow(dead_code, unused_imports)
)]

mod analysis;
#[cfg(feature = "cli")]
mod cli;
mod examples;
mod export;
mod import;
mod limits;
mod network;
mod routing;
mod search;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;
#[cfg(feature = "page")]
mod ui;
#[cfg(feature = "browser")]
mod worker;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command;
#[cfg(feature = "page")]
#[doc(hidden)]
pub use ui::start as start_page;
#[cfg(feature = "worker")]
#[doc(hidden)]
pub use worker::serve as start_worker;
