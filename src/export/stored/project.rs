//! A whole study as one JSON file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;
use serde_json::json;

use super::{StoredError, check::check, unpack, v1};
use crate::export::{Sources, Study, StudyState};
use crate::import::{File, Options};
use crate::limits;
use crate::network::Dataset;

const WHAT: &str = "project file";
const FORMAT: &str = "pinchpoint-study";

#[derive(Deserialize)]
struct Header {
    version: u64,
}

#[derive(Deserialize)]
struct Project {
    data: v1::Data,
    /// Each file's name, and base64 of zlib of its bytes.
    files: Vec<(String, String)>,
    import: Options,
    state: v1::State,
    rankings: [Option<v1::Answer>; 2],
}

/// Writes the large part of a project once, since the page saves after every change.
pub struct ProjectWriter(String);

impl ProjectWriter {
    pub fn new(name: &str, dataset: &Dataset, sources: &Sources) -> Self {
        let pack = |file: &File| {
            (
                file.name.clone(),
                STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&file.bytes, 1)),
            )
        };
        let files = json!(Vec::from_iter(sources.files.iter().map(pack)));
        let data = serde_json::to_string(&v1::Data::new(name, dataset, false)).unwrap_or_default();
        let import = json!(sources.options);
        Self(format!(
            "{{\"format\":\"{FORMAT}\",\"version\":1,\n\"data\":{data},\n\"files\":{files},\n\"import\":{import},\n"
        ))
    }

    pub fn write(&self, state: &StudyState) -> String {
        let rankings = json!(
            state
                .rankings
                .each_ref()
                .map(|ranking| ranking.as_ref().map(v1::Answer::new))
        );
        format!(
            "{}\"state\":{},\n\"rankings\":{rankings}}}\n",
            self.0,
            json!(v1::State::new(state))
        )
    }
}

/// Whether `bytes` begin as a project file of any version does.
pub fn is_project(bytes: &[u8]) -> bool {
    let head =
        String::from_utf8_lossy(&bytes[..bytes.len().min(200)]).replace(char::is_whitespace, "");
    head.contains(&format!("\"format\":\"{FORMAT}\""))
}

pub fn read_project(bytes: &[u8]) -> Result<Study, StoredError> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let damaged = |cause: &str| StoredError::Damaged {
        what: WHAT,
        cause: cause.to_owned(),
    };
    let unreadable = |error: serde_json::Error| {
        if error.is_eof() {
            StoredError::CutShort(WHAT)
        } else {
            damaged(&error.to_string())
        }
    };
    match serde_json::from_slice::<Header>(bytes)
        .map_err(unreadable)?
        .version
    {
        0 => return Err(damaged("it has no valid version")),
        1 => {}
        version => {
            return Err(StoredError::Newer {
                what: WHAT,
                version,
            });
        }
    }
    let project: Project = serde_json::from_slice(bytes).map_err(unreadable)?;
    let (mut files, mut room) = (Vec::new(), limits::FILE_BYTES);
    for (name, text) in project.files {
        let packed = STANDARD
            .decode(text)
            .map_err(|_| damaged("a source file in it is not base64"))?;
        let bytes = unpack(WHAT, &packed, room)?;
        room -= bytes.len();
        files.push(File { name, bytes });
    }
    let mut state = project.state.open().map_err(damaged)?;
    for (ranking, answer) in state.rankings.iter_mut().zip(project.rankings) {
        *ranking = answer.map(v1::Answer::open).transpose().map_err(damaged)?;
    }
    let name = project.data.name.clone();
    let study = Study {
        name,
        dataset: project.data.open().map_err(damaged)?,
        sources: Sources {
            files,
            options: project.import,
        },
        state,
    };
    check(&study).map_err(damaged)?;
    Ok(study)
}
