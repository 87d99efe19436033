//! What each feature's properties say about it as a road.

use super::classes::Classes;
use super::values::{self, Direction, KM_PER_MILE, items};
use crate::import::error::{Fault, Result};
use crate::import::job::{Job, pick_property};
use crate::import::options::Options;
use crate::import::place::ground::rounded;
use crate::import::read::{Key, Layer, Notation, names};
use crate::import::report::{Kind, listed, quoted};
use crate::import::topology::Level;
use crate::network::Position;

/// What routes minimise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Distance,
    Time,
    Property(Key),
    /// One per link, where there is nothing else to go by.
    Links,
}

impl Measure {
    /// `cost` to the centimetre, or to 6 ms, so that it is exact from here on.
    pub fn rounded(self, cost: f64) -> f64 {
        match self {
            Self::Distance => rounded(cost, 2),
            Self::Time => rounded(cost, 4),
            Self::Property(_) | Self::Links => cost,
        }
    }
}

/// A feature that is kept as a road.
#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub direction: Direction,
    pub closable: bool,
    pub level: Level,
    /// Its cost per metre under distance or time, and otherwise its whole cost.
    pub cost: f64,
    /// Whether its speed is its class's, for want of its own.
    pub guessed: bool,
}

/// The features of a road layer, interpreted.
pub struct Ways {
    /// One per feature, and `None` for those left out.
    pub list: Vec<Option<Way>>,
    pub classes: Classes,
    pub measure: Measure,
    pub id: Option<Key>,
    pub name: Option<Key>,
    pub oneway: Option<Key>,
}

/// The properties that [`Way`]s are read from.
struct Fields<'a> {
    layer: &'a Layer,
    oneway: Option<Key>,
    /// See [`Direction::parse`].
    lettered: bool,
    /// Whether roundabouts and motorways are one-way unless they say otherwise.
    implied: bool,
    speed: Option<Key>,
    closable: Option<Key>,
    measure: Measure,
    notation: Notation,
    speed_unit: f64,
    tags: [Option<Key>; 8],
}

/// The properties with fixed names, in the order of [`Tag`].
const TAGS: [&[&str]; 8] = [
    &["access"],
    &["motorcar"],
    &["motor_vehicle"],
    &["junction"],
    &["bridge"],
    &["tunnel"],
    &["structure"],
    &["layer", "z_level"],
];

#[derive(Clone, Copy)]
enum Tag {
    Access,
    Motorcar,
    MotorVehicle,
    Junction,
    Bridge,
    Tunnel,
    Structure,
    Layer,
}

