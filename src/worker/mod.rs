//! Web workers: the jobs, the worker's side, the page's handle on one, and the search pool.

mod handle;
pub mod jobs;
mod opening;
pub mod pool;
mod service;

pub use handle::{Failure, Worker};
pub use opening::{Opened, Reading};
pub use service::serve;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// Seconds on a clock that only goes forward, in the page or a worker.
pub fn now() -> f64 {
    milliseconds() / 1000.0
}
