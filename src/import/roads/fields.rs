//! The properties that give a road its direction, level, cost and access.

use super::measure::Measure;
use super::values::{self, Direction, KM_PER_MILE, items};
use super::ways::Way;
use crate::import::error::{Fault, Result};
use crate::import::job::{Job, pick_property};
use crate::import::options::Options;
use crate::import::read::{Key, Layer, Notation};
use crate::import::report::{Kind, quoted};
use crate::import::topology::Level;

/// The properties that [`Way`]s are read from.
pub struct Fields<'a> {
    layer: &'a Layer,
    pub oneway: Option<Key>,
    /// See [`Direction::parse`].
    lettered: bool,
    /// Whether it is ArcGIS's FT and TF, where N means no travel and not “no”.
    paired: bool,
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

impl<'a> Fields<'a> {
    pub fn new(layer: &'a Layer, measure: Measure, as_given: bool, job: &mut Job) -> Result<Self> {
        let set = &mut job.choices.in_effect;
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
        let numbers = match measure {
            Measure::Property(key) => Some(key),
            _ => speed.filter(|_| measure == Measure::Time),
        };
        let uses = |code: &str| {
            oneway.is_some_and(|key| {
                layer
                    .column(key)
                    .any(|value| value.eq_ignore_ascii_case(code))
            })
        };
        let lettered = uses("b");
        if !lettered && uses("t") && uses("f") {
            let text = "In the one-way property, T was read as true and F as false. If they stand for to and from, write TF and FT instead.";
            job.report
                .add(Kind::Guessed.entry("direction_letters", 1, text).warn());
        }
        Ok(Self {
            layer,
            oneway,
            speed,
            closable,
            measure,
            lettered,
            paired: uses("ft") || uses("tf"),
            implied: !as_given && job.options.oneway_property.as_deref() != Some(Options::NONE),
            notation: numbers.map_or(Notation::Point, |key| job.notation(layer, key)),
            speed_unit: if job.options.mph { KM_PER_MILE } else { 1.0 },
            tags: TAGS.map(|names| layer.find(names)),
        })
    }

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

    pub fn is_private(&self, feature: usize) -> bool {
        let allows = |tag| self.tag_is(feature, tag, &["yes", "designated"]);
        self.tag_is(feature, Tag::Access, &["private", "no"])
            && !allows(Tag::Motorcar)
            && !allows(Tag::MotorVehicle)
    }

    /// Whether it is closed to cars in particular, as a bus gate is.
    pub fn bars_cars(&self, feature: usize) -> bool {
        let mut tags = [Tag::Motorcar, Tag::MotorVehicle].into_iter();
        tags.find(|&tag| self.tag(feature, tag).is_some())
            .is_some_and(|tag| self.tag_is(feature, tag, &["private", "no"]))
    }

    /// `None` where the value is not understood.
    pub fn direction(&self, feature: usize, is_motorway: bool) -> Option<Direction> {
        let implied =
            || is_motorway || self.tag_is(feature, Tag::Junction, &["roundabout", "circular"]);
        match self.layer.get(feature, self.oneway) {
            Some("N" | "n") if self.paired => None,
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

    pub fn way(&self, feature: usize, direction: Direction, class_kmh: f64) -> Result<Way, Fault> {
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
