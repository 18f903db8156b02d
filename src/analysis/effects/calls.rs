//! Calls and `new`: passing arguments, and running the user's methods and constructors.

use super::Base;
use super::declarations::{names_type, symbol};
use super::fault::{Fault, Outcome};
use super::heap::{Object, Site, Slot, Value};
use super::hierarchy::{Callee, THROWABLE};
use super::protocol::Protocol;
use super::query::{Entry, Place, Query};
use crate::ir::{JavaType, Reason};
use crate::java::ast::{ClassKind, Expr, ExprKind, Member, MethodDecl, Span, Stmt, StmtKind, Symbol};
use crate::java::program::{ClassId, FieldId, Method, MethodId};

/// Gives the value of a call's target or argument.
pub type Operands<'a, 'p> = dyn FnMut(&mut Query<'p>, Base, &'p Expr) -> Outcome<Value> + 'a;

impl<'p> Query<'p> {
    /// The operands of a call inside the code.
    pub fn evaluated(&mut self, base: Base, operand: &'p Expr) -> Outcome<Value> {
        if base == Base::Receiver { self.dereferenced(operand) } else { self.expr(operand) }
    }

    pub fn call(&mut self, call: &'p Expr, operands: &mut Operands<'_, 'p>) -> Outcome<Value> {
        let (target, args, id, spread) = match &call.kind {
            ExprKind::Call { target, args, method, spread, .. } => (target, args, method, Some(*spread)),
            ExprKind::New { outer, args, constructor, .. } => (outer, args, constructor, None),
            _ => return self.expr(call),
        };
        let target = target.as_deref().filter(|target| !names_type(target));
        if let Some(name) = self.effects.is_ignored(call) {
            return self.ignored(call, name, target, args, operands);
        }
        let is_super = target.is_some_and(|target| matches!(target.kind, ExprKind::Super { .. }));
        let receiver =
            target.map(|it| if is_super { self.expr(it) } else { operands(self, Base::Receiver, it) }).transpose()?;
        let id = id.ok_or_else(|| self.unresolved(call))?;
        let method = self.program.method(id);
        let values = self.arguments(call, method, args, spread, operands)?;
        let site = Site::of(call);
        self.note_pattern(call);
        // javac casts the result of a generic method.
        self.footprint.may_throw |= method.name != "<init>" && method.result.erased() != call.ty.erased();
        match &call.kind {
            ExprKind::New { body, .. } => {
                let class =
                    body.as_ref().map_or(Some(method.owner), |body| body.id).ok_or_else(|| self.unresolved(call))?;
                self.create(site, class, id, receiver.as_ref(), &values)
            }
            _ if method.name == "<init>" => {
                let this = self.frame().this.clone();
                self.enclose(&this, method.owner, receiver.as_ref())?;
                self.construct(id, &this, &values, site).map(|()| Value::new())
            }
            _ if method.is_static => self.call_static(id, &values, site),
            _ => {
                let receiver = receiver.map_or_else(|| self.this_of(method.owner), Ok)?;
                match target.map(|target| &target.ty) {
                    Some(JavaType::Array(_)) if method.name == "clone" => Ok(self.copy_of_array(&receiver, site)),
                    _ if is_super => self.call_super(id, &receiver, &values, site),
                    _ => self.dispatch(Callee::Declared(id), &receiver, &values, site),
                }
            }
        }
    }

    /// A call that `--ignore-call` names: only its operands count.
    fn ignored(
        &mut self,
        call: &Expr,
        name: String,
        target: Option<&'p Expr>,
        args: &'p [Expr],
        operands: &mut Operands<'_, 'p>,
    ) -> Outcome<Value> {
        // Each JVM has its own static logger.
        let is_static = |it: &Expr| matches!(symbol(it), Some(Symbol::Field(id)) if self.program.field(id).is_static);
        if let Some(target) = target.filter(|target| !is_static(target)) {
            operands(self, Base::Receiver, target)?;
        }
        for (number, arg) in args.iter().enumerate() {
            operands(self, Base::Argument(number), arg)?;
        }
        self.footprint.may_throw = true;
        self.footprint.ignored_calls.insert(name);
        Ok(if self.classes.is_value(&call.ty) { Value::new() } else { self.heap.value(Object::Shared) })
    }

