//! From typed syntax trees to fragments.

mod carry;
mod effects;
mod liveness;
mod loops;
mod lower;
mod origin;
mod position;
mod sharing;
mod syntax;

pub use loops::LoopSite;
#[cfg(test)]
pub use syntax::Node;

use self::effects::Effects;
use self::loops::{Context, Lines};
use crate::ir::{Fragment, Reason, Refusal};
use crate::java::Program;
use crate::java::ast::Span;
use crate::models::Models;

pub struct Analyzer<'p> {
    program: &'p Program,
    effects: Effects<'p>,
    lines: Vec<Lines>,
}

impl<'p> Analyzer<'p> {
    pub fn new(program: &'p Program, models: &'p Models, ignored_calls: &[String]) -> Analyzer<'p> {
        let lines = program.files.iter().map(|file| Lines::of(&file.text)).collect();
        Analyzer { program, effects: Effects::new(program, models, ignored_calls), lines }
    }

    /// Every loop, each before those inside it.
    pub fn loops(&self) -> Vec<LoopSite> {
        loops::find(self.program, &self.lines)
    }

    pub fn fragment(&self, site: &LoopSite) -> Result<Fragment, Refusal> {
        let span = Span { start: site.region.start, end: site.region.end };
        let context = Context::of(self.program, site.file, span)
            .ok_or_else(|| Refusal::new(Reason::Internal, "the loop is not where it was found"))?;
        let mut fragment = lower::fragment(self, site, &context)?;
        carry::carry_elements(&mut fragment);
        position::remember_elements(&mut fragment);
        Ok(fragment)
    }
}
