//! Lambdas, method references and the functions that libraries build from them: capturing and calling.

use std::collections::BTreeMap;

use super::Location;
use super::declarations::names_type;
use super::dispatch::supplied_function;
use super::fault::{Fault, Outcome};
use super::heap::{At, Object, ObjectId, Origin, Site, Slot, Value};
use super::hierarchy::Callee;
use super::memory::touch;
use super::query::{Entry, Place, Query};
use crate::analysis::syntax::{Node, unparenthesised};
use crate::ir::JavaType;
use crate::java::ast::{Expr, ExprKind, LambdaBody, LocalId, Span, Symbol};
use crate::java::program::{ClassId, FileId, MethodId};
use crate::models::Flow;

/// What a lambda or a class body uses of the code around it.
#[derive(Default)]
struct Captures<'p> {
    variables: BTreeMap<LocalId, &'p JavaType>,
    uses_this: bool,
}

impl<'p> Query<'p> {
    pub fn closure(&mut self, code: &'p Expr) -> Outcome<Value> {
        let Place { file, class, .. } = self.place();
        self.check_lambda(code)?;
        let closure = self.heap.id(Object::Closure { code: At(code), file, class, origin: None });
        self.footprint.allocates = true;
        self.implement(&code.ty)?;
        if let ExprKind::MethodRef { target, .. } = &code.kind
            && !names_type(target)
        {
            let receiver = self.dereferenced(target)?;
            self.heap.put(closure, Slot::Argument(0), &receiver);
        } else {
            let captures = self.captures(vec![(Node::Expr(code), code.span)]);
            self.capture(closure, &captures)?;
            if captures.uses_this {
                let this = self.this_of(class)?;
                self.heap.put(closure, Slot::Enclosing, &this);
            }
        }
        Ok(Value::from([closure]))
    }

    fn check_lambda(&self, code: &Expr) -> Outcome<()> {
        if self.classes.is_plain_lambda(&code.ty) {
            return Ok(());
        }
        Err(Fault::unknown("uses a lambda whose interface is more than a function"))
    }

    /// Whether each of these functions is seen to make an empty map of the library's, as `TreeMap::new` does.
    pub fn makes_empty_map(&self, suppliers: &Value) -> bool {
        let is_librarys_constructor = |id: &MethodId| {
            let method = self.program.method(*id);
            let takes_map = method.params.iter().any(|ty| self.classes.is_subtype(ty, "java.util.Map"));
            method.name == "<init>" && !self.classes.is_users(method.owner) && !takes_map
        };
        suppliers.iter().all(|supplier| {
            let Object::Closure { code, .. } = &*self.heap.object(*supplier) else { return false };
            match &code.0.kind {
                ExprKind::MethodRef { method: Some(id), .. } => is_librarys_constructor(id),
                ExprKind::Lambda { body: LambdaBody::Expr(value), .. } => {
                    matches!(&value.kind, ExprKind::New { constructor: Some(id), body: None, .. } if is_librarys_constructor(id))
                }
                _ => false,
            }
        })
    }

    pub fn capture_for_class(&mut self, object: ObjectId, class: ClassId) -> Outcome<()> {
        let captures = self.captures(self.local_bodies(class));
        self.capture(object, &captures)
    }

    fn capture(&mut self, holder: ObjectId, captures: &Captures) -> Outcome<()> {
        for (&local, ty) in &captures.variables {
            let value = self.read_local(local, ty)?;
            self.heap.put(holder, Slot::Captured(local), &value);
        }
        Ok(())
    }

    /// The bodies of the class and its superclasses that can see a method's variables.
    fn local_bodies(&self, class: ClassId) -> Vec<(Node<'p>, Span)> {
        let is_local = |class: &ClassId| {
            std::iter::successors(Some(*class), |it| self.program.class(*it).enclosing)
                .any(|it| self.program.class(it).is_local)
        };
        let bodies = self
            .classes
            .superclasses(class)
            .filter(is_local)
            .filter_map(|it| self.effects.declarations.classes.get(&it));
        bodies.map(|body| (Node::Class(body), body.span)).collect()
    }

