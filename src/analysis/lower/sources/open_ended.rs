//! Inner loops that only their condition ends. The source is a range that is longer than they need.
//!
//! ```java
//! while (matcher.find()) counts.merge(matcher.group(), 1, Integer::sum);
//! ```

use super::element::{Element, MAX_TURNS};
use super::form::LoopParts;
use super::header::Header;
use super::indices;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::ir::{Prim, Term, Type};

impl<'p> Lowering<'_, 'p> {
    /// This is the last resort, for a loop to which an earlier attempt could give no other source.
    pub fn open_ended(&mut self, parts: &LoopParts<'p>) -> Lowered<Option<Header<'p>>> {
        if parts.tests_last || !self.tactics.is_open_ended(&self.cx.spot(parts.stmt.span.start)) {
            return Ok(None);
        }
        parts.init.iter().try_for_each(|stmt| self.stmt(stmt))?;
        self.bounding(parts.stmt, |_| Ok(()))?;
        let index = self.step.declare_element(Some("round"), Type::INT);
        let source = indices(index, Term::int(MAX_TURNS + 1, Prim::Long));
        let header = Header::new(source, "rounds".to_owned(), Element::Turn(self.step.term(index)), parts.body);
        Ok(Some(Header { conds: parts.conds.clone(), update: parts.update, ..header }))
    }
}
