//! A source file as its author saved it: decoding it, and writing it back with edits.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use super::ast::Span;
use super::parse::GrammarInput;
use super::{Charset, Formatting, Position, limits};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Debug)]
pub struct JavaSource {
    bytes: Vec<u8>,
    /// The text with its byte-order mark, if the file has one.
    decoded: String,
    charset: Charset,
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
    #[error(
        "{path}:{position}: the file is not {charset}, and what this character means depends on its encoding; \
         name it, as in --encoding windows-1252"
    )]
    Undecodable { path: String, position: Position, charset: Charset },
}

impl JavaSource {
    /// `declared` comes from `--encoding` or the build file. A byte-order mark overrides it.
    pub fn read(path: &Path, declared: Option<Charset>) -> Result<JavaSource, SourceError> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        match fs::File::open(path).and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)) {
            Ok(_) => JavaSource::decode(&name, bytes, declared),
            Err(error) => Err(SourceError::Unreadable { path: name, error }),
        }
    }

    /// `path` is only for messages.
    pub fn decode(path: &str, bytes: Vec<u8>, declared: Option<Charset>) -> Result<JavaSource, SourceError> {
        let path = path.to_owned();
        if bytes.len() > limits::FILE_BYTES {
            return Err(SourceError::TooLarge { path });
        }
        let charset = Charset::evident(&bytes).or(declared).unwrap_or(Charset::UTF_8);
        if let Ok(text) = str::from_utf8(&bytes)
            && charset == Charset::UTF_8
        {
            return Ok(JavaSource { decoded: text.to_owned(), bytes, charset });
        }
        let decoded = charset.decode(&bytes).map_err(|error| SourceError::Unreadable { path: path.clone(), error })?;
        let source = JavaSource { bytes, decoded, charset };
        match first_undefined_character(source.text()).map(|offset| Position::of(source.text(), offset)) {
            Some(position) => Err(SourceError::Undecodable { path, position, charset: source.charset }),
            None => Ok(source),
        }
    }

    /// The text without a byte-order mark, and with the file's own line ends.
    pub fn text(&self) -> &str {
        self.decoded.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.decoded)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The file after `edits`, which must not overlap. No byte outside their spans changes. A bare `\n` in an edit
    /// becomes the file's line end.
    pub fn apply(&self, edits: &[Edit]) -> io::Result<Vec<u8>> {
        let (formatting, mark) = (Formatting::of(self.text()), self.decoded.len() - self.text().len());
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let edits = edits.into_iter().map(|Edit { span, text }| {
            (mark + span.start as usize, mark + span.end as usize, formatting.end_lines(text))
        });
        if self.charset == Charset::UTF_8 && self.decoded.as_bytes() == self.bytes {
            let mut text = self.decoded.clone();
            edits.rev().for_each(|(start, end, new)| text.replace_range(start..end, &new));
            return Ok(text.into());
        }
        let units = |offset: usize| self.decoded[..offset].encode_utf16().count();
        let edits: Vec<_> = edits.map(|(start, end, text)| (units(start), units(end), text)).collect();
        self.charset.edit(&self.bytes, &edits)
    }
}

/// Undefined bytes do no harm in a comment, so only the code is searched. A file that cannot be lexed is left to the
/// parser.
fn first_undefined_character(text: &str) -> Option<u32> {
    let input = GrammarInput::of(text).ok()?;
    let mut origins = input.text.match_indices(char::REPLACEMENT_CHARACTER).map(|(at, _)| input.origin(at));
    origins.find(|&origin| text[origin as usize..].starts_with(char::REPLACEMENT_CHARACTER))
}
