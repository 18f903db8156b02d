//! Follows a call into the method's body, and a function into its own.

use super::calls::Call;
use super::flow::Flow;
use super::jumps::Jump;
use super::places::Place;
use super::provenance::{Name, Value};
use super::{Frame, Lowered, Lowering, Phase};
use crate::analysis::effects::Footprint;
use crate::analysis::syntax::{Node, statements, unparenthesised};
use crate::ir::{JavaType, Reason};
use crate::java::ast::{ClassKind, Expr, ExprKind, LambdaBody, Span, Stmt, StmtKind, Symbol};
use crate::java::program::MethodId;

const MAX_DEPTH: usize = 8;
/// Of the syntax tree of a method that is followed only for the sake of search or of speed.
const MAX_NODES: usize = 80;

impl<'p> Lowering<'_, 'p> {
    /// A call that only gives a field, read as that field so that the object in it has a name.
    pub(super) fn getter(&mut self, call: &Call<'p>, receiver: &Value, ty: &JavaType) -> Lowered<Option<Value>> {
        let class = self.program.class(call.method.owner);
        let is_this = matches!(receiver.from.input, Some(Name::This(_)));
        if !call.args.is_empty() || *ty == JavaType::Void || self.effects.is_immutable(ty) && !is_this {
            return Ok(None);
        }
        if call.method.is_implicit && class.kind == ClassKind::Record {
            let field = class.fields.iter().find(|field| self.program.field(**field).name == call.method.name);
            let address = field.map(|field| self.field_address(receiver.clone(), *field, ty.clone()));
            return address.map(|address| self.load(&Place::Part(Box::new(address)))).transpose();
        }
        let body = self.effects.sole_target(call.id, &receiver.ty).and_then(|(_, decl, _)| decl.body.as_ref());
        let is_field = |expr: &Expr| {
            use ExprKind::{Name, Select};
            matches!(
                unparenthesised(expr).kind,
                Name { symbol: Symbol::Field(_), .. } | Select { symbol: Symbol::Field(_), .. }
            )
        };
        match body.map(statements) {
            Some([Stmt { kind: StmtKind::Return(Some(value)), .. }]) if is_field(value) && !call.is_super() => {
                self.inline(call.id, false, false, vec![receiver.clone()], call.expr.span, ty)
            }
            _ => Ok(None),
        }
    }

    /// Search cannot see how opaque code combines a running value with others, so a short method is followed, in all
    /// its calls alike. A total function of one value needs no meaning.
    pub(super) fn for_search(
        &mut self,
        call: &Call<'p>,
        footprint: &Footprint,
        values: &[Value],
        ty: &JavaType,
    ) -> Lowered<Option<Value>> {
        let varying = values.iter().filter(|value| !self.is_invariant(&value.term)).count();
        let is_hidden = values.iter().any(|value| self.is_running(&value.term)) && (varying > 1 || footprint.may_throw);
        if is_hidden && !self.facts.followed.contains_key(&call.id) && self.is_short(call, values) {
            self.facts.followed.insert(call.id, true);
            return Err(self.again());
        }
        if self.phase != Phase::Step || self.facts.followed.get(&call.id) != Some(&true) {
            return Ok(None);
        }
        let facts = self.facts.clone();
        let outcome = self.inline(call.id, call.is_super(), call.spread, values.to_vec(), call.expr.span, ty);
        if outcome.is_err() && facts == self.facts {
            self.facts.followed.insert(call.id, false);
        }
        outcome
    }

    /// A short method that reads a line's fields is followed, so that the plan need not build them all. That must not cost
    /// a translation: where it branches, search would not see that two calls agree, nor a join its key.
    pub(super) fn for_fields(
        &mut self,
        call: &Call<'p>,
        footprint: &Footprint,
        values: &[Value],
        ty: &JavaType,
    ) -> Lowered<Option<Value>> {
        let are_fields = |value: &Value| value.ty.component().is_some_and(JavaType::is_string) && value.from.is_own();
        let reads_fields = call.method.is_static
            && values.iter().any(are_fields)
            && footprint.writes.is_empty()
            && (ty.prim().is_some() || ty.is_string());
        let is_refused = self.facts.opaque_readers.contains(&call.id);
        if !reads_fields || self.phase != Phase::Step || is_refused || !self.is_short(call, values) {
            return Ok(None);
        }
        let (facts, first) = (self.facts.clone(), self.block.len());
        let outcome = self.inline(call.id, false, call.spread, values.to_vec(), call.expr.span, ty);
        let earlier = self.readers.get(&call.id).copied();
        let branches = earlier == Some(true) || self.block.iter().skip(first).any(|flow| !matches!(flow, Flow::Do(_)));
        self.readers.insert(call.id, branches);
        if facts == self.facts && (outcome.is_err() || branches && (earlier.is_some() || self.repeats > 1)) {
            self.facts.opaque_readers.insert(call.id);
            return Err(self.again());
        }
        outcome
    }

    fn is_short(&self, call: &Call<'p>, values: &[Value]) -> bool {
        let receiver = if call.method.is_static { self.class_type(call.method.owner) } else { values[0].ty.clone() };
        self.effects.sole_target(call.id, &receiver).is_some_and(|(_, decl, _)| {
            let mut nodes = Node::Method(decl).descendants();
            nodes.by_ref().take(MAX_NODES).all(|node| !node.is_loop()) && nodes.next().is_none()
        })
    }

    /// `None` if there is no one body to follow.
    pub(super) fn inline(
        &mut self,
        id: MethodId,
        is_super: bool,
        spread: bool,
        mut values: Vec<Value>,
        call: Span,
        ty: &JavaType,
    ) -> Lowered<Option<Value>> {
        let declared = self.program.method(id);
        let mut this = (!declared.is_static).then(|| values.remove(0));
        let receiver = this.as_ref().map_or_else(|| self.class_type(declared.owner), |this| this.ty.clone());
        let Some((file, decl, is_open)) = self.effects.sole_target(id, &receiver) else { return Ok(None) };
        let (Some(body), Some(target)) = (&decl.body, decl.id) else { return Ok(None) };
        let method = self.program.method(target);
        if spread || method.is_synchronized || is_super && target != id {
            return Ok(None);
        }
        let text = &self.program.file(file).text[decl.span.range()];
        if self.hidden_names().into_iter().any(|name| text.contains(name))
            || self.hiding.hides_in(self.program, decl, text)
        {
            return Ok(None);
        }
        if self.frames.len() > MAX_DEPTH {
            return Err(
                self.refusal(Reason::TooLarge, format!("calls that touch the outputs nest deeper than {MAX_DEPTH}"))
            );
        }
        if let Some(object) = &mut this {
            self.require_present(&object.term);
            if is_open && !is_super {
                // The method that is followed is that of every class of this type that the program has.
                let classes = self.class_of(&receiver).map(|base| self.subclasses(base)).unwrap_or_default();
                self.obligations.known_classes.extend(classes);
                self.require_known(object, false, &receiver)?;
            }
            // On a subclass, the body's names could mean other members.
            if self.class_of(&object.ty) != Some(method.owner) {
                if !self.may_name(method.owner) {
                    return Ok(None);
                }
                let from = object.from.clone();
                *object =
                    Value { from, ..self.cast(object.clone(), &self.declarable(&self.class_type(method.owner)))? };
            }
            if object.from.entry.is_none() || object.term.as_var().is_none() {
                *object = self.settled(object.clone());
            }
        } else {
            self.initialise(method.owner)?;
        }
        let (path, code, hoisting) = (self.spot(call.end), Node::Method(decl), std::mem::take(&mut self.hoisting));
        self.frames.push(Frame::new(file, method.owner, this, path, code, vec![code]));
        let result =
            decl.params.iter().zip(values).try_for_each(|(param, value)| self.declare_local(param, Some(value)));
        let result = result.and_then(|()| self.check_threads(code));
        let result = result.and_then(|()| self.body(body, &self.declarable(&method.result)));
        self.frames.pop();
        self.hoisting = hoisting;
        let result = result?;
        Ok(Some(if result.ty.erased() == ty.erased() {
            Value { ty: ty.clone(), ..result }
        } else {
            self.cast(result, ty)?
        }))
    }

    /// The names that mean another class at the loop than in other methods, and that no qualifier would set right.
    fn hidden_names(&self) -> Vec<&'p str> {
        let (here, classes) = (&self.frames[0], &self.program.classes);
        let last = |name: &'p str| name.rsplit(['.', '$']).next().unwrap_or_default();
        let locals = here.scope.descendants().filter_map(|node| match node {
            Node::Stmt(Stmt { kind: StmtKind::Class(class), .. }) => Some(class.name.as_str()),
            _ => None,
        });
        let hides_any = |name: &&str| classes.iter().any(|class| last(&class.name) == *name);
        // A class of the unnamed package has only its simple name.
        let around = std::iter::successors(Some(here.class), |class| self.program.class(*class).enclosing);
        let is_member = |of| around.clone().any(|class| self.inherits(class, of));
        let members = classes.iter().filter(|class| class.enclosing.is_some_and(is_member)).map(|class| &class.name);
        let imports = self.program.file(here.file).unit.imports.iter().map(|import| &import.name);
        let hides_unnamed = |name: &&str| self.effects.class_named(name).is_some();
        locals.filter(hides_any).chain(members.chain(imports).map(|name| last(name)).filter(hides_unnamed)).collect()
    }

    /// Whether `this` has other type arguments here than it has in the method that is followed.
    pub(super) fn is_this_retyped(&self) -> bool {
        let class = self.frame().class;
        !self.program.class(class).type_parameters.is_empty()
            && self.frame().this.as_ref().is_some_and(|this| this.from.input != Some(Name::This(class)))
    }

    fn body(&mut self, body: &'p Stmt, ty: &JavaType) -> Lowered<Value> {
        match statements(body).split_last() {
            // With one exit, the value needs no variable, and keeps what is known of it.
            Some((Stmt { kind: StmtKind::Return(Some(value)), .. }, rest))
                if rest.iter().all(|stmt| Node::Stmt(stmt).jumps_out().is_empty()) =>
            {
                self.sequence(rest)?;
                self.expr_as(value, ty)
            }
            _ => self.labelled(vec![Jump::Return], ty, |this| this.sequence(statements(body))),
        }
    }

    /// Calls a lambda or a method reference, for a result of type `ty`.
    pub(super) fn apply_function(&mut self, function: &'p Expr, args: Vec<Value>, ty: &JavaType) -> Lowered<Value> {
        match &unparenthesised(function).kind {
            ExprKind::Lambda { params, body } => {
                params.iter().zip(args).try_for_each(|(param, value)| self.declare_local(param, Some(value)))?;
                match body {
                    LambdaBody::Expr(value) => self.expr_as(value, ty),
                    LambdaBody::Block(body) => self.body(body, ty),
                }
            }
            ExprKind::MethodRef { target, method: Some(id), .. } => {
                let method = self.program.method(*id);
                let is_unbound = args.len() == method.params.len() + usize::from(!method.is_static);
                let is_class = matches!(
                    target.kind,
                    ExprKind::Name { symbol: Symbol::Class(_), .. }
                        | ExprKind::Select { symbol: Symbol::Class(_), .. }
                        | ExprKind::Type
                );
                let mut value = None;
                if is_unbound && is_class && method.name != "<init>" && !method.is_varargs {
                    value = self.interpret(method, args.clone())?;
                    if value.is_none() {
                        let result = self.declarable(&method.result);
                        value = self.inline(*id, false, false, args, function.span, &result)?;
                    }
                }
                let value = value.ok_or_else(|| self.unsupported(&format!("`{}`", self.brief(function.span))))?;
                self.convert(value, ty)
            }
            _ => Err(self
                .refusal(Reason::UnknownCall, format!("what `{}` does is not known here", self.brief(function.span)))
                .help("write the function as a lambda in the call")),
        }
    }
}
