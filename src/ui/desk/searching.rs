//! Runs the search for each ranking in turn, the one on show first.

use std::rc::Rc;

use super::{Desk, Tab};
use crate::search::{Rank, Ranking, Settings};
use crate::ui::sender::Running;
use crate::worker::pool::{Pool, Progress};

pub struct Searching {
    /// The advanced settings as the form has them. They count from the next run.
    pub draft: Settings,
    pub running: Option<(Rank, Running)>,
    /// How each ranking's search stands, or how it ended.
    pub progress: [Progress; 2],
    /// The seconds that the search would take, while the user decides whether to wait.
    pub long_wait: Option<f64>,
}

impl Searching {
    pub fn new(draft: Settings) -> Self {
        Self {
            draft,
            running: None,
            progress: Default::default(),
            long_wait: None,
        }
    }

    pub fn is_on(&self, rank: Rank) -> bool {
        self.running
            .as_ref()
            .is_some_and(|running| running.0 == rank)
    }
}

impl Desk {
    /// Searches afresh. A question that cannot be asked leaves the last answers as they are.
    pub fn ask(&mut self, q: usize) {
        let settings = Settings {
            q,
            ..self.search.draft
        };
        if let Err(error) = settings.check(&self.problem) {
            return self.send.fail(error);
        }
        self.state.settings = settings;
        (self.explore.curve, self.notice) = (None, None);
        self.method.forget_comparison();
        self.search_again();
        self.follow_worst();
        self.show_tab(if self.tab == Tab::Method {
            Tab::Method
        } else {
            Tab::Sets
        });
    }

    pub(super) fn search_again(&mut self) {
        (self.state.rankings, self.search.running) = ([None, None], None);
        self.search_what_is_missing();
    }

    pub fn search_what_is_missing(&mut self) {
        let mut missing = [self.state.rank]
            .into_iter()
            .chain(Rank::BOTH)
            .filter(|&rank| self.state.ranking(rank).is_none());
        if let Some(rank) = missing.next().filter(|_| self.search.running.is_none()) {
            self.start_search(rank, false);
        }
    }

    /// Starts the search for `rank`, unless it would take hours and the user is not `patient`.
    pub fn start_search(&mut self, rank: Rank, patient: bool) {
        let (problem, settings, baseline, send) = (
            Rc::clone(&self.problem),
            self.state.settings,
            self.state.baseline(),
            self.send.for_work(),
        );
        let starter = send.clone();
        let work = async move {
            let pool = Pool::plan(&problem, settings, rank).await?;
            if let Some(seconds) = pool.long_wait.filter(|_| !patient) {
                return Ok(Err(seconds));
            }
            pool.run(baseline, |progress| {
                send.desk(move |desk| desk.advance(rank, progress))
            })
            .await
            .map(Ok)
        };
        let running = starter.start(work, move |desk, end| {
            desk.search.running = None;
            match end {
                Some(Ok(progress)) => {
                    desk.advance(rank, progress);
                    desk.search_what_is_missing();
                }
                Some(Err(seconds)) => desk.search.long_wait = Some(seconds),
                None => {}
            }
        });
        (self.search.running, self.search.long_wait) = (Some((rank, running)), None);
        self.search.progress[rank as usize] = Progress::default();
    }

    fn advance(&mut self, rank: Rank, mut progress: Progress) {
        self.state.rankings[rank as usize] = Some(std::mem::take(&mut progress.ranking));
        self.search.progress[rank as usize] = progress;
        if self.closure.follows_worst {
            self.follow_worst();
        }
    }

    /// Ends the search, and leaves the best so far.
    pub fn stop(&mut self) {
        if let Some((rank, _)) = self
            .search
            .running
            .take()
            .filter(|running| running.0 == self.state.rank)
        {
            self.state.rankings[rank as usize].get_or_insert_with(Ranking::default);
        }
    }

    pub fn show_rank(&mut self, rank: Rank) {
        (self.state.rank, self.explore.curve, self.method.comparing) = (rank, None, None);
        self.method.trials.clear();
        self.follow_worst();
        if self.state.ranking(rank).is_none() {
            self.search_what_is_missing();
        }
    }
}
