//! The user's own code, with the plan's values put in.

use super::lines::Lines;
use super::syntax::{Expr, Precedence};
use super::types::{field_name, is_reifiable, java_type, object, support};
use super::writer::Writer;
use crate::ir::{Code, FieldRef, JavaType, Kind, Operation, OperationId, Piece, Term, Type, VarId};

/// Whether its arguments must be effectively final locals: it has statements, a lambda or a class body.
pub fn captures(operation: &Operation) -> bool {
    let has_body = |piece: &Piece| matches!(piece, Piece::Text(text) if text.contains("->") || text.contains('{'));
    match &operation.code {
        Code::Block { .. } => true,
        Code::Expr(pieces) => pieces.iter().any(has_body) && !operation.params.is_empty(),
        _ => false,
    }
}

impl Writer<'_> {
    /// An operation that is an expression.
    pub fn applied(&self, id: OperationId, args: &[Term]) -> Expr {
        let operation = self.fragment.operation(id);
        if let Code::Checked(op) = operation.code {
            return self.operator(op, args, &operation.results[0]);
        }
        let faster = self.applied_to_substrings(id, args).or_else(|| self.applied_to_column(id, args));
        if let Some(faster) = faster.or_else(|| self.split(id, args)) {
            return faster;
        }
        let values = args.iter().zip(&operation.params).filter(|(_, param)| **param != Type::Heap);
        let values: Vec<Expr> = values.map(|(arg, param)| self.types.exactly(self.term(arg), param)).collect();
        self.expression(operation, &values)
    }

    fn expression(&self, operation: &Operation, args: &[Expr]) -> Expr {
        let result = operation.results.first().unwrap_or(&Type::Heap);
        match &operation.code {
            Code::Index => Expr::primary(format!("{}[{}]", array(&args[0]), args[1]), result),
            Code::Length => args[0].dot("length", result),
            Code::Field(field) => self.field(field, args.first(), result),
            Code::Equals => {
                // Only the program's own classes overload `equals`.
                let is_jdk = java_type(&args[0].ty).class_name().is_some_and(|name| name.starts_with("java."));
                let other = if is_jdk { args[1].clone() } else { self.types.exactly(args[1].clone(), &object()) };
                args[0].dot(format!("equals({other})"), result)
            }
            Code::Expr(pieces) => {
                let is_input = matches!(pieces.as_slice(), [Piece::Text(text)] if !text.contains(['(', '-', ':']));
                let inferred = !is_input && result.is_ref() && !is_reifiable(&java_type(result));
                let inferred = inferred && (operation.allocates || !matches!(pieces.first(), Some(Piece::Arg(_))));
                Expr { inferred, ..Expr::primary(self.filled(pieces, args, &[], &[]), result) }
            }
            Code::Checked(_) | Code::Block { .. } => unreachable!("`{}` is not spelled from values", operation.name),
        }
    }

    pub fn field(&self, field: &FieldRef, object_expr: Option<&Expr>, result: &Type) -> Expr {
        let (fields, name) = (support("state.Fields"), field_name(field));
        let value = match object_expr.filter(|_| !field.is_static) {
            None if field.accessible => {
                Expr::primary(format!("{}.{}", self.types.owner(&field.owner), field.name), result)
            }
            None => self.types.call_for(&fields, "getStatic", &[&self.types.anchor(), &name], result),
            Some(holder) if !field.accessible => self.types.call_for(&fields, "get", &[holder, &name], result),
            Some(holder) if java_type(&holder.ty).class_name() == field.owner.class_name() => {
                holder.dot(&field.name, result)
            }
            // A subclass may hide the field, or not inherit it. The owner is raw, so the field's type may be erased.
            Some(holder) => {
                let owner = self.types.exactly(holder.clone(), &Type::Ref(field.owner.clone()));
                owner.dot(&field.name, &if result.is_ref() { object() } else { result.clone() })
            }
        };
        self.types.exactly(value, result)
    }

    fn filled(&self, pieces: &[Piece], args: &[Expr], results: &[String], locals: &[String]) -> String {
        let text_at = |at: Option<usize>| match at.and_then(|at| pieces.get(at)) {
            Some(Piece::Text(text)) => text.trim(),
            _ => "",
        };
        let spell = |(at, piece): (usize, &Piece)| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Class(class) => self.types.owner(class),
            Piece::Result(number) => results[*number].clone(),
            Piece::Local(number) => locals[*number].clone(),
            Piece::Arg(number) => {
                let (before, after) = (text_at(at.checked_sub(1)), text_at(Some(at + 1)));
                match before.ends_with(['(', ',', '[']) && after.starts_with([')', ',', ']']) {
                    true => args[*number].text.clone(),
                    false => array(&args[*number]),
                }
            }
        };
        pieces.iter().enumerate().map(spell).collect()
    }

    /// A `Run`. Its results are declared here unless they are already.
    pub fn run(&mut self, id: OperationId, args: &[Term], results: &[VarId], out: &mut Lines) {
        let operation = self.fragment.operation(id);
        let results: Vec<VarId> = results.iter().copied().filter(|var| self.variable(*var).ty != Type::Heap).collect();
        if results.first().is_some_and(|var| self.run_on_substrings(id, args, *var, out)) {
            return;
        }
        let value = match &operation.code {
            Code::Block { pieces, locals } => return self.statements(operation, pieces, locals, args, &results, out),
            _ if captures(operation) => {
                let args = self.captured(operation, args, out);
                self.expression(operation, &args)
            }
            _ => self.applied(id, args),
        };
        match results.first() {
            Some(var) => self.define(*var, value, hint(&operation.name), out),
            None if value.ty == Type::Heap => out.push(format!("{value};")),
            None => drop(self.local("unused", &value.ty.clone(), value, out)),
        }
    }

    fn captured(&mut self, operation: &Operation, args: &[Term], out: &mut Lines) -> Vec<Expr> {
        let values = args.iter().zip(&operation.params).filter(|(_, param)| **param != Type::Heap);
        let copy = |(arg, param): (&Term, &Type)| {
            let name = arg.as_var().map_or("", |var| &self.variable(var).name);
            let name = self.names.with_role(name, "Now");
            self.declare(name, param, self.term(arg), out)
        };
        values.map(copy).collect()
    }

    /// The results go through locals of their own, since a block that throws must assign none.
    fn statements(
        &mut self,
        operation: &Operation,
        pieces: &[Piece],
        locals: &[String],
        args: &[Term],
        results: &[VarId],
        out: &mut Lines,
    ) {
        let types = operation.results.iter().filter(|ty| **ty != Type::Heap);
        let mut values = vec![];
        for (at, ty) in types.enumerate() {
            let name = self.names.beside(results.get(at).map_or("", |var| &self.variable(*var).name), "New");
            values.push(self.declare(name, ty, self.term(&Term::default_of(ty)), out));
        }
        let block = self.nested(|writer, block| {
            let args = writer.captured(operation, args, block);
            let locals: Vec<String> = locals.iter().map(|hint| writer.names.fresh(hint)).collect();
            let results: Vec<String> = values.iter().map(|value| value.text.clone()).collect();
            writer.filled(pieces, &args, &results, &locals).lines().for_each(|line| block.push(line));
        });
        out.braced("", block);
        for (var, value) in results.iter().zip(values) {
            if self.is_declared(*var) || value.ty != self.variable(*var).ty {
                self.define(*var, value, "", out);
            } else {
                self.scope.leaves.insert(Kind::Var(*var), value);
            }
        }
    }
}

/// As the operand of `[` or `.`. After `new int[n]`, a bracket would be another dimension.
fn array(expr: &Expr) -> String {
    let creates = expr.text.starts_with("new ") && matches!(java_type(&expr.ty), JavaType::Array(_));
    if creates { format!("({expr})") } else { expr.at(Precedence::Primary) }
}

/// A name for an operation's result: `price` for `getPrice`.
fn hint(operation: &str) -> &str {
    match operation.strip_prefix("get") {
        Some("") => "item",
        Some(property) if property.starts_with(char::is_uppercase) => property,
        _ if operation == "new" => "created",
        _ => operation,
    }
}
