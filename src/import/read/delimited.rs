//! CSV as spreadsheets save it: any separator, with titles above, notes below and blank rows.

use std::cmp::Reverse;

use super::names;
use super::number::is_number;
use super::sheet::Sheet;
use crate::import::error::{Fault, Place, Result};
use crate::import::report::{Kind, Report, listed};

/// How many rows decide the separator and the header.
const SAMPLE: usize = 50;
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];
const TOTALS: [&str; 6] = ["total", "totals", "grandtotal", "sum", "итого", "всего"];

/// Whether a row or a column with this label sums the others.
pub fn is_total(label: &str) -> bool {
    !label.starts_with(|c: char| c.is_ascii_digit())
        && TOTALS.contains(&names::folded(label).trim_end_matches(':'))
}

/// A row that is not blank, trimmed and without its trailing blank cells.
struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// Whether it has the headings of a known kind of table. `A,B,5` is data, though.
    fn names_columns(&self) -> bool {
        let cells = &self.cells[..self.cells.len().min(200)];
        let known = [names::TRIP_ENDS, names::LINK_ENDS, names::AXES];
        let mut found = known
            .iter()
            .filter_map(|pairs| names::find_pair(cells, pairs));
        found.any(|[first, _]| cells[first].len() > 1 || !cells.iter().any(|cell| is_number(cell)))
    }
}

pub fn read(file: &str, text: &str, report: &mut Report) -> Result<Sheet> {
    let candidates = SEPARATORS.into_iter().map(|separator| {
        let sample: Vec<Row> = rows(text, separator).take(SAMPLE).collect();
        (separator, usual_width(&sample), sample)
    });
    let likeliest = candidates
        .filter(|&(separator, (width, agreeing), _)| {
            width >= 2 && (separator != b' ' || agreeing > 1)
        })
        .min_by_key(|(separator, (_, agreeing), sample)| {
            // A space also parts the words of a title or a name, so it is the last resort.
            Reverse((
                sample.iter().any(Row::names_columns),
                *separator != b' ',
                *agreeing,
            ))
        });
    let (separator, (width, _), sample) = likeliest.ok_or_else(|| Fault::Unrecognised.of(file))?;

    let wide = |row: &Row| row.cells.len() >= width && row.filled() >= 2;
    let named = |row: &Row| row.names_columns() && (wide(row) || row.filled() > 2);
    let top = sample
        .iter()
        .position(named)
        .or_else(|| sample.iter().position(wide));
    let top = top.ok_or_else(|| Fault::Unrecognised.of(file))?;
    let blank_columns = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let margin = sample[top..]
        .iter()
        .filter(|row| row.filled() >= 2)
        .map(blank_columns)
        .min()
        .unwrap_or(0);
    let header = &sample[top].cells[margin..];

    let mut sheet = Sheet::new(file, header.to_vec());
    sheet.comma_hint = separator == b';';
    sheet.has_header = sample[top].names_columns() || !is_data(header);
    if !sheet.has_header {
        sheet.header = (1..=header.len())
            .map(|column| format!("column {column}"))
            .collect();
    }
    let mut notes = Vec::new();
    for row in rows(text, separator).skip(top + usize::from(sheet.has_header)) {
        let cells = row.cells.get(margin..).unwrap_or_default();
        let first = cells
            .iter()
            .find(|cell| !cell.is_empty())
            .map_or("", String::as_str);
        let is_cut = |cell: &String| {
            cell.contains('\n')
                && text.trim_end().ends_with(&**cell)
                && text.matches('"').count() % 2 == 1
        };
        if cells.last().is_some_and(is_cut) {
            let fault = Fault::Unusable("a quotation mark is never closed".to_owned());
            return Err(fault.at(file, Place::Line(row.line)));
        }
        // A lone word may be a row that lacks its other cells, which is for the table's user to judge.
        let is_note = row.filled() == 1 && !is_number(first) && first.contains([' ', ':']);
        if is_note || is_total(first) || first.starts_with("# ") {
            notes.push(first.to_owned());
        } else if cells.len() > header.len() && sample[top].names_columns() {
            let found = format!("{} cells under {} headings", cells.len(), header.len());
            let expected =
                "one cell per heading (a value that holds the separator needs quotation marks)";
            return Err(Fault::Expected { expected, found }.at(file, Place::Line(row.line)));
        } else if !sheet.has_header || cells != header {
            sheet.push(row.line, &mut cells.iter().map(String::as_str));
        }
    }
    if sheet.rows().is_empty() {
        return Err(Fault::Unusable("the table has a header but no rows".to_owned()).of(file));
    }
    let entry = Kind::Skipped.entry(
        "table_notes",
        notes.len(),
        "# [row|rows] of {} [is a note or a total|are notes or totals], not data: {}.",
    );
    report.add(
        entry
            .detail(file)
            .detail(&listed(notes.iter().map(String::as_str), 3)),
    );
    Ok(sheet)
}

/// Whether a table's first row is data already. A matrix's header has numbers too, but none in its
/// corner, and no list has both a text and a number for its two ends.
fn is_data(cells: &[String]) -> bool {
    match cells {
        [from, to, value] if !from.is_empty() && !is_number(from) && !is_number(to) => {
            is_number(value)
        }
        _ => cells.iter().all(|cell| is_number(cell)),
    }
}

/// The commonest width above 1, and how many rows have it.
fn usual_width(rows: &[Row]) -> (usize, usize) {
    let count = |width| rows.iter().filter(|row| row.cells.len() == width).count();
    let widths = rows
        .iter()
        .map(|row| row.cells.len())
        .filter(|&width| width > 1);
    widths
        .map(|width| (width, count(width)))
        .max_by_key(|&(width, count)| (count, width))
        .unwrap_or((0, 0))
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(separator)
        .has_headers(false)
        .flexible(true);
    let records = builder.from_reader(text.as_bytes()).into_records();
    // Reading fails only on I/O and on bad UTF-8, and a `str` has neither.
    records.map_while(Result::ok).filter_map(move |record| {
        let position = record.position()?;
        let skipped = text.as_bytes()[position.byte() as usize..]
            .iter()
            .take_while(|byte| matches!(byte, b'\r' | b'\n'));
        let line = position.line() as usize + skipped.filter(|&&byte| byte == b'\n').count();
        let cells = record
            .iter()
            .map(clean)
            .filter(|cell| separator != b' ' || !cell.is_empty());
        let mut cells: Vec<String> = cells.map(str::to_owned).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.is_empty()).then_some(Row { line, cells })
    })
}

/// A cell without padding, quotation marks after padding, or the `;` that ends a TNTP row.
fn clean(cell: &str) -> &str {
    let cell = cell
        .trim_matches(|c: char| c.is_whitespace() || matches!(c, ';' | '\u{feff}' | '\u{200b}'));
    let inner = cell
        .strip_prefix('=')
        .unwrap_or(cell)
        .strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'));
    inner.unwrap_or(cell)
}
