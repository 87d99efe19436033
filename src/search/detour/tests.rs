use proptest::prelude::*;

use super::DetourSearch;
use crate::network::Cost;
use crate::routing::Series;
use crate::search::Settings;
use crate::search::leaderboard::Leaderboard;
use crate::search::task::{Branch, Report, Run};
use crate::testing::{problems, seeded};

/// The worst local detour of `slot` over every choice of `companions` series from `first` on.
fn worst_of_all(
    search: &mut DetourSearch,
    (series, slot): (Series, usize),
    first: Series,
    companions: usize,
) -> Cost {
    let mut worst = search.detour(series, slot).map_or(0, |detour| detour.extra);
    for other in (first..search.reduced.series_count() as Series).filter(|_| companions > 0) {
        search.cursor.close(other);
        worst = worst.max(worst_of_all(
            search,
            (series, slot),
            other + 1,
            companions - 1,
        ));
        search.cursor.reopen();
    }
    worst
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_survey_finds_the_worst_detours(problem in problems(10), q in 1..=4usize) {
        let mut search = DetourSearch::new(&problem, q);
        let board = &mut Leaderboard::new(&Settings::default());
        search.survey(&mut Run { board, report: Report::default(), is_due: &mut || false }, 0..Series::MAX);
        for series in 0..search.reduced.series_count() as Series {
            for slot in search.reduced.arcs_of.span(series) {
                prop_assert_eq!(worst_of_all(&mut search, (series, slot), 0, q - 1), search.worst_extras[slot]);
            }
        }
    }

    /// A branch with bans has milder worst detours, which must not pass to one without.
    #[test]
    fn inherited_detours_hold_whichever_branch_came_before(problem in problems(10)) {
        let mut search = DetourSearch::new(&problem, 3);
        let count = search.reduced.series_count() as Series;
        if count < 3 {
            return Ok(());
        }
        let board = &mut Leaderboard::new(&Settings::default());
        let mut run = Run { board, report: Report::default(), is_due: &mut || false };
        let branch = |banned| Branch { closed: vec![0], banned, next: Vec::new() };
        search.resume(&mut run, branch(Vec::from_iter((1..count).step_by(2))), 0.0);
        let (extras, _) = search.inherited(&branch(Vec::new()));
        search.cursor.start(branch(Vec::new()));
        for series in 1..count {
            for slot in search.reduced.arcs_of.span(series) {
                prop_assert!(worst_of_all(&mut search, (series, slot), 1, 1) <= extras[slot]);
            }
        }
    }

    /// Links far apart or side by side: a solo never makes the last one look milder than it is.
    #[test]
    fn the_solo_ceiling_holds(problem in problems(20), first: prop::sample::Index) {
        let mut search = DetourSearch::new(&problem, 2);
        let count = search.reduced.series_count() as Series;
        for series in (0..count).cycle().take(3 * count as usize) {
            search.solos.note_use(series);
        }
        let board = &mut Leaderboard::new(&Settings::default());
        let mut run = Run { board, report: Report::default(), is_due: &mut || false };
        search.solos.catch_up(&mut run, &search.reduced, &mut search.forest, &[]);
        search.go_to(&[]);
        if count > 0 && search.close(&mut run, first.index(count as usize) as Series) {
            let before = search.forest.cost;
            for series in Vec::from_iter(search.cursor.free()) {
                if let Some(ceiling) = search.ceiling_from_solo(series) {
                    prop_assert!(search.close(&mut run, series));
                    prop_assert!(search.forest.cost - before <= ceiling);
                    search.reopen();
                }
            }
        }
    }
}
