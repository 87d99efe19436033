//! The bounded search for the detour ranking. `docs/search.md` argues each bound.

mod ceilings;
mod climb;
mod last_link;
mod partings;
mod solos;

use super::Problem;
use super::cursor::{Cursor, Level, Walker};
use super::engine::Solver;
use super::task::{Branch, Run, Task, Work};
use crate::network::{Cost, Total, Trips};
use crate::routing::{Detours, Folding, Forest, Reduced, Series, product};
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
    /// For each slot, a cost that its local detour exceeds in no set. Resumed branches start from it.
    worst_extras: Vec<Cost>,
    /// The series before this one have had theirs worked out.
    surveyed: Series,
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
            surveyed: 0,
            longest,

            reduced,
            q,
        }
    }

    pub fn reduce(problem: &Problem) -> Reduced {
        Reduced::for_search(&problem.network, &problem.demand, Folding::All)
    }

    fn resume(&mut self, run: &mut Run, branch: Branch, share: f64) {
        if !self.survey_detours(run) {
            return run
                .report
                .left
                .push(Task::unbounded(Work::Search(branch), share));
        }
        self.solos
            .catch_up(&self.reduced, &mut self.forest, &branch.closed);
        if self.forest.move_to(&self.reduced, &branch.closed) {
            let inherited = self.worst_extras.clone();
            self.cursor.start(branch);
            self.extend(run, share, &inherited);
        }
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
                    .catch_up(&self.reduced, &mut self.forest, &branch.closed);
                self.cursor.start(branch);
                self.partings(run, task.share);
            }
            Work::Greedy(closed) => self.greedy_step(run, closed),
            Work::Seed(seed) => self.start_climb(run, seed),
            Work::Climb { closed, patience } => self.climb(run, closed, patience),
        }
    }
}
