//! A trip table's rows, whether it is a list or a matrix.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::import::error::{Fault, Result};
use crate::import::job::{Job, pick};
use crate::import::read::{Layer, Notation, Shape, Sheet, is_null, is_number, is_total, names};
use crate::import::report::{Kind, quoted};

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
struct Ids<'a> {
    list: Vec<&'a str>,
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Ids<'a> {
    fn number(&mut self, id: &'a str) -> u32 {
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
        && let Some((labels, first_row)) = matrix_labels(sheet)
    {
        return matrix(sheet, &labels, first_row, job);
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
    // pandas writes its row numbers first, under no heading.
    let first = usize::from(
        sheet.header.len() > 2
            && (sheet.header[0].is_empty()
                || sheet.header.len() > 3 && names::folded(&sheet.header[0]) == "id"),
    );
    let usual = named.unwrap_or([first, first + 1]);
    let ends = [origin.unwrap_or(usual[0]), destination.unwrap_or(usual[1])];
    let [origin_name, destination_name] = ends.map(|column| sheet.header.get(column).cloned());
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
            && numeric.len() != 1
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
fn is_blank(cell: &str) -> bool {
    is_null(cell) && !cell.eq_ignore_ascii_case("nan")
}

fn trips(sheet: &Sheet, row: usize, column: usize, notation: Notation) -> Result<f64> {
    match sheet.cell(row, column) {
        cell if is_blank(cell) => Ok(0.0),
        cell => notation
            .value(cell, "the number of trips")
            .map_err(|fault| sheet.fault(row, fault)),
    }
}

/// If `sheet` is a matrix, the label of each column and the first row below the labels.
fn matrix_labels(sheet: &Sheet) -> Option<(Vec<&str>, usize)> {
    let first_row = usize::from(!sheet.has_header);
    let label = |column: usize| {
        if sheet.has_header {
            &*sheet.header[column]
        } else {
            sheet.cell(0, column)
        }
    };
    let rows = sheet.rows().len().checked_sub(first_row)?;
    let labels: Vec<&str> = (0..sheet.header.len()).map(label).collect();
    let across: FxHashSet<String> = labels[1..]
        .iter()
        .map(|label| names::loose_id(label))
        .collect();
    let down: FxHashSet<String> = sheet
        .column(0)
        .skip(first_row)
        .take(2 * labels.len())
        .map(names::loose_id)
        .collect();
    let shared = down.intersection(&across).count();
    let is_square = match sheet.has_header {
        true => shared * 2 >= rows.max(1),
        // A corner that holds a number, as pandas and Visum write.
        false => shared == rows && rows == across.len() && rows > 2,
    };
    let is_numbered = sheet.has_header
        && labels.len() > 2
        && labels[1..]
            .iter()
            .all(|label| is_number(label) || is_total(label));
    (is_square || is_numbered).then_some((labels, first_row))
}

fn matrix<'a>(
    sheet: &'a Sheet,
    labels: &[&'a str],
    first_row: usize,
    job: &mut Job,
) -> Result<Table<'a>> {
    let columns: Vec<usize> = (1..labels.len())
        .filter(|&column| !is_total(labels[column]))
        .collect();
    let rows = first_row..sheet.rows().end;
    let values = rows
        .clone()
        .flat_map(|row| columns.iter().map(move |&column| sheet.cell(row, column)));
    let notation = Notation::of(
        values,
        job.options.decimal_mark,
        sheet.comma_hint,
        &mut job.report,
    );
    let (mut ids, mut cells) = (Ids::default(), Vec::new());
    for row in rows {
        if !sheet.cell(row, labels.len()).is_empty() {
            return Err(sheet.fault(
                row,
                Fault::Missing("the label of the last column".to_owned()),
            ));
        }
        for &column in &columns {
            let trips = trips(sheet, row, column, notation)?;
            if trips > 0.0 {
                cells.push((
                    ids.number(sheet.cell(row, 0)),
                    ids.number(labels[column]),
                    trips,
                ));
            }
        }
    }
    Ok(Table {
        ends: Ends::Ids(ids.list),
        cells,
        column: None,
    })
}

/// The columns of the origin's east and north, then the destination's.
fn coordinate_columns(header: &[String]) -> Option<[usize; 4]> {
    let columns = |ends: &[&str]| {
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
    let [a, b] = columns(&[
        "origin", "orig", "o", "from", "start", "source", "home", "pickup", "1",
    ])?;
    let [c, d] = columns(&[
        "destination",
        "dest",
        "d",
        "to",
        "end",
        "target",
        "work",
        "dropoff",
        "2",
    ])?;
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
