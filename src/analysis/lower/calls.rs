//! Calls and `new`: each is interpreted, kept opaque or inlined.

use super::build::{Opaque, pieces};
use super::opaque::Bases;
use super::provenance::Value;
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::{Base, Footprint};
use crate::analysis::syntax::{Node, unparenthesised};
use crate::ir::{Code, JavaType, Kind, Piece};
use crate::java::ast::{ClassKind, Expr, ExprKind, Span};
use crate::java::program::{Access, ClassId, Method, MethodId};

pub struct Call<'p> {
    pub expr: &'p Expr,
    pub target: Option<&'p Expr>,
    pub args: &'p [Expr],
    pub id: MethodId,
    pub method: &'p Method,
    /// The binary name of the class that declares the method.
    pub owner: &'p str,
    pub spread: bool,
    /// Its value is needed.
    pub used: bool,
}

impl Call<'_> {
    pub fn is_super(&self) -> bool {
        matches!(self.target, Some(Expr { kind: ExprKind::Super { .. }, .. }))
    }
}

fn is_function(expr: &Expr) -> bool {
    matches!(unparenthesised(expr).kind, ExprKind::Lambda { .. } | ExprKind::MethodRef { .. })
}

fn argument_list(first: usize, count: usize) -> Vec<Piece> {
    let shifted = |piece| if let Piece::Arg(number) = piece { Piece::Arg(number + first) } else { piece };
    pieces(&format!("({})", vec!["{}"; count].join(", "))).into_iter().map(shifted).collect()
}

