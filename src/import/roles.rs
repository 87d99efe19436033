//! What each file is for, judged by what it holds.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::choices::{FileRole, Role};
use super::error::{Fault, ImportError, Result};
use super::read::{Content, Key, Layer, Match, Shape, Sheet, is_number, names};
use super::report::listed;

/// The files by role. The numbers beside them are their places in the order given.
#[derive(Clone, Debug)]
pub struct Inputs {
    /// All road files, as one.
    pub roads: Layer,
    /// Points that say where the roads' nodes lie, and the property that holds their ids.
    pub nodes: Option<(Layer, Option<Key>)>,
    pub trips: Option<(usize, Sheet)>,
    /// Points and polygons. The demand model decides what they stand for.
    pub places: Vec<(usize, Layer)>,
    /// The roads are a table that might as well be trips.
    pub doubtful: bool,
    files: Vec<FileRole>,
}

impl Inputs {
    pub fn sort(contents: Vec<Content>) -> Result<Self> {
        let (mut roads, mut places, mut sheets, mut files) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let alone = contents.len() == 1;
        for (index, content) in contents.into_iter().enumerate() {
            let (Content::Layer(Layer { file, .. }) | Content::Sheet(Sheet { file, .. })) =
                &content;
            files.push(FileRole {
                name: file.clone(),
                role: Role::Unused,
            });
            match with_geometry(content, alone)? {
                Content::Layer(layer) if holds_roads(&layer) => roads.push((index, layer)),
                Content::Layer(layer) => places.push((index, layer)),
                Content::Sheet(sheet) => sheets.push((index, sheet)),
            }
        }
        if roads.iter().any(|(_, layer)| !is_mostly_places(layer)) {
            places.extend(roads.extract_if(.., |(_, layer)| is_mostly_places(layer)));
        }
        let mut doubtful = false;
        if roads.is_empty() {
            let scores = sheets.iter().map(|(_, sheet)| edge_list_score(sheet));
            let best = scores
                .enumerate()
                .min_by_key(|&(at, score)| {
                    (
                        -score,
                        names::find(&sheets[at].1.header, names::TRIPS).is_some(),
                    )
                })
                .filter(|&(_, score)| score >= 0);
            let (best, _) = best.ok_or_else(|| no_roads(&places, &sheets))?;
            let (index, sheet) = sheets.remove(best);
            let has = |names| names::find(&sheet.header, names).is_some();
            doubtful = !sheet.has_header || has(names::TRIPS) && !has(names::PLAIN_COST);
            roads.push((index, edge_list(sheet)?));
        }
        for &(index, _) in &roads {
            files[index].role = Role::Roads;
        }
        let mut roads = roads.into_iter().map(|(_, layer)| layer);
        let first = roads.next().unwrap_or_default();
        let roads = roads.try_fold(first, combine)?;

        let matches = places
            .iter()
            .enumerate()
            .filter_map(|(at, (_, layer))| Some((at, node_key(&roads, layer)?)));
        let nodes = matches
            .min_by_key(|(_, found)| Reverse(found.matched))
            .map(|(at, found)| {
                let (index, layer) = places.remove(at);
                files[index].role = Role::Nodes;
                // Nodes that give a population are places to travel from too.
                if sheets.is_empty() && layer.find(names::PLAIN_POPULATION).is_some() {
                    places.insert(0, (index, layer.clone()));
                }
                (layer, found.key)
            });
        Ok(Self {
            roads,
            nodes,
            trips: sheets.pop(),
            places,
            doubtful,
            files,
        })
    }

    /// Each file's role as far as it is known before the demand is built.
    pub fn files(&self) -> Vec<FileRole> {
        self.files.clone()
    }
}

/// The properties that name the two nodes of each link in `layer`.
pub fn link_ends(layer: &Layer) -> Option<[Key; 2]> {
    let pairs = if layer.has(Shape::Line) {
        names::PLAIN_LINK_ENDS
    } else {
        names::LINK_ENDS
    };
    names::find_pair(&layer.names, pairs).map(|ends| ends.map(|key| key as Key))
}

fn holds_roads(layer: &Layer) -> bool {
    layer.has(Shape::Line) || link_ends(layer).is_some() && layer.parts.len() < layer.features.len()
}

/// Whether `layer` is points and polygons with a stray line, as an export of hospitals may be.
fn is_mostly_places(layer: &Layer) -> bool {
    let is_road = |feature| layer.is_line(feature) || layer.parts_of(feature).is_empty();
    (0..layer.features.len())
        .filter(|&feature| is_road(feature))
        .count()
        * 2
        < layer.features.len()
        && layer.find(&["highway"]).is_none()
}

/// Turns a sheet that has geometry into a layer.
fn with_geometry(content: Content, alone: bool) -> Result<Content> {
    let Content::Sheet(mut sheet) = content else {
        return Ok(content);
    };
    if !alone && is_bare_node_list(&sheet) {
        sheet.header = ["node", "x", "y"].map(String::from).into();
    }
    let has = |pairs| names::find_pair(&sheet.header, pairs).is_some();
    let drawn = names::find(&sheet.header, names::GEOMETRY).is_some()
        || has(names::AXES) && !has(names::LINK_ENDS);
    Ok(if drawn && !has(names::TRIP_ENDS) {
        Content::Layer(sheet.to_layer()?)
    } else {
        Content::Sheet(sheet)
    })
}

