//! The bounded search for the detour ranking. `docs/search.md` argues each bound.

mod ceilings;
mod climb;
mod last_link;
mod partings;
mod solos;

use super::Problem;
use super::cursor::{Cursor, Level, Walker};
use super::engine::Solver;
use super::task::{Run, Task, Work};
use crate::network::{Cost, Total};
use crate::routing::{Detours, Folding, Forest, Reduced, Series};
use solos::Solos;

pub struct DetourSearch {
    reduced: Reduced,
    forest: Forest,
    detours: Detours,
    cursor: Cursor,
    solos: Solos,
    q: usize,
    /// No local detour adds more. It stands in where the worst one is too costly to find.
    longest: Cost,
    /// The series that local search starts from, once it has begun.
    seeds: Vec<Series>,
}

impl DetourSearch {
    pub fn new(problem: &Problem, q: usize) -> Self {
        let reduced = Self::reduce(problem);
        Self {
            forest: Forest::new(&reduced, &problem.demand),
            detours: Detours::new(&reduced),
            cursor: Cursor::new(reduced.series_count()),
            solos: Solos::new(&reduced),
            longest: reduced.graph.longest_route(),
            seeds: Vec::new(),
            reduced,
            q,
        }
    }

    pub fn reduce(problem: &Problem) -> Reduced {
        Reduced::for_search(&problem.network, &problem.demand, Folding::All)
    }

    /// Searches the sets that add free series to the closed ones, each new one with a local detour.
    /// `inherited` holds for each slot a cost that none of those detours exceeds.
    fn extend(&mut self, run: &mut Run, share: f64, inherited: &[Cost]) {
        let room = self.q - self.cursor.closed.len();
        if room == 1 {
            return self.last_link(run, share, inherited);
        }
        let cost = self.forest.cost;
        let (ceilings, extras) = self.ceilings(room, run.need(cost), inherited);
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
                search.extend(run, share, &extras);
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

    /// A closed series that adds nothing beside the others.
    fn idle_series(&mut self) -> Option<Series> {
        let closed: Vec<Series> = self.forest.closed().collect();
        closed
            .into_iter()
            .rev()
            .find(|&series| self.forest.is_idle(&self.reduced, series))
    }

    /// Lists the closed set if it is bad enough and has no idle link.
    fn offer_closed(&mut self, run: &mut Run) {
        if self.forest.cost >= run.board.threshold() && self.idle_series().is_none() {
            let closed: Vec<Series> = self.forest.closed().collect();
            run.offer_series(&self.reduced, self.forest.cost, &closed);
        }
    }

    fn no_extras_known(&self) -> Vec<Cost> {
        vec![self.longest; self.reduced.arcs_of.items().len()]
    }

    /// No set costs more: the baseline, and the longest route on top for every trip.
    fn ceiling_of_all(&self) -> Total {
        let trips: Total = self.forest.routed(&self.reduced).into();
        self.forest.baseline.cost + trips * Total::from(self.longest)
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
        self.detours.trim();
        match task.work {
            Work::Search(branch) => {
                self.solos.catch_up(&self.reduced, &mut self.forest);
                if self.forest.move_to(&self.reduced, &branch.closed) {
                    self.cursor.start(branch);
                    self.extend(run, task.share, &self.no_extras_known());
                }
            }
            Work::Partings(_) if self.reduced.parting_strands => {}
            Work::Partings(branch) => {
                self.solos.catch_up(&self.reduced, &mut self.forest);
                self.cursor.start(branch);
                self.partings(run, task.share);
            }
            Work::Greedy(closed) => self.greedy_step(run, closed),
            Work::Seed(seed) => self.start_climb(run, seed),
            Work::Climb { closed, patience } => self.climb(run, closed, patience),
        }
        let ceiling = self.ceiling_of_all();
        run.report
            .left
            .iter_mut()
            .for_each(|task| task.bound = task.bound.min(ceiling));
    }
}
