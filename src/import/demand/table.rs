//! A trip table's rows, whether it is a list or a matrix.

use rustc_hash::FxHashMap;

use super::matrix;
use crate::import::choices::Property;
use crate::import::error::{Fault, Result};
use crate::import::job::{Job, pick};
use crate::import::read::{Layer, Notation, Shape, Sheet, is_null, is_number, names};
use crate::import::report::{Kind, quoted};

/// The words that tell the columns of an origin from those of a destination.
const END_WORDS: [[&str; 2]; 10] = [
    ["origin", "destination"],
    ["origin", "dest"],
    ["orig", "dest"],
    ["o", "d"],
    ["from", "to"],
    ["start", "end"],
    ["source", "target"],
    ["home", "work"],
    ["pickup", "dropoff"],
    ["1", "2"],
];

/// Trips between ends that are not yet matched to nodes.
pub struct Table<'a> {
    pub ends: Ends<'a>,
    /// Origin and destination, as positions in `ends`, and trips above 0.
    pub cells: Vec<(u32, u32, f64)>,
    /// The column that the trips are from, if there was a choice.
    pub column: Option<&'a str>,
}

pub enum Ends<'a> {
    Ids(Vec<&'a str>),
    /// One point per end.
    Points(Box<Layer>),
}

/// The distinct ids of a table, numbered as they come.
#[derive(Default)]
pub struct Ids<'a> {
    pub list: Vec<&'a str>,
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Ids<'a> {
    pub fn number(&mut self, id: &'a str) -> u32 {
        *self.numbers.entry(id).or_insert_with(|| {
            self.list.push(id);
            self.list.len() as u32 - 1
        })
    }
}

pub fn read<'a>(sheet: &'a Sheet, job: &mut Job) -> Result<Table<'a>> {
    let named = [names::TRIP_ENDS, names::LINK_ENDS]
        .iter()
        .find_map(|pairs| names::find_pair(&sheet.header, pairs));
    // Zones may be called A and B, so the labels are looked at before the names.
    if job.options.origin_column.is_none()
        && let Some((labels, first_row)) = matrix::labels(sheet)
    {
        return matrix::read(sheet, &labels, first_row, job);
    }
    if !sheet.has_header && sheet.header.len() > 3 {
        let reason = "a matrix needs the zones' ids along its top and down its side, and a list of more than three columns needs a header";
        return Err(Fault::Unusable(reason.to_owned()).of(&sheet.file));
    }
    job.choices.trip_columns = sheet.offer();
    let options = job.options;
    let origin = pick(
        "origin column",
        &options.origin_column,
        &[],
        &sheet.file,
        &sheet.header,
    )?;
    let destination = pick(
        "destination column",
        &options.destination_column,
        &[],
        &sheet.file,
        &sheet.header,
    )?;
    if let Some(columns) =
        coordinate_columns(&sheet.header).filter(|_| origin.is_none() && named.is_none())
    {
        return by_coordinates(sheet, columns, job);
    }
    let named = named.or_else(|| paired_ends(&sheet.header));
    let usual = named.unwrap_or_else(|| likely_ends(&job.choices.trip_columns));
    let ends = [origin.unwrap_or(usual[0]), destination.unwrap_or(usual[1])];
    let [origin_name, destination_name] = ends.map(|column| sheet.header.get(column).cloned());
    if let (None, None, true, Some(from), Some(to)) = (
        named,
        origin,
        sheet.has_header,
        &origin_name,
        &destination_name,
    ) {
        let text =
            "The trips in {} were taken to run from {} to {}. Pick the columns if that is wrong.";
        let entry = Kind::Guessed
            .entry("end_columns", 1, text)
            .detail(&sheet.file);
        job.report
            .add(entry.detail(&quoted(from)).detail(&quoted(to)).warn());
    }
    (
        job.choices.in_effect.origin_column,
        job.choices.in_effect.destination_column,
    ) = (origin_name, destination_name);

    let counts = Counts::new(sheet, &ends, job)?;
    let (mut ids, mut cells) = (Ids::default(), Vec::new());
    for row in sheet.rows() {
        let trips = counts.of(row)?;
        if trips > 0.0 {
            let [origin, destination] = [(ends[0], "the origin"), (ends[1], "the destination")]
                .map(|(column, what)| match sheet.cell(row, column) {
                    "" => Err(sheet.fault(row, Fault::Missing(what.to_owned()))),
                    id => Ok(ids.number(id)),
                });
            cells.push((origin?, destination?, trips));
        }
    }
    Ok(Table {
        ends: Ends::Ids(ids.list),
        cells,
        column: counts.name,
    })
}

/// Two headings that differ only in a word for each end, such as `otaz` and `dtaz`, or `code1` and
/// `code2`.
fn paired_ends(header: &[String]) -> Option<[usize; 2]> {
    let header: Vec<String> = header
        .iter()
        .take(200)
        .map(|name| names::folded(name))
        .collect();
    END_WORDS.iter().find_map(|&[from, to]| {
        header.iter().enumerate().find_map(|(first, name)| {
            let before = name.strip_prefix(from).map(|stem| format!("{to}{stem}"));
            let after = name.strip_suffix(from).map(|stem| format!("{stem}{to}"));
            let twins = [before, after];
            Some([
                first,
                header
                    .iter()
                    .position(|other| twins.iter().flatten().any(|twin| twin == other))?,
            ])
        })
    })
}

