//! The state of the Method view: a closed set, the cost model, and a comparison of the methods.

use std::rc::Rc;

use super::Desk;
use crate::limits;
use crate::network::NodeId;
use crate::search::closed_region::{Choice, CostModel, Walkthrough};
use crate::search::{Method, Settings};
use crate::ui::sender::Running;
use crate::worker::Worker;
use crate::worker::jobs::{Choose, WalkThrough};
use crate::worker::pool::{Pool, Progress};

/// One method's part in the comparison.
#[derive(Clone)]
pub enum Trial {
    Waiting,
    Running(Progress),
    Done(Progress),
    /// Left out, since it would take this many seconds.
    TooLong(f64),
}

#[derive(Default)]
pub struct MethodView {
    /// Section 6.2's set, for the study's q and β.
    pub choice: Option<Choice>,
    pub seeds: Vec<NodeId>,
    pub walkthrough: Option<Walkthrough>,
    /// How many of its additions show.
    pub step: usize,
    /// Show the reduced graph instead of the set.
    pub reduced: bool,
    /// What the charts are drawn for, if the user has changed it from the network's own.
    pub model: Option<CostModel>,
    pub trials: Vec<(Method, Trial)>,
    pub comparing: Option<Running>,
    pub choosing: Option<Running>,
    pub growing: Option<Running>,
}

impl MethodView {
    /// Drops what depends on q and β.
    pub fn forget_comparison(&mut self) {
        if self
            .choice
            .as_ref()
            .is_some_and(|choice| choice.seeds == self.seeds)
        {
            (self.seeds, self.walkthrough, self.growing) = (Vec::new(), None, None);
        }
        (self.choice, self.choosing, self.comparing, self.model) = (None, None, None, None);
        self.trials.clear();
    }
}

impl Desk {
    pub fn fits_matrices(&self) -> bool {
        self.dataset.network.nodes.len() <= limits::MATRIX_NODES
    }

    pub(super) fn open_method(&mut self) {
        if self.method.choice.is_some() || self.method.choosing.is_some() || !self.fits_matrices() {
            return;
        }
        let job = Choose {
            problem: Rc::clone(&self.problem),
            q: self.state.settings.q,
            beta: self.state.settings.beta,
        };
        self.method.choosing = Some(self.send.start(
            async { Worker::start().call(job).await },
            |desk, choice| {
                (desk.method.choice, desk.method.choosing) = (choice, None);
                if desk.method.seeds.is_empty() {
                    desk.show_chosen_set();
                }
            },
        ));
    }

    pub fn show_chosen_set(&mut self) {
        self.grow_from(
            self.method
                .choice
                .as_ref()
                .map(|choice| choice.seeds.clone())
                .unwrap_or_default(),
        );
    }

    /// Adds or removes a seed. The first that the user picks replaces those of the chosen set.
    pub fn toggle_seed(&mut self, node: NodeId) {
        let mut seeds = self.method.seeds.clone();
        match seeds.iter().position(|&seed| seed == node) {
            _ if self
                .method
                .choice
                .as_ref()
                .is_some_and(|choice| choice.seeds == seeds && seeds != [node]) =>
            {
                seeds = vec![node]
            }
            Some(place) => drop(seeds.remove(place)),
            None => seeds.push(node),
        }
        self.grow_from(seeds);
    }

    pub fn grow_from(&mut self, seeds: Vec<NodeId>) {
        (self.method.seeds, self.method.growing) = (seeds.clone(), None);
        if seeds.is_empty() || !self.fits_matrices() {
            self.method.walkthrough = None;
            return;
        }
        let job = WalkThrough {
            problem: Rc::clone(&self.problem),
            seeds,
        };
        self.method.growing = Some(self.send.start(
            async { Worker::start().call(job).await },
            |desk, walkthrough| {
                desk.method.step = walkthrough
                    .as_ref()
                    .map_or(0, |walkthrough| walkthrough.additions.len());
                (desk.method.walkthrough, desk.method.growing) = (walkthrough, None);
            },
        ));
    }

    /// Runs each method in turn on the study's question, the quick ones first.
    pub fn compare(&mut self) {
        self.stop();
        let methods = [
            Method::Auto,
            Method::Greedy,
            Method::ClosedRegion,
            Method::ExhaustiveMatrix,
        ];
        let methods = methods[..if self.fits_matrices() { 4 } else { 2 }].to_vec();
        self.method.trials = methods
            .iter()
            .map(|&method| (method, Trial::Waiting))
            .collect();
        let (problem, send, baseline) = (
            Rc::clone(&self.problem),
            self.send.for_work(),
            self.state.baseline(),
        );
        let starter = send.clone();
        let (settings, rank) = (self.state.settings, self.state.rank);
        let work = async move {
            for (place, method) in methods.into_iter().enumerate() {
                let show = |trial| send.desk(move |desk| desk.method.trials[place].1 = trial);
                let pool = Pool::plan(&problem, Settings { method, ..settings }, rank).await?;
                show(match pool.long_wait {
                    Some(seconds) => Trial::TooLong(seconds),
                    None => Trial::Done(
                        pool.run(baseline, |progress| show(Trial::Running(progress)))
                            .await?,
                    ),
                });
            }
            Ok(())
        };
        self.method.comparing = Some(starter.start(work, |desk, _| desk.method.comparing = None));
    }
}
