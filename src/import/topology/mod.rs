//! Where lines join.

mod chains;
mod crossings;
mod mesh;
mod overlap;
mod snap;

pub use chains::{Rules, Step, chains};
pub use mesh::Mesh;

use super::error::Fault;
use super::job::Job;
use super::pieces::Sets;
use super::place::ground;
use super::report::{Kind, Report, amount};
use crate::limits;
use crate::network::Position;
use crossings::Crossings;
use mesh::Edits;
use snap::{Snapper, Snaps};

/// The default snap, in metres: more than rounding moves a point, and less than a lane is wide.
const SNAP: f64 = 0.5;
/// Segments of real roads have a few neighbours each. This many pairs more is a tangle of some
/// other kind of line, which would take minutes.
const SPARE_PAIRS: u64 = 50_000_000;

/// How high a road runs. The default is the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level {
    pub layer: i8,
    pub bridge: bool,
    pub tunnel: bool,
}

/// Fuses overlaps, snaps ends and settles crossings. `level` gives a feature's level.
pub fn connect(mesh: &mut Mesh, level: &dyn Fn(u32) -> Level, job: &mut Job) -> Result<(), Fault> {
    let tolerance = *job.choices.in_effect.snap.get_or_insert(SNAP);
    let mut levels = vec![Level::default(); mesh.segments.len()];
    for pass in mesh.passes.iter().rev() {
        levels[pass.segment as usize] = level(pass.feature);
    }
    let index = mesh.index(overlap::WIDTH / 2.0);
    let mut edits = Edits {
        merged: Sets::new(mesh.vertices.len()),
        splits: Vec::new(),
    };
    let mut crossing = Vec::new();
    for (pair, count) in index.pairs().zip(0u64..) {
        let same_level = levels[pair[0] as usize] == levels[pair[1] as usize];
        if !(same_level && overlap::fuse(mesh, pair, &mut edits)) && crossings::cross(mesh, pair) {
            crossing.push(pair);
        }
        if crossing.len().max(edits.splits.len() / 8) > limits::LINKS
            || count > SPARE_PAIRS + 20 * levels.len() as u64
        {
            return Err(Fault::TooMany {
                what: "lines that cross or overlap",
                limit: limits::LINKS,
            });
        }
    }
    crossing.sort_unstable();

    // How far from each vertex a crossing is already part of a junction.
    let mut settled = vec![0.0; mesh.vertices.len()];
    for vertex in 0..settled.len() as u32 {
        let root = edits.merged.root(vertex);
        if root != vertex {
            (settled[vertex as usize], settled[root as usize]) =
                (2.0 * overlap::WIDTH, 2.0 * overlap::WIDTH);
        }
    }
    let incident = mesh.incident();
    let (snaps, moves) = Snapper {
        mesh,
        index: &index,
        incident: &incident,
        levels: &levels,
        tolerance,
    }
    .run(&mut edits);
    snaps
        .moved
        .iter()
        .for_each(|&end| settled[end as usize] = 3.0 * tolerance);
    drop((index, incident));

    let is_settled = |mesh: &Mesh, vertex: u32, at| {
        ground::metres(mesh.frame, mesh.at(vertex), at) < settled[vertex as usize]
    };
    let crossings = crossings::resolve(
        mesh,
        &crossing,
        &levels,
        job.options.join_crossings,
        &is_settled,
        &mut edits,
    );
    for (vertex, to) in moves {
        mesh.vertices[edits.merged.root(vertex) as usize] = to;
    }
    mesh.apply(edits);
    describe(&snaps, &crossings, tolerance, &mut job.report);
    Ok(())
}

fn describe(snaps: &Snaps, crossings: &Crossings, tolerance: f64, report: &mut Report) {
    let tolerance = amount(tolerance);
    let mut add = |kind: Kind, key, points: &[Position], text| {
        report.add(
            kind.entry(key, points.len(), text)
                .detail(&tolerance)
                .at(points),
        );
    };
    add(
        Kind::Snapped,
        "ends_snapped",
        &snaps.to_end,
        "# line [end was|ends were] joined to another end within {} m.",
    );
    add(
        Kind::Snapped,
        "ends_snapped_to_side",
        &snaps.to_side,
        "# line [end was|ends were] joined to the side of a road within {} m.",
    );
    add(
        Kind::Snapped,
        "crossings_joined",
        &crossings.joined,
        "# [crossing was made a junction|crossings were made junctions].",
    );
    add(
        Kind::Kept,
        "near_misses",
        &snaps.missed,
        "# dead [end stops|ends stop] just short of another road. Snap further than {} m if they should join.",
    );
    add(
        Kind::Kept,
        "crossings_apart",
        &crossings.apart,
        "Lines cross without a shared vertex at # [place|places], and stay apart there. Join crossings if these are junctions.",
    );
    add(
        Kind::Kept,
        "crossings_separated",
        &crossings.separated,
        "# [crossing is|crossings are] at a bridge, a tunnel or a change of layer.",
    );
}