/// The origin and destination of a list whose headings do not name them: its only two columns of
/// text, or else its first two after any row numbers.
fn likely_ends(columns: &[Property]) -> [usize; 2] {
    let texts: Vec<usize> = (0..columns.len())
        .filter(|&column| !columns[column].numeric)
        .collect();
    let is_numbered = columns.len() > 2 && columns[0].name.is_empty()
        || columns.len() > 3 && names::folded(&columns[0].name) == "id";
    let first = usize::from(is_numbered);
    texts.try_into().unwrap_or([first, first + 1])
}

/// The column of trips in a list. With none, each row is one trip.
struct Counts<'a> {
    sheet: &'a Sheet,
    column: Option<usize>,
    notation: Notation,
    /// The column's name, if there were others to choose.
    name: Option<&'a str>,
}

impl<'a> Counts<'a> {
    /// Picks among the columns that are not `taken`.
    fn new(sheet: &'a Sheet, taken: &[usize], job: &mut Job) -> Result<Self> {
        let chosen = &job.options.trips_column;
        let is_free = |&column: &usize| {
            !taken.contains(&column)
                && !sheet.header[column].is_empty()
                && !names::folded(&sheet.header[column]).ends_with("id")
        };
        let free: Vec<usize> = (0..sheet.header.len()).filter(is_free).collect();
        // Its first value decides, so that a fault further down is reported, not stepped around.
        let numeric: Vec<usize> = free
            .into_iter()
            .filter(|&column| is_number(&job.choices.trip_columns[column].example))
            .collect();
        let named = pick(
            "trips column",
            chosen,
            names::TRIPS,
            &sheet.file,
            &sheet.header,
        )?;
        let column = named.or(numeric.first().copied().filter(|_| chosen.is_none()));
        let name = column.map(|column| &*sheet.header[column]);
        if chosen.is_none()
            && (numeric.len() != 1 || sheet.has_header && named.is_none())
            && names::find(&sheet.header, &["trips"]).is_none()
        {
            let guess = name.map_or("each row counts as one trip".to_owned(), |name| {
                format!("{} was used", quoted(name))
            });
            let entry = Kind::Guessed.entry(
                "trips_column",
                1,
                "{} has no “trips” column, so {}. Pick the column if that is wrong.",
            );
            job.report
                .add(entry.detail(&sheet.file).detail(&guess).warn());
        }
        if let Some(column) = column {
            job.choices.in_effect.trips_column = name.map(str::to_owned);
            let blank = sheet.column(column).filter(|cell| is_blank(cell)).count();
            job.report.add(
                Kind::Skipped
                    .entry(
                        "rows_without_trips",
                        blank,
                        "# [row of {} gives|rows of {} give] no number of trips.",
                    )
                    .detail(&sheet.file)
                    .warn(),
            );
        }
        let values = column.into_iter().flat_map(|column| sheet.column(column));
        let notation = Notation::of(
            values,
            job.options.decimal_mark,
            sheet.comma_hint,
            &mut job.report,
        );
        Ok(Self {
            sheet,
            column,
            notation,
            name: name.filter(|_| numeric.len() > 1),
        })
    }

    fn of(&self, row: usize) -> Result<f64> {
        self.column.map_or(Ok(1.0), |column| {
            trips(self.sheet, row, column, self.notation)
        })
    }
}

/// NaN is not a blank here: it is the trace of a calculation gone wrong.
pub fn is_blank(cell: &str) -> bool {
    is_null(cell) && !cell.eq_ignore_ascii_case("nan")
}

/// The trips in one cell. A blank is none.
pub fn trips(sheet: &Sheet, row: usize, column: usize, notation: Notation) -> Result<f64> {
    match sheet.cell(row, column) {
        cell if is_blank(cell) => Ok(0.0),
        cell => notation
            .value(cell, "the number of trips")
            .map_err(|fault| sheet.fault(row, fault)),
    }
}

/// The columns of the origin's east and north, then the destination's.
fn coordinate_columns(header: &[String]) -> Option<[usize; 4]> {
    let columns = |side: usize| {
        let ends = END_WORDS.map(|words| words[side]);
        let mut spellings = ends
            .iter()
            .flat_map(|end| names::AXES.iter().map(move |axes| (end, axes)));
        spellings.find_map(|(end, axes)| {
            let [x, y] = axes.map(|axis| {
                names::find(header, &[&format!("{end}{axis}"), &format!("{axis}{end}")])
            });
            Some([x?, y?])
        })
    };
    let ([a, b], [c, d]) = (columns(0)?, columns(1)?);
    Some([a, b, c, d])
}

fn by_coordinates<'a>(sheet: &'a Sheet, columns: [usize; 4], job: &mut Job) -> Result<Table<'a>> {
    let counts = Counts::new(sheet, &columns, job)?;
    let (mut points, mut cells) = (Layer::new(&sheet.file), Vec::new());
    let mut numbers: FxHashMap<[u64; 2], u32> = FxHashMap::default();
    for row in sheet.rows() {
        let trips = counts.of(row)?;
        let mut end = |axes| -> Result<u32> {
            let at = sheet.position(row, axes)?;
            Ok(*numbers.entry(at.map(f64::to_bits)).or_insert_with(|| {
                points.positions.push(at);
                points.end_part(Shape::Points, points.positions.len() - 1);
                points.end_row(sheet.line(row));
                points.positions.len() as u32 - 1
            }))
        };
        if trips > 0.0 {
            cells.push((
                end([columns[0], columns[1]])?,
                end([columns[2], columns[3]])?,
                trips,
            ));
        }
    }
    Ok(Table {
        ends: Ends::Points(points.into()),
        cells,
        column: counts.name,
    })
}