    fn arguments(
        &mut self,
        call: &Expr,
        method: &Method,
        args: &'p [Expr],
        spread: Option<bool>,
        operands: &mut Operands<'_, 'p>,
    ) -> Outcome<Vec<Value>> {
        let last = method.params.len().saturating_sub(1);
        let may_be_array = |arg: &Expr| matches!(arg.ty, JavaType::Array(_) | JavaType::Null);
        let is_spread = spread.unwrap_or(method.is_varargs && !(args.len() == last + 1 && may_be_array(&args[last])));
        let mut values = vec![];
        for (number, arg) in args.iter().enumerate() {
            let param = method.params.get(number.min(last));
            let param = if is_spread && number >= last { param.and_then(JavaType::component) } else { param };
            self.convert(&arg.ty, param.is_some_and(|it| it.prim().is_some()));
            values.push(operands(self, Base::Argument(number), arg)?);
        }
        if is_spread || (method.is_varargs && spread.is_none()) {
            self.pack(&mut values, last, !is_spread, Site::of(call));
        }
        Ok(values)
    }

    /// Puts the arguments from `first` on into a new array. With `or_not`, they may already be that array.
    pub fn pack(&mut self, args: &mut Vec<Value>, first: usize, or_not: bool, site: Site) {
        let rest: Value = args.drain(first.min(args.len())..).flatten().collect();
        let array = self.heap.id(Object::Made { site, part: site });
        self.heap.put(array, Slot::Items, &rest);
        args.push(rest.into_iter().filter(|_| or_not).chain([array]).collect());
    }

    pub fn copy_of_array(&mut self, arrays: &Value, site: Site) -> Value {
        self.footprint.is_costly = true;
        let (elements, copy) = (self.read_elements(arrays), self.make(site, Site::default()));
        self.heap.put(copy, Slot::Items, &elements);
        Value::from([copy])
    }

    pub fn call_static(&mut self, id: MethodId, args: &[Value], site: Site) -> Outcome<Value> {
        let owner = self.program.method(id).owner;
        if !self.classes.is_users(owner) {
            return self.library_call(Callee::Declared(id), &Value::new(), args, site);
        }
        self.initialise(owner)?;
        self.invoke(id, &Value::new(), args, site)
    }

    /// Runs exactly this method of the user's.
    pub fn invoke(&mut self, id: MethodId, this: &Value, args: &[Value], site: Site) -> Outcome<Value> {
        let method = self.program.method(id);
        let outcome = match self.effects.declarations.methods.get(&id) {
            Some(decl @ MethodDecl { body: Some(body), .. }) => {
                self.run(method, decl, this, args, |query| query.stmt(body))
            }
            None if method.is_implicit => self.implicit(method, this, args, site),
            _ => Err(Fault::unknown(if method.is_native { "is native" } else { "has no body" })),
        };
        outcome.map_err(|fault| fault.inside(&method.name))
    }

