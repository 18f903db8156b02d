//! Local variables: the step's own, and those from outside, which are inputs or outputs.

use super::cells::Located;
use super::expr::INT;
use super::facts::Cell;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::liveness::is_live_after;
use crate::analysis::syntax::{Node, always_evaluates, as_local};
use crate::ir::{JavaType, Kind, Op, Reason, Root, Term, Type, VarId};
use crate::java::ast::{ExprKind, LocalId, Variable};

#[derive(Clone)]
pub enum Binding {
    /// It is never assigned again.
    Fixed(Term, JavaType),
    Variable(VarId, JavaType),
    /// A loop's counter, whose value is known. `behind` is where it must also be stored, if it is read afterwards.
    Counter {
        value: Box<Value>,
        is_live: bool,
        behind: Option<Box<Binding>>,
    },
}

impl Lowering<'_, '_> {
    pub(super) fn variable_type(&self, variable: &Variable) -> Lowered<JavaType> {
        if variable.ty.any(&|part| *part == JavaType::Unknown) {
            return Err(self.unresolved(variable.name_span));
        }
        Ok(self.declarable(&variable.ty))
    }

    pub(super) fn declare_local(&mut self, variable: &Variable, init: Option<Value>) -> Lowered<()> {
        let (local, ty) = (variable.id, self.variable_type(variable)?);
        let init = init.map(|value| self.convert(value, &ty)).transpose()?;
        // Java casts a generic method's result even for a variable that nobody reads, whose assignment is dropped.
        if let Some(value) = init.as_ref().filter(|value| matches!(value.term.kind(), Kind::Op(Op::Apply(_), _)))
            && let JavaType::Class { name, source, args } = ty.clone()
            && self.frame().scope.uses(local) == 0
        {
            let args = vec![JavaType::Wildcard { upper: None, lower: None }; args.len()];
            self.cast(Value { ty: JavaType::object(), ..value.clone() }, &JavaType::Class { name, source, args })?;
        }
        let changes = self.frame().reassigned.contains(&local);
        match init {
            _ if changes && self.phase != Phase::Step && !self.is_inlined() => {
                let start = init.map(|value| self.settled(value));
                self.initial.extend(start.map(|value| (local, value)));
            }
            Some(value) if !changes => {
                let term = self.bound(&value.term);
                self.christen(&term, &variable.name);
                self.fix_local(local, Value { term, ..value });
            }
            _ => {
                let var = self.declare_mutable(&variable.name, Type::of(&ty));
                self.frame_mut().locals.insert(local, Binding::Variable(var, ty));
                self.env.provenance.remove(&self.spot(local.0));
                init.into_iter().for_each(|value| self.set_variable(local, var, value));
            }
        }
        Ok(())
    }

    /// The term is stable.
    pub(super) fn fix_local(&mut self, local: LocalId, value: Value) {
        self.set_provenance(local, value.from);
        self.rebind(local, Some(Binding::Fixed(value.term, value.ty)));
    }

    pub(super) fn christen(&mut self, term: &Term, name: &str) {
        let variable = term.as_var().map(|var| &mut self.variables[var.0 as usize]);
        if let Some(variable) = variable.filter(|variable| variable.name.is_empty()) {
            name.clone_into(&mut variable.name);
        }
    }

    fn set_variable(&mut self, local: LocalId, var: VarId, value: Value) {
        self.assign(var, value.term);
        self.set_provenance(local, value.from);
    }

    pub(super) fn set_provenance(&mut self, local: LocalId, from: Provenance) {
        let spot = self.spot(local.0);
        if from != Provenance::default() && self.frame().reassigned.contains(&local) {
            let ever = self.facts.ever.entry(spot.clone()).or_default();
            *ever = ever.join(&from.blurred());
        }
        self.env.provenance.insert(spot, from);
    }

    /// Forgets what the variables that `code` assigns hold, since it may have run in part, or many times.
    pub(super) fn blur_assigned(&mut self, code: Node<'_>) {
        for local in code.assigned() {
            let spot = self.spot(local.0);
            if let Some(ever) = self.facts.ever.get(&spot) {
                self.env.provenance.insert(spot, ever.clone());
            }
            let binding = match self.frame().locals.get(&local) {
                Some(Binding::Counter { behind, .. }) => behind.as_deref(),
                other => other,
            };
            if let Some(Binding::Variable(var, _)) = binding.cloned() {
                self.forget(&|term| term.any(&mut |part| part.as_var() == Some(var)));
            }
        }
    }

    /// Declared before the loop, or in the initialiser of a `for`. A variable of the condition is new in each round.
    pub(super) fn is_outer(&self, local: LocalId) -> bool {
        let is_inside = self.is_in_header(local) && !Node::Stmt(self.context.stmt).carries(local);
        let is_seconds = self.context.second().is_some_and(|it| it.span.range().contains(&(local.0 as usize)));
        !self.is_inlined() && !is_inside && !is_seconds
    }

    pub(super) fn is_in_header(&self, local: LocalId) -> bool {
        self.context.stmt.span.range().contains(&(local.0 as usize))
    }

    pub(super) fn outlives_loop(&self, local: LocalId) -> bool {
        self.is_outer(local)
            && !self.is_in_header(local)
            && is_live_after(self.context.member(), self.context.last().span, local)
    }

