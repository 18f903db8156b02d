//! What happens to a file before the grammar reads it (JLS 3.3 to 3.7): Unicode escapes are translated, and each run
//! of white space and comments becomes one space.

use super::ast::Span;
use super::limits;
use super::parse::Fault;

/// The text for the grammar, and the way back to the file's own offsets.
pub struct Tokens {
    pub text: String,
    /// For each byte of `text`, and for its end, where that character starts in the file.
    origins: Vec<u32>,
}

impl Tokens {
    pub fn of(source: &str) -> Result<Tokens, Fault> {
        // Java ignores a DOS end-of-file mark.
        let source = source.strip_suffix('\u{1a}').unwrap_or(source);
        let mut tokens = Tokens { text: String::new(), origins: Vec::new() };
        let mut reader = Reader { source, at: 0, escaped: false };
        let mut nesting = Nesting::default();
        while let Some((start, unit)) = reader.next()? {
            match unit {
                Unit::Char(' ' | '\t' | '\n' | '\r' | '\u{c}') => tokens.push_space(start),
                Unit::Char('/') if reader.eat('/')? => {
                    while !matches!(reader.next()?, None | Some((_, Unit::Char('\n' | '\r')))) {}
                    tokens.push_space(start);
                }
                Unit::Char('/') if reader.eat('*')? => {
                    reader.skip_comment(start)?;
                    tokens.push_space(start);
                }
                Unit::Char(quote @ ('"' | '\'')) => tokens.copy_literal(&mut reader, start, quote)?,
                Unit::Char(c) if c.is_whitespace() => {
                    let message = format!("Java does not allow this kind of space, U+{:04X}; retype it", u32::from(c));
                    return Err(Fault::new(start, message));
                }
                Unit::Char(c) => {
                    nesting.count(c, start)?;
                    tokens.push(start, unit);
                }
                Unit::Surrogate(_) => return Err(Fault::new(start, "this escape is half of a character")),
            }
        }
        tokens.origins.push(source.len() as u32);
        Ok(tokens)
    }

    pub fn origin(&self, offset: usize) -> u32 {
        self.origins[offset]
    }

    /// The file's span for a match, without the space that pest skips before an absent optional part.
    pub fn span(&self, matched: pest::Span<'_>) -> Span {
        let end = matched.start() + matched.as_str().trim_end_matches(' ').len();
        Span { start: self.origins[matched.start()], end: self.origins[end] }
    }

    fn push(&mut self, origin: u32, unit: Unit) {
        match unit {
            Unit::Char(c) => self.text.push(c),
            Unit::Surrogate(half) => self.text += &format!("\\u{half:04x}"),
        }
        self.origins.resize(self.text.len(), origin);
    }

    fn push_space(&mut self, origin: u32) {
        if !self.text.ends_with(' ') {
            self.push(origin, Unit::Char(' '));
        }
    }

