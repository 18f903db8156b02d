//! The values that are fixed before the loop, which the prologue reads.
//!
//! ```java
//! for (Item item : items) {                              // the local `items`,
//!     if (item.weight > this.limits.most * FACTOR) ..    // `this`, its field `limits`, and the static `FACTOR`
//! }
//! ```

use super::obligations::Obligations;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::naming::{declarable, field_ref};
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::values::{Name, Opaque, Provenance, Value};
use crate::analysis::syntax::Node;
use crate::ir::{Code, Intrinsic, JavaType, Piece, Reason};
use crate::java::ast::LocalId;
use crate::java::program::{ClassId, FieldId};

/// An input that the prologue reads with this Java text.
fn spelled_input(step: &mut StepBuilder, name: Name, hint: &str, text: String, ty: JavaType) -> Value {
    step.input(name, Opaque::total(hint, Code::Expr(vec![Piece::Text(text)]), vec![], ty).marked(Intrinsic::Name))
}

/// The name and type of a local from outside the loop.
pub fn outer_variable(cx: &Cursor, local: LocalId) -> Lowered<(String, JavaType)> {
    let holds = |node: &Node| node.span().range().contains(&(local.0 as usize));
    let mut level = vec![cx.context.scope()];
    while let Some(node) = level.iter().copied().find(holds) {
        if let Some(variable) = node.declared().into_iter().find(|variable| variable.id == local) {
            if variable.ty.any(&|part| *part == JavaType::Unknown) {
                return Err(cx.unresolved(variable.name_span));
            }
            return Ok((variable.name.clone(), declarable(cx, &variable.ty)));
        }
        level = node.children();
    }
    Err(cx.unsupported("a variable that is declared outside the loop's method"))
}

pub fn local_input(cx: &Cursor, step: &mut StepBuilder, local: LocalId) -> Lowered<Value> {
    if let Some(value) = step.prologue().input(&Name::Local(local)) {
        return Ok(value.clone());
    }
    let (name, ty) = outer_variable(cx, local)?;
    Ok(spelled_input(step, Name::Local(local), &name, name.clone(), ty))
}

pub fn static_input(cx: &Cursor, step: &mut StepBuilder, obligations: &mut Obligations, id: FieldId) -> Lowered<Value> {
    let field = cx.program.field(id);
    obligations.initialise(cx, field.owner)?;
    let read = Opaque::total(&field.name, Code::Field(field_ref(cx, id)), vec![], declarable(cx, &field.ty));
    Ok(step.input(Name::Static(id), read))
}

pub fn field_input(
    cx: &Cursor,
    step: &mut StepBuilder,
    holder: &Value,
    name: Name,
    id: FieldId,
    ty: JavaType,
) -> Value {
    let code = Code::Field(field_ref(cx, id));
    let read = Opaque::total(&cx.program.field(id).name, code, vec![holder.clone()], ty.clone());
    let input = step.input(Name::Field(Box::new(name), id), read);
    Value { ty, ..input }
}

/// The input of this name, which a fact from an earlier attempt may mention before this one has met it.
pub fn named_input(cx: &Cursor, step: &mut StepBuilder, obligations: &mut Obligations, name: &Name) -> Lowered<Value> {
    if let Some(value) = step.prologue().input(name) {
        return Ok(value.clone());
    }
    match name {
        Name::This(class) => instance_input(cx, step, *class),
        Name::Local(local) => local_input(cx, step, *local),
        Name::Static(field) => static_input(cx, step, obligations, *field),
        Name::Field(holder, field) => {
            let (object, ty) =
                (named_input(cx, step, obligations, holder)?, declarable(cx, &cx.program.field(*field).ty.erased()));
            Ok(field_input(cx, step, &object, (**holder).clone(), *field, ty))
        }
        Name::Computed(_) => Err(cx.unsettled()),
    }
}

/// The object that an unqualified member of `owner` belongs to: `this`, or an enclosing instance.
pub fn implicit_receiver(cx: &Cursor, step: &mut StepBuilder, owner: ClassId) -> Lowered<Value> {
    let is_top = cx.program.class(owner).name == "java.lang.Object";
    let mut classes = std::iter::successors(Some(cx.class()), |class| cx.program.class(*class).enclosing);
    let (first, second) = (
        classes.clone().find(|class| *class == owner),
        classes.find(|class| is_top || cx.types.inherits(*class, owner)),
    );
    let instances = std::iter::successors(second, |class| {
        Some(cx.program.class(*class)).filter(|class| class.is_inner).and_then(|class| class.enclosing)
    });
    let is_ambiguous = !is_top && first != second && instances.skip(1).any(|class| cx.types.inherits(class, owner));
    match second {
        // A private or hidden member is not inherited, so the name may mean the enclosing instance's.
        Some(class) if first.is_none_or(|exact| exact == class) && !is_ambiguous => instance(cx, step, class),
        _ => Err(cx.unsupported("a member that both a class and the class around it have")),
    }
}

/// `this` or `Outer.this`.
pub fn instance(cx: &Cursor, step: &mut StepBuilder, class: ClassId) -> Lowered<Value> {
    let is_loops = |this: &Value| this.from.input == Some(Name::This(cx.loop_class()));
    match cx.this() {
        Some(this) if class == cx.class() => Ok(this.clone()),
        Some(this) if !is_loops(this) || cx.class() != cx.loop_class() => {
            Err(cx.unsupported("an inner class that uses its enclosing instance"))
        }
        _ => instance_input(cx, step, class),
    }
}

fn instance_input(cx: &Cursor, step: &mut StepBuilder, class: ClassId) -> Lowered<Value> {
    let is_own = class == cx.loop_class();
    let JavaType::Class { name, source, .. } = cx.types.class_type(class) else { return Err(cx.unsettled()) };
    if cx.program.class(class).is_anonymous {
        let refusal = cx.refusal(Reason::Unsupported, "the loop uses the members of an anonymous class");
        return Err(refusal.help("move the loop into a method of a named class"));
    }
    let parameter = |name: &String| JavaType::Variable { name: name.clone(), bound: Box::new(JavaType::object()) };
    let args = cx.program.class(class).type_parameters.iter().map(parameter).collect();
    let text = if is_own { "this".to_owned() } else { format!("{source}.this") };
    let value = spelled_input(step, Name::This(class), "self", text, JavaType::Class { name, source, args });
    step.assume_present(&value.term);
    // The object gets a provenance even if it is immutable, so that its fields count as inputs.
    Ok(Value { from: Provenance::of_input(Name::This(class)), ..value })
}
