//! Runs a plan on one element, under one interpretation of its unknowns.

use std::collections::{BTreeMap, BTreeSet};

use super::unknowns::{Choices, Interpretation, Unknown, ordinary};
use crate::ir::{
    Code, Environment, Fragment, Handler, InnerModel, Kind, Op, OperationId, OutputId, Plan, Source, Stmt, Term, Type,
    Unspecified, Value, VarId, census, eval,
};

/// After this many elements of inner loops, each inner loop ends at once. A fixed count may be in the billions.
const MAX_INNER_ELEMENTS: usize = 10_000;

/// Why a statement completes abruptly, and does not go on to the next.
pub enum Abrupt {
    Break,
    Stop,
    Threw(Value),
    Failed,
}

impl From<Unspecified> for Abrupt {
    fn from(_: Unspecified) -> Abrupt {
        Abrupt::Failed
    }
}

pub struct Trial<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    inputs: &'a BTreeSet<VarId>,
    pub unknowns: Interpretation<'a>,
    /// How often each variable occurs in the current pass.
    occurrences: BTreeMap<VarId, usize>,
    variables: BTreeMap<VarId, Value>,
    cells: BTreeMap<(OutputId, Vec<Value>), Value>,
    /// The values emitted to each group and key.
    emitted: BTreeMap<(usize, Vec<Value>), Vec<Vec<Value>>>,
    /// What a reducer's terms are evaluated on.
    state: Vec<Value>,
    left: Vec<Value>,
    right: Vec<Value>,
    inner_elements: usize,
    /// How far the trial has got: the number of the pass, then the position in each block and inner loop around the
    /// present statement. The groups' checks are numbered after the passes.
    pub progress: Vec<usize>,
    /// How many parts of the latest condition were evaluated.
    pub parts_tested: usize,
    /// The operands of each comparison so far.
    pub compared: Vec<[Value; 2]>,
    pub statements_run: usize,
}

impl<'a> Trial<'a> {
    pub fn new(fragment: &'a Fragment, plan: &'a Plan, inputs: &'a BTreeSet<VarId>, choices: &'a Choices) -> Self {
        let (occurrences, variables, cells, emitted, state, left, right, progress, compared) = Default::default();
        Trial {
            fragment,
            plan,
            inputs,
            unknowns: Interpretation::new(choices),
            occurrences,
            variables,
            cells,
            emitted,
            state,
            left,
            right,
            inner_elements: 0,
            progress,
            parts_tested: 0,
            compared,
            statements_run: 0,
        }
    }

    /// Whether no pass fails, and each reducer admits what was emitted.
    pub fn succeeds(&mut self) -> bool {
        let plan = self.plan;
        for (number, pass) in plan.passes.iter().enumerate() {
            (self.variables, self.cells) = Default::default();
            (self.progress, self.occurrences) = (vec![number], census(&pass.body));
            if !matches!(self.block(&pass.body), Ok(()) | Err(Abrupt::Stop)) {
                return false;
            }
        }
        let admits_all = |group: &usize| plan.groups[*group].candidate.reducer.admits.as_bool() == Some(true);
        let mut guarded = (0..plan.groups.len()).filter(|group| !admits_all(group));
        guarded.all(|group| self.merge(group).and_then(|()| self.admit_some_value(group)).is_ok())
    }

    fn merge(&mut self, group: usize) -> Result<(), Abrupt> {
        let (outputs, reducer) = (&self.plan.groups[group].outputs, &self.plan.groups[group].candidate.reducer);
        self.progress = vec![self.plan.passes.len() + group, 0];
        for ((_, keys), values) in self.emitted.clone().into_iter().filter(|((own, _), _)| *own == group) {
            self.state = outputs.iter().map(|output| self.start(*output, &keys)).collect();
            let mut values = values.into_iter();
            while let Some(first) = values.next() {
                self.left = first;
                if let Some(combine) = &reducer.combine {
                    for later in values.by_ref() {
                        self.right = later;
                        self.left = self.values(combine)?;
                    }
                }
                self.require(&reducer.admits)?;
                self.state = self.values(&reducer.apply)?;
            }
        }
        Ok(())
    }

    /// An element that emits nothing says nothing about a reducer, so each must also admit a value of its own.
    fn admit_some_value(&mut self, group: usize) -> Result<(), Abrupt> {
        let (outputs, reducer) = (&self.plan.groups[group].outputs, &self.plan.groups[group].candidate.reducer);
        self.progress = vec![self.plan.passes.len() + group, 1];
        let cells = outputs.iter().map(|output| &self.fragment.output(*output).cell).enumerate();
        self.state = cells.map(|(n, ty)| self.unknowns.apply(Unknown::State(group, n), &[], ty)).collect();
        let parts = reducer.value.iter().enumerate();
        self.left = parts.map(|(n, part)| self.unknowns.apply(Unknown::Emitted(group, n), &[], &part.ty)).collect();
        self.require(&reducer.invariant.conjoin(&reducer.admits))
    }

