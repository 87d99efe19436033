//! Closing, protecting and limiting links by hand.

use std::rc::Rc;

use super::{Desk, Tab};
use crate::import::File;
use crate::network::LinkId;
use crate::search::{Scenario, SearchError};
use crate::ui::opening::read;
use crate::ui::sender::Running;
use crate::worker::Failure;
use crate::worker::jobs::ReadHazard;

/// What a click on a link does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tool {
    #[default]
    Close,
    Protect,
    KeepClosed,
}

#[derive(Default)]
pub struct WhatIf {
    pub tool: Tool,
    /// The text in the road finder.
    pub query: String,
    reading_hazard: Option<Running>,
}

impl Desk {
    pub fn marked(&self, tool: Tool) -> &[LinkId] {
        match tool {
            Tool::Close => &self.state.closure,
            Tool::Protect => &self.state.scenario.protected,
            Tool::KeepClosed => &self.state.scenario.kept_closed,
        }
    }

    /// Gives `links` the mark of `tool` in place of any other, or takes it off if they all have it.
    pub fn toggle(&mut self, tool: Tool, links: &[LinkId]) {
        let adding = !links.iter().all(|link| self.marked(tool).contains(link));
        let updated = |kind: Tool| {
            let mut marked = Vec::from_iter(
                self.marked(kind)
                    .iter()
                    .copied()
                    .filter(|link| !links.contains(link)),
            );
            marked.extend(links.iter().filter(|_| adding && kind == tool));
            marked.sort_unstable();
            marked
        };
        let [closure, protected, kept_closed] =
            [Tool::Close, Tool::Protect, Tool::KeepClosed].map(updated);
        if tool == Tool::Close || !self.closure.follows_worst {
            self.choose(closure);
        }
        self.constrain(|scenario| {
            (scenario.protected, scenario.kept_closed) = (protected, kept_closed)
        });
    }

    /// Changes the scenario, and searches again under it.
    pub fn constrain(&mut self, change: impl FnOnce(&mut Scenario)) {
        let before = self.state.scenario.clone();
        change(&mut self.state.scenario);
        if self.state.scenario == before {
            return;
        }
        self.problem = Rc::new(self.state.scenario.problem(&self.dataset));
        self.find_equivalents();
        self.closure.reset();
        self.explore.reset();
        self.method = Default::default();
        (self.state.rankings, self.search.running, self.notice) = ([None, None], None, None);
        if self.closure.follows_worst {
            self.follow_worst();
        }
        match self.state.settings.check(&self.problem) {
            Err(error @ SearchError::MoreThanTheLinks { .. }) => {
                self.notice = Some(format!("No search can run: {error}."))
            }
            _ => self.search_again(),
        }
        self.show_tab(self.tab);
    }

    pub fn read_hazard(&mut self, file: impl Future<Output = Result<File, Failure>> + 'static) {
        let options = self
            .reading
            .as_ref()
            .map_or(&self.sources.options, |reading| &reading.choices.in_effect)
            .clone();
        let (worker, dataset) = (self.reader(), Rc::clone(&self.dataset));
        let work = async move {
            read(
                &worker,
                ReadHazard {
                    dataset,
                    file: file.await?,
                    options,
                },
            )
            .await
        };
        self.what_if.reading_hazard = Some(self.send.start(work, |desk, hazard| match hazard {
            Some(hazard) if hazard.links.is_empty() => desk.send.fail(format!(
                "{}: its polygons touch no link of this network",
                hazard.name
            )),
            Some(hazard) => {
                desk.make_own();
                desk.constrain(|scenario| scenario.hazard = Some(hazard));
            }
            None => {}
        }));
    }

    /// A click on the map, on or near `link` and nearest to its end `node`.
    pub fn click(&mut self, link: LinkId, node: crate::network::NodeId) {
        match self.tab {
            Tab::Method => self.toggle_seed(node),
            Tab::Links => self.highlight(vec![link], Vec::new(), false),
            Tab::WhatIf => self.toggle(self.what_if.tool, &[link]),
            Tab::Sets => {
                (self.tab, self.what_if.tool) = (Tab::WhatIf, Tool::Close);
                self.toggle(Tool::Close, &[link]);
            }
        }
    }
}