impl<'p> Lowering<'_, 'p> {
    pub(super) fn call(&mut self, expr: &'p Expr, used: bool) -> Lowered<Value> {
        let ExprKind::Call { target, args, method: Some(id), spread, .. } = &expr.kind else {
            return Err(self.unresolved(expr.span));
        };
        if let Some(name) = self.effects.is_ignored(expr).filter(|_| !used) {
            return self.ignore(name, expr);
        }
        let method = self.program.method(*id);
        let owner = &self.program.class(method.owner).name;
        let call = Call { expr, target: target.as_deref(), args, id: *id, method, owner, spread: *spread, used };
        if let Some(value) = self.library_call(&call)? {
            return Ok(value);
        }
        let mut receiver = None;
        if let Some(target) = call.target.filter(|target| self.may_be_output(&call, target)) {
            let container = self.expr(target)?;
            if let Some(value) = self.container_call(&call, &container)? {
                return Ok(value);
            }
            receiver = Some(container);
        }
        let footprint = self.effects.of_call(self.frame().file, expr);
        if let Err(why) = &footprint
            && receiver.is_none()
            && self.passes_bytes(&call)?
        {
            let values = self.call_operands(&call, None)?;
            let followed =
                self.inline(call.id, call.is_super(), call.spread, values, expr.span, &self.type_of(expr)?)?;
            return followed.ok_or_else(|| self.impure(why.clone()));
        }
        let is_stream =
            |target: &Expr| target.ty.class_name().is_some_and(|name| name.starts_with("java.util.stream."));
        let needs_own_text =
            args.iter().any(is_function) || call.target.is_some_and(is_stream) || self.is_typed_by_use(&call);
        if footprint.is_err() || needs_own_text {
            let is_repeatable = |target: &Expr| {
                let mut parts = Node::Expr(target).expressions();
                parts.all(|part| {
                    matches!(
                        part.kind,
                        ExprKind::Name { .. }
                            | ExprKind::Select { .. }
                            | ExprKind::Index { .. }
                            | ExprKind::This { .. }
                            | ExprKind::Literal
                    )
                })
            };
            let quoted = match call.target {
                Some(target) if receiver.is_some() && !is_repeatable(target) => Err(self.unsupported("this call")),
                _ => self.quote_expr(expr),
            };
            let has_function = Node::Expr(expr).expressions().any(is_function);
            return quoted.map_err(|why| footprint.err().filter(|_| !has_function).map_or(why, |why| self.impure(why)));
        }
        let footprint = footprint.map_err(|why| self.impure(why))?;
        let values = self.call_operands(&call, receiver)?;
        if self.bulk_write(&call, &values)? { Ok(Value::void()) } else { self.invoke(&call, &footprint, values) }
    }

    /// Whether type arguments decide the call's type that its operands do not imply. Spelt from its operands in another
    /// place, it could get another type, and so select another overload.
    fn is_typed_by_use(&self, call: &Call<'p>) -> bool {
        let after_target =
            call.target.map(|target| self.text(Span { start: target.span.end, end: call.expr.span.end }));
        let has_type_arguments =
            after_target.and_then(|text| text.split('(').next()).is_some_and(|it| it.contains('<'));
        let result = std::iter::successors(Some(&call.method.result), |ty| ty.component()).last();
        let is_free = matches!(result, Some(variable @ JavaType::Variable { name, .. })
            if (call.method.is_static || !self.program.class(call.method.owner).type_parameters.contains(name))
                && !call.method.params.iter().any(|param| param.any(&|part| part == variable)));
        has_type_arguments || is_free
    }

    /// The receiver, which may have been evaluated already, and the arguments.
    fn call_operands(&mut self, call: &Call<'p>, mut receiver: Option<Value>) -> Lowered<Vec<Value>> {
        if call.method.is_static {
            self.qualifier(call.target)?;
        } else if receiver.is_none() {
            receiver = Some(self.receiver(call.target, call.method.owner)?);
        }
        self.operands(receiver.into_iter().collect(), call.args)
    }

    /// Drops the call, but not what its operands do.
    fn ignore(&mut self, name: String, call: &'p Expr) -> Lowered<Value> {
        for part in Node::Expr(call).children() {
            let Node::Expr(part) = part else { continue };
            let has_code = Node::Expr(part).expressions().any(|inner| {
                matches!(
                    inner.kind,
                    ExprKind::Call { .. } | ExprKind::New { .. } | ExprKind::Assign { .. } | ExprKind::Step { .. }
                )
            });
            let is_idle = || {
                let footprint = self.effects.of_expr(self.frame().file, part);
                footprint.is_ok_and(|footprint| footprint.writes.is_empty()) && Node::Expr(part).assigned().is_empty()
            };
            if has_code && !is_idle() {
                self.discard(part)?;
            }
        }
        self.obligations.ignored_calls.insert(name);
        Ok(Value::void())
    }

    /// `values` are the receiver, if there is one, and the arguments.
    fn invoke(&mut self, call: &Call<'p>, footprint: &Footprint, values: Vec<Value>) -> Lowered<Value> {
        let (method, ty) = (call.method, self.type_of(call.expr)?);
        let is_named = |object: &Value| object.from.input.is_some() || object.from.entry.is_some();
        if !method.is_static
            && is_named(&values[0])
            && let Some(value) = self.getter(call, &values[0], &ty)?
        {
            return Ok(value);
        }
        if let Some(value) = self.for_search(call, footprint, &values, &ty)? {
            return Ok(value);
        }
        if let Some(value) = self.for_fields(call, footprint, &values, &ty)? {
            return Ok(value);
        }
        let may_call = self.may_use(method.access, method.owner)
            && !call.is_super()
            && !self.may_pick_another(call.id, call.expr)
            && if method.is_static {
                self.may_name(method.owner)
            } else {
                call.target.is_none_or(|target| values[0].ty.erased() == target.ty.erased())
            };
        let refusal = if may_call {
            let (first, mut bases) = (usize::from(!method.is_static), self.bases(call.expr));
            let receiver = if call.target.is_some() { Base::Receiver } else { Base::This };
            let arguments = (0..call.args.len()).map(Base::Argument);
            bases.values.extend([receiver].into_iter().take(first).chain(arguments).zip(values.iter().cloned()));
            let mut args = values.clone();
            self.spell_nulls(&mut args[first..], call.args, method, call.spread)?;
            let code = self.call_code(call, &args, &ty);
            let operation =
                Opaque { has_receiver: !method.is_static, ..Opaque::total(&method.name, code, args, ty.clone()) };
            let facts = self.facts.clone();
            // What is computed once for all iterations is shared by the workers, and so needs its guard.
            let is_step = self.phase == Phase::Step;
            let is_shared = is_step && values.iter().all(|value| self.is_invariant(&value.term));
            match self.opaque(operation, footprint, &bases) {
                Err(refusal) if facts == self.facts => refusal,
                Ok(result) if footprint.result_is_librarys && !is_shared => {
                    self.obligations.made_by_library.insert((result.term.clone(), is_step));
                    return Ok(result);
                }
                outcome => return outcome,
            }
        } else {
            self.unsupported(&format!("`{}`, which the loop's class cannot call", method.name))
        };
        self.inline(call.id, call.is_super(), call.spread, values, call.expr.span, &ty)?.ok_or(refusal)
    }

    /// Whether the call or `new`, spelt at the loop, could select another of the program's overloads. One may be in
    /// sight there that was not at the call, or an operand may have another type.
    pub(super) fn may_pick_another(&self, id: MethodId, call: &Expr) -> bool {
        let (method, caller) = (self.program.method(id), self.frame().class);
        let target = if let ExprKind::Call { target, .. } = &call.kind { target.as_deref() } else { None };
        let is_lost = |ty: &JavaType| *ty != JavaType::Null && (self.declarable(ty) != *ty || self.is_spelt_raw(ty));
        let has_lost_type = |operand: Node| matches!(operand, Node::Expr(it) if is_lost(&it.ty));
        let is_retyped =
            Node::Expr(call).children().into_iter().any(has_lost_type) || target.is_none() && self.is_this_retyped();
        // A static method is called on the class that declares it, whose private methods a subclass does not inherit.
        let is_moved = caller != self.frames[0].class
            || method.is_static && target.and_then(|target| self.class_of(&target.ty)) != Some(method.owner);
        let package = |class: ClassId| self.program.class(class).name.rsplit_once('.').map(|(package, _)| package);
        let was_in_sight = |other: &Method| match other.access {
            Access::Public => true,
            Access::Package | Access::Protected => package(other.owner) == package(caller),
            Access::Private => other.owner == caller,
        };
        let is_overload = |other: &Method| {
            let is_related = || self.inherits(other.owner, method.owner) || self.inherits(method.owner, other.owner);
            other.name == method.name
                && other.params != method.params
                && (other.params.len() == method.params.len() || other.is_varargs || method.is_varargs)
                && self.program.class(other.owner).file.is_some()
                && !other.overrides.contains(&id)
                && !method.overrides.iter().any(|above| std::ptr::eq(self.program.method(*above), other))
                && (other.owner == method.owner || method.name != "<init>" && is_related())
        };
        let is_rival = |other: &Method| {
            is_overload(other) && self.may_use(other.access, other.owner) && (is_retyped || !was_in_sight(other))
        };
        (is_retyped || is_moved) && self.program.methods.iter().any(is_rival)
    }

    fn bases(&self, expr: &Expr) -> Bases {
        Bases { spot: self.spot(expr.span.end), ..Bases::default() }
    }

    /// Gives each argument a type with which javac picks the same overload.
    fn spell_nulls(&self, args: &mut [Value], exprs: &[Expr], method: &Method, spread: bool) -> Lowered<()> {
        for (number, (arg, expr)) in args.iter_mut().zip(exprs).enumerate() {
            let last = method.params.len().saturating_sub(1);
            let param = &method.params[number.min(last)];
            let param = param.component().filter(|_| spread && number >= last).unwrap_or(param);
            // Of an intersection of types, a variable keeps only the first.
            let has_lost_parts = arg.ty != expr.ty && matches!(expr.ty.upper_bound(), JavaType::Intersection(_));
            if expr.ty == JavaType::Null && *arg.term.kind() == Kind::Null {
                arg.ty = self.declarable(&param.erased());
            } else if arg.ty.erased() != param.erased() && (arg.ty.erased() != expr.ty.erased() || has_lost_parts) {
                return Err(self.unsupported("an argument of a type that the loop cannot name"));
            }
        }
        Ok(())
    }

    fn call_code(&self, call: &Call<'p>, args: &[Value], ty: &JavaType) -> Code {
        let method = call.method;
        // A join hashes what the loop only compares.
        let may_be_hashed = |ty: &JavaType| {
            let is_plain =
                |it: Footprint| it.writes.is_empty() && it.excluded_classes.is_empty() && it.initialised.is_empty();
            self.effects.of_key(ty).is_ok_and(is_plain)
        };
        let is_value = |ty: &JavaType| {
            self.is_jdk_value(ty)
                || self.is_enum(ty)
                || method.is_implicit && self.program.class(method.owner).kind == ClassKind::Record && may_be_hashed(ty)
        };
        if let ([receiver, other], "equals", false) = (args, method.name.as_str(), method.is_static)
            && is_value(&receiver.ty)
            && other.ty.prim().is_none()
            && may_be_hashed(&other.ty)
            && method.params == [JavaType::object()]
        {
            return Code::Equals;
        }
        let head = if method.is_static { Piece::Class(self.class_type(method.owner)) } else { Piece::Arg(0) };
        let mut code = vec![head, Piece::Text(format!(".{}", method.name))];
        code.extend(argument_list(usize::from(!method.is_static), call.args.len()));
        // An operand whose type variable is not in scope is raw, and so is the result.
        let is_raw = call
            .target
            .into_iter()
            .chain(call.args)
            .any(|operand| self.declarable(&operand.ty) != operand.ty && operand.ty != JavaType::Null);
        let is_generic = method.result.any(&|part| matches!(part, JavaType::Variable { .. }));
        if is_raw && is_generic && *ty != JavaType::object() {
            code.insert(0, Piece::Text(format!("(({ty}) ")));
            code.push(Piece::Text(")".into()));
        }
        Code::Expr(code)
    }

    pub(super) fn construct(&mut self, expr: &'p Expr) -> Lowered<Value> {
        let ExprKind::New { outer, args, body, constructor: Some(id) } = &expr.kind else {
            return Err(self.unresolved(expr.span));
        };
        let method = self.program.method(*id);
        let class = self.program.class(method.owner);
        if body.is_some() || class.is_local && class.kind != ClassKind::Record {
            return Err(self.unsupported("an instance of an anonymous or local class"));
        }
        if !self.may_use(method.access, method.owner)
            || !self.may_name(method.owner)
            || self.may_pick_another(*id, expr)
        {
            return Err(self.unsupported("a constructor that the loop's class cannot call"));
        }
        // Type arguments choose the class of a generic constructor's varargs array, and only the program's text has them.
        let is_own_variable =
            |part: &JavaType| matches!(part, JavaType::Variable { name, .. } if !class.type_parameters.contains(name));
        let is_generic = method.params.iter().any(|param| param.any(&is_own_variable));
        let footprint = match self.effects.of_call(self.frame().file, expr) {
            Ok(footprint) if !(args.iter().any(is_function) || is_generic && method.is_varargs) => footprint,
            Ok(_) => return self.quote_expr(expr),
            Err(why) => return self.quote_expr(expr).map_err(|_| self.impure(why)),
        };
        let enclosing = match (outer, class.enclosing.filter(|_| class.is_inner)) {
            (Some(outer), _) => {
                // Unlike a call's receiver, it is checked before the arguments are evaluated.
                let outer = self.expr(outer)?;
                self.require_present(&outer.term);
                Some((Base::Receiver, outer))
            }
            (None, Some(around)) => Some((Base::This, self.implicit_receiver(around)?)),
            (None, None) => None,
        };
        let (first, ty, mut bases) = (usize::from(enclosing.is_some()), self.type_of(expr)?, self.bases(expr));
        let mut values = self.operands(enclosing.iter().map(|(_, value)| value.clone()).collect(), args)?;
        let names = enclosing.iter().map(|(base, _)| *base).chain((0..args.len()).map(Base::Argument));
        bases.values.extend(names.zip(values.iter().cloned()));
        let is_spread = method.is_varargs
            && (args.len() != method.params.len()
                || args.last().is_some_and(|last| last.ty.component().is_none() && last.ty != JavaType::Null));
        self.spell_nulls(&mut values[first..], args, method, is_spread)?;
        let (raw, diamond) =
            (ty.erased().to_string(), ty.args().iter().any(|arg| matches!(arg, JavaType::Wildcard { .. })));
        let spelled = if diamond { format!("{raw}<>") } else { ty.to_string() };
        let mut code = match raw.rfind('.') {
            Some(dot) if first == 1 => vec![Piece::Arg(0), Piece::Text(format!(".new {}", &spelled[dot + 1..]))],
            _ => vec![Piece::Text(format!("new {spelled}"))],
        };
        code.extend(argument_list(first, args.len()));
        let operation = Opaque { may_throw: true, ..Opaque::total("new", Code::Expr(code), values, ty) };
        self.obligations.plain_allocations.extend(class.name.starts_with("java.").then(|| bases.spot.clone()));
        let footprint = Footprint { allocates: true, ..footprint };
        self.opaque(operation, &footprint, &bases)
    }
}