    /// Code also captures what the local classes that it instantiates do.
    fn captures(&self, mut pending: Vec<(Node<'p>, Span)>) -> Captures<'p> {
        let mut found = Captures::default();
        let own = pending.first().map(|(_, span)| *span).unwrap_or_default();
        let is_inside = |span: Span, local: &LocalId| (span.start..span.end).contains(&local.0);
        let mut seen = vec![];
        while let Some((code, span)) = pending.pop() {
            if seen.contains(&span) {
                continue;
            }
            seen.push(span);
            for expr in code.expressions() {
                match &expr.kind {
                    ExprKind::Name { symbol: Symbol::Local(id), .. } if !is_inside(own, id) && !is_inside(span, id) => {
                        found.variables.insert(*id, &expr.ty);
                    }
                    ExprKind::Name { symbol: Symbol::Field(id), .. } => {
                        found.uses_this |= !self.program.field(*id).is_static
                    }
                    ExprKind::This { .. } | ExprKind::Super { .. } => found.uses_this = true,
                    ExprKind::Call { target: None, method: Some(id), .. } => {
                        found.uses_this |= !self.program.method(*id).is_static
                    }
                    ExprKind::New { constructor: Some(id), .. } | ExprKind::MethodRef { method: Some(id), .. }
                        if self.program.method(*id).name == "<init>" =>
                    {
                        let class = self.program.method(*id).owner;
                        found.uses_this |= self.enclosing_of(class).is_some();
                        pending.extend(self.local_bodies(class));
                    }
                    _ => {}
                }
                if let ExprKind::New { body: Some(body), .. } = &expr.kind {
                    found.uses_this |= body.id.is_some_and(|class| self.enclosing_of(class).is_some());
                }
            }
        }
        found
    }

    /// The object in a variable that existed before. If its one initialiser spells a function out, it is that one.
    pub fn outer_with(
        &mut self,
        initialiser: Option<(FileId, &'p Expr)>,
        origin: Origin,
        ty: &JavaType,
    ) -> Outcome<Value> {
        match initialiser {
            Some((file, code)) if self.spells_function(code) => self.existing_function(file, code, origin),
            _ => Ok(self.outer(origin, ty)),
        }
    }

    /// A lambda, a method reference, or the library's combination of such, like `comparing(A::b).reversed()`.
    pub fn spells_function(&self, code: &Expr) -> bool {
        match &unparenthesised(code).kind {
            ExprKind::Lambda { .. } | ExprKind::MethodRef { .. } => true,
            ExprKind::Cast(inner) => self.spells_function(inner),
            ExprKind::Call { target, args, method: Some(id), .. } => {
                let found = self.rule(Callee::Declared(*id));
                found.is_some_and(|it| it.rule.steps.is_empty() && matches!(it.rule.result, Some(Flow::Function(_))))
                    && !self.classes.is_users(self.program.method(*id).owner)
                    && target
                        .as_deref()
                        .map_or(self.program.method(*id).is_static, |it| names_type(it) || self.spells_function(it))
                    && args.iter().all(|arg| self.spells_function(arg))
            }
            _ => false,
        }
    }

    fn existing_function(&mut self, file: FileId, code: &'p Expr, origin: Origin) -> Outcome<Value> {
        let code = unparenthesised(code);
        match &code.kind {
            ExprKind::Cast(inner) => self.existing_function(file, inner, origin),
            ExprKind::Call { target, args, method: Some(id), .. } => {
                self.footprint.reads.insert(touch(origin, Location::Captured));
                let mut part = |part| self.step(|query| query.existing_function(file, part, origin.deeper()));
                let this = target.as_deref().filter(|it| !names_type(it)).map(&mut part).transpose()?;
                let args = args.iter().map(part).collect::<Outcome<Vec<_>>>()?;
                self.library_call(Callee::Declared(*id), &this.unwrap_or_default(), &args, Site::of(code))
            }
            _ => {
                self.check_lambda(code)?;
                let class =
                    self.effects.declarations.class_at(file, code.span).ok_or_else(|| Fault::unresolved("a lambda"))?;
                Ok(self.heap.value(Object::Closure { code: At(code), file, class, origin: Some(origin) }))
            }
        }
    }

    /// Calls function objects. If a function takes another number of inputs, each parameter gets them all.
    pub fn apply(&mut self, functions: &Value, inputs: &[Value], site: Site) -> Outcome<Value> {
        let mut result = Value::new();
        self.footprint.may_throw = true;
        for &function in functions {
            result.extend(self.step(|query| query.apply_one(function, inputs, site))?);
        }
        Ok(result)
    }

    fn apply_one(&mut self, function: ObjectId, inputs: &[Value], site: Site) -> Outcome<Value> {
        let this = Value::from([function]);
        match &*self.heap.object(function) {
            Object::Closure { code, file, class, .. } => {
                self.apply_closure(function, code.0, Place { file: *file, class: *class, span: code.0.span }, inputs)
            }
            Object::Function(site, flow) => self.apply_modelled(function, *site, flow.0, inputs),
            Object::Instance(_, class) => self.apply_object(&this, Some(*class), inputs, site),
            Object::Outer(_, ty) => self.apply_object(&this, self.classes.class_of(ty), inputs, site),
            Object::Made { .. } | Object::Shared | Object::Token => {
                Err(Fault::unknown("calls a function that a library made"))
            }
        }
    }

    fn apply_object(&mut self, this: &Value, class: Option<ClassId>, inputs: &[Value], site: Site) -> Outcome<Value> {
        const MOST_PARAMETERS: usize = 2;
        let methods: Vec<_> = class.into_iter().flat_map(|class| self.classes.function_names(class)).collect();
        if methods.is_empty() {
            return Err(supplied_function("apply"));
        }
        let all: Value = inputs.iter().flatten().copied().collect();
        let args = vec![all; MOST_PARAMETERS];
        let mut result = Value::new();
        for (owner, name) in methods {
            result.extend(self.dispatch(Callee::Implied { owner, name }, this, &args, site)?);
        }
        Ok(result)
    }

    fn apply_closure(&mut self, closure: ObjectId, code: &'p Expr, place: Place, inputs: &[Value]) -> Outcome<Value> {
        let holder = Value::from([closure]);
        let captures = self.captures(vec![(Node::Expr(code), code.span)]);
        let this = match captures.uses_this {
            true => self.captured(&holder, Slot::Enclosing, &self.classes.type_of(place.class)),
            false => Value::new(),
        };
        self.footprint.allocates = true;
        let mut entry = Entry { code: Site::of(code), place, this: &this, holder: &holder, params: &[], args: inputs };
        match &code.kind {
            ExprKind::Lambda { params, body } => {
                let args = spread_over(inputs, params.len());
                (entry.params, entry.args) = (params, &args);
                self.activate(&entry, |query| match body {
                    LambdaBody::Expr(body) => query.return_value(body),
                    LambdaBody::Block(body) => query.stmt(body),
                })
            }
            ExprKind::MethodRef { target, method, .. } => {
                // A shared frame runs once in a pass, so it must find the inputs of all its callers.
                let all = inputs.iter().flatten().copied().collect();
                self.heap.put(closure, Slot::Input, &all);
                self.activate(&entry, |query| {
                    let holders = query.frame().holder.clone();
                    let all = [holders.iter().flat_map(|it| query.heap.get(*it, Slot::Input)).collect()];
                    let inputs = if query.frame().is_shared { &all } else { inputs };
                    let value =
                        query.referenced(code, target, *method, inputs).map_err(|it| query.locate(it, code.span))?;
                    query.give_back(&value);
                    Ok(())
                })
            }
            _ => unreachable!("only lambdas and method references make closures"),
        }
    }

    fn referenced(
        &mut self,
        code: &'p Expr,
        target: &'p Expr,
        id: Option<MethodId>,
        inputs: &[Value],
    ) -> Outcome<Value> {
        let site = Site::of(code);
        let Some(id) = id else {
            let is_array = target.ty.component().is_some();
            return if is_array {
                self.footprint.is_costly = true;
                Ok(Value::from([self.make(site, Site::default())]))
            } else {
                Err(self.unresolved(code))
            };
        };
        let method = self.program.method(id);
        let is_unbound = names_type(target) && !method.is_static && method.name != "<init>";
        let count = method.params.len() + usize::from(is_unbound);
        let mut args = if method.is_varargs {
            vec![inputs.iter().flatten().copied().collect(); count]
        } else {
            spread_over(inputs, count)
        };
        let holder = self.frame().holder.clone();
        let receiver = match names_type(target) {
            true if is_unbound => args.remove(0),
            true => Value::new(),
            false => self.captured(&holder, Slot::Argument(0), &target.ty),
        };
        if method.is_varargs {
            self.pack(&mut args, method.params.len() - 1, true, site);
        }
        let args: Vec<_> =
            args.into_iter().zip(&method.params).map(|(arg, ty)| self.narrow(arg, &ty.erased())).collect();
        let receiver = self.narrow(receiver, &target.ty);
        match target.kind {
            _ if method.name == "<init>" => {
                let object = self.create(site, method.owner, id, None, &args)?;
                Ok(self.narrow(object, &target.ty))
            }
            _ if method.is_static => self.call_static(id, &args, site),
            _ if method.name == "clone" && target.ty.component().is_some() => Ok(self.copy_of_array(&receiver, site)),
            ExprKind::Super { .. } => self.call_super(id, &receiver, &args, site),
            _ => self.dispatch(Callee::Declared(id), &receiver, &args, site),
        }
    }
}

fn spread_over(inputs: &[Value], count: usize) -> Vec<Value> {
    if inputs.len() == count { inputs.to_vec() } else { vec![inputs.iter().flatten().copied().collect(); count] }
}
