//! The JDK's containers of primitives: a `BitSet` is a set of `int`s, and a `ByteArrayOutputStream` a list of bytes.
//!
//! ```java
//! if (!seen.get(id)) { seen.set(id); bytes.write(id); }
//! ```

use super::collections::{add_item, has_member, item_address};
use super::sees_output;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Locals, OutputTable};
use crate::analysis::lower::operators::convert;
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::{INT, Part, Value};
use crate::analysis::syntax::as_local;
use crate::ir::Prim;
use crate::models::containers::Family;

/// Whether the call puts in or asks for one element of such a container.
pub fn is_packed_call(call: &Call<'_>, family: Family) -> bool {
    let is_known =
        matches!((family, call.method.name.as_str()), (Family::Bits, "set" | "get") | (Family::Bytes, "write"));
    is_known && call.method.params == [INT]
}

impl<'p> Lowering<'_, 'p> {
    /// `None` if the call does not concern an output.
    pub fn packed_call(&mut self, call: &Call<'p>, container: &Value, family: Family) -> Lowered<Option<Value>> {
        let is_read = call.method.name == "get";
        if container.from.is_own() || is_read && !sees_output(&self.step, &self.memory.outputs, container, Part::Member)
        {
            return Ok(None);
        }
        let (container, mut args) = self.arguments(call, container, 1)?;
        let Lowering { cx, step, memory, .. } = self;
        let number = convert(cx, step, args.remove(0), &INT)?;
        let address = item_address(cx, call, &container, family);
        if is_read {
            return has_member(cx, step, memory, address, number).map(Some);
        }
        let item = if family == Family::Bytes { Value::primitive(number.term.cast(Prim::Byte)) } else { number };
        add_item(cx, step, memory, address, item, false)?;
        Ok(Some(Value::void()))
    }
}

/// Whether the call is given a stream of bytes from outside the iteration. As opaque code it would have an effect, so
/// its body is followed.
pub fn passes_bytes(
    cx: &Cursor,
    step: &mut StepBuilder,
    locals: &mut Locals,
    outputs: &mut OutputTable,
    call: &Call<'_>,
) -> Lowered<bool> {
    let streams = call.args.iter().filter(|arg| Family::of_listed(&arg.ty) == Some(Family::Bytes));
    for local in streams.filter_map(as_local) {
        if !locals.read_local(cx, step, outputs, local)?.from.is_own() {
            return Ok(true);
        }
    }
    Ok(false)
}
