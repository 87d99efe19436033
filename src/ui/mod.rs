//! The page: one map and one panel, around one open study.
//!
//! [`app::App`] opens studies, and [`desk::Desk`] holds the open one. Their methods are the only
//! things that change state; the views in `panel` and `method` just send calls to them.
//!
//! Yew matches siblings by counting from the last. So an optional child is written with `if`, which
//! keeps its place; a bare `Option` would shift those before it, and they would lose focus and state.

mod app;
mod browser;
mod charts;
mod controls;
mod desk;
mod map;
mod method;
mod opening;
mod panel;
mod sender;
mod storage;

/// Draws the page into the element with the id `app`.
pub fn start() {
    if let Some(root) = browser::document().get_element_by_id("app") {
        root.set_text_content(None);
        yew::Renderer::<app::App>::with_root(root).render();
    }
}
