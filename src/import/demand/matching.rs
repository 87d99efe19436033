//! The nodes that a trip table's ids and coordinates stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sites::{Sites, Spot};
use super::table::{Ends, Table};
use super::{Cell, places};
use crate::import::choices::Role;
use crate::import::error::{ImportError, Result};
use crate::import::job::{Job, pick_property};
use crate::import::read::{Key, Layer, names::loose_id};
use crate::import::report::{Kind, amount, listed, quoted};
use crate::import::roads::Roads;
use crate::network::NodeId;

/// The table's trips between nodes. `layers` may hold its zones. Trips with an unknown end are
/// reported.
pub fn cells(
    table: &Table,
    file: &str,
    layers: &[(usize, Layer)],
    roads: &Roads,
    job: &mut Job,
) -> Result<Vec<Cell>> {
    let ids = match &table.ends {
        Ends::Ids(ids) => ids,
        Ends::Points(points) => {
            let spots = places::locate(points, roads, job)?
                .into_iter()
                .map(|at| Spot { at, radius: 0.0 });
            let nodes = Sites::new(roads).snap(&spots.collect::<Vec<_>>(), &mut job.report);
            return Ok(table
                .cells
                .iter()
                .map(|&(from, to, trips)| (nodes[from as usize], nodes[to as usize], trips))
                .collect());
        }
    };
    let nodes = nodes_for(ids, layers, roads, job)?;
    let (mut cells, mut lost) = (Vec::with_capacity(table.cells.len()), 0.0);
    for &(from, to, trips) in &table.cells {
        match (nodes[from as usize], nodes[to as usize]) {
            (Some(from), Some(to)) => cells.push((from, to, trips)),
            _ => lost += trips,
        }
    }
    let unknown = || {
        ids.iter()
            .zip(&nodes)
            .filter(|(_, node)| node.is_none())
            .map(|(id, _)| *id)
    };
    if cells.is_empty() && lost > 0.0 {
        let reason = format!(
            "{file} names {}, which are not nodes of the network or ids in a zone file. If they are zones, add the file that holds them",
            listed(unknown(), 3)
        );
        return Err(ImportError::NoDemand { reason });
    }
    let entry = Kind::Skipped.entry(
        "unknown_ids",
        unknown().count(),
        "# [id|ids] in {} [matches|match] no node or zone, so {} trips are left out: {}.",
    );
    job.report.add(
        entry
            .detail(file)
            .detail(&amount(lost))
            .detail(&listed(unknown(), 8))
            .warn(),
    );
    Ok(cells)
}

/// Takes `ids` as those of a zone file or of nodes, whichever matches more of them. A zone file wins
/// a tie, since it was given for a reason.
fn nodes_for(
    ids: &[&str],
    layers: &[(usize, Layer)],
    roads: &Roads,
    job: &mut Job,
) -> Result<Vec<Option<NodeId>>> {
    let own = own_nodes(ids, roads);
    let loose: Vec<String> = ids.iter().map(|id| loose_id(id)).collect();
    let wanted: FxHashSet<String> = loose.iter().cloned().collect();
    let scored = layers.iter().map(|(index, layer)| {
        (
            *index,
            layer,
            layer.best_key(&wanted, &["zone", "zone_id", "taz", "taz_id", "id"]),
        )
    });
    let chosen = job.options.zone_id_property.is_some();
    let best = scored.max_by_key(|(.., found)| found.matched);
    // Numbered nodes match numbered zones by chance, so most of the ids is enough for a zone file.
    let enough = own
        .iter()
        .flatten()
        .count()
        .min(wanted.len().div_ceil(2))
        .max(1);
    if let Some((index, layer, found)) =
        best.filter(|(.., found)| chosen || found.matched >= enough)
    {
        job.used(index, Role::Zones);
        job.choices.zone_properties = layer.offer();
        let setting = &mut job.choices.in_effect.zone_id_property;
        if !chosen {
            *setting = found.key.map(|key| layer.name(key).to_owned());
            if let (Some(name), Some(rival)) = (&setting, found.rival) {
                let text = "The trip table's ids fit both {} and {} of the zones, and the first was used. Pick the zone id if that is wrong.";
                let entry = Kind::Guessed.entry("zone_id_property", 1, text);
                job.report.add(
                    entry
                        .detail(&quoted(name))
                        .detail(&quoted(layer.name(rival)))
                        .warn(),
                );
            }
        }
        let key = pick_property("zone id property", setting, &[], layer)?;
        let spots = zone_spots(layer, key, &wanted, roads, job)?;
        return Ok(snap_known(&loose, &spots, roads, job));
    }
    if own.iter().all(Option::is_none) {
        let named = roads.named_nodes.iter().map(|(id, at)| {
            (
                loose_id(id),
                Spot {
                    at: *at,
                    radius: 0.0,
                },
            )
        });
        return Ok(snap_known(&loose, &named.collect(), roads, job));
    }
    Ok(own)
}

/// The node that each id names, exactly or else loosely.
fn own_nodes(ids: &[&str], roads: &Roads) -> Vec<Option<NodeId>> {
    let nodes = || roads.network.nodes.iter().zip(0..);
    let exact: FxHashMap<&str, u32> = nodes().map(|(node, index)| (&*node.id, index)).collect();
    let mut loose: Option<FxHashMap<String, u32>> = None;
    let mut node = |id: &&str| {
        let loosely = || {
            loose
                .get_or_insert_with(|| {
                    nodes()
                        .map(|(node, index)| (loose_id(&node.id), index))
                        .collect()
                })
                .get(&loose_id(id))
                .copied()
        };
        exact.get(id).copied().or_else(loosely).map(NodeId)
    };
    ids.iter().map(&mut node).collect()
}

/// Where each `wanted` zone is. Of several features with one id, the largest counts.
fn zone_spots(
    layer: &Layer,
    key: Option<Key>,
    wanted: &FxHashSet<String>,
    roads: &Roads,
    job: &mut Job,
) -> Result<FxHashMap<String, Spot>> {
    let mut spots: FxHashMap<String, Spot> = FxHashMap::default();
    let mut repeated = Vec::new();
    for (feature, spot) in places::spots(layer, roads, job)? {
        let Some(id) = layer
            .id(feature, key)
            .map(loose_id)
            .filter(|id| wanted.contains(id))
        else {
            continue;
        };
        let earlier = spots.get(&id);
        repeated.extend(earlier.map(|_| spot.at));
        if earlier.is_none_or(|earlier| spot.radius > earlier.radius) {
            spots.insert(id, spot);
        }
    }
    let entry = Kind::Merged.entry("zone_ids_repeated", repeated.len(), "# [zone repeats|zones repeat] an earlier zone's id. The trips go to the largest with that id.");
    job.report.add(entry.at(&repeated).warn());
    Ok(spots)
}

fn snap_known(
    ids: &[String],
    spots: &FxHashMap<String, Spot>,
    roads: &Roads,
    job: &mut Job,
) -> Vec<Option<NodeId>> {
    let known: Vec<Spot> = ids.iter().filter_map(|id| spots.get(id)).copied().collect();
    let mut nodes = Sites::new(roads).snap(&known, &mut job.report).into_iter();
    ids.iter()
        .map(|id| spots.get(id).and_then(|_| nodes.next()))
        .collect()
}
