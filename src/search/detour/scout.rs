//! Guesses on a sample of the origins. A guess costs a fraction of an exact score, and the sets that
//! look worst on the sample are then scored in full. So the threshold is high early, which also
//! shortens the proof.

use super::DetourSearch;
use super::solos::Solos;
use crate::network::{Demand, Total};
use crate::routing::{Forest, Reduced, Series};
use crate::search::Settings;
use crate::search::leaderboard::Leaderboard;
use crate::search::task::{Branch, Report, Run, Task, Work};

/// About this many origins are in the sample.
const SAMPLE: usize = 24;
/// But no fewer than one in this many, or whole districts would be missed.
const MOST_STRIDE: usize = 16;
/// A rehearsal pays only if the sample is at least this many times smaller than the whole.
const REHEARSAL_STRIDE: usize = 6;

pub struct Scout {
    /// The series that local search starts from, once it has begun.
    pub seeds: Vec<Series>,
    /// The highest gain on the sample of a set that strands nothing.
    pub best: Total,
    /// None for a single link, which needs no guesses.
    sample: Option<(Forest, Solos)>,
    /// The worst sets of the rehearsal, by their cost on the sample.
    board: Option<Leaderboard>,
}

impl Scout {
    pub fn new(reduced: &Reduced, demand: &Demand, q: usize) -> Self {
        let stride = (reduced.origins.len() / SAMPLE).clamp(1, MOST_STRIDE);
        Self {
            seeds: Vec::new(),
            best: 0,
            sample: (q > 1).then(|| (Forest::new(reduced, demand, stride), Solos::new(reduced))),
            board: (stride >= REHEARSAL_STRIDE).then(|| {
                Leaderboard::new(&Settings {
                    top: 3,
                    ..Settings::default()
                })
            }),
        }
    }

    /// The gain on the sample from which a set is worth scoring in full.
    fn promising(&self) -> Total {
        self.best - self.best / 5
    }
}

impl DetourSearch {
    /// Takes a `step` on the sample, and scores the set that it ends on if that is promising.
    pub(super) fn scouting(
        &mut self,
        run: &mut Run,
        step: impl FnOnce(&mut Self, &mut Run) -> Option<Vec<Series>>,
    ) {
        let Some(mut other) = self.scout.sample.take() else {
            return;
        };
        let mut swap = |search: &mut Self| {
            std::mem::swap(&mut search.forest, &mut other.0);
            std::mem::swap(&mut search.solos, &mut other.1);
        };
        swap(self);
        let set = step(self, run).filter(|set| self.forest.move_to(&self.reduced, set));
        let gain = self.forest.cost - self.forest.baseline.cost;
        swap(self);
        self.scout.sample = Some(other);
        if let Some(set) = set.filter(|_| gain >= self.scout.promising())
            && self.offer_trimmed(run, set)
        {
            self.scout.best = self.scout.best.max(gain);
        }
    }

    /// A slice of the whole bounded search, on the sample. Returns the worst set that it met.
    pub(super) fn rehearse(&mut self, run: &mut Run, branch: Branch) -> Option<Vec<Series>> {
        let mut board = self.scout.board.take()?;
        board.raise(self.forest.baseline.cost + self.scout.promising());
        let mut rehearsal = Run {
            board: &mut board,
            report: Report::default(),
            is_due: run.is_due,
        };
        self.resume(&mut rehearsal, branch, 0.0);
        let Report { found, left, .. } = rehearsal.report;
        self.scout.board = Some(board);
        for task in left {
            if let Work::Search(branch) = task.work {
                run.report
                    .left
                    .push(Task::unbounded(Work::Rehearsal(branch), 0.0));
            }
        }
        found
            .iter()
            .min()?
            .links
            .iter()
            .map(|&link| self.reduced.series_of(link))
            .collect()
    }
}