    fn run(
        &mut self,
        method: &Method,
        decl: &'p MethodDecl,
        this: &Value,
        args: &[Value],
        body: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<Value> {
        if method.is_synchronized {
            self.lock(this)?;
        }
        self.reinitialise(method.owner)?;
        let place = self.place_in(method.owner, decl.span);
        let entry = Entry { code: Site::of(decl), place, this, holder: this, params: &decl.params, args };
        self.activate(&entry, |query| {
            query.frame().returns_primitive = method.result.prim().is_some();
            body(query)
        })
    }

    pub fn place_in(&self, class: ClassId, span: Span) -> Place {
        let file = self.program.class(class).file.expect("only the user's classes have code");
        Place { file, class, span }
    }

    /// The methods that javac writes for records and enums.
    fn implicit(&mut self, method: &Method, this: &Value, args: &[Value], site: Site) -> Outcome<Value> {
        if method.is_static {
            // An enum's own initialiser may call these before the constants exist.
            self.footprint.may_throw |= self.initialising.as_ref().is_some_and(|(class, _)| *class == method.owner);
            let fields = self.program.class(method.owner).fields.iter().copied();
            let mut constants = Value::new();
            for constant in fields.filter(|it| self.program.field(*it).is_enum_constant) {
                constants.extend(self.read_static(constant)?);
            }
            if method.name == "valueOf" {
                self.footprint.may_throw = true;
                return Ok(constants);
            }
            let array = self.make(site, Site::default());
            self.heap.put(array, Slot::Items, &constants);
            return Ok(Value::from([array]));
        }
        let protocol = Protocol::of(&method.name, method.params.len());
        let others = self.narrow(args.first().cloned().unwrap_or_default(), &self.classes.type_of(method.owner));
        for field in self.components(method.owner) {
            if let Some(protocol) = protocol {
                let (own, other) = (self.read_field(this, field)?, self.read_field(&others, field)?);
                self.protocol(protocol, &own, &other)?;
            } else if self.program.field(field).name == method.name {
                return self.read_field(this, field);
            }
        }
        self.footprint.allocates |= protocol == Some(Protocol::Text);
        Ok(Value::new())
    }

    /// A record's fields, in the order of its components.
    fn components(&self, record: ClassId) -> Vec<FieldId> {
        let fields = &self.program.class(record).fields;
        let components = self.effects.declarations.classes.get(&record).into_iter().flat_map(|it| &it.components);
        components.filter_map(|it| fields.iter().copied().find(|id| self.program.field(*id).name == it.name)).collect()
    }

    /// `new`. For an anonymous class, the constructor and the written `outer` are its superclass's.
    pub fn create(
        &mut self,
        site: Site,
        class: ClassId,
        constructor: MethodId,
        outer: Option<&Value>,
        args: &[Value],
    ) -> Outcome<Value> {
        if !self.classes.is_users(class) {
            let object = Value::from([self.make(site, Site::default())]);
            return self.construct(constructor, &object, args, site).map(|()| object);
        }
        self.initialise(class)?;
        self.check_finalizer(class)?;
        self.footprint.allocates = true;
        self.spend(10);
        let object = self.heap.id(Object::Instance(site, class));
        self.capture_for_class(object, class)?;
        let this = Value::from([object]);
        let owner = self.program.method(constructor).owner;
        self.enclose(&this, owner, outer)?;
        self.construct(constructor, &this, args, site)?;
        if owner != class {
            self.enclose(&this, class, None)?;
            self.initialise_fields(class, &this)?;
        }
        Ok(this)
    }

    /// A plan may make more objects than the loop does, and the collector would run a finalizer for each.
    pub fn check_finalizer(&self, class: ClassId) -> Outcome<()> {
        let own = self.classes.superclasses(class).filter(|it| self.classes.is_users(*it));
        let mut methods = own.flat_map(|it| &self.program.class(it).methods).map(|it| self.program.method(*it));
        if methods.any(|method| method.name == "finalize" && method.params.is_empty()) {
            let name = self.classes.simple_name(class);
            return Err(Fault::new(Reason::SideEffect, format!("makes a `{name}`, which has a finalizer")));
        }
        Ok(())
    }

    fn enclose(&mut self, objects: &Value, class: ClassId, written: Option<&Value>) -> Outcome<()> {
        if let Some(enclosing) = self.enclosing_of(class) {
            let outer = written.cloned().map_or_else(|| self.this_of(enclosing), Ok)?;
            objects.iter().for_each(|object| self.heap.put(*object, Slot::Enclosing, &outer));
        }
        Ok(())
    }

    fn construct(&mut self, id: MethodId, this: &Value, args: &[Value], site: Site) -> Outcome<()> {
        let method = self.program.method(id);
        let class = method.owner;
        if self.classes.extends(class, THROWABLE) {
            self.exceptions.extend(this);
        }
        if !self.classes.is_users(class) {
            return self.library_call(Callee::Declared(id), this, args, site).map(drop);
        }
        let outcome = match self.effects.declarations.methods.get(&id) {
            Some(decl @ MethodDecl { body: Some(body), .. }) => {
                self.run(method, decl, this, args, |query| query.constructor_body(class, decl, body)).map(drop)
            }
            _ => self.default_constructor(method, this, args),
        };
        outcome.map_err(|fault| fault.inside(&format!("new {}", self.classes.simple_name(class))))
    }

    fn constructor_body(&mut self, class: ClassId, decl: &'p MethodDecl, body: &'p Stmt) -> Outcome<()> {
        let this = self.frame().this.clone();
        let delegate = match &body.kind {
            StmtKind::Block(stmts) => stmts.iter().find_map(|stmt| match &stmt.kind {
                StmtKind::Expr(Expr { kind: ExprKind::Call { name, .. }, .. }) if name == "this" || name == "super" => {
                    Some(name)
                }
                _ => None,
            }),
            _ => None,
        };
        if delegate.is_none() {
            self.implicit_super(class, &this)?;
        }
        if delegate.is_none_or(|name| name == "super") {
            self.initialise_fields(class, &this)?;
        }
        self.stmt(body)?;
        for (field, param) in self.components(class).into_iter().zip(&decl.params).filter(|_| decl.compact) {
            let value = self.read_local(param.id, &param.ty)?;
            self.write_field(&this, field, &value)?;
        }
        Ok(())
    }

    fn default_constructor(&mut self, method: &'p Method, this: &Value, args: &[Value]) -> Outcome<()> {
        let class = method.owner;
        for (field, value) in self.components(class).into_iter().zip(args) {
            self.write_field(this, field, value)?;
        }
        let place = self.place_in(class, Span::default());
        let entry = Entry { code: Site::of(method), place, this, holder: this, params: &[], args: &[] };
        let body = |query: &mut Self| {
            let this = query.frame().this.clone();
            query.implicit_super(class, &this)?;
            query.initialise_fields(class, &this)
        };
        self.activate(&entry, body).map(drop)
    }

    fn implicit_super(&mut self, class: ClassId, this: &Value) -> Outcome<()> {
        let own = self.program.class(class);
        if own.incomplete {
            return Err(Fault::unresolved(&format!("a supertype of {}", self.classes.simple_name(class))));
        }
        let parent = self.classes.superclasses(class).nth(1).filter(|_| own.kind == ClassKind::Class);
        let Some(parent) = parent else { return Ok(()) };
        let site = Site::of(own);
        if !self.classes.is_users(parent) {
            let callee = Callee::Implied { owner: &self.program.class(parent).name, name: "<init>" };
            return self.library_call(callee, this, &[], site).map(drop);
        }
        self.enclose(this, parent, None)?;
        for &id in &self.program.class(parent).methods {
            let method = self.program.method(id);
            if method.name == "<init>" && method.params.len() == usize::from(method.is_varargs) {
                let empty = Value::from([self.make(site, site)]);
                self.construct(id, this, &[empty], site)?;
            }
        }
        Ok(())
    }

    fn initialise_fields(&mut self, class: ClassId, this: &Value) -> Outcome<()> {
        let Some(decl) = self.effects.declarations.classes.get(&class) else {
            return Err(Fault::unresolved(self.classes.simple_name(class)));
        };
        let place = self.place_in(class, decl.span);
        // Variables that an initialiser declares lie in the class's span; captured ones lie before it.
        let entry = Entry { code: Site::of(&decl.members), place, this, holder: this, params: &[], args: &[] };
        let members = |query: &mut Self| decl.members.iter().try_for_each(|member| query.member(class, member, false));
        self.activate(&entry, members).map(drop)
    }

    /// Runs a member of a class, if it is an initialiser of the class itself (`statics`) or of its instances.
    pub fn member(&mut self, class: ClassId, member: &'p Member, statics: bool) -> Outcome<()> {
        let (id, init) = match member {
            Member::Initializer { is_static, body } if *is_static == statics => return self.stmt(body),
            Member::Field(field) => (field.id.ok_or_else(|| Fault::unresolved(&field.name))?, field.init.as_ref()),
            Member::EnumConstant { name, creation } => {
                let mut fields = self.program.class(class).fields.iter().copied();
                let id = fields.find(|id| self.program.field(*id).name == *name);
                (id.ok_or_else(|| Fault::unresolved(name))?, Some(creation))
            }
            _ => return Ok(()),
        };
        let field = self.program.field(id);
        let Some(init) = init.filter(|_| field.is_static == statics) else { return Ok(()) };
        let value = self.converted(init, field.ty.prim().is_some())?;
        let this = self.frame().this.clone();
        if statics { self.write_static(id, &value) } else { self.write_field(&this, id, &value) }
    }
}