impl Ways {
    /// Reads the `features` of `layer` that may be roads. Links that are taken `as_given` are left
    /// out only at the user's word. `spot` gives a feature's place, for the report.
    pub fn read(
        layer: &Layer,
        features: &[usize],
        as_given: bool,
        spot: &dyn Fn(usize) -> Option<Position>,
        job: &mut Job,
    ) -> Result<Self> {
        let measure = measure(layer, as_given, job)?;
        let set = &mut job.choices.in_effect;
        let id = pick_property(
            "id property",
            &mut set.id_property,
            &[
                "id",
                "link_id",
                "@id",
                "osm_id",
                "osmid",
                "identifier",
                "linearid",
                "fid",
                "objectid",
            ],
            layer,
        )?;
        let name = pick_property(
            "name property",
            &mut set.name_property,
            &[
                "name",
                "fullname",
                "street",
                "street_name",
                "road_name",
                "st_name",
                "name1",
                "label",
                "nom",
                "nombre",
                "название",
            ],
            layer,
        )?;
        let class = pick_property(
            "class property",
            &mut set.class_property,
            &[
                "highway",
                "fclass",
                "road_class",
                "class",
                "road_type",
                "link_type",
                "mtfcc",
            ],
            layer,
        )?;
        let oneway = pick_property(
            "one-way property",
            &mut set.oneway_property,
            &["oneway", "is_oneway", "directed"],
            layer,
        )?;
        let speed = pick_property(
            "speed property",
            &mut set.speed_property,
            &["speed_kph", "maxspeed", "speed_limit", "speed"],
            layer,
        )?;
        let closable = pick_property(
            "closable property",
            &mut set.closable_property,
            &["closable", "closeable"],
            layer,
        )?;
        let classes = Classes::new(layer, features, class, !as_given, job)?;
        let numbers = match measure {
            Measure::Property(key) => Some(key),
            _ => speed.filter(|_| measure == Measure::Time),
        };
        let fields = Fields {
            layer,
            oneway,
            speed,
            closable,
            measure,
            lettered: oneway.is_some_and(|key| {
                layer
                    .column(key)
                    .any(|value| value.eq_ignore_ascii_case("b"))
            }),
            implied: !as_given && job.options.oneway_property.as_deref() != Some(Options::NONE),
            notation: numbers.map_or(Notation::Point, |key| job.notation(layer, key)),
            speed_unit: if job.options.mph { KM_PER_MILE } else { 1.0 },
            tags: TAGS.map(|names| layer.find(names)),
        };

        let mut list = vec![None; layer.features.len()];
        let (mut other_class, mut private, mut unclear) = (Vec::new(), Vec::new(), Vec::new());
        for &feature in features {
            let class = classes.of(feature);
            if !class.kept {
                other_class.push(feature);
            } else if classes.is_osm
                && !as_given
                && !job.options.keep_private
                && fields.is_private(feature)
            {
                private.push(feature);
            } else {
                let direction =
                    fields.direction(feature, classes.is_osm && class.name == "motorway");
                unclear.extend(direction.is_none().then_some(feature));
                let way = fields.way(feature, direction.unwrap_or(Direction::Both), class.kmh);
                list[feature] = Some(way.map_err(|fault| layer.fault(feature, fault))?);
            }
        }

        let entry = |kind: Kind, key, features: &[usize], text| {
            let spots: Vec<Position> = features
                .iter()
                .filter_map(|&feature| spot(feature))
                .collect();
            kind.entry(key, features.len(), text).at(&spots)
        };
        let left_out = job.choices.classes.iter().filter(|class| !class.kept);
        let left_out = listed(
            left_out.map(|class| {
                if class.name.is_empty() {
                    "no class"
                } else {
                    &class.name
                }
            }),
            6,
        );
        job.report.add(
            entry(
                Kind::Skipped,
                "other_classes",
                &other_class,
                "# [line is|lines are] of a class that is not kept: {}.",
            )
            .detail(&left_out),
        );
        job.report.add(entry(
            Kind::Skipped,
            "private",
            &private,
            "# [road is|roads are] private or closed to traffic.",
        ));
        let values = listed(
            unclear
                .iter()
                .filter_map(|&feature| layer.get(feature, oneway)),
            4,
        );
        job.report.add(entry(Kind::Guessed, "direction_unclear", &unclear, "# [road was|roads were] taken as two-way, because the direction is not understood: {}.").detail(&values).warn());
        if let (None, Some(key)) = (
            &job.choices.in_effect.oneway_property,
            layer
                .find(&["direction", "dir", "dir_travel", "trafdir"])
                .filter(|_| !classes.is_osm),
        ) {
            let entry = Kind::Guessed.entry("direction_unread", 1, "Every road was taken as two-way. If {} marks one-way roads, pick it as the one-way property.");
            job.report
                .add(entry.detail(&quoted(layer.name(key))).warn());
        }
        Ok(Self {
            list,
            classes,
            measure,
            id,
            name,
            oneway,
        })
    }

    /// The unit of cost, as [`crate::network::Dataset::cost_unit`] has it.
    pub fn unit(&self, layer: &Layer) -> String {
        let unit = match self.measure {
            Measure::Distance => "m",
            Measure::Time => "min",
            Measure::Links => "links",
            // TNTP files are in minutes, hours or hundredths of an hour, and seldom say which.
            Measure::Property(key) if layer.find(&names::COST[..2]) == Some(key) => "",
            Measure::Property(key) => layer.name(key),
        };
        unit.to_owned()
    }
}

