//! The bounded search for the detour ranking. `docs/search.md` argues each bound.

mod ceilings;
mod climb;
mod last_link;
mod partings;
mod probe;
mod solos;
mod survey;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use std::rc::Rc;
use std::sync::Arc;

use super::Problem;
use super::cursor::{Cursor, Level, Walker};
use super::engine::Solver;
use super::task::{Branch, Note, Run, Task, Work};
use crate::network::{Cost, Total, Trips};
use crate::routing::{Detours, Folding, Forest, Reduced, Series, product};
use solos::Solos;

/// A level of the search, and the worst detours that hold for all its sets.
struct Visited {
    closed: Vec<Series>,
    banned: Vec<Series>,
    extras: Rc<[Cost]>,
}

pub struct DetourSearch {
    reduced: Reduced,
    forest: Forest,
    detours: Detours,
    cursor: Cursor,
    solos: Solos,
    q: usize,
    /// No local detour adds more. It stands in where the worst one is too costly to find.
    longest: Cost,
    /// For each slot, a cost that its local detour exceeds in no set.
    worst_extras: Vec<Cost>,
    /// The same for the levels last visited, from the root down. Resumed branches start from these.
    trail: Vec<Visited>,
    /// The series that probes start from, once they have begun.
    probed: Vec<Series>,
    /// The series that local search starts from, once it has begun.
    seeds: Vec<Series>,
    trips: Trips,
}

impl DetourSearch {
    pub fn new(problem: &Problem, q: usize) -> Self {
        let reduced = Self::reduce(problem);
        let longest = reduced.graph.longest_route();
        Self {
            forest: Forest::new(&reduced, &problem.demand),
            seeds: Vec::new(),
            trips: problem.demand.total(),
            detours: Detours::new(&reduced),
            cursor: Cursor::new(reduced.series_count()),
            solos: Solos::new(&reduced),
            worst_extras: vec![longest; reduced.arcs_of.items().len()],
            trail: Vec::new(),
            probed: Vec::new(),
            longest,
            reduced,
            q,
        }
    }

    pub fn reduce(problem: &Problem) -> Reduced {
        Reduced::for_search(&problem.network, &problem.demand, Folding::All)
    }

    fn resume(&mut self, run: &mut Run, branch: Branch, share: f64) {
        self.solos
            .catch_up(run, &self.reduced, &mut self.forest, &branch.closed);
        if self.forest.move_to(&self.reduced, &branch.closed) {
            let (inherited, depth) = self.inherited(&branch);
            let is_fresh = depth == branch.closed.len();
            self.cursor.start(branch);
            self.extend(run, share, &inherited, is_fresh);
        }
    }

    /// The lowest known worst detours that hold for `branch`, and the depth that they are from.
    fn inherited(&self, branch: &Branch) -> (Rc<[Cost]>, usize) {
        let holds = |level: &&Visited| {
            branch.closed.starts_with(&level.closed) && branch.banned.starts_with(&level.banned)
        };
        match self.trail.iter().rfind(holds) {
            Some(level) => (Rc::clone(&level.extras), level.closed.len()),
            None => (self.worst_extras.as_slice().into(), 0),
        }
    }

    /// Searches the sets that add free series to the closed ones, each new one with a local detour.
    /// `inherited` holds for each slot a cost that none of those detours exceeds. It `is_fresh` if it
    /// was worked out for this very level.
    fn extend(&mut self, run: &mut Run, share: f64, inherited: &[Cost], is_fresh: bool) {
        let room = self.q - self.cursor.closed.len();
        if room == 1 {
            return self.last_link(run, share, inherited);
        }
        let cost = self.forest.cost;
        let (ceilings, extras) =
            self.ceilings(room, (!is_fresh).then(|| run.need(cost)), inherited);
        let extras = Rc::<[Cost]>::from(extras);
        if !is_fresh {
            let (closed, banned) = (self.cursor.closed.clone(), self.cursor.banned.clone());
            self.trail.retain(|level| level.closed.len() < closed.len());
            self.trail.push(Visited {
                closed,
                banned,
                extras: Rc::clone(&extras),
            });
        }
        let items = ceilings.worth_trying(&mut self.cursor, run.need(cost));
        let level = Level {
            items: &items,
            room,
            share,
            resume: Work::Search,
        };
        let bound = |search: &mut Self, series| cost + ceilings.with(&search.cursor, series);
        self.walk(run, level, bound, |search, run, series, share| {
            if search.can_add(series, run.need(cost), &ceilings, room) && search.close(run, series)
            {
                search.offer_closed(run);
                search.extend(run, share, &extras, false);
                search.reopen();
            }
        });
    }

    /// Closes `series`, unless that strands a trip.
    fn close(&mut self, run: &mut Run, series: Series) -> bool {
        run.report.scored += 1;
        let closed = self.forest.close(&self.reduced, series);
        if closed {
            self.cursor.close(series);
        }
        closed
    }

    fn reopen(&mut self) {
        self.forest.reopen(&self.reduced);
        self.cursor.reopen();
    }

    /// Lists the closed set if it is bad enough and has no idle link.
    fn offer_closed(&mut self, run: &mut Run) {
        if self.forest.cost >= run.board.threshold()
            && self.forest.idle_series(&self.reduced).is_none()
        {
            let closed: Vec<Series> = self.forest.closed().collect();
            run.offer_series(&self.reduced, self.forest.cost, &closed);
        }
    }

    /// No set costs more: the baseline, and the longest route on top for every trip.
    fn ceiling_of_all(&self) -> Total {
        self.forest.baseline.cost
            + product(self.trips - self.forest.baseline.stranded, self.longest)
    }
}

impl Walker for DetourSearch {
    fn cursor(&mut self) -> &mut Cursor {
        &mut self.cursor
    }
}

impl Solver for DetourSearch {
    fn solve(&mut self, task: Task, run: &mut Run) {
        run.report.baseline = Some(self.forest.baseline);
        (run.report.ceiling, run.report.no_partings) =
            (Some(self.ceiling_of_all()), self.reduced.parting_strands);
        self.detours.trim();
        match task.work {
            Work::Search(branch) => self.resume(run, branch, task.share),
            Work::Partings(_) if self.reduced.parting_strands => {}
            Work::Partings(branch) => {
                self.solos
                    .catch_up(run, &self.reduced, &mut self.forest, &branch.closed);
                self.cursor.start(branch);
                self.partings(run, task.share);
            }
            Work::Survey(series) => self.survey(run, series),
            Work::Probe(rank) => self.probe(run, rank),
            Work::Greedy(closed) => self.greedy_step(run, closed),
            Work::Seed(seed) => self.start_climb(run, seed),
            Work::NearCut(seed) => self.near_cut(run, seed),
            Work::Climb { closed, patience } => self.climb(run, closed, patience),
        }
    }

    fn learn(&mut self, note: Arc<Note>) {
        match &*note {
            Note::Extras { first, extras } => {
                self.worst_extras[*first..][..extras.len()].copy_from_slice(extras)
            }
            Note::Solo { series, .. } => self.solos.keep(*series, note),
        }
    }
}
