use proptest::prelude::*;

use super::Forest;
use crate::routing::{Detours, Folding, Reduced, Series};
use crate::testing::{plain_score, problems, seeded};

proptest! {
    #![proptest_config(seeded(400))]

    /// Asked for exactly the true gain, no ceiling on the way may fall short of it.
    #[test]
    fn the_gain_of_a_last_series_is_exact(problem in problems(45), first: prop::sample::Index) {
        let reduced = Reduced::for_search(&problem.network, &problem.demand, Folding::All);
        let (mut forest, mut detours) = (Forest::new(&reduced, &problem.demand), Detours::new(&reduced));
        let count = reduced.series_count() as Series;
        let first = (count > 0).then(|| first.index(count as usize) as Series).filter(|&first| forest.close(&reduced, first));
        let before = forest.cost;
        prop_assert_eq!(before, plain_score(&problem, &Vec::from_iter(first.map(|first| reduced.members[first][0]))).cost);
        for series in (0..count).filter(|&series| Some(series) != first) {
            let extra = |slot| detours.find(&reduced, (series, slot), |other| Some(other) == first).map(|detour| detour.extra);
            let Some(extras) = reduced.arcs_of.span(series).map(extra).collect::<Option<Vec<_>>>() else { continue };
            prop_assert!(forest.close(&reduced, series));
            let gain = forest.cost - before;
            forest.reopen(&reduced);
            prop_assert_eq!(forest.gain(&reduced, series, &extras, gain), Some(gain));
            prop_assert_eq!(forest.gain(&reduced, series, &extras, gain + 1), None);
        }
    }
}