    fn block(&mut self, block: &[Stmt]) -> Result<(), Abrupt> {
        let depth = self.progress.len();
        for (number, stmt) in block.iter().enumerate() {
            self.progress.truncate(depth);
            self.progress.push(number);
            self.statements_run += 1;
            self.statement(stmt)?;
        }
        Ok(())
    }

    fn statement(&mut self, stmt: &Stmt) -> Result<(), Abrupt> {
        match stmt {
            Stmt::Assign(var, term) => {
                let value = self.value(term)?;
                self.variables.insert(*var, value);
            }
            Stmt::Run { operation, args, results } => self.call(*operation, args, results)?,
            Stmt::Write { output, keys, value } => {
                let (keys, value) = (self.values(keys)?, self.value(value)?);
                self.cells.insert((*output, keys), value);
            }
            Stmt::Emit { group, keys, value } => {
                let (keys, value) = (self.values(keys)?, self.values(value)?);
                self.emitted.entry((*group, keys)).or_default().push(value);
            }
            Stmt::If { cond, then, otherwise } => {
                let holds = self.condition(cond)?;
                self.block(if holds { then } else { otherwise })?;
            }
            Stmt::Each { source, body } => self.each(source, body)?,
            Stmt::Try { body, catches } => self.attempt(body, catches)?,
            Stmt::Require { cond, .. } => self.require(cond)?,
            Stmt::Break => return Err(Abrupt::Break),
            Stmt::Stop(_) => return Err(Abrupt::Stop),
            Stmt::Fail { .. } => return Err(Abrupt::Failed),
        }
        Ok(())
    }

    fn call(&mut self, id: OperationId, args: &[Term], results: &[VarId]) -> Result<(), Abrupt> {
        let args = self.values(args)?;
        let throws = self.unknowns.apply(Unknown::Throws(id), &args, &Type::BOOL).is_true();
        for (number, var) in results.iter().enumerate() {
            if !throws || self.plan.variables[var.0 as usize].ty == Type::Heap {
                let value = self.result(id, number, &args);
                self.variables.insert(*var, value);
            }
        }
        if throws { Err(Abrupt::Threw(self.new_object())) } else { Ok(()) }
    }

    fn result(&mut self, id: OperationId, number: usize, args: &[Value]) -> Value {
        let operation = self.fragment.operation(id);
        match (&operation.code, args) {
            (Code::Equals, [a, b]) => Value::Bool(self.equals(a, b)),
            _ => match self.unknowns.apply(Unknown::Result(id, number), args, &operation.results[number]) {
                Value::Null if operation.is_creation() => self.new_object(),
                value => value,
            },
        }
    }

    /// A new object. Its number counts down from the top, since the interpretation numbers its own objects from zero
    /// upwards.
    fn new_object(&self) -> Value {
        Value::Object(u64::MAX - self.statements_run as u64)
    }

    fn attempt(&mut self, body: &[Stmt], catches: &[Handler]) -> Result<(), Abrupt> {
        let exception = match self.block(body) {
            Err(Abrupt::Threw(exception)) => exception,
            ending => return ending,
        };
        let args = [exception.clone()];
        let catches_it =
            |handler: &&Handler| self.unknowns.apply(Unknown::Catches(handler.exception), &args, &Type::BOOL).is_true();
        let Some(handler) = catches.iter().find(catches_it) else { return Err(Abrupt::Threw(exception)) };
        self.variables.insert(handler.exception, exception);
        self.block(&handler.body)
    }

    fn each(&mut self, source: &Source, body: &[Stmt]) -> Result<(), Abrupt> {
        let (whole, join) = match source {
            Source::Matches { source, build, key, probe } => (&**source, Some((build, key, self.value(probe)?))),
            _ => (source, None),
        };
        let terms = whole.terms().into_iter().map(|term| self.value(term)).collect::<Result<Vec<_>, _>>()?;
        let model = whole.inner_model().ok_or(Abrupt::Failed)?;
        let count = match model {
            InnerModel::Progression => terms[2].clone(),
            InnerModel::Collection => self.unknowns.apply(Unknown::Size, &terms, &Type::INT),
        };
        let Value::Int(count) = count else { return Err(Abrupt::Failed) };
        let (element, depth) = (source.element(), self.progress.len());
        let ty = &self.plan.variables[element.0 as usize].ty;
        let mut locals = census(body);
        locals.retain(|var, count| self.occurrences.get(var) == Some(count));
        for position in 0..count {
            self.inner_elements += 1;
            if self.inner_elements > MAX_INNER_ELEMENTS {
                break;
            }
            let value = match (model, terms.as_slice(), ty.prim()) {
                (InnerModel::Progression, [Value::Int(start), Value::Int(step), _], Some(prim)) => {
                    Value::wrapped(start.wrapping_add(step.wrapping_mul(position)), prim)
                }
                _ => self.unknowns.apply(Unknown::Item, &[terms[0].clone(), Value::Int(position)], ty),
            };
            self.variables.retain(|var, _| !locals.contains_key(var));
            self.variables.insert(element, value);
            self.progress.truncate(depth);
            self.progress.push(position as usize);
            if let Some((build, key, probe)) = &join {
                self.block(build)?;
                let own = self.value(key)?;
                if !self.equals(&own, probe) {
                    continue;
                }
            }
            match self.block(body) {
                Err(Abrupt::Break) => break,
                ending => ending?,
            }
        }
        Ok(())
    }

