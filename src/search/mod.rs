//! One problem, one kind of result, and the methods that lead from one to the other.
//!
//! A search is a stack of small tasks and a shared threshold. A [`Search`] hands tasks out and
//! gathers what they find; an [`Engine`] per thread or worker runs them. A task that outlasts its
//! slice of time comes back as several smaller ones.

mod backlog;
pub mod closed_region;
mod coordinator;
mod cursor;
mod cutoff;
mod detour;
mod engine;
mod exhaustive;
mod leaderboard;
mod parting;
mod plan;
mod problem;
mod scenario;
mod task;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

pub use coordinator::{Ranking, Search};
pub use engine::Engine;
pub use leaderboard::Found;
pub use plan::{Plan, binomial, count_sets};
pub use problem::{Method, Problem, Rank, SearchError, Settings};
pub use scenario::Scenario;
pub use task::{Assignment, MOST_ENGINES, Report};