fn measure(layer: &Layer, as_given: bool, job: &mut Job) -> Result<Measure> {
    let drawn = !layer.positions.is_empty();
    let setting = &mut job.choices.in_effect.cost;
    let is_column = |name: &str| !drawn && layer.find(&[name]).is_some();
    match setting.as_deref() {
        Some(Options::DISTANCE) if !is_column(Options::DISTANCE) => return Ok(Measure::Distance),
        Some(Options::TIME) if layer.first_through_node.is_some() => *setting = None,
        Some(Options::TIME) if !is_column(Options::TIME) => return Ok(Measure::Time),
        _ => {}
    }
    let mut key = pick_property(
        "cost",
        setting,
        if as_given { names::COST } else { &[] },
        layer,
    )?;
    if !as_given && key.is_none() {
        *setting = Some(Options::DISTANCE.to_owned());
        return Ok(Measure::Distance);
    }
    if job.options.cost.is_none() && layer.find(&names::COST[..2]).is_none() {
        let ends =
            crate::import::roles::link_ends(layer).map(|ends| ends.map(|end| layer.name(end)));
        let is_cost = |name: &str| {
            !ends.is_some_and(|ends| ends.contains(&name))
                && !name.is_empty()
                && !["id", "oneway", "directed", "closable"]
                    .iter()
                    .any(|end| names::folded(name).ends_with(end))
        };
        let numeric = job
            .choices
            .road_properties
            .iter()
            .find(|property| property.numeric && is_cost(&property.name));
        key = key.or_else(|| layer.find(&[&numeric?.name]));
        *setting = key.map(|key| layer.name(key).to_owned());
        let instead = key.map_or("every link costs 1".to_owned(), |key| {
            format!("{} was used", quoted(layer.name(key)))
        });
        job.report.add(
            Kind::Guessed
                .entry("cost_column", 1, "There is no “cost” column, so {}.")
                .detail(&instead)
                .warn(),
        );
    }
    Ok(key.map_or(Measure::Links, Measure::Property))
}

impl Fields<'_> {
    fn tag(&self, feature: usize, tag: Tag) -> Option<&str> {
        self.layer.get(feature, self.tags[tag as usize])
    }

    fn tag_is(&self, feature: usize, tag: Tag, wanted: &[&str]) -> bool {
        let mut values = self.tag(feature, tag).into_iter().flat_map(items);
        values.any(|value| {
            wanted
                .iter()
                .any(|wanted| value.eq_ignore_ascii_case(wanted))
        })
    }

    fn is_private(&self, feature: usize) -> bool {
        let allows = |tag| self.tag_is(feature, tag, &["yes", "designated"]);
        self.tag_is(feature, Tag::Access, &["private", "no"])
            && !allows(Tag::Motorcar)
            && !allows(Tag::MotorVehicle)
    }

    /// `None` where the value is not understood.
    fn direction(&self, feature: usize, is_motorway: bool) -> Option<Direction> {
        let implied =
            || is_motorway || self.tag_is(feature, Tag::Junction, &["roundabout", "circular"]);
        match self.layer.get(feature, self.oneway) {
            Some(value) => Direction::parse(value, self.lettered),
            None if self.implied && implied() => Some(Direction::Forward),
            None => Some(Direction::Both),
        }
    }

    fn level(&self, feature: usize) -> Level {
        let is_set = |tag| {
            self.tag(feature, tag)
                .into_iter()
                .flat_map(items)
                .any(|value| values::flag(value) != Some(false))
        };
        let layer = self
            .tag(feature, Tag::Layer)
            .and_then(|value| items(value).next()?.parse::<f64>().ok());
        Level {
            layer: layer.unwrap_or(0.0) as i8,
            bridge: is_set(Tag::Bridge)
                || self.tag_is(feature, Tag::Structure, &["bridge", "viaduct"]),
            tunnel: is_set(Tag::Tunnel) || self.tag_is(feature, Tag::Structure, &["tunnel"]),
        }
    }

    fn way(&self, feature: usize, direction: Direction, class_kmh: f64) -> Result<Way, Fault> {
        let layer = self.layer;
        let (cost, guessed) = match self.measure {
            Measure::Distance | Measure::Links => (1.0, false),
            Measure::Time => {
                let stated = layer
                    .get(feature, self.speed)
                    .and_then(|value| values::speed(value, self.notation, self.speed_unit));
                (0.06 / stated.unwrap_or(class_kmh), stated.is_none())
            }
            Measure::Property(key) => {
                let what = quoted(layer.name(key));
                let text = layer
                    .raw(feature, Some(key))
                    .ok_or_else(|| Fault::Missing(what.clone()))?;
                (self.notation.value(text, &what)?, false)
            }
        };
        let closable = match layer.get(feature, self.closable) {
            Some(value) => values::flag(value).ok_or_else(|| Fault::Expected {
                expected: "yes or no for whether it can be closed",
                found: quoted(value),
            })?,
            None => true,
        };
        Ok(Way {
            direction,
            closable,
            level: self.level(feature),
            cost,
            guessed,
        })
    }
}
