//! A table of text cells under a header.

use super::layer::{Layer, Shape};
use super::number::{self, Notation};
use super::texts::Texts;
use super::{names, properties, wkt};
use crate::import::choices::Property;
use crate::import::error::{Fault, ImportError, Place, Result};
use crate::import::report::quoted;

/// Rows may be shorter than the header; their other cells are blank.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub file: String,
    pub header: Vec<String>,
    /// False where the file starts with data, and the header is made up.
    pub has_header: bool,
    /// Whether the separator suggests decimal commas.
    pub comma_hint: bool,
    cells: Texts,
    /// Each row's line, and its first cell.
    rows: Vec<(u32, u32)>,
}

impl Sheet {
    pub fn new(file: &str, header: Vec<String>) -> Self {
        Self {
            file: file.to_owned(),
            header,
            has_header: true,
            ..Self::default()
        }
    }

    pub fn push(&mut self, line: usize, cells: &mut dyn Iterator<Item = &str>) {
        self.rows.push((line as u32, self.cells.len()));
        for cell in cells {
            self.cells.push(cell);
        }
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.rows.len()
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let end = self
            .rows
            .get(row + 1)
            .map_or(self.cells.len(), |next| next.1);
        let index = self.rows[row].1 + column as u32;
        if index < end {
            self.cells.get(index)
        } else {
            ""
        }
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows().map(move |row| self.cell(row, column))
    }

    /// The columns, for the user to pick from.
    pub fn offer(&self) -> Vec<Property> {
        let describe = |(column, name): (usize, &String)| {
            let values = || self.column(column).filter(|value| !number::is_null(value));
            let example = values().next();
            Property {
                name: name.clone(),
                numeric: example.is_some() && values().take(1000).all(number::is_number),
                example: example.unwrap_or_default().chars().take(40).collect(),
            }
        };
        self.header.iter().enumerate().map(describe).collect()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    /// `fault`, placed at a row.
    pub fn fault(&self, row: usize, fault: Fault) -> ImportError {
        fault.at(&self.file, Place::Line(self.line(row)))
    }

    /// The position in two `columns` of a row.
    pub fn position(&self, row: usize, columns: [usize; 2]) -> Result<[f64; 2]> {
        let [x, y] = columns.map(|column| {
            let text = self.cell(row, column);
            // A coordinate such as 55,953 has decimals, not thousands.
            let notation = if text.contains('.') {
                Notation::Point
            } else {
                Notation::Comma
            };
            notation
                .parse(text)
                .filter(|number| number.is_finite())
                .ok_or_else(|| {
                    let what = quoted(&self.header[column]);
                    self.fault(
                        row,
                        Fault::NotNumber {
                            what,
                            text: quoted(text),
                        },
                    )
                })
        });
        Ok([x?, y?])
    }

    /// The rows as features, with the geometry of a WKT column or of a pair of coordinate columns.
    pub fn to_layer(&self) -> Result<Layer> {
        let mut layer = Layer::new(&self.file);
        layer.comma_hint = self.comma_hint;
        let geometry = names::find(&self.header, names::GEOMETRY);
        let axes = names::find_pair(&self.header, names::AXES);
        for row in self.rows() {
            for (column, name) in self.header.iter().enumerate() {
                if Some(column) != geometry && !axes.is_some_and(|axes| axes.contains(&column)) {
                    properties::add(&mut layer, name, self.cell(row, column));
                }
            }
            let filled = |column: usize| !number::is_null(self.cell(row, column));
            if let Some(column) = geometry.filter(|&column| filled(column)) {
                wkt::add(&mut layer, self.cell(row, column))
                    .map_err(|fault| self.fault(row, fault))?;
            } else if let Some(axes) = axes.filter(|axes| filled(axes[0]) || filled(axes[1])) {
                layer.positions.push(self.position(row, axes)?);
                layer.end_part(Shape::Points, layer.positions.len() - 1);
            }
            layer.end_row(self.line(row));
        }
        Ok(layer)
    }
}
