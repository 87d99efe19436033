//! How views and background work reach the state.

use std::cell::Cell;
use std::rc::Rc;

use futures::future::{AbortHandle, LocalBoxFuture, abortable};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlInputElement};
use yew::Callback;
use yew::html::Scope;

use super::app::App;
use super::desk::Desk;
use crate::worker::Failure;

/// A change to the state.
pub struct Action {
    pub apply: Box<dyn FnOnce(&mut App)>,
    /// Whether the user asked for it, rather than some work coming back.
    pub by_user: bool,
}

/// Background work, which ends when this is dropped. What it has already sent is then ignored too,
/// so replaced work never reports back.
pub struct Running(AbortHandle, Sender);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.abort();
        self.1.wanted.iter().for_each(|wanted| wanted.set(false));
    }
}

#[derive(Clone)]
pub struct Sender {
    scope: Scope<App>,
    /// For one piece of background work: whether it still counts.
    wanted: Option<Rc<Cell<bool>>>,
}

/// The input or select that an event came from. Only properties that both have are read.
fn field(event: &Event) -> Option<HtmlInputElement> {
    event.target().map(JsCast::unchecked_into)
}

impl Sender {
    pub fn new(scope: Scope<App>) -> Self {
        Self {
            scope,
            wanted: None,
        }
    }

    /// A sender for one piece of work, to report its progress with and then to start it on.
    pub fn for_work(&self) -> Self {
        Self {
            scope: self.scope.clone(),
            wanted: Some(
                self.wanted
                    .clone()
                    .unwrap_or_else(|| Rc::new(Cell::new(true))),
            ),
        }
    }

    pub fn spawn(&self, work: LocalBoxFuture<'static, ()>) -> Running {
        let (work, handle) = abortable(work);
        wasm_bindgen_futures::spawn_local(async {
            work.await.ok();
        });
        Running(handle, self.clone())
    }

    fn send(&self, by_user: bool, apply: Box<dyn FnOnce(&mut App)>) {
        let wanted = self.wanted.clone();
        let apply = Box::new(move |app: &mut App| {
            if wanted.is_none_or(|wanted| wanted.get()) {
                apply(app);
            }
        });
        self.scope.send_message(Action { apply, by_user });
    }

    pub fn app(&self, apply: impl FnOnce(&mut App) + 'static) {
        self.send(false, Box::new(apply));
    }

    pub fn desk(&self, apply: impl FnOnce(&mut Desk) + 'static) {
        self.app(|app| app.desk.as_mut().map_or((), apply));
    }

    pub fn fail<T: ToString>(&self, failure: T) {
        let message = failure.to_string();
        self.app(move |app| app.fail(&message));
    }

    /// Starts `work`, and hands its result to the desk; a failure is shown, and handed on as none.
    pub fn start<T: 'static>(
        &self,
        work: impl Future<Output = Result<T, Failure>> + 'static,
        done: impl FnOnce(&mut Desk, Option<T>) + 'static,
    ) -> Running {
        let send = self.for_work();
        send.clone().spawn(Box::pin(async move {
            let result = work.await.inspect_err(|failure| send.fail(failure)).ok();
            send.desk(|desk| done(desk, result));
        }))
    }

    pub fn on_app<E: 'static>(&self, apply: impl Fn(&mut App, E) + Clone + 'static) -> Callback<E> {
        let send = self.clone();
        Callback::from(move |event| {
            let apply = apply.clone();
            send.send(true, Box::new(move |app| apply(app, event)));
        })
    }

    pub fn with<E: 'static>(&self, apply: impl Fn(&mut Desk, E) + Clone + 'static) -> Callback<E> {
        self.on_app(move |app, event| {
            if let Some(desk) = &mut app.desk {
                apply(desk, event);
            }
        })
    }

    pub fn on<E: 'static>(&self, apply: impl Fn(&mut Desk) + Clone + 'static) -> Callback<E> {
        self.with(move |desk, _| apply(desk))
    }

    /// For a text field, a number field or a select.
    pub fn on_text<E: AsRef<Event> + 'static>(
        &self,
        apply: impl Fn(&mut Desk, String) + Clone + 'static,
    ) -> Callback<E> {
        self.with(apply).reform(|event: E| text_of(event.as_ref()))
    }

    pub fn on_check(&self, apply: impl Fn(&mut Desk, bool) + Clone + 'static) -> Callback<Event> {
        self.with(apply).reform(|event| is_checked(&event))
    }
}

pub fn is_checked(event: &Event) -> bool {
    field(event).is_some_and(|field| field.checked())
}

pub fn text_of(event: &Event) -> String {
    field(event).map(|field| field.value()).unwrap_or_default()
}
