//! The values that are fixed before the loop, which the prologue reads.

use super::build::Opaque;
use super::provenance::{Name, Provenance, Value};
use super::{Lowered, Lowering};
use crate::analysis::syntax::Node;
use crate::ir::{Code, JavaType, Piece, Reason, Stmt, Type};
use crate::java::ast::LocalId;
use crate::java::program::{ClassId, FieldId};

impl Lowering<'_, '_> {
    fn input(&mut self, name: Name, read: Opaque) -> Value {
        if let Some(value) = self.inputs.get(&name) {
            return value.clone();
        }
        let ty = read.results[0].clone();
        let var = self.declare(&read.name, Type::of(&ty));
        self.invariant.insert(var);
        let (operation, args) = (self.intern(&read), read.args.iter().map(|arg| arg.term.clone()).collect());
        self.entrance.push(Stmt::Run { operation, args, results: vec![var] });
        let value = self.typed(self.term(var), ty, Provenance::of_input(name.clone()));
        self.inputs.insert(name, value.clone());
        value
    }

    fn spelled(&mut self, name: Name, hint: &str, text: String, ty: JavaType) -> Value {
        self.input(name, Opaque::total(hint, Code::Expr(vec![Piece::Text(text)]), vec![], ty))
    }

    /// The name and type of a local from outside the loop.
    pub(super) fn outer_variable(&self, local: LocalId) -> Lowered<(String, JavaType)> {
        let holds = |node: &Node| node.span().range().contains(&(local.0 as usize));
        let mut level = vec![self.context.scope()];
        while let Some(node) = level.iter().copied().find(holds) {
            if let Some(variable) = node.declared().into_iter().find(|variable| variable.id == local) {
                if variable.ty.any(&|part| *part == JavaType::Unknown) {
                    return Err(self.unresolved(variable.name_span));
                }
                return Ok((variable.name.clone(), self.declarable(&variable.ty)));
            }
            level = node.children();
        }
        Err(self.unsupported("a variable that is declared outside the loop's method"))
    }

    pub(super) fn local_input(&mut self, local: LocalId) -> Lowered<Value> {
        if let Some(value) = self.inputs.get(&Name::Local(local)) {
            return Ok(value.clone());
        }
        let (name, ty) = self.outer_variable(local)?;
        Ok(self.spelled(Name::Local(local), &name, name.clone(), ty))
    }

    pub(super) fn static_input(&mut self, id: FieldId) -> Lowered<Value> {
        let field = self.program.field(id);
        self.initialise(field.owner)?;
        let read = Opaque::total(&field.name, Code::Field(self.field_ref(id)), vec![], self.declarable(&field.ty));
        Ok(self.input(Name::Static(id), read))
    }

    pub(super) fn field_input(&mut self, holder: &Value, name: Name, id: FieldId, ty: JavaType) -> Value {
        let code = Code::Field(self.field_ref(id));
        let read = Opaque::total(&self.program.field(id).name, code, vec![holder.clone()], ty.clone());
        let input = self.input(Name::Field(Box::new(name), id), read);
        Value { ty, ..input }
    }

    /// An input that an earlier round has named.
    pub(super) fn named_input(&mut self, name: &Name) -> Lowered<Value> {
        if let Some(value) = self.inputs.get(name) {
            return Ok(value.clone());
        }
        match name {
            Name::This(class) => self.instance_input(*class),
            Name::Local(local) => self.local_input(*local),
            Name::Static(field) => self.static_input(*field),
            Name::Field(holder, field) => {
                let (object, ty) =
                    (self.named_input(holder)?, self.declarable(&self.program.field(*field).ty.erased()));
                Ok(self.field_input(&object, (**holder).clone(), *field, ty))
            }
            Name::Computed(_) => Err(self.again()),
        }
    }

    /// To the step, an object that the header allocates is as old as any other.
    pub(super) fn computed_input(&mut self, value: Value) -> Value {
        if value.from == Provenance::default() {
            return value;
        }
        let name = Name::Computed(self.inputs.keys().filter(|name| matches!(name, Name::Computed(_))).count());
        let mut value = self.settled(value);
        value.from = Provenance { roots: value.from.roots, old: true, ..Provenance::default() };
        value.from.roots.insert(name.clone());
        self.inputs.insert(name, value.clone());
        value
    }

    /// The object that an unqualified member of `owner` belongs to: `this`, or an enclosing instance.
    pub(super) fn implicit_receiver(&mut self, owner: ClassId) -> Lowered<Value> {
        let is_top = self.program.class(owner).name == "java.lang.Object";
        let mut classes = std::iter::successors(Some(self.frame().class), |class| self.program.class(*class).enclosing);
        let (first, second) = (
            classes.clone().find(|class| *class == owner),
            classes.find(|class| is_top || self.inherits(*class, owner)),
        );
        let instances = std::iter::successors(second, |class| {
            Some(self.program.class(*class)).filter(|class| class.is_inner).and_then(|class| class.enclosing)
        });
        let is_ambiguous = !is_top && first != second && instances.skip(1).any(|class| self.inherits(class, owner));
        match second {
            // A private or hidden member is not inherited, so the name may mean the enclosing instance's.
            Some(class) if first.is_none_or(|exact| exact == class) && !is_ambiguous => self.instance(class),
            _ => Err(self.unsupported("a member that both a class and the class around it have")),
        }
    }

    /// `this` or `Outer.this`.
    pub(super) fn instance(&mut self, class: ClassId) -> Lowered<Value> {
        let is_loops = |this: &Value| this.from.input == Some(Name::This(self.frames[0].class));
        match &self.frame().this {
            Some(this) if class == self.frame().class => Ok(this.clone()),
            Some(this) if !is_loops(this) || self.frame().class != self.frames[0].class => {
                Err(self.unsupported("an inner class that uses its enclosing instance"))
            }
            _ => self.instance_input(class),
        }
    }

    fn instance_input(&mut self, class: ClassId) -> Lowered<Value> {
        let is_own = class == self.frames[0].class;
        let JavaType::Class { name, source, .. } = self.class_type(class) else { return Err(self.again()) };
        if source.is_empty() {
            let refusal = self.refusal(Reason::Unsupported, "the loop uses the members of an anonymous class");
            return Err(refusal.help("move the loop into a method of a named class"));
        }
        let parameter = |name: &String| JavaType::Variable { name: name.clone(), bound: Box::new(JavaType::object()) };
        let args = self.program.class(class).type_parameters.iter().map(parameter).collect();
        let text = if is_own { "this".to_owned() } else { format!("{source}.this") };
        let value = self.spelled(Name::This(class), "self", text, JavaType::Class { name, source, args });
        self.env.assume(&value.term.is_null().negated());
        // Its fields are inputs, whether or not they can change.
        Ok(Value { from: Provenance::of_input(Name::This(class)), ..value })
    }
}
