//! The second loop of a chain, whose body stands in for the first one's `list.add(item)`. `rewrite::chain` finds these.
//!
//! ```java
//! while ((line = in.readLine()) != null) orders.add(parse(line));
//! for (Order order : orders) total += order.price;
//! ```

use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::naming::declarable;
use crate::analysis::lower::state::{Cursor, Event, Jump, Mark, Notes, StepBuilder};
use crate::analysis::lower::values::Name;
use crate::analysis::rewrite::chain::Chain;
use crate::ir::JavaType;

impl<'p> Lowering<'_, 'p> {
    pub fn second_loop(&mut self, chain: &Chain<'p>) -> Lowered<()> {
        let item = self.expr_as(chain.item, &declarable(&self.cx, chain.ty))?;
        let first = self.step.mark();
        self.memory.locals.declare_local(&self.cx, &mut self.step, chain.variable, Some(item))?;
        self.labelled(vec![Jump::Continue(None)], &JavaType::Void, |this| this.sequence(chain.body))?;
        self.notes.set_second_loop(first, self.step.mark());
        Ok(())
    }
}

/// In the program, the first loop has ended before the second changes anything. So the first must not see an output.
pub fn check_chain(cx: &Cursor, step: &StepBuilder, notes: &Notes) -> Lowered<()> {
    let Some(chain) = &cx.context.chain else { return Ok(()) };
    let (start, end) = notes.second_loop().unwrap_or_default();
    let mut of_first = step.events_between(Mark::default(), start).iter().chain(step.events_since(end));
    let sees_output = of_first.any(|event| matches!(event, Event::Read(_) | Event::Wrote(_)));
    if sees_output || step.prologue().input(&Name::Local(chain.list)).is_some() {
        return Err(cx.unsupported("a loop that looks at what the next loop changes"));
    }
    Ok(())
}
