//! Formats that are recognised only to say how to convert them.

use crate::import::error::Fault;

/// A format's name, and the advice for it with `FILE` for the file's name.
#[derive(Clone, Copy)]
pub struct Format(&'static str, &'static str);

const OGR: &str =
    "Convert it with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 roads.geojson \"FILE\"";
const OSM: &str = "Convert it with GDAL: ogr2ogr -f GeoJSON -where \"highway IS NOT NULL\" roads.geojson \"FILE\" lines";
const SAVE_AS_CSV: &str = "Save the sheet as CSV.";
const SIDECAR: Format = Format(
    "part of a Shapefile",
    "Convert the .shp file with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 roads.geojson roads.shp",
);

impl Format {
    pub fn fault(self, file: &str) -> Fault {
        Fault::Convert {
            format: self.0,
            advice: self.1.replace("FILE", file),
        }
    }
}

/// The binary format that `bytes` begin like.
pub fn by_signature(bytes: &[u8]) -> Option<Format> {
    let start = &bytes[..bytes.len().min(4096)];
    let holds = |mark: &[u8]| start.windows(mark.len()).any(|window| window == mark);
    Some(match bytes {
        [0, 0, 0x27, 0x0a, ..] => Format(
            "a Shapefile",
            "Convert the .shp file with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 roads.geojson \"FILE\"",
        ),
        [3, _, 1..=12, 1..=31, ..] => SIDECAR,
        [0, 0, 0, _, 0x0a, 9, b'O', b'S', b'M', ..] => Format("an OpenStreetMap PBF file", OSM),
        [b'f', b'g', b'b', 3, ..] => Format("a FlatGeobuf file", OGR),
        [b'P', b'A', b'R', b'1', 0x15, ..] => Format("a Parquet file", OGR),
        [b'B', b'Z', b'h', _, b'1', b'A', ..] => Format("a bzip2 archive", "Unpack it first."),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Format("an Excel workbook", SAVE_AS_CSV),
        [b'P', b'K', 3, 4, ..]
            if holds(b"[Content_Types]") || holds(b"xl/") || holds(b"spreadsheet") =>
        {
            Format("a spreadsheet workbook", SAVE_AS_CSV)
        }
        [b'P', b'K', 3, 4, ..] => Format(
            "a zip archive",
            "Unpack it or, if it holds a Shapefile, convert it with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 roads.geojson \"/vsizip/FILE\"",
        ),
        _ if bytes.starts_with(b"SQLite format 3") => Format("a GeoPackage", OGR),
        _ => return None,
    })
}

/// The text format that `text` begins like.
pub fn by_opening(text: &str) -> Option<Format> {
    let start: String = text.chars().take(2000).collect::<String>().to_lowercase();
    let is_markup = start.starts_with('<');
    Some(match start {
        _ if start.starts_with("projcs[") || start.starts_with("geogcs[") => SIDECAR,
        _ if is_markup && start.contains("<osm") => Format("an OpenStreetMap XML file", OSM),
        _ if is_markup && start.contains("<html") => Format(
            "a web page",
            "Download the raw file instead of the page that shows it.",
        ),
        _ if is_markup && start.contains("<graphml") => Format(
            "a GraphML file",
            "Save it from OSMnx: ox.graph_to_gdfs(graph, nodes=False).to_file(\"roads.geojson\")",
        ),
        _ if start.starts_with("<?xml") || start.starts_with("<kml") => Format("an XML file", OGR),
        _ if start.starts_with("version https://git-lfs") => {
            Format("a Git LFS pointer", "Fetch the file itself: git lfs pull")
        }
        _ => return None,
    })
}

/// The JSON format, other than GeoJSON, that has a member called `name`.
pub fn by_json_member(name: &str) -> Option<Format> {
    match name {
        "elements" => Some(Format(
            "OpenStreetMap JSON from Overpass",
            "Export it as GeoJSON from Overpass Turbo, or convert it: npx osmtogeojson \"FILE\" > roads.geojson",
        )),
        "arcs" => Some(Format("TopoJSON", OGR)),
        "paths" | "rings" | "geometryType" => Some(Format("Esri JSON", OGR)),
        _ => None,
    }
}
