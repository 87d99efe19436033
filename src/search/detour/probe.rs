//! Guesses at sets that nearly cut the network: a busy series, and those on its ways round.

use super::DetourSearch;
use super::ceilings::MOST_STEPS;
use super::climb::highest;
use crate::routing::{Need, Series};
use crate::search::task::{MOST_ENGINES, Run, Task, Work};

/// How many series are probed.
const PROBES: usize = 128;

impl DetourSearch {
    /// Scores the series with the `rank`-th highest ceiling beside its worst companions.
    pub(super) fn probe(&mut self, run: &mut Run, rank: usize) {
        self.go_to(&[]);
        if self.probed.is_empty() {
            let ceiling = |series| self.ceiling(series, &self.worst_extras);
            self.probed = highest(self.cursor.free(), PROBES, ceiling);
        }
        let Some(&series) = self.probed.get(rank) else {
            return;
        };
        let set = self.close_with_companions(series, self.q);
        self.try_last(run, &set, Need::Guess);
        run.report
            .left
            .push(Task::unbounded(Work::Probe(rank + MOST_ENGINES), 0.0));
    }

    /// The same where q is too high to weigh all companions. A new worst set starts a climb.
    pub(super) fn near_cut(&mut self, run: &mut Run, seed: usize) {
        let Some(series) = self.start_from(run, seed) else {
            return;
        };
        let closed = self.close_with_companions(series, 1);
        let need = run.board.worst().saturating_sub(self.forest.cost).max(1);
        if self.gain(run, &closed, Need::Guess(need)).is_some() {
            self.offer_trimmed(run, closed.clone());
            run.go_on_climbing(closed, self.q);
        }
    }

    /// Has the cursor close `series` and up to q − 1 that lengthen the local detour of its busiest arc
    /// most. Each is chosen with at most `ahead` more in view.
    fn close_with_companions(&mut self, series: Series, ahead: usize) -> Vec<Series> {
        let slot = self
            .reduced
            .arcs_of
            .span(series)
            .max_by_key(|&slot| self.flow(slot));
        while let Some(slot) = slot
            && let Some(room) = (self.q - 1).checked_sub(self.cursor.closed.len() + 1)
            && let Some(detour) = self.detour(series, slot)
        {
            let (mut worst, cap) = ((detour.extra, None), self.worst_extras[slot]);
            let mut steps = MOST_STEPS;
            for step in detour.steps {
                let other = self.detours.series(step);
                if worst.0 < cap && self.cursor.is_free(other) {
                    self.cursor.close(other);
                    let longer = self.detour(series, slot);
                    let extra = self.worst_extra(slot, longer, (room.min(ahead), cap), &mut steps);
                    self.cursor.reopen();
                    self.cursor.ban(other);
                    if extra > worst.0 {
                        worst = (extra, Some(other));
                    }
                }
            }
            self.cursor.lift_bans(0);
            let Some(other) = worst.1 else { break };
            self.cursor.close(other);
        }
        self.cursor.close(series);
        self.cursor.closed.clone()
    }
}
