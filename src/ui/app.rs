//! The root of the page: which study is open, and what the user is being told.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::desk::Desk;
use super::opening::Opening;
use super::sender::{Action, Sender};
use super::{browser, panel};

#[derive(Default)]
pub struct QField {
    pub text: String,
    /// The user has set it, so it also holds for the next network.
    pub chosen: bool,
    /// It has been typed or run, and no search has taken it up yet.
    pub pending: bool,
}

pub struct App {
    pub send: Sender,
    pub desk: Option<Desk>,
    /// A study on its way. The open one stays until that has worked.
    pub opening: Option<Opening>,
    pub error: Option<String>,
    pub q: QField,
    pub dark: bool,
    /// Files are being dragged over the page.
    pub dragging: bool,
    _listeners: Vec<EventListener>,
}

impl App {
    /// Shows `message` as a sentence.
    pub fn fail(&mut self, message: &str) {
        let first_word = message.split(' ').next().unwrap_or_default();
        let is_a_name =
            first_word == "q" || !first_word.chars().all(|letter| letter.is_ascii_lowercase());
        let capital = if is_a_name {
            0
        } else {
            first_word.len().min(1)
        };
        let stop = if message.ends_with(['.', '?']) {
            ""
        } else {
            "."
        };
        self.error = Some(format!(
            "{}{}{stop}",
            message[..capital].to_uppercase(),
            &message[capital..]
        ));
    }

    /// Searches with the q that is typed in, now or as soon as the study has opened.
    pub fn run(&mut self) {
        (self.error, self.q.pending) = (None, false);
        match (self.q.text.trim().parse(), &mut self.desk) {
            (Err(_), _) => self.fail(&format!(
                "q is “{}”, but it must be a whole number of links",
                self.q.text
            )),
            _ if self.opening.is_some() => self.q.pending = true,
            (Ok(q), Some(desk)) => desk.ask(q),
            (Ok(_), None) => {}
        }
    }
}

fn listen(send: &Sender) -> Vec<EventListener> {
    let (window, cancellable) = (
        browser::window(),
        EventListenerOptions::enable_prevent_default(),
    );
    let drag = |kind: &'static str| {
        let send = send.clone();
        EventListener::new_with_options(&window, kind, cancellable, move |event| {
            event.prevent_default();
            let event: &DragEvent = event.unchecked_ref();
            let files =
                browser::files_of(event.data_transfer().and_then(|transfer| transfer.files()));
            let target = event
                .target()
                .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
            let is_hazard = target
                .and_then(|target| target.closest(".hazard-drop").ok()?)
                .is_some();
            let still_inside = event.related_target().is_some();
            match kind {
                "drop" => send
                    .on_app(move |app, files| app.drop_files(files, is_hazard))
                    .emit(files),
                "dragover" => {}
                _ => send.app(move |app| app.dragging = kind == "dragenter" || still_inside),
            }
        })
    };
    let mut listeners = Vec::from(["dragenter", "dragover", "dragleave", "drop"].map(drag));
    let to = send.clone();
    listeners.push(EventListener::new(&window, "hashchange", move |_| {
        to.app(|app| _ = app.open_link())
    }));
    if let Ok(Some(scheme)) = window.match_media("(prefers-color-scheme: dark)") {
        let (to, asked) = (send.clone(), scheme.clone());
        let update = move || {
            let dark = asked.matches();
            to.app(move |app| app.dark = dark);
        };
        update();
        listeners.push(EventListener::new(&scheme, "change", move |_| update()));
    }
    listeners
}

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let send = Sender::new(context.link().clone());
        let _listeners = listen(&send);
        let mut app = Self {
            send,
            desk: None,
            opening: None,
            error: None,
            q: QField {
                text: "2".to_owned(),
                ..QField::default()
            },
            dark: false,
            dragging: false,
            _listeners,
        };
        // After Share and a reload, the stored study is the same one, and has more than its link.
        if browser::own_link().is_some() || !app.open_link() {
            app.resume();
        }
        app
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        let before = self.desk.as_ref().map(Desk::question);
        (action.apply)(self);
        if let Some(desk) = &mut self.desk {
            match before.filter(|_| action.by_user).zip(Some(desk.question())) {
                Some((before, now)) if before.0 != now.0 => desk.make_own(),
                // Looking round someone else's study does not put it in place of the stored one.
                Some((before, now)) if before.1 != now.1 && desk.keeping.own => desk.make_own(),
                _ => {}
            }
            desk.settle();
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        html! {
            <main class={classes!("layout", self.dragging.then_some("dragging"))}>
                { panel::panel(self) }
                if let Some(desk) = &self.desk { { desk.map(self.dark) } } else { <div class="map" /> }
            </main>
        }
    }
}
