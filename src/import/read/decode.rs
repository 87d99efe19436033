//! Bytes to text: Unicode with or without a byte-order mark, and one-byte code pages.

use std::borrow::Cow;

use encoding_index_singlebyte as tables;

/// A one-byte code page.
#[derive(Clone, Copy)]
pub struct CodePage {
    pub name: &'static str,
    /// The code point of a byte above 127.
    table: fn(u8) -> u16,
    /// The commonest letters above 127 in its languages. Empty for one that is never guessed.
    common: &'static str,
}

const RUSSIAN: &str = "оеаинтсрвлку";
const fn page(name: &'static str, table: fn(u8) -> u16, common: &'static str) -> CodePage {
    CodePage {
        name,
        table,
        common,
    }
}

/// The likelier first, since that settles a tie.
pub const CODE_PAGES: [CodePage; 13] = [
    page(
        "windows-1252",
        tables::windows_1252::forward,
        "éèàâêîôçñáíóúäöüßãõåøæ",
    ),
    page("windows-1251", tables::windows_1251::forward, RUSSIAN),
    page("koi8-r", tables::koi8_r::forward, RUSSIAN),
    page("ibm866", tables::ibm866::forward, RUSSIAN),
    page(
        "windows-1250",
        tables::windows_1250::forward,
        "áéíóúýčěřšžłąęśżńćőöü",
    ),
    page(
        "windows-1253",
        tables::windows_1253::forward,
        "αοιετσνηυρςόά",
    ),
    page("windows-1254", tables::windows_1254::forward, "ışğçöü"),
    page("macintosh", tables::macintosh::forward, "éèàâêîôçñáíóúäöüß"),
    page("windows-1255", tables::windows_1255::forward, ""),
    page("windows-1256", tables::windows_1256::forward, ""),
    page("windows-1257", tables::windows_1257::forward, ""),
    page("iso-8859-2", tables::iso_8859_2::forward, ""),
    page("iso-8859-5", tables::iso_8859_5::forward, ""),
];

impl CodePage {
    /// The code page called `name`, in any usual spelling: `cp1251`, `Windows-1251`, `1251`.
    pub fn named(name: &str) -> Option<Self> {
        let bare = |name: &str| {
            let name = super::names::folded(name);
            ["windows", "ibm", "cp"]
                .iter()
                .fold(name, |name, prefix| name.replace(prefix, ""))
        };
        let name = bare(name);
        let name = if matches!(&*name, "latin1" | "iso88591") {
            "1252"
        } else {
            &name
        };
        CODE_PAGES.into_iter().find(|page| bare(page.name) == name)
    }

    fn letter(self, byte: u8) -> char {
        match byte {
            0..128 => char::from(byte),
            _ => char::from_u32((self.table)(byte).into()).unwrap_or(char::REPLACEMENT_CHARACTER),
        }
    }

    /// How much `bytes` look like words in this code page. Accented Latin letters stand among plain
    /// ones, other alphabets keep to themselves, and a capital seldom follows a small letter.
    fn score(self, bytes: &[u8]) -> i32 {
        let pairs = bytes.windows(2).filter(|pair| !pair.is_ascii()).take(4000);
        let is_latin = |letter: char| letter < '\u{250}';
        let score = |pair: &[u8]| {
            let letters = [self.letter(pair[0]), self.letter(pair[1])];
            let [a, b] = letters;
            let mut score = 0;
            for letter in letters.into_iter().filter(|letter| !letter.is_ascii()) {
                score += match letter {
                    _ if self.common.contains(letter) => 2,
                    _ if letter
                        .to_lowercase()
                        .any(|small| self.common.contains(small)) =>
                    {
                        1
                    }
                    _ if letter.is_alphabetic() || "\u{a0}–—’«»“”№°".contains(letter) => {
                        0
                    }
                    _ => -2,
                };
            }
            if a.is_alphabetic() && b.is_alphabetic() {
                score -= 6 * i32::from(is_latin(a) != is_latin(b));
                score -= 4 * i32::from(is_latin(a) && !a.is_ascii() && !b.is_ascii());
                score -= 3 * i32::from(a.is_lowercase() && b.is_uppercase());
            }
            score
        };
        pairs.map(score).sum()
    }
}

/// The text of `bytes`, and its code page if it is not Unicode: `chosen`, or else the likeliest.
pub fn decode(bytes: &[u8], chosen: Option<CodePage>) -> (Cow<'_, str>, Option<CodePage>) {
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes).into(),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes).into(),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes).into(),
        _ if has_zeros(bytes, 1) => utf16(bytes, u16::from_le_bytes).into(),
        _ if has_zeros(bytes, 0) => utf16(bytes, u16::from_be_bytes).into(),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) if is_damaged_utf8(bytes) => String::from_utf8_lossy(bytes),
            Err(_) => {
                let guessable = CODE_PAGES
                    .into_iter()
                    .filter(|page| !page.common.is_empty());
                let likeliest = || guessable.min_by_key(|page| -page.score(bytes));
                let page = chosen.or_else(likeliest).unwrap_or(CODE_PAGES[0]);
                return (
                    bytes.iter().map(|&byte| page.letter(byte)).collect(),
                    Some(page),
                );
            }
        },
    };
    (text, None)
}

/// Whether every other byte from `offset` is often zero, as in UTF-16 with digits and commas in it.
fn has_zeros(bytes: &[u8], offset: usize) -> bool {
    let units = bytes.chunks_exact(2).take(500);
    let zeros = units
        .clone()
        .filter(|unit| unit[offset] == 0 && unit[1 - offset] != 0)
        .count();
    zeros * 3 > units.len()
}

/// Whether nearly all that is not ASCII is UTF-8, as when a field was cut in the middle of a letter.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk
            .valid()
            .chars()
            .filter(|letter| !letter.is_ascii())
            .count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound / 4 >= broken
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let letters = char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair)));
    letters
        .map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let letters = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&quad| char::from_u32(unit(quad)));
    letters
        .map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}
