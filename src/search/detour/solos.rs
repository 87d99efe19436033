//! What a series does when it closes alone, kept to bound it beside others.
//!
//! Links far apart add up: together they cost what each costs alone. So a series' exact solo gain,
//! with local detours only for the trips that both it and the closed ones move, is a far lower
//! ceiling than local detours for all its trips.

use std::sync::Arc;

use super::DetourSearch;
use crate::network::Total;
use crate::routing::{Forest, Reduced, Series};
use crate::search::task::{Note, Run};

/// A solo is worked out once its series has been scored this often, which costs about as much.
const USES: u8 = 3;
/// Solos that make it worth reopening and closing one series.
const BATCH: usize = 8;
/// The most flows kept over all solos: 48 MB.
const MOST_FLOWS: usize = if cfg!(test) { 400 } else { 3 << 20 };

pub struct Solos {
    /// Each a [`Note::Solo`].
    known: Vec<Option<Arc<Note>>>,
    uses: Vec<u8>,
    wanted: Vec<Series>,
    flows: usize,
}

impl Solos {
    pub fn new(reduced: &Reduced) -> Self {
        Self {
            known: vec![None; reduced.series_count()],
            uses: vec![0; reduced.series_count()],
            wanted: Vec::new(),
            flows: 0,
        }
    }

    pub fn keep(&mut self, series: Series, note: Arc<Note>) {
        if let Note::Solo { moved, .. } = &*note
            && self.flows < MOST_FLOWS
            && self.known[series as usize].is_none()
        {
            self.flows += moved.len();
            self.known[series as usize] = Some(note);
            self.wanted.retain(|&other| other != series);
        }
    }

    pub fn note_use(&mut self, series: Series) {
        let uses = &mut self.uses[series as usize];
        *uses = uses.saturating_add(1);
        if *uses == USES && self.known[series as usize].is_none() {
            self.wanted.push(series);
        }
    }

    /// Works out the solos that have become worth having. That reopens everything, so it waits until the
    /// forest must do that anyway to reach `next`, or until many are wanted.
    pub fn catch_up(
        &mut self,
        run: &mut Run,
        reduced: &Reduced,
        forest: &mut Forest,
        next: &[Series],
    ) {
        if forest
            .closed()
            .next()
            .is_some_and(|first| next.contains(&first))
            && self.wanted.len() < BATCH * next.len()
        {
            return;
        }
        while self.flows < MOST_FLOWS
            && let Some(series) = self.wanted.pop()
        {
            if forest.move_to(reduced, &[]) && forest.close(reduced, series) {
                let moved = (0..).zip(forest.flows.moved.iter().copied());
                let note = Arc::new(Note::Solo {
                    series,
                    gain: forest.cost - forest.baseline.cost,
                    moved: moved.filter(|&(_, trips)| trips > 0).collect(),
                });
                run.report.notes.push(Arc::clone(&note));
                self.keep(series, note);
            }
        }
    }
}

impl DetourSearch {
    /// The most that the free `series` can add to the closed ones, judging by its solo.
    pub(super) fn ceiling_from_solo(&mut self, series: Series) -> Option<Total> {
        let note = self.solos.known[series as usize].clone()?;
        let Note::Solo { gain, moved, .. } = &*note else {
            return None;
        };
        let arc = |search: &Self, slot: usize| search.reduced.arcs_of.items()[slot] as usize;
        // Trips that the closed series have moved take the local detour.
        let moved_here = |search: &Self, slot| {
            search.forest.flows.moved[arc(search, slot)].min(search.flow(slot))
        };
        let ceiling = gain + self.sum_over_detours(series, moved_here)?;
        // The others take their solo routes, with a local detour at each closed arc.
        let moved_there = |search: &Self, slot| {
            let place = moved.binary_search_by_key(&arc(search, slot), |flow| flow.0 as usize);
            place.map_or(0, |place| moved[place].1)
        };
        let closed = self.cursor.closed.len();
        self.cursor.close(series);
        let patches: Option<Total> = (0..closed)
            .map(|place| self.sum_over_detours(self.cursor.closed[place], moved_there))
            .sum();
        self.cursor.reopen();
        Some(ceiling + patches?)
    }
}
