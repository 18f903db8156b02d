//! Character encodings, with the meanings that Java gives their names.

use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// `encoding_rs` follows the web, where this name means windows-1252.
    Latin1,
    /// `encoding_rs` does not write it.
    Utf16 {
        big_endian: bool,
    },
    Other(&'static Encoding),
}

impl Charset {
    pub const UTF_8: Charset = Charset(Kind::Other(encoding_rs::UTF_8));
    pub const WINDOWS_1252: Charset = Charset(Kind::Other(encoding_rs::WINDOWS_1252));

    pub fn named(name: &str) -> Option<Charset> {
        let name = name.trim().to_ascii_lowercase();
        let label = match name.replace(['-', '_'], "").as_str() {
            "latin1" | "l1" | "iso88591" | "88591" => return Some(Charset(Kind::Latin1)),
            "utf16" | "utf16be" => return Some(Charset(Kind::Utf16 { big_endian: true })),
            "utf16le" => return Some(Charset(Kind::Utf16 { big_endian: false })),
            "ascii" | "usascii" => "utf-8".to_owned(),
            "ms949" | "cp949" => "euc-kr".to_owned(),
            "ms936" | "cp936" => "gbk".to_owned(),
            "cp932" => "ms932".to_owned(),
            _ => name.replace("iso8859_", "iso-8859-").replace("euc_", "euc-").replace("koi8_", "koi8-"),
        };
        Encoding::for_label_no_replacement(label.as_bytes()).map(Charset::of)
    }

    fn of(encoding: &'static Encoding) -> Charset {
        if encoding == encoding_rs::UTF_16BE || encoding == encoding_rs::UTF_16LE {
            Charset(Kind::Utf16 { big_endian: encoding == encoding_rs::UTF_16BE })
        } else {
            Charset(Kind::Other(encoding))
        }
    }

    /// The encoding that the first bytes show, and the length of the byte-order mark.
    pub(super) fn evident(bytes: &[u8]) -> Option<(Charset, usize)> {
        match bytes {
            // Java source starts with ASCII, so a zero byte there is half of a UTF-16 unit.
            [0, 1..0x80, ..] => Some((Charset(Kind::Utf16 { big_endian: true }), 0)),
            [1..0x80, 0, ..] => Some((Charset(Kind::Utf16 { big_endian: false }), 0)),
            _ => Encoding::for_bom(bytes).map(|(encoding, length)| (Charset::of(encoding), length)),
        }
    }

    /// `None` unless the text encodes to the same bytes again.
    pub(super) fn decode(self, bytes: &[u8]) -> Option<String> {
        let encoding = match self.0 {
            Kind::Latin1 => return Some(bytes.iter().copied().map(char::from).collect()),
            Kind::Utf16 { big_endian: true } => encoding_rs::UTF_16BE,
            Kind::Utf16 { big_endian: false } => encoding_rs::UTF_16LE,
            Kind::Other(encoding) => encoding,
        };
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        (self.encode(&text) == bytes).then(|| text.into_owned())
    }

    /// A character that the encoding lacks is written as Java's Unicode escape.
    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        self.encode_exactly(text).unwrap_or_else(|| {
            let spelled = |c: char| match self.encode_exactly(c.encode_utf8(&mut [0; 4])) {
                Some(_) => c.to_string(),
                None => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
            };
            let escaped: String = text.chars().map(spelled).collect();
            self.encode_exactly(&escaped).expect("every encoding has the characters of an escape")
        })
    }

    fn encode_exactly(self, text: &str) -> Option<Vec<u8>> {
        match self.0 {
            Kind::Latin1 => text.chars().map(|c| u8::try_from(c).ok()).collect(),
            Kind::Utf16 { big_endian: true } => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Kind::Utf16 { big_endian: false } => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Kind::Other(encoding) => {
                let (bytes, _, lacks_some) = encoding.encode(text);
                (!lacks_some).then(|| bytes.into_owned())
            }
        }
    }
}

impl FromStr for Charset {
    type Err = String;

    fn from_str(name: &str) -> Result<Charset, String> {
        let known = "UTF-8, UTF-16, ISO-8859-1, windows-1252 or Shift_JIS";
        Charset::named(name).ok_or_else(|| format!("`{name}` is not an encoding that Casper knows, such as {known}"))
    }
}

/// A name that `javac -encoding` takes.
impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Kind::Latin1 => "ISO-8859-1",
            Kind::Utf16 { big_endian: true } => "UTF-16BE",
            Kind::Utf16 { big_endian: false } => "UTF-16LE",
            Kind::Other(encoding) => encoding.name(),
        })
    }
}
