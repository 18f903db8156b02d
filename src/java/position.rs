//! Lines and columns, for people.

use std::fmt;

/// Both count from 1. A line ends at LF, CRLF or CR, and a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub fn of(text: &str, offset: u32) -> Position {
        let mut position = Position { line: 1, column: 1 };
        for (at, c) in text.char_indices().take_while(|&(at, _)| at < offset as usize) {
            if c == '\n' || c == '\r' && !text[at..].starts_with("\r\n") {
                position = Position { line: position.line + 1, column: 1 };
            } else {
                position.column += 1;
            }
        }
        position
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
