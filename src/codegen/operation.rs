//! The user's own code, with the plan's values put in.

use super::lines::Lines;
use super::scope::{Scope, UNNAMED};
use super::support;
use super::syntax::{JavaExpr, Precedence};
use super::term::Environment;
use super::types::{Types, field_name, is_reifiable, java_type, object};
use crate::ir::{Code, FieldRef, Intrinsic, Operation, OperationId, Piece, Term, Type, VarId};

/// An operation that is an expression, on arguments of exactly its parameters' types.
pub fn applied(types: &Types, operation: &Operation, args: &[JavaExpr]) -> JavaExpr {
    let result = operation.results.first().unwrap_or(&Type::Heap);
    match &operation.code {
        Code::Index => args[0].element(&args[1], result),
        Code::Length => args[0].dot("length", result),
        Code::Field(field) => field_of(types, field, args.first(), result),
        Code::Equals => {
            // Only the program's own classes overload `equals`.
            let is_jdk = java_type(&args[0].ty).class_name().is_some_and(|name| name.starts_with("java."));
            let other = if is_jdk { args[1].clone() } else { types.exactly(args[1].clone(), &object()) };
            args[0].dot(format!("equals({other})"), result)
        }
        Code::Expr(pieces) => {
            // The type arguments of a `new` or a static call may come from where it stands.
            let is_name = operation.intrinsic() == Some(Intrinsic::Name);
            let inferred = !is_name && result.is_ref() && !is_reifiable(&java_type(result));
            let inferred = inferred && (operation.allocates || !matches!(pieces.first(), Some(Piece::Arg(_))));
            let mut value = JavaExpr::primary(filled(types, pieces, args, &[], &[]), result);
            value.inferred = inferred;
            value
        }
        Code::Checked(_) | Code::Block { .. } => unreachable!("`{}` is not spelled from values", operation.name),
    }
}

/// Reads a field of `holder`, or a static one.
pub fn field_of(types: &Types, field: &FieldRef, holder: Option<&JavaExpr>, result: &Type) -> JavaExpr {
    let name = field_name(field);
    let value = match holder.filter(|_| !field.is_static) {
        None if field.accessible => JavaExpr::primary(format!("{}.{}", types.owner(&field.owner), field.name), result),
        None => types.invoke_for(support::GET_STATIC, &[&types.anchor(), &name], result),
        Some(holder) if !field.accessible => types.invoke_for(support::GET_FIELD, &[holder, &name], result),
        Some(holder) if java_type(&holder.ty).class_name() == field.owner.class_name() => {
            holder.dot(&field.name, result)
        }
        // A subclass may hide the field, or not inherit it. The owner is raw, so the field's type may be erased.
        Some(holder) => {
            let owner = types.exactly(holder.clone(), &Type::Ref(field.owner.clone()));
            owner.dot(&field.name, &if result.is_ref() { object() } else { result.clone() })
        }
    };
    types.exactly(value, result)
}

/// The user's text, with these expressions and names in its holes.
fn filled(types: &Types, pieces: &[Piece], args: &[JavaExpr], results: &[String], locals: &[String]) -> String {
    let text_at = |at: Option<usize>| match at.and_then(|at| pieces.get(at)) {
        Some(Piece::Text(text)) => text.trim(),
        _ => "",
    };
    let spell = |(at, piece): (usize, &Piece)| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Class(class) => types.owner(class),
        Piece::Result(number) => results[*number].clone(),
        Piece::Local(number) => locals[*number].clone(),
        Piece::Arg(number) => {
            let (before, after) = (text_at(at.checked_sub(1)), text_at(Some(at + 1)));
            match before.ends_with(['(', ',', '[']) && after.starts_with([')', ',', ']']) {
                true => args[*number].to_string(),
                false => args[*number].at(Precedence::Primary),
            }
        }
    };
    pieces.iter().enumerate().map(spell).collect()
}

/// A `Run`. Its results are declared here unless they are already.
pub fn run(
    scope: &mut Scope,
    environment: &dyn Environment,
    id: OperationId,
    args: &[Term],
    results: &[VarId],
    out: &mut Lines,
) {
    let operation = scope.fragment.operation(id);
    let results: Vec<VarId> = results.iter().copied().filter(|var| scope.variable(*var).ty != Type::Heap).collect();
    let value = match &operation.code {
        Code::Block { pieces, locals } => {
            let values = declare_results(scope, operation, &results, out);
            let block = scope.nested(|scope, block| {
                let args = copied(scope, environment, operation, args, block);
                let locals: Vec<String> = locals.iter().map(|hint| scope.names.fresh(hint)).collect();
                let results: Vec<String> = values.iter().map(JavaExpr::to_string).collect();
                filled(scope.types, pieces, &args, &results, &locals).lines().for_each(|line| block.push(line));
            });
            out.bare_block(block);
            return take_results(scope, &results, values, out);
        }
        _ if operation.takes_copies() => {
            let args = copied(scope, environment, operation, args, out);
            applied(scope.types, operation, &args)
        }
        _ => scope.terms_in(environment).call(id, args),
    };
    match results.first() {
        Some(var) => scope.define(*var, value, hint(operation), out),
        None if value.ty == Type::Heap => out.push(format!("{value};")),
        None => drop(scope.local("unused", &value.ty.clone(), value, out)),
    }
}

/// Copies the arguments to effectively final locals.
fn copied(
    scope: &mut Scope,
    environment: &dyn Environment,
    operation: &Operation,
    args: &[Term],
    out: &mut Lines,
) -> Vec<JavaExpr> {
    let values = args.iter().zip(&operation.params).filter(|(_, param)| **param != Type::Heap);
    let copy = |(arg, param): (&Term, &Type)| {
        let name = arg.as_var().map_or(UNNAMED, |var| &scope.variable(var).name);
        scope.local_for(name, "Now", param, scope.terms_in(environment).term(arg), out)
    };
    values.map(copy).collect()
}

/// A block assigns its results to locals of their own, since it must assign none of the variables if it throws.
fn declare_results(scope: &mut Scope, operation: &Operation, results: &[VarId], out: &mut Lines) -> Vec<JavaExpr> {
    let declare = |(at, ty): (usize, &Type)| {
        let hint = results.get(at).map_or(UNNAMED, |var| &scope.variable(*var).name);
        let name = scope.names.beside(hint, "New");
        scope.declare(name, ty, scope.default_of(ty), out)
    };
    operation.results.iter().filter(|ty| **ty != Type::Heap).enumerate().map(declare).collect()
}

/// Hands the locals of `declare_results` to their variables. A variable that is not declared yet takes over its local,
/// if the types agree.
fn take_results(scope: &mut Scope, results: &[VarId], values: Vec<JavaExpr>, out: &mut Lines) {
    for (var, value) in results.iter().zip(values) {
        if scope.declared(*var).is_some() || value.ty != scope.variable(*var).ty {
            scope.define(*var, value, UNNAMED, out);
        } else {
            scope.bind(*var, value);
        }
    }
}

/// A name for an operation's result: `price` for `getPrice`.
fn hint(operation: &Operation) -> &str {
    match operation.name.strip_prefix("get") {
        Some("") => "item",
        Some(property) if property.starts_with(char::is_uppercase) => property,
        _ if operation.is_creation() => "created",
        _ => &operation.name,
    }
}
