//! The JDK's containers of primitives: a `BitSet` is a set of `int`s, and a `ByteArrayOutputStream` a list of bytes.
//!
//! ```java
//! if (!seen.get(id)) { seen.set(id); bytes.write(id); }
//! ```

use super::collections::{add_item, item_address};
use super::{address_in, as_key, load_part, sees_output};
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::memory::{Locals, OutputTable};
use crate::analysis::lower::operators::convert;
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::syntax::Call;
use crate::analysis::lower::values::{BOOLEAN, INT, Part, Value};
use crate::analysis::syntax::as_local;
use crate::ir::{JavaType, Prim};

const BITS: &str = "java.util.BitSet";

const BYTES: &str = "java.io.ByteArrayOutputStream";

/// The boxed type of the elements, if it is such a container.
pub fn packed_element(ty: &JavaType) -> Option<JavaType> {
    let (_, prim) = [(BITS, Prim::Int), (BYTES, Prim::Byte)].into_iter().find(|(class, _)| ty.is_class(class))?;
    Some(JavaType::Prim(prim).boxed())
}

/// Whether the call puts in or asks for one element of such a container.
pub fn is_packed_call(call: &Call<'_>, container: &JavaType) -> bool {
    call.method.params == [INT]
        && match call.method.name.as_str() {
            "set" | "get" => container.is_class(BITS),
            "write" => container.is_class(BYTES),
            _ => false,
        }
}

impl<'p> Lowering<'_, 'p> {
    /// `None` if the call does not concern an output.
    pub fn packed_call(&mut self, call: &Call<'p>, container: &Value) -> Lowered<Option<Value>> {
        let name = call.method.name.as_str();
        if container.from.is_own()
            || name == "get" && !sees_output(&self.step, &self.memory.outputs, container, Part::Member)
        {
            return Ok(None);
        }
        let (container, mut args) = self.arguments(call, container, 1)?;
        let number = convert(&self.cx, &mut self.step, args.remove(0), &INT)?;
        match name {
            "get" => {
                let key = as_key(&self.cx, &mut self.step, &mut self.memory, number, &INT.boxed())?;
                return load_part(
                    &self.cx,
                    &mut self.step,
                    &mut self.memory.outputs,
                    address_in(call, &container, Part::Member, Some(key), BOOLEAN),
                )
                .map(Some);
            }
            "set" => add_item(
                &self.cx,
                &mut self.step,
                &mut self.memory,
                item_address(&self.cx, call, &container, Part::Member),
                number,
                false,
            )?,
            _ => add_item(
                &self.cx,
                &mut self.step,
                &mut self.memory,
                item_address(&self.cx, call, &container, Part::Items),
                Value::primitive(number.term.cast(Prim::Byte)),
                false,
            )?,
        };
        Ok(Some(Value::void()))
    }
}

/// Whether the call hands on a stream of bytes from outside the iteration. As a whole such a call has an effect, so
/// its body is followed.
pub fn passes_bytes(
    cx: &Cursor,
    step: &mut StepBuilder,
    locals: &mut Locals,
    outputs: &mut OutputTable,
    call: &Call<'_>,
) -> Lowered<bool> {
    for local in call.args.iter().filter(|arg| arg.ty.is_class(BYTES)).filter_map(as_local) {
        if !locals.read_local(cx, step, outputs, local)?.from.is_own() {
            return Ok(true);
        }
    }
    Ok(false)
}