    fn copy_literal(&mut self, reader: &mut Reader<'_>, start: u32, quote: char) -> Result<(), Fault> {
        self.push(start, Unit::Char(quote));
        let mut ahead = *reader;
        let is_block = quote == '"' && ahead.eat('"')? && ahead.eat('"')?;
        let (what, closing) = match quote {
            '"' if is_block => ("text block", 3),
            '"' => ("string", 1),
            _ => ("character", 1),
        };
        for _ in 1..closing {
            if let Some((at, unit)) = reader.next()? {
                self.push(at, unit);
            }
        }
        let (mut quotes, mut backslash) = (0, None);
        while quotes < closing {
            let next = reader.next()?.filter(|(_, unit)| is_block || !matches!(unit, Unit::Char('\n' | '\r')));
            let (at, unit) = next.ok_or_else(|| Fault::new(start, format!("this {what} is never closed")))?;
            self.push(at, unit);
            quotes = if backslash.is_none() && unit == Unit::Char(quote) { quotes + 1 } else { 0 };
            backslash = match (backslash, unit) {
                (None, Unit::Char('\\')) => Some(at),
                (None, _) => None,
                (_, Unit::Char(c)) if "bstnfr\"'\\01234567\n\r".contains(c) => None,
                (Some(at), _) => return Err(Fault::new(at, "Java has no such escape; a backslash is written `\\\\`")),
            };
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Char(char),
    /// An escaped UTF-16 surrogate without its partner.
    Surrogate(u16),
}

/// Reads characters, translating Unicode escapes.
#[derive(Clone, Copy)]
struct Reader<'a> {
    source: &'a str,
    at: usize,
    /// An odd number of backslashes came just before, so `\u` here is no escape.
    escaped: bool,
}

impl Reader<'_> {
    fn next(&mut self) -> Result<Option<(u32, Unit)>, Fault> {
        let start = self.at as u32;
        let c = match self.source.as_bytes().get(self.at) {
            None => return Ok(None),
            Some(byte) if byte.is_ascii() => char::from(*byte),
            Some(_) => self.source[self.at..].chars().next().unwrap_or_default(),
        };
        if c == '\\' && !self.escaped && self.source[self.at..].starts_with("\\u") {
            let malformed = || Fault::new(start, "`\\u` needs four hexadecimal digits, even in a comment");
            let first = self.escape().ok_or_else(malformed)?;
            let mut ahead = *self;
            let unit = match char::decode_utf16([first].into_iter().chain(ahead.escape())).next() {
                Some(Ok(c)) => Unit::Char(c),
                _ => Unit::Surrogate(first),
            };
            if matches!(unit, Unit::Char(c) if c.len_utf16() == 2) {
                *self = ahead;
            }
            return Ok(Some((start, unit)));
        }
        self.escaped = c == '\\' && !self.escaped;
        self.at += c.len_utf8();
        Ok(Some((start, Unit::Char(c))))
    }

    fn escape(&mut self) -> Option<u16> {
        let rest = self.source[self.at..].strip_prefix("\\u")?.trim_start_matches('u');
        let digits = rest.get(..4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        self.at = self.source.len() - rest.len() + 4;
        u16::from_str_radix(digits, 16).ok()
    }

    fn eat(&mut self, wanted: char) -> Result<bool, Fault> {
        let mut ahead = *self;
        let found = ahead.next()?.is_some_and(|(_, unit)| unit == Unit::Char(wanted));
        if found {
            *self = ahead;
        }
        Ok(found)
    }

    fn skip_comment(&mut self, start: u32) -> Result<(), Fault> {
        while let Some((_, unit)) = self.next()? {
            if matches!(unit, Unit::Char('*')) && self.eat('/')? {
                return Ok(());
            }
        }
        Err(Fault::new(start, "this comment is never closed"))
    }
}

/// Refuses deep nesting before the grammar spends time on it.
#[derive(Default)]
struct Nesting {
    brackets: usize,
    /// Open `<` in a run that could be a type. The grammar tries it as one from each `<` on.
    angles: usize,
    previous: char,
}

impl Nesting {
    fn count(&mut self, c: char, at: u32) -> Result<(), Fault> {
        match c {
            '(' | '[' | '{' => self.brackets += 1,
            ')' | ']' | '}' => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        match c {
            '<' if self.previous != '<' => self.angles += 1,
            '>' => self.angles = self.angles.saturating_sub(1),
            '<' | ';' | '{' | '}' | '(' | '&' | '|' | '+' | '-' | ':' | '=' => self.angles = 0,
            _ => {}
        }
        self.previous = c;
        if self.angles > limits::TYPE_NESTING {
            return Err(Fault::new(at, format!("more than {} `<` are open here, the limit", limits::TYPE_NESTING)));
        }
        if self.brackets > limits::NESTING { Err(Fault::too_deep(at)) } else { Ok(()) }
    }
}
