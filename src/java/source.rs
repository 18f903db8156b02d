//! A source file as its author saved it: decoding it, and writing it back with edits.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use super::ast::Span;
use super::lexical::Tokens;
use super::{Charset, Layout, Position, limits};

/// Invariant: encoding `text` gives `bytes` again, so an edit changes no byte outside its span.
#[derive(Clone, Debug)]
pub struct Source {
    bytes: Vec<u8>,
    text: String,
    charset: Charset,
    has_mark: bool,
}

/// Replaces a span of the decoded text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Why a file could not be read as text.
#[derive(Debug, thiserror::Error)]
pub enum SourceError {
    #[error("{path}: cannot be read: {error}")]
    Unreadable { path: String, error: io::Error },
    #[error("{path}: the file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20)]
    TooLarge { path: String },
    #[error("{path}: the file is not text in {charset}; name its encoding with --encoding")]
    Undecodable { path: String, charset: Charset },
    #[error(
        "{path}:{position}: the file is not UTF-8, and what this character means depends on its encoding; \
         name it, as in --encoding windows-1252"
    )]
    Ambiguous { path: String, position: Position },
}

impl Source {
    /// `declared` comes from `--encoding` or the build file. A byte-order mark overrides it.
    pub fn read(path: &Path, declared: Option<Charset>) -> Result<Source, SourceError> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        match fs::File::open(path).and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)) {
            Ok(_) => Source::decode(&name, bytes, declared),
            Err(error) => Err(SourceError::Unreadable { path: name, error }),
        }
    }

    /// `path` is only for messages.
    pub fn decode(path: &str, bytes: Vec<u8>, declared: Option<Charset>) -> Result<Source, SourceError> {
        let path = path.to_owned();
        if bytes.len() > limits::FILE_BYTES {
            return Err(SourceError::TooLarge { path });
        }
        let (evident, mark) = Charset::evident(&bytes).unzip();
        let (charset, body) = (evident.or(declared).unwrap_or(Charset::UTF_8), &bytes[mark.unwrap_or(0)..]);
        let has_mark = body.len() < bytes.len();
        if let Some(text) = charset.decode(body) {
            return Ok(Source { bytes, text, charset, has_mark });
        }
        if charset != Charset::UTF_8 || has_mark {
            return Err(SourceError::Undecodable { path, charset });
        }
        // Any one-byte encoding will do for comments, whose bytes come out as they went in.
        let text = Charset::WINDOWS_1252.decode(body).expect("every byte is a character of windows-1252");
        match first_foreign_character(&text) {
            Some(offset) => Err(SourceError::Ambiguous { path, position: Position::of(&text, offset) }),
            None => Ok(Source { bytes, text, charset: Charset::WINDOWS_1252, has_mark }),
        }
    }

    /// Without a byte-order mark, and with the file's own line ends.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The file after `edits`, which must not overlap. A bare `\n` in an edit becomes the file's line end.
    pub fn apply(&self, edits: &[Edit]) -> Vec<u8> {
        let layout = Layout::of(&self.text);
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut text, mut done) = (String::new(), 0);
        for edit in edits {
            text += &self.text[done..edit.span.start as usize];
            text += &layout.end_lines(&edit.text);
            done = edit.span.end as usize;
        }
        self.encode(&(text + &self.text[done..]))
    }

    /// Java text in this file's encoding, with its byte-order mark.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut bytes = if self.has_mark { self.charset.encode("\u{feff}") } else { Vec::new() };
        bytes.extend(self.charset.encode(text));
        bytes
    }
}

/// The first character outside comments that is not ASCII. A file that cannot be lexed is left to the parser.
fn first_foreign_character(text: &str) -> Option<u32> {
    let tokens = Tokens::of(text).ok()?;
    (0..tokens.text.len()).map(|at| tokens.origin(at)).find(|&origin| !text.as_bytes()[origin as usize].is_ascii())
}
