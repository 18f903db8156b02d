//! Text to syntax tree, through `grammar/java.pest`.

mod declaration;
mod error;
mod expr;
mod input;
mod stmt;

use pest::Parser as _;

pub use self::error::SyntaxError;
pub(super) use self::error::SyntaxFault;
use self::grammar::{Grammar, Rule};
pub(super) use self::input::GrammarInput;
use super::ast::{CompilationUnit, Span};
use super::limits;
use super::program::File;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/java.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

impl File {
    /// Parses a file's decoded text. The tree's *resolved* fields stay empty until [`super::load`].
    pub fn parse(path: impl Into<String>, text: impl Into<String>) -> Result<File, SyntaxError> {
        let (path, text) = (path.into(), text.into());
        match compilation_unit(&path, &text) {
            Ok(unit) => Ok(File { path, text, unit, charset: None }),
            Err(fault) => Err(fault.locate(path, &text)),
        }
    }
}

fn compilation_unit(path: &str, text: &str) -> Result<CompilationUnit, SyntaxFault> {
    if text.len() > 3 * limits::FILE_BYTES {
        // No file within the limit decodes to more, and offsets must fit in 32 bits.
        return Err(SyntaxFault::new(
            0,
            format!("the file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20),
        ));
    }
    let input = GrammarInput::of(text)?;
    let pairs = Grammar::parse(Rule::compilation_unit, &input.text).map_err(|error| SyntaxFault::of(&error, &input))?;
    let stem = std::path::Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
    Builder { input: &input, nesting: 0, height: 0 }.compilation_unit(Parts::new(pairs).part(), &stem)
}

/// Builds the tree from pest's pairs, within [`limits`].
struct Builder<'a> {
    input: &'a GrammarInput,
    nesting: usize,
    height: usize,
}

impl Builder<'_> {
    fn span(&self, pair: &Pair<'_>) -> Span {
        self.input.span(pair.as_span())
    }

    /// Builds something one level further in.
    fn nested<T>(
        &mut self,
        span: Span,
        build: impl FnOnce(&mut Self) -> Result<T, SyntaxFault>,
    ) -> Result<T, SyntaxFault> {
        if self.nesting == limits::NESTING {
            return Err(SyntaxFault::too_deep(span.start));
        }
        self.nesting += 1;
        let built = self.chain(span, 1, build);
        self.nesting -= 1;
        built
    }

    /// Builds a flat list of `links` operators, which becomes a tree at most that high.
    fn chain<T>(
        &mut self,
        span: Span,
        links: usize,
        build: impl FnOnce(&mut Self) -> Result<T, SyntaxFault>,
    ) -> Result<T, SyntaxFault> {
        if self.height + links > limits::HEIGHT {
            let message = format!("this chains more than {} operators or calls, the limit; split it", limits::HEIGHT);
            return Err(SyntaxFault::new(span.start, message));
        }
        self.height += links;
        let built = build(self);
        self.height -= links;
        built
    }
}

/// The children of a pair, read from left to right.
struct Parts<'a>(std::iter::Peekable<pest::iterators::Pairs<'a, Rule>>);

impl<'a> Parts<'a> {
    fn new(pairs: pest::iterators::Pairs<'a, Rule>) -> Self {
        Parts(pairs.peekable())
    }

    fn of(pair: Pair<'a>) -> Self {
        Parts::new(pair.into_inner())
    }

    /// The children after the keyword that opens the pair.
    fn after_keyword(pair: Pair<'a>) -> Self {
        let mut parts = Parts::of(pair);
        parts.part();
        parts
    }

    /// The next child, which the grammar guarantees.
    fn part(&mut self) -> Pair<'a> {
        self.next().expect("the grammar has a further part here")
    }

    fn take_if(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.0.next_if(|pair| pair.as_rule() == rule)
    }

    /// Skips to the next child of a rule.
    fn seek(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.find(|pair| pair.as_rule() == rule)
    }

    /// Skips to a child that the grammar guarantees.
    fn expect(&mut self, rule: Rule) -> Pair<'a> {
        self.seek(rule).unwrap_or_else(|| unreachable!("the grammar has a {rule:?} here"))
    }

    fn only(self, rule: Rule) -> impl Iterator<Item = Pair<'a>> {
        self.filter(move |pair| pair.as_rule() == rule)
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Pair<'a>;

    fn next(&mut self) -> Option<Pair<'a>> {
        self.0.next()
    }
}

fn has_modifier(modifiers: Pair<'_>, word: &str) -> bool {
    Parts::of(modifiers).any(|modifier| modifier.as_str() == word)
}
