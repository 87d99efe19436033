//! Sets in which every series is parted: one of its arcs has no way round.

use super::cursor::Cursor;
use crate::routing::{Detours, Reduced, Series};

/// `None` if every closed series is parted. Otherwise free series, one of which must close too if
/// they are all to be: those on the local detours of the series that has the fewest.
pub fn to_part(reduced: &Reduced, detours: &mut Detours, cursor: &Cursor) -> Option<Vec<Series>> {
    let unparted = cursor.closed.iter().filter_map(|&series| {
        let mut on_detours = Vec::new();
        for slot in reduced.arcs_of.span(series) {
            let detour = detours.find(reduced, (series, slot), |other| cursor.is_closed(other))?;
            let steps = detour.steps.map(|step| detours.series(step));
            on_detours.extend(steps.filter(|&other| cursor.is_free(other)));
        }
        on_detours.sort_unstable();
        on_detours.dedup();
        Some(on_detours)
    });
    unparted.min_by_key(Vec::len)
}

/// Whether `series` would be parted if it closed beside those closed now.
#[inline]
pub fn is_parted(
    reduced: &Reduced,
    detours: &mut Detours,
    cursor: &Cursor,
    series: Series,
) -> bool {
    let closed = |other| cursor.is_closed(other);
    detours.trim();
    reduced
        .arcs_of
        .span(series)
        .any(|slot| detours.find(reduced, (series, slot), closed).is_none())
}
