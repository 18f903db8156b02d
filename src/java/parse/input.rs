//! The text that the grammar reads: Unicode escapes are translated, and each run of white space and comments is one
//! space.

use super::SyntaxFault;
use crate::java::ast::Span;
use crate::java::lexical::{Lexer, TokenKind, Unit};
use crate::java::limits;

pub struct GrammarInput {
    pub text: String,
    /// For each byte of `text`, and for its end, where that character starts in the file.
    origins: Vec<u32>,
}

impl GrammarInput {
    pub fn of(source: &str) -> Result<GrammarInput, SyntaxFault> {
        let mut input = GrammarInput { text: String::new(), origins: Vec::new() };
        let (mut nesting, mut end) = (Nesting::default(), 0);
        for lexeme in Lexer::new(source) {
            if let Some(fault) = lexeme.fault {
                return Err(fault);
            }
            end = lexeme.range().end;
            match lexeme.kind {
                None | Some(TokenKind::Comment) => input.push_space(lexeme.range().start as u32),
                Some(TokenKind::Quoted) => lexeme.units().for_each(|(at, unit)| input.push(at, unit)),
                Some(TokenKind::Word | TokenKind::Symbol) => {
                    for (at, unit) in lexeme.units() {
                        if let Unit::Char(c) = unit {
                            nesting.count(c, at)?;
                        }
                        input.push(at, unit);
                    }
                }
            }
        }
        input.origins.push(end as u32);
        Ok(input)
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
            _ => self.text += &unit.to_string(),
        }
        self.origins.resize(self.text.len(), origin);
    }

    fn push_space(&mut self, origin: u32) {
        if !self.text.ends_with(' ') {
            self.push(origin, Unit::Char(' '));
        }
    }
}

/// Refuses deep nesting before the grammar spends time on it.
#[derive(Default)]
struct Nesting {
    brackets: usize,
    /// The number of `<` that are open in text that could be a type. The grammar tries to read a type at each of them.
    angles: usize,
    previous: char,
}

impl Nesting {
    fn count(&mut self, c: char, at: u32) -> Result<(), SyntaxFault> {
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
            return Err(SyntaxFault::new(
                at,
                format!("more than {} `<` are open here, the limit", limits::TYPE_NESTING),
            ));
        }
        if self.brackets > limits::NESTING { Err(SyntaxFault::too_deep(at)) } else { Ok(()) }
    }
}
