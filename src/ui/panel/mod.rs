//! The side panel, from the top: network, demand, the question, and the answer.

mod curve;
mod demand;
mod explanation;
mod exports;
mod links;
mod network;
mod question;
mod reading;
mod sets;
mod what_if;

use yew::prelude::*;

use super::app::App;
use super::controls::button;
use super::desk::{Desk, Download, Tab};

const TABS: [(Tab, &str); 4] = [
    (Tab::Sets, "Worst sets"),
    (Tab::WhatIf, "What if"),
    (Tab::Links, "Every link"),
    (Tab::Method, "Method"),
];

pub fn panel(app: &App) -> Html {
    let desk = app.desk.as_ref();
    let wide = desk.is_some_and(|desk| matches!(desk.tab, Tab::Method | Tab::Links));
    html! {
        <section class={classes!("panel", wide.then_some("wide"))} aria-label="Study">
            <header>
                <div><h1>{ "Pinchpoint" }</h1><p class="quiet">{ "Which roads, closed together, hurt most?" }</p></div>
                <button data-testid="share" disabled={desk.is_none()} onclick={app.send.on(Desk::share)}>{ "Share" }</button>
            </header>
            { messages(app) }
            { network::network(app) }
            { question::question(app) }
            if let Some(desk) = desk.filter(|_| app.opening.is_none()) {
                { tabs(desk) }
                <div class="stack block grow">
                    { match desk.tab {
                        Tab::Sets => sets::sets(desk, app.dark),
                        Tab::WhatIf => what_if::what_if(desk),
                        Tab::Links => links::links(desk),
                        Tab::Method => super::method::method(desk, app.dark),
                    } }
                </div>
                { exports::exports(desk) }
            }
        </section>
    }
}

fn tabs(desk: &Desk) -> Html {
    html! {
        <nav class="tabs" aria-label="Views">
            { for TABS.map(|(tab, title)| html! {
                <button aria-pressed={(tab == desk.tab).to_string()} onclick={desk.send.on(move |desk| desk.show_tab(tab))}>{ title }</button>
            }) }
        </nav>
    }
}

fn messages(app: &App) -> Html {
    let desk = app.desk.as_ref();
    let dismiss = app.send.on_app(|app, _| {
        app.error = None;
        app.desk
            .iter_mut()
            .for_each(|desk| (desk.notice, desk.keeping.offers_project) = (None, false));
    });
    let dismiss =
        html! { <button class="plain" aria-label="Dismiss" onclick={dismiss}>{ "×" }</button> };
    html! {
        <div class="messages">
            if let Some(error) = &app.error {
                <div class="message error">
                    <div class="stack">
                        <p role="alert" data-testid="error">{ error }</p>
                        if desk.is_some_and(|desk| desk.keeping.offers_project) {
                            { button(&app.send, "", "Save a project file", |desk| desk.download(Download::Project)) }
                        }
                    </div>
                    { dismiss }
                </div>
            } else if let Some(notice) = desk.and_then(|desk| desk.notice.as_ref()) {
                <div class="message"><p role="status" data-testid="notice">{ notice }</p>{ dismiss }</div>
            }
        </div>
    }
}
