//! The JDK's containers of primitives: a `BitSet` is a set of `int`s, and a `ByteArrayOutputStream` a list of bytes.

use super::calls::Call;
use super::expr::{BOOLEAN, INT};
use super::facts::Part;
use super::provenance::Value;
use super::{Lowered, Lowering, Phase};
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
    pub(super) fn packed_call(&mut self, call: &Call<'p>, container: &Value) -> Lowered<Option<Value>> {
        let name = call.method.name.as_str();
        let is_written = self.phase != Phase::Before && self.written_cell(container, Part::Member).is_some();
        if container.from.is_own() || name == "get" && !is_written {
            return Ok(None);
        }
        let (container, mut args) = self.arguments(call, container, 1)?;
        let number = self.convert(args.remove(0), &INT)?;
        match name {
            "get" => {
                let key = self.key(number, &INT.boxed())?;
                return self.load_part(self.address(call, &container, Part::Member, Some(key), BOOLEAN)).map(Some);
            }
            "set" => self.add(call, &container, Part::Member, number, false)?,
            _ => self.add(call, &container, Part::Items, Value::primitive(number.term.cast(Prim::Byte)), false)?,
        };
        Ok(Some(Value::void()))
    }

    /// Whether the call hands on a stream of bytes from outside the iteration. As a whole such a call has an effect, so
    /// its body is followed.
    pub(super) fn passes_bytes(&mut self, call: &Call<'p>) -> Lowered<bool> {
        for local in call.args.iter().filter(|arg| arg.ty.is_class(BYTES)).filter_map(as_local) {
            if !self.read_local(local)?.from.is_own() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
