//! The second of two fused loops, whose body stands in for the first one's `list.add(item)`.

use std::ops::Range;

use super::env::Event;
use super::jumps::Jump;
use super::provenance::Name;
use super::{Lowered, Lowering};
use crate::analysis::fusion::Fusion;
use crate::ir::JavaType;

impl<'p> Lowering<'_, 'p> {
    pub(super) fn second_loop(&mut self, fusion: &Fusion<'p>) -> Lowered<()> {
        let item = self.expr_as(fusion.item, &self.declarable(fusion.ty))?;
        let first = self.events.len();
        self.declare_local(fusion.variable, Some(item))?;
        self.labelled(vec![Jump::Continue(None)], &JavaType::Void, |this| this.sequence(fusion.body))?;
        self.second_events = first..self.events.len();
        Ok(())
    }

    /// In the program, the first loop has ended before the second changes anything.
    pub(super) fn check_fusion(&self) -> Lowered<()> {
        let Some(fusion) = &self.context.fusion else { return Ok(()) };
        let Range { start, end } = self.second_events;
        let mut of_first = self.events[..start].iter().chain(&self.events[end..]);
        let sees_output = of_first.any(|event| matches!(event, Event::Read(_) | Event::Wrote(_)));
        if sees_output || self.inputs.contains_key(&Name::Local(fusion.list)) {
            return Err(self.unsupported("a loop that looks at what the next loop changes"));
        }
        Ok(())
    }
}
