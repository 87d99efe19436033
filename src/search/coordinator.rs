//! The one place that knows how far a search has come. It never sees the network.

use serde::{Deserialize, Serialize};

use super::leaderboard::{Found, Leaderboard};
use super::task::{Branch, Report, Task, Work};
use super::{Method, Rank, Settings};
use crate::network::Total;
use crate::routing::Score;

/// Up to this q a proof is likely, and local search only has to raise the threshold for it.
const PROVABLE_Q: usize = 5;
/// Seconds that local search may have before the proof begins.
const HEAD_START: f64 = 0.7;

/// The top of one ranking, final or so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ranking {
    pub sets: Vec<Found>,
    /// Every other set has been ruled out.
    pub proven: bool,
    /// More sets tie with the worst than are listed.
    pub more_ties: bool,
    /// No set has a higher value. The bounded search gives it while it has no proof.
    pub upper_bound: Option<Total>,
    /// Known once a task has run, for the methods that need it.
    pub baseline: Option<Score>,
    /// Sets whose value was worked out, in whole or in part.
    pub scored: u64,
}

/// What is known of a task while an engine has it.
struct Lease {
    engine: usize,
    task: u64,
    share: f64,
    bound: Total,
    local_search: bool,
}

/// Hands out the tasks of one ranking, depth first, and gathers their reports.
pub struct Search {
    settings: Settings,
    board: Leaderboard,
    proof: Vec<Task>,
    local_search: Vec<Task>,
    leases: Vec<Lease>,
    /// Seconds spent on the proof, and on local search.
    spent: [f64; 2],
    baseline: Option<Score>,
    scored: u64,
    handed_out: u64,
    ceiling: Option<Total>,
}

impl Search {
    pub fn new(settings: Settings, rank: Rank) -> Self {
        let root =
            |work: fn(Branch) -> Work, share| Task::unbounded(work(Branch::default()), share);
        let proof = match (settings.method, rank) {
            (Method::Greedy, _) => vec![Task::unbounded(Work::Greedy(Vec::new()), 1.0)],
            (Method::Auto, Rank::Detour) => {
                vec![root(Work::Partings, 0.1), root(Work::Search, 0.9)]
            }
            _ => vec![root(Work::Search, 1.0)],
        };
        let q = settings.q.min(10);
        let seeds = match (settings.method, rank) {
            (Method::Auto, Rank::Detour) if q > PROVABLE_Q => 16 * q * q,
            (Method::Auto, Rank::Detour) => [0, 0, 4, 32, 32, 32][q],
            (Method::Auto, _) => 2 * q.saturating_sub(2).pow(3),
            _ => 0,
        };
        let local_search = (0..seeds).map(Work::Seed);
        Self {
            settings,
            board: Leaderboard::new(&settings),
            proof,
            local_search: local_search
                .rev()
                .map(|work| Task::unbounded(work, 0.0))
                .collect(),
            leases: Vec::new(),
            spent: [0.0; 2],
            baseline: None,
            scored: 0,
            handed_out: 0,
            ceiling: None,
        }
    }

    /// Work for `engine`, which has none, and the threshold to run it with.
    pub fn next_task(&mut self, engine: usize) -> Option<(Task, Total)> {
        let allowance = if self.settings.q > PROVABLE_Q {
            3.0
        } else {
            0.15
        };
        let turn =
            self.spent[1] <= allowance * self.spent[0] + HEAD_START && !self.proof.is_empty();
        let mut task = turn
            .then(|| self.local_search.pop())
            .flatten()
            .or_else(|| self.proof.pop())?;
        let (share, bound, local_search) = (task.share, task.bound, task.is_local_search());
        self.handed_out += 1;
        task.lineage.0 = self.handed_out;
        self.leases.push(Lease {
            engine,
            task: self.handed_out,
            share,
            bound,
            local_search,
        });
        Some((task, self.board.threshold()))
    }

    /// Takes in the report on the task that `engine` had.
    pub fn finish(&mut self, engine: usize, report: Report) {
        let Some(place) = self.leases.iter().position(|lease| lease.engine == engine) else {
            return;
        };
        let lease = self.leases.swap_remove(place);
        self.spent[usize::from(lease.local_search)] += report.seconds;
        self.scored += report.scored;
        self.baseline = self.baseline.or(report.baseline);
        for set in &report.found {
            self.board.offer(set);
        }
        for mut task in report.left.into_iter().rev() {
            (task.bound, task.lineage.1) = (task.bound.min(lease.bound), lease.task);
            let stack = if task.is_local_search() {
                &mut self.local_search
            } else {
                &mut self.proof
            };
            stack.push(task);
        }
        let threshold = self.board.threshold();
        self.ceiling = self.ceiling.or(report.ceiling);
        self.proof.retain(|task| {
            task.bound >= threshold
                && !(report.no_partings && matches!(task.work, Work::Partings(_)))
        });
    }

    /// The share and bound of each part of the proof that is still to come back.
    fn open(&self) -> impl Iterator<Item = (f64, Total)> {
        let leased = self.leases.iter().filter(|lease| !lease.local_search);
        let waiting = self.proof.iter().map(|task| (task.share, task.bound));
        leased
            .map(|lease| (lease.share, lease.bound))
            .chain(waiting)
    }

    pub fn is_finished(&self) -> bool {
        self.open().next().is_none()
    }

    /// An estimate of the share that is done. It never falls, and is 1 only at the end.
    pub fn progress(&self) -> f64 {
        match self.is_finished() {
            true => 1.0,
            false => (1.0 - self.open().map(|open| open.0).sum::<f64>()).clamp(0.0, 0.999),
        }
    }

    /// Seconds that all tasks have taken.
    pub fn work_seconds(&self) -> f64 {
        self.spent.iter().sum()
    }

    /// The highest value so far.
    pub fn worst(&self) -> Total {
        self.board.worst()
    }

    pub fn ranking(&self) -> Ranking {
        let (sets, more_ties) = self.board.listed();

        let upper_bound = self.open().map(|open| open.1.max(self.worst())).max();
        Ranking {
            sets,
            proven: self.is_finished() && self.settings.method != Method::Greedy,
            more_ties,
            upper_bound: upper_bound
                .zip(self.ceiling)
                .map(|(bound, ceiling)| bound.min(ceiling)),
            baseline: self.baseline,
            scored: self.scored,
        }
    }
}
