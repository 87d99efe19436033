//! One interface to every method.

use super::closed_region;
use super::cutoff::CutoffSearch;
use super::detour::DetourSearch;
use super::exhaustive::{ByDijkstra, Exhaustive};
use super::leaderboard::Leaderboard;
use super::task::{Report, Run, Task};
use super::{Method, Problem, Rank, Settings};
use crate::network::Total;

/// A method's state between tasks.
pub(super) trait Solver {
    fn solve(&mut self, task: Task, run: &mut Run);
}

/// Runs the tasks of one search. Making one is the costly part: it prepares all routes.
pub struct Engine {
    solver: Box<dyn Solver>,
    board: Leaderboard,
}

impl Engine {
    /// `settings` must have passed [`Settings::check`].
    pub fn new(problem: &Problem, settings: &Settings, rank: Rank) -> Self {
        let exhaustive = |scorer| Box::new(Exhaustive::new(problem, settings.q, rank, scorer));
        let solver: Box<dyn Solver> = match (settings.method, rank) {
            (Method::Auto | Method::Greedy, Rank::Detour) => {
                Box::new(DetourSearch::new(problem, settings.q))
            }
            (Method::Auto | Method::Greedy, Rank::Cutoff) => {
                Box::new(CutoffSearch::new(problem, settings.q))
            }
            (Method::Exhaustive, _) => exhaustive(Box::new(ByDijkstra::new(problem))),
            (Method::ExhaustiveMatrix, _) => exhaustive(closed_region::scorer(problem, None)),
            (Method::ClosedRegion, _) => {
                let choice = closed_region::choose(&problem.network, settings.q, settings.beta);
                exhaustive(closed_region::scorer(problem, choice.region.as_ref()))
            }
        };
        Self {
            solver,
            board: Leaderboard::new(settings),
        }
    }

    /// Works on `task` until it is done or `is_due` says to hand back the rest.
    pub fn run(
        &mut self,
        task: Task,
        threshold: Total,
        is_due: &mut dyn FnMut() -> bool,
    ) -> Report {
        self.board.raise(threshold);
        let mut run = Run {
            board: &mut self.board,
            report: Report::default(),
            is_due,
        };
        self.solver.solve(task, &mut run);
        run.report
    }
}