    /// `==` on primitives, and `equals` on references.
    fn equals(&mut self, a: &Value, b: &Value) -> bool {
        let has_null = [a, b].contains(&&Value::Null);
        let [a, b] = [a, b].map(|value| match value {
            Value::Object(_) | Value::String(_) | Value::Boxed(..) if !has_null => {
                self.unknowns.apply(Unknown::EqualityClass, std::slice::from_ref(value), &Type::INT)
            }
            _ => value.clone(),
        });
        let same = a.as_float().zip(b.as_float()).map_or(a == b, |(a, b)| a == b);
        self.compared.push([a, b]);
        same
    }

    fn require(&mut self, cond: &Term) -> Result<(), Abrupt> {
        if self.condition(cond)? { Ok(()) } else { Err(Abrupt::Failed) }
    }

    fn condition(&mut self, cond: &Term) -> Result<bool, Abrupt> {
        self.parts_tested = 0;
        self.test(cond)
    }

    /// Evaluates a truth value part by part, so that the search learns which comparison decided it.
    fn test(&mut self, term: &Term) -> Result<bool, Abrupt> {
        match (term.kind(), term.children()) {
            (Kind::Op(Op::Not, _), [a]) => return Ok(!self.test(a)?),
            (Kind::Op(Op::And | Op::BitAnd, _), [a, b]) => return Ok(self.test(a)? && self.test(b)?),
            (Kind::Op(Op::Or | Op::BitOr, _), [a, b]) => return Ok(self.test(a)? || self.test(b)?),
            (Kind::Op(Op::Eq | Op::Lt | Op::Le | Op::Before, _), [a, b]) => {
                let operands = [eval(a, self)?, eval(b, self)?];
                self.compared.push(operands);
            }
            _ => {}
        }
        self.parts_tested += 1;
        Ok(eval(term, self)?.is_true())
    }

    fn value(&mut self, term: &Term) -> Result<Value, Abrupt> {
        match term.ty() {
            &Type::BOOL => self.test(term).map(Value::Bool),
            // No check looks inside a list, so any list will do.
            Type::Seq(_) => Ok(ordinary(term.ty(), 0)),
            _ => eval(term, self),
        }
    }

    fn values(&mut self, terms: &[Term]) -> Result<Vec<Value>, Abrupt> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn start(&mut self, output: OutputId, keys: &[Value]) -> Value {
        self.unknowns.apply(Unknown::Start(output), keys, &self.fragment.output(output).cell)
    }
}

impl Environment for Trial<'_> {
    type Error = Abrupt;

    fn lookup(&mut self, term: &Term, keys: &[Value]) -> Result<Value, Abrupt> {
        let known = match *term.kind() {
            Kind::Var(var) if self.inputs.contains(&var) => {
                Some(self.unknowns.apply(Unknown::Variable(var), &[], &self.plan.variables[var.0 as usize].ty))
            }
            Kind::Var(var) if !self.variables.contains_key(&var) => return self.value(&Term::default_of(term.ty())),
            Kind::Var(var) => self.variables.get(&var).cloned(),
            Kind::Read(output, _) => {
                self.cells.get(&(output, keys.to_vec())).cloned().or_else(|| Some(self.start(output, keys)))
            }
            Kind::State(number) => self.state.get(number).cloned(),
            Kind::Left(number) => self.left.get(number).cloned(),
            Kind::Right(number) => self.right.get(number).cloned(),
            _ => None,
        };
        known.ok_or(Abrupt::Failed)
    }

    fn opaque(&mut self, op: Op, args: &[Value], term: &Term) -> Result<Value, Abrupt> {
        Ok(match (op, args) {
            (Op::Apply(id), _) => self.result(id, 0, args),
            (Op::Before, [a, b]) => {
                let ranks = [a, b].map(|it| self.unknowns.apply(Unknown::Rank, std::slice::from_ref(it), &Type::INT));
                self.compared.push(ranks.clone());
                Value::Bool(ranks[0] < ranks[1])
            }
            _ => match self.unknowns.apply(Unknown::Operator(op), args, term.ty()) {
                Value::Null => return Err(Abrupt::Failed),
                value => value,
            },
        })
    }
}