    pub(super) fn read_local(&mut self, local: LocalId) -> Lowered<Value> {
        let from = self.env.provenance.get(&self.spot(local.0)).cloned().unwrap_or_default();
        let is_set = !self.is_outer(local) || self.env.assigned.contains(&local);
        match self.frame().locals.get(&local).cloned() {
            Some(Binding::Fixed(term, ty)) => return Ok(Value { term, ty, from }),
            Some(Binding::Counter { value, .. }) => return Ok(*value),
            Some(Binding::Variable(var, ty)) if is_set => {
                let term = self.term(var);
                return Ok(Value { term: self.env.available.get(&term).cloned().unwrap_or(term), ty, from });
            }
            _ if !self.is_outer(local) => return Err(self.unsupported("a variable that an inner class has captured")),
            _ => {}
        }
        let changes = self.frame().reassigned.contains(&local);
        if !changes || self.phase == Phase::Before {
            return self.start_of(local);
        }
        let (name, ty) = self.outer_variable(local)?;
        if self.phase == Phase::Bound {
            return Err(self.refusal(Reason::SourceModified, format!("the loop changes `{name}`, which bounds it")));
        }
        if self.facts.carried.insert(local) {
            return Err(self.again());
        }
        let start = if self.effects.is_immutable(&ty) { Provenance::default() } else { self.start_of(local)?.from };
        let cell = self.local_cell(local)?;
        Ok(self.read(&cell, &start))
    }

    pub(super) fn start_of(&mut self, local: LocalId) -> Lowered<Value> {
        self.initial.get(&local).cloned().map_or_else(|| self.local_input(local), Ok)
    }

    fn local_cell(&mut self, local: LocalId) -> Lowered<Located> {
        let (name, ty) = self.outer_variable(local)?;
        let root = if self.is_in_header(local) { Root::Temporary } else { Root::Local(name.clone()) };
        let is_position = ty == INT && self.facts.carried.contains(&local) && self.is_used_as_index(local);
        let start = if is_position { Some(self.start_of(local)?) } else { self.initial.get(&local).cloned() };
        let start = start.map(|value| value.term);
        self.scalar(Cell::Local(local), &name, root, ty, start)
    }

    fn is_used_as_index(&self, local: LocalId) -> bool {
        Node::Stmt(self.context.last()).expressions().any(|expr| match &expr.kind {
            ExprKind::Index { index, .. } => as_local(index) == Some(local),
            ExprKind::Call { args, .. } => args.iter().any(|arg| as_local(arg) == Some(local)),
            _ => false,
        })
    }

    /// `value` has the variable's type.
    pub(super) fn write_local(&mut self, local: LocalId, value: Value) -> Lowered<()> {
        match self.frame().locals.get(&local).cloned() {
            Some(Binding::Counter { is_live, behind, .. }) => {
                let value = self.settled(value);
                self.rebind(local, behind.map(|binding| *binding));
                if is_live {
                    self.write_local(local, value.clone())?;
                }
                self.count_with(local, value, is_live);
                Ok(())
            }
            Some(Binding::Fixed(..)) => Err(self.unsupported("this assignment in the loop's header")),
            _ if self.is_outer(local) => self.write_outer(local, value),
            Some(Binding::Variable(var, _)) => {
                self.set_variable(local, var, value);
                Ok(())
            }
            // Declared in an earlier case of a `switch`.
            _ => {
                self.shadow(local, "", value);
                Ok(())
            }
        }
    }

    pub(super) fn rebind(&mut self, local: LocalId, binding: Option<Binding>) {
        let locals = &mut self.frame_mut().locals;
        locals.remove(&local);
        locals.extend(binding.map(|binding| (local, binding)));
    }

    pub(super) fn count_with(&mut self, local: LocalId, value: Value, is_live: bool) {
        let behind = self.frame().locals.get(&local).cloned().map(Box::new);
        self.rebind(local, Some(Binding::Counter { value: Box::new(value), is_live, behind }));
    }

    fn shadow(&mut self, local: LocalId, name: &str, value: Value) {
        let var = match self.frame().locals.get(&local) {
            Some(Binding::Variable(var, _)) => *var,
            _ => self.declare_mutable(name, Type::of(&value.ty)),
        };
        self.rebind(local, Some(Binding::Variable(var, value.ty.clone())));
        self.set_variable(local, var, value);
    }

    /// A local that each iteration assigns before it reads it is the step's own, but for its last value.
    fn write_outer(&mut self, local: LocalId, value: Value) -> Lowered<()> {
        if self.phase == Phase::Before {
            let is_uncertain = |part: Node| part.span().contains(self.at) && !always_evaluates(part, self.at);
            if Node::Stmt(self.context.stmt).children().into_iter().any(is_uncertain) {
                return Err(self.unsupported("an assignment under a condition in the loop's header"));
            }
            let value = self.settled(value);
            self.initial.insert(local, value);
            return Ok(());
        }
        if self.phase == Phase::Bound {
            return Err(self.unsupported("an assignment in the loop's condition"));
        }
        if self.facts.carried.contains(&local) {
            let cell = self.local_cell(local)?;
            return self.write(&cell, value);
        }
        let value = self.settled(value);
        if self.outlives_loop(local) {
            let cell = self.local_cell(local)?;
            self.write(&cell, value.clone())?;
        }
        self.shadow(local, &self.outer_variable(local)?.0, value);
        self.env.assigned.insert(local);
        Ok(())
    }
}
