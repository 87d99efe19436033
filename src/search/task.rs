//! The pieces of a search, and what comes back from one.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::leaderboard::{Found, Leaderboard};
use crate::network::{Cost, LinkId, Total, Trips};
use crate::routing::{Reduced, Score, Series};

/// Work is split finely enough to keep this many engines busy.
pub const MOST_ENGINES: usize = 16;

/// All sets that hold `closed`, nothing of `banned`, and at least one of `next` if that is given.
/// The numbers are series or links, as the method has it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Branch {
    pub closed: Vec<u32>,
    pub banned: Vec<u32>,
    pub next: Vec<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Work {
    /// The method's own search of a branch.
    Search(Branch),
    /// The sets of a branch that leave some closed arc without a local detour.
    Partings(Branch),
    /// Finds the worst local detours of these series. The rest of a proof waits for it.
    Survey(Range<Series>),
    /// Guesses from the series with this place in the order of ceilings, and from later ones.
    Probe(usize),
    /// One step of the greedy method, from the set so far.
    Greedy(Vec<u32>),
    /// The start of a local search. It finds sets early; no proof waits for it.
    Seed(usize),
    /// The same, from a set that nearly cuts the network.
    NearCut(usize),
    /// One step of a local search, which ends after `patience` more steps without gain.
    Climb { closed: Vec<u32>, patience: usize },
}

/// A piece of work that any engine of the same search can do.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub(super) work: Work,
    /// An estimate of its share of the whole search.
    pub(super) share: f64,
    /// No set in it has a higher value.
    pub(super) bound: Total,
    /// The number of the assignment that it was split from, or 0.
    pub(super) parent: u64,
}

impl Task {
    pub(super) fn unbounded(work: Work, share: f64) -> Self {
        Self {
            work,
            share,
            bound: Total::MAX,
            parent: 0,
        }
    }

    pub(super) fn is_local_search(&self) -> bool {
        matches!(
            self.work,
            Work::Seed(_) | Work::NearCut(_) | Work::Climb { .. }
        )
    }

    pub(super) fn is_survey(&self) -> bool {
        matches!(self.work, Work::Survey(_))
    }

    /// The links that its branch has closed.
    pub(super) fn depth(&self) -> usize {
        match &self.work {
            Work::Search(branch) | Work::Partings(branch) => branch.closed.len(),
            _ => 0,
        }
    }
}

/// What one engine has worked out, and the others need not.
#[derive(Debug, Serialize, Deserialize)]
pub enum Note {
    /// The worst local detours of the slots from `first` on.
    Extras { first: usize, extras: Vec<Cost> },
    /// What `series` adds alone, and the trips that it reroutes on each arc that has some.
    Solo {
        series: Series,
        gain: Total,
        moved: Vec<(u32, Trips)>,
    },
}

/// Tasks as they are given to an engine.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assignment {
    /// In the order in which they should run.
    pub(super) tasks: Vec<Task>,
    /// Its number and that of the one its first task was split from, for timings.
    pub(super) lineage: (u64, u64),
    pub(super) threshold: Total,
    /// Seconds after which the rest is to be handed back.
    pub(super) slice: f64,
    /// Those that this engine has not seen.
    pub(super) notes: Vec<Arc<Note>>,
}

/// What a task found, and what is left of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Report {
    pub(super) found: Vec<Found>,
    /// In the order in which they should run.
    pub(super) left: Vec<Task>,
    pub(super) notes: Vec<Arc<Note>>,
    pub(super) scored: u64,
    pub(super) baseline: Option<Score>,
    /// No set at all has a higher value.
    pub(super) ceiling: Option<Total>,
    /// The network has no [`Work::Partings`] to search.
    pub(super) no_partings: bool,
    /// How long it took.
    pub(super) seconds: f64,
}

/// A task being run.
pub struct Run<'a> {
    pub board: &'a mut Leaderboard,
    pub report: Report,
    /// Whether the slice of time is over.
    pub is_due: &'a mut dyn FnMut() -> bool,
}

impl Run<'_> {
    /// What must be added to `value` to make the list: at least 1, or the last link would be idle.
    #[inline]
    pub fn need(&self, value: Total) -> Total {
        self.board.threshold().saturating_sub(value).max(1)
    }

    /// Hands back the greedy method's next step, unless `closed` has all `q`.
    pub fn go_on_greedily(&mut self, closed: Vec<u32>, q: usize) {
        if closed.len() < q {
            let share = 1.0 - closed.len() as f64 / q as f64;
            self.report
                .left
                .push(Task::unbounded(Work::Greedy(closed), share));
        }
    }

    /// Hands back the next step of a local search.
    pub fn go_on_climbing(&mut self, closed: Vec<u32>, patience: usize) {
        self.report
            .left
            .push(Task::unbounded(Work::Climb { closed, patience }, 0.0));
    }

    /// Lists a set of links that has no idle one. False if no later set of that value can be listed.
    pub fn offer(&mut self, value: Total, mut links: Vec<LinkId>) -> bool {
        links.sort_unstable();
        let set = Found { value, links };
        let wanted = !self.board.rejects(&set);
        if self.board.offer(&set) {
            self.report.found.push(set);
        }
        wanted
    }

    /// Lists the ways to take one link from each series of `set`, in order, while they make the list.
    pub fn offer_series(&mut self, reduced: &Reduced, value: Total, set: &[Series]) {
        let entry = |picks: Vec<usize>| {
            let chosen = set
                .iter()
                .zip(&picks)
                .map(|(&series, &pick)| reduced.members[series][pick]);
            let mut links: Vec<LinkId> = chosen.collect();
            links.sort_unstable();
            Reverse((links, picks))
        };
        let mut seen = BTreeSet::new();
        let mut queue = BinaryHeap::from([entry(vec![0; set.len()])]);
        while let Some(Reverse((links, picks))) = queue.pop()
            && self.offer(value, links)
        {
            for (place, &series) in set.iter().enumerate() {
                let mut picks = picks.clone();
                picks[place] += 1;
                if picks[place] < reduced.members[series].len() && seen.insert(picks.clone()) {
                    queue.push(entry(picks));
                }
            }
        }
    }
}
