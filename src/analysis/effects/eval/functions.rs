//! Lambdas, method references and the functions that libraries build from them: capturing and calling.
//!
//! ```java
//! x -> x * factor    Order::total    Comparator.comparing(Order::total).reversed()
//! ```

use super::{calls, class_use, dispatch, expressions, library, objects, statements, variables};
use crate::analysis::effects::callee::Callee;
use crate::analysis::effects::captures::Captures;
use crate::analysis::effects::declarations::names_type;
use crate::analysis::effects::fault::{Fallible, Fault};
use crate::analysis::effects::hierarchy::Hierarchy;
use crate::analysis::effects::query::Query;
use crate::analysis::effects::state::Behaviour::{Allocates, IsCostly, Throws};
use crate::analysis::effects::state::{
    At, CodeSite, CodeSpan, Entry, Object, ObjectId, ObjectOrigin, Slot, Value, union,
};
use crate::analysis::effects::{Effects, Location};
use crate::analysis::syntax::unparenthesised;
use crate::ir::JavaType;
use crate::java::ast::{Expr, ExprKind, LambdaBody};
use crate::java::program::{ClassId, FileId, MethodId};
use crate::models::Flow;

/// The most parameters that a functional interface of the library has.
const MOST_PARAMETERS: usize = 2;

/// Evaluates a lambda or a method reference.
pub fn make_closure<'p>(query: &mut Query<'p>, code: &'p Expr) -> Fallible<Value> {
    let CodeSpan { file, class, .. } = query.frames.code();
    check_interface(query.classes, code)?;
    let closure = query.heap.id(Object::Closure { code: At(code), file, class, origin: None });
    query.findings.note(Allocates);
    class_use::implement(query, &code.ty)?;
    if let ExprKind::MethodRef { target, .. } = &code.kind
        && !names_type(target)
    {
        let receiver = expressions::dereferenced(query, target)?;
        query.heap.put(closure, Slot::Argument(0), &receiver);
    } else {
        let captures = Captures::of_function(query.effects, code);
        capture(query, closure, &captures)?;
        if captures.uses_this {
            let this = variables::this_of(query, class)?;
            query.heap.put(closure, Slot::Enclosing, &this);
        }
    }
    Ok(Value::from([closure]))
}

fn check_interface(classes: &Hierarchy, lambda: &Expr) -> Fallible<()> {
    match classes.is_plain_lambda(&lambda.ty) {
        true => Ok(()),
        false => Err(Fault::unknown("uses a lambda whose interface is more than a function")),
    }
}

/// Copies the captured variables into a closure or an object of a local class.
pub fn capture(query: &mut Query, holder: ObjectId, captures: &Captures) -> Fallible<()> {
    for (&local, ty) in &captures.variables {
        let value = variables::read_local(query, local, ty)?;
        query.heap.put(holder, Slot::Captured(local), &value);
    }
    Ok(())
}

/// Whether this is a lambda, a method reference, or a library's combination of such, like `comparing(A::b).reversed()`.
pub fn is_spelled_out(effects: &Effects, code: &Expr) -> bool {
    match &unparenthesised(code).kind {
        ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => true,
        ExprKind::Cast(inner) => is_spelled_out(effects, inner),
        ExprKind::Call { target, args, method: Some(id), .. } => {
            let (method, found) =
                (effects.program.method(*id), Callee::Declared(*id).rule(&effects.classes, effects.models));
            found.is_some_and(|it| it.rule.steps.is_empty() && matches!(it.rule.result, Some(Flow::Function(_))))
                && !effects.classes.is_users(method.owner)
                && target.as_deref().map_or(method.is_static, |it| names_type(it) || is_spelled_out(effects, it))
                && args.iter().all(|arg| is_spelled_out(effects, arg))
        }
        _ => false,
    }
}

/// The existing object in a variable. If the variable's one initialiser spells a function out, it is that function.
pub fn existing_object<'p>(
    query: &mut Query<'p>,
    initialiser: Option<(FileId, &'p Expr)>,
    origin: ObjectOrigin,
    ty: &JavaType,
) -> Fallible<Value> {
    match initialiser {
        Some((file, code)) if is_spelled_out(query.effects, code) => existing_function(query, file, code, origin),
        _ => Ok(query.heap.existing(origin, ty)),
    }
}

fn existing_function<'p>(query: &mut Query<'p>, file: FileId, code: &'p Expr, origin: ObjectOrigin) -> Fallible<Value> {
    let code = unparenthesised(code);
    match &code.kind {
        ExprKind::Cast(inner) => existing_function(query, file, inner, origin),
        ExprKind::Call { target, args, method: Some(id), .. } => {
            query.findings.note_read(origin, Location::Captured);
            let mut part = |part| query.step(|query| existing_function(query, file, part, origin.deeper()));
            let this = target.as_deref().filter(|it| !names_type(it)).map(&mut part).transpose()?;
            let args = args.iter().map(part).collect::<Fallible<Vec<_>>>()?;
            library::call(query, Callee::Declared(*id), &this.unwrap_or_default(), &args, CodeSite::of(code))
        }
        _ => {
            check_interface(query.classes, code)?;
            let class = query.effects.declarations.class_at(file, code.span);
            let class = class.ok_or_else(|| Fault::unresolved("a lambda"))?;
            Ok(query.heap.value(Object::Closure { code: At(code), file, class, origin: Some(origin) }))
        }
    }
}

