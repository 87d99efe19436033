//! The closure on show, and its explanation.

use std::rc::Rc;

use super::Desk;
use crate::analysis::Explanation;
use crate::network::{LinkId, NodeId};
use crate::ui::sender::Running;
use crate::worker::jobs::{Explain, Routes};

/// What the map shows of a closure.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shading {
    #[default]
    Traffic,
    Origins,
}

#[derive(Default)]
pub struct Closure {
    /// The user has chosen nothing, so the worst set so far is on show.
    pub follows_worst: bool,
    pub shading: Shading,
    /// Always of the closure on show.
    pub explanation: Option<Rc<Explanation>>,
    /// A chosen trip's ends, and its route before and after.
    pub trip: Option<([NodeId; 2], [Vec<LinkId>; 2])>,
    /// The closure that has been sent off to be explained.
    asked: Vec<LinkId>,
    explaining: Option<Running>,
    routing: Option<Running>,
}

impl Closure {
    pub fn new(follows_worst: bool) -> Self {
        Self {
            follows_worst,
            ..Self::default()
        }
    }

    /// Drops what was worked out, when the closure or the problem has changed.
    pub fn reset(&mut self) {
        *self = Self {
            follows_worst: self.follows_worst,
            shading: self.shading,
            ..Self::default()
        };
    }
}

impl Desk {
    fn set_closure(&mut self, links: Vec<LinkId>) {
        if links != self.state.closure {
            if self.closure.explaining.is_some() && self.closure.explanation.is_none() {
                // A new worker starts sooner than the busy one would finish what is no longer wanted.
                self.analyst = Default::default();
            }
            self.state.closure = links;
            self.closure.reset();
        }
    }

    pub(super) fn follow_worst(&mut self) {
        let worst = self
            .state
            .ranking(self.state.rank)
            .and_then(|ranking| ranking.sets.first());
        self.set_closure(worst.map(|set| set.links.clone()).unwrap_or_default());
        self.closure.follows_worst = true;
    }

    /// Shows `links` as closed, and brings them into view.
    pub fn choose(&mut self, links: Vec<LinkId>) {
        self.reveal(&links);
        self.set_closure(links);
        (self.closure.follows_worst, self.picture.highlight) = (false, None);
    }

    pub(super) fn explain_closure(&mut self) {
        // While the worst set keeps changing, the cores are better spent on the search.
        let unsettled = self.closure.follows_worst && self.search.is_on(self.state.rank);
        if unsettled || self.closure.asked == self.state.closure {
            return;
        }
        self.closure.asked.clone_from(&self.state.closure);
        let (worker, job) = (
            self.analyst.get(),
            Explain {
                problem: Rc::clone(&self.problem),
                closure: self.state.closure.clone(),
            },
        );
        let work = async move { worker.call(job).await };
        self.closure.explaining = Some(self.send.start(work, |desk, explained| {
            desk.closure.explanation = explained.map(Rc::new)
        }));
    }

    /// Draws the routes between `ends`, or hides them if they are on show.
    pub fn toggle_trip(&mut self, ends: [NodeId; 2]) {
        if self.closure.trip.take().is_some_and(|trip| trip.0 == ends) {
            return;
        }
        let (worker, job) = (
            self.analyst.get(),
            Routes {
                problem: Rc::clone(&self.problem),
                closure: self.state.closure.clone(),
                ends,
            },
        );
        self.closure.routing = Some(self.send.start(
            async move { worker.call(job).await },
            move |desk, routes| {
                desk.focus(
                    routes
                        .as_ref()
                        .and_then(|routes| desk.plane.around(routes.concat())),
                );
                desk.closure.trip = routes.map(|routes| (ends, routes));
            },
        ));
    }
}