/// Whether three columns with no header number the nodes from 1 and give their coordinates: the
/// second column then holds no node numbers.
fn is_bare_node_list(sheet: &Sheet) -> bool {
    let is_node = |cell: &str| {
        cell.parse()
            .is_ok_and(|node: usize| node <= 2 * sheet.rows().len())
    };
    !sheet.has_header
        && sheet.header.len() == 3
        && sheet.rows().len() > 2
        && sheet
            .column(0)
            .zip(1..)
            .all(|(cell, node)| cell.parse() == Ok(node))
        && sheet.column(1).filter(|cell| is_node(cell)).count() * 2 < sheet.rows().len()
}

/// Above 0 where `sheet` looks like a list of links, and below where it looks like anything else.
fn edge_list_score(sheet: &Sheet) -> i32 {
    let pair = |pairs| i32::from(names::find_pair(&sheet.header, pairs).is_some());
    let column = |names| i32::from(names::find(&sheet.header, names).is_some());
    let (links, trips) = (pair(names::LINK_ENDS), pair(names::TRIP_ENDS));
    if links + trips == 0 {
        // With no names to go by, the first two columns must share ids and be followed by a number.
        let starts: FxHashSet<&str> = sheet.column(0).collect();
        let chained = sheet.column(1).any(|id| starts.contains(id));
        let is_list = !sheet.has_header
            || sheet
                .header
                .iter()
                .all(|name| !name.is_empty() && !is_number(name));
        if !(is_list
            && chained
            && sheet.header.len() <= 3
            && sheet
                .column(2)
                .all(|cost| cost.is_empty() || is_number(cost)))
        {
            return -1;
        }
    }
    links + 3 * column(names::COST) - trips - 2 * column(names::PLAIN_TRIPS)
}

fn edge_list(mut sheet: Sheet) -> Result<Layer> {
    if names::find_pair(&sheet.header, names::LINK_ENDS).is_none() {
        let [from, to] = names::find_pair(&sheet.header, names::TRIP_ENDS).unwrap_or([0, 1]);
        (sheet.header[from], sheet.header[to]) = ("from".to_owned(), "to".to_owned());
    }
    if let (false, Some(third)) = (sheet.has_header, sheet.header.get_mut(2)) {
        *third = "cost".to_owned();
    }
    sheet.to_layer()
}

fn combine(mut roads: Layer, more: Layer) -> Result<Layer> {
    let form = |layer: &Layer| {
        (
            layer.has(Shape::Line),
            link_ends(layer).is_some(),
            layer.first_through_node.is_some(),
        )
    };
    let system = |layer: &Layer| layer.crs.as_deref().and_then(super::place::projected_code);
    if form(&roads) != form(&more)
        || system(&roads) != system(&more)
        || more.first_through_node.is_some()
    {
        let reason = format!(
            "it is a second road network beside {}. Only GeoJSON files of one form and one coordinate system can be read together",
            roads.file
        );
        return Err(Fault::Unusable(reason).of(&more.file));
    }
    roads.append(&more);
    Ok(roads)
}

/// If the points of `layer` are the nodes of `roads`, what [`Layer::best_key`] says of them. Lines
/// need no nodes, but OSMnx saves them too, and they must not pass for places to travel to.
fn node_key(roads: &Layer, layer: &Layer) -> Option<Match> {
    let ends =
        names::find_pair(&roads.names, names::LINK_ENDS).filter(|_| layer.has(Shape::Points))?;
    let ids = ends.iter().flat_map(|&end| roads.column(end as Key));
    let ids: FxHashSet<String> = ids.map(names::loose_id).collect();
    let found @ Match { matched, .. } = layer.best_key(&ids, &["node", "node_id", "n", "id"]);
    let enough = match roads.has(Shape::Line) {
        true => matched * 10 >= ids.len() * 9 && layer.find(names::POPULATION).is_none(),
        false => matched * 2 >= ids.len().min(layer.features.len()),
    };
    (matched > 0 && enough).then_some(found)
}

fn no_roads(places: &[(usize, Layer)], sheets: &[(usize, Sheet)]) -> ImportError {
    let layers = places.iter().map(
        |(_, layer)| match (layer.features.len(), layer.parts.len()) {
            (0, _) => format!("{} has no features", layer.file),
            (_, 0) => format!("{} has no geometry", layer.file),
            _ => format!("{} has only points or polygons", layer.file),
        },
    );
    let sheets = sheets.iter().map(|(_, sheet)| {
        let columns = listed(sheet.header.iter().map(String::as_str), 6);
        format!("{} has the columns {columns}", sheet.file)
    });
    let found: Vec<String> = layers.chain(sheets).collect();
    let found = if found.is_empty() {
        "there are no files".to_owned()
    } else {
        found.join("; ")
    };
    ImportError::NoRoads { found }
}