/// Calls function objects. If a function takes another number of inputs, each parameter gets them all.
pub fn apply(query: &mut Query, functions: &Value, inputs: &[Value], site: CodeSite) -> Fallible<Value> {
    let mut result = Value::new();
    query.findings.note(Throws);
    for &function in functions {
        result.extend(query.step(|query| apply_one(query, function, inputs, site))?);
    }
    Ok(result)
}

fn apply_one(query: &mut Query, function: ObjectId, inputs: &[Value], site: CodeSite) -> Fallible<Value> {
    match &*query.heap.object(function) {
        Object::Closure { code: At(code), file, class, .. } => {
            apply_closure(query, function, code, CodeSpan { file: *file, class: *class, span: code.span }, inputs)
        }
        Object::Function(site, At(body)) => library::apply(query, function, *site, body, inputs),
        Object::Instance(..) | Object::Existing(..) => {
            apply_object(query, &Value::from([function]), query.heap.class_of(function), inputs, site)
        }
        Object::Made { .. } | Object::Shared | Object::HashedByAddress => {
            Err(Fault::unknown("calls a function that a library made"))
        }
    }
}

/// Calls an object through each functional interface that its class has.
fn apply_object(
    query: &mut Query,
    this: &Value,
    class: Option<ClassId>,
    inputs: &[Value],
    site: CodeSite,
) -> Fallible<Value> {
    let methods: Vec<_> = class.into_iter().flat_map(|class| query.classes.function_names(class)).collect();
    if methods.is_empty() {
        return Err(Fault::supplied_function("apply"));
    }
    let args = vec![union(inputs); MOST_PARAMETERS];
    let mut result = Value::new();
    for (owner, name) in methods {
        result.extend(dispatch::call(query, Callee::Implied { owner, name }, this, &args, site)?);
    }
    Ok(result)
}

fn apply_closure<'p>(
    query: &mut Query<'p>,
    closure: ObjectId,
    expr: &'p Expr,
    code: CodeSpan,
    inputs: &[Value],
) -> Fallible<Value> {
    let (holder, class) = (Value::from([closure]), query.classes.type_of(code.class));
    let this = match Captures::of_function(query.effects, expr).uses_this {
        true => query.fields().captured(&holder, Slot::Enclosing, &class),
        false => Value::new(),
    };
    query.findings.note(Allocates);
    let entry = Entry { holder: &holder, args: inputs, ..Entry::of_instance(CodeSite::of(expr), code, &this) };
    match &expr.kind {
        ExprKind::Lambda { params, body } => {
            let args = spread_over(inputs, params.len());
            query.activate(&Entry { params, args: &args, ..entry }, |query| match body {
                LambdaBody::Expr(body) => statements::return_value(query, body),
                LambdaBody::Block(body) => statements::execute(query, body),
            })
        }
        ExprKind::MethodRef { target, method, .. } => {
            // A shared frame runs once in a traversal, so it must find the inputs of all its callers.
            query.heap.put(closure, Slot::Input, &union(inputs));
            query.activate(&entry, |query| {
                let all = [query.frames.holder().iter().flat_map(|it| query.heap.get(*it, Slot::Input)).collect()];
                let inputs = if query.frames.is_shared() { &all } else { inputs };
                let value = call_referenced(query, expr, target, *method, inputs);
                let value = value.map_err(|fault| query.frames.locate(fault, expr.span))?;
                query.frames.add_result(&value);
                Ok(())
            })
        }
        _ => unreachable!("only lambdas and method references make closures"),
    }
}

fn call_referenced<'p>(
    query: &mut Query<'p>,
    reference: &'p Expr,
    target: &'p Expr,
    id: Option<MethodId>,
    inputs: &[Value],
) -> Fallible<Value> {
    let (site, is_array) = (CodeSite::of(reference), target.ty.component().is_some());
    let id = match id {
        Some(id) => id,
        // `int[]::new` refers to no method.
        None if is_array => {
            query.findings.note(IsCostly);
            return Ok(Value::from([query.make(site, None)]));
        }
        None => return Err(expressions::unresolved(query, reference)),
    };
    let method = query.program.method(id);
    let is_unbound = names_type(target) && !method.is_static && method.name != "<init>";
    let count = method.params.len() + usize::from(is_unbound);
    let mut args = if method.is_varargs { vec![union(inputs); count] } else { spread_over(inputs, count) };
    let holder = query.frames.holder();
    let receiver = match names_type(target) {
        true if is_unbound => args.remove(0),
        true => Value::new(),
        false => query.fields().captured(&holder, Slot::Argument(0), &target.ty),
    };
    if method.is_varargs {
        calls::pack_varargs(&mut query.heap, &mut args, method.params.len() - 1, true, site);
    }
    let args: Vec<_> = args.into_iter().zip(&method.params).map(|(arg, ty)| query.narrow(arg, &ty.erased())).collect();
    let receiver = query.narrow(receiver, &target.ty);
    match target.kind {
        _ if method.name == "<init>" => {
            let object = objects::create(query, site, method.owner, id, None, &args)?;
            Ok(query.narrow(object, &target.ty))
        }
        _ if method.is_static => calls::call_static(query, id, &args, site),
        _ if method.name == "clone" && is_array => Ok(calls::copy_of_array(query, &receiver, site)),
        ExprKind::Super { .. } => dispatch::call_super(query, id, &receiver, &args, site),
        _ => dispatch::call(query, Callee::Declared(id), &receiver, &args, site),
    }
}

fn spread_over(inputs: &[Value], count: usize) -> Vec<Value> {
    if inputs.len() == count { inputs.to_vec() } else { vec![union(inputs); count] }
}
