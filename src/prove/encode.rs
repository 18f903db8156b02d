//! Encodes the step, or one pass, as actions. This is the meaning that the proof gives to statements, so it is trusted.

use std::collections::{BTreeMap, BTreeSet};

use super::action::{self, Action, HoistedCell, LeaveBy, fail_once};
use super::expr::{DafnyExpr, Slot};
use super::reducer::DafnyReducer;
use super::scopes::Scopes;
use super::semijoin::{self, PARTNER_SEARCH};
use super::shape::{Misshapen, check_join, require};
use super::terms::{self, TermEncoder, coerce};
use super::vocabulary::{Meaning, Sort, Vocabulary};
use crate::ir::{
    Definitions, Fragment, Handler, InnerModel, Kind, Op, OperationId, OutputId, Pass, Plan, Source, Stmt, Term, Type,
    VarId, flagged_join, has, mentioned,
};

/// What the loop, or one pass, does with one element.
pub struct Encoded {
    pub actions: Vec<Action>,
    pub sorts: BTreeMap<Slot, Sort>,
}

pub struct Encoder<'a> {
    fragment: &'a Fragment,
    plan: &'a Plan,
    reducers: &'a [DafnyReducer],
    /// `None` for the loop.
    pass: Option<&'a Pass>,
    words: &'a mut Vocabulary,
    scopes: Scopes,
    /// For each `Try` around the statement, innermost last, the slot that holds what was thrown.
    tries: Vec<Slot>,
    /// The number of inner loops around the statement.
    depth: usize,
    /// The element of each inner loop so far, from which a `LoopId` is counted.
    loops: Vec<VarId>,
    /// The flags of the semijoins.
    flags: BTreeSet<VarId>,
    /// The cells that are in locals around the statement, innermost last.
    hoisted: Vec<HoistedCell>,
    sorts: BTreeMap<Slot, Sort>,
}

impl<'a> TermEncoder<'a> for Encoder<'a> {
    fn fragment(&self) -> &'a Fragment {
        self.fragment
    }

    fn vocabulary(&mut self) -> &mut Vocabulary {
        self.words
    }

    fn leaf(&mut self, term: &Term) -> Result<(DafnyExpr, Type), Misshapen> {
        match term.kind() {
            Kind::Var(var) if self.scopes.is_input(*var) => {
                let (ty, name) = (self.type_of(*var)?, &self.plan.variables[var.0 as usize].name);
                let sort = self.words.sort(ty);
                let meaning = Meaning::new(if name.is_empty() { "input" } else { name }, "an input").of(var);
                Ok((self.words.apply(meaning, vec![], sort), ty.clone()))
            }
            Kind::Var(var) => Ok((self.slot(*var)?.into(), self.type_of(*var)?.clone())),
            Kind::Read(output, keys) => {
                let cell = self.output(*output)?.into();
                let value = match self.key(*output, keys)? {
                    Some(key) => DafnyExpr::call(if self.is_overlaid(*output) { "Peek" } else { "Get" }, [cell, key]),
                    None => cell,
                };
                Ok((value, self.fragment.output(*output).cell.clone()))
            }
            _ => Err(Misshapen("a statement mentions a reducer's value")),
        }
    }
}

impl<'a> Encoder<'a> {
    pub fn run(
        fragment: &'a Fragment,
        plan: &'a Plan,
        reducers: &'a [DafnyReducer],
        pass: Option<&'a Pass>,
        words: &'a mut Vocabulary,
    ) -> Result<Encoded, Misshapen> {
        let (body, element) = (pass.map_or(&fragment.step, |pass| &pass.body), fragment.source.element());
        let (flags, shared): (_, Vec<_>) = semijoin::flags(fragment, body).into_iter().unzip();
        let scopes = Scopes::new(fragment, body, &shared);
        let (tries, loops, hoisted, sorts) = Default::default();
        let mut this =
            Encoder { fragment, plan, reducers, pass, words, scopes, tries, depth: 0, loops, flags, hoisted, sorts };
        let meaning = Meaning::new("element", format!("the element of `{}` at x0", fragment.origin.source_name));
        let mut actions = vec![this.element(element, meaning, vec![])?];
        actions.extend(this.block(body, None)?);
        let read = action::read(&actions);
        action::prune(&mut actions, &read);
        Ok(Encoded { actions, sorts: this.sorts })
    }

    fn type_of(&self, var: VarId) -> Result<&'a Type, Misshapen> {
        Ok(&self.plan.variables.get(var.0 as usize).ok_or(Misshapen("a variable is not declared"))?.ty)
    }

    fn slot(&mut self, var: VarId) -> Result<Slot, Misshapen> {
        let slot = self.scopes.slot(var)?;
        let sort = self.words.sort(self.type_of(var)?);
        self.sorts.insert(slot, sort);
        Ok(slot)
    }

    /// Whether this side reaches the output through an overlay, as a pass does if it is scattered.
    fn is_overlaid(&self, output: OutputId) -> bool {
        self.pass.is_some() && self.plan.scattered.contains(&output)
    }

    fn output(&self, output: OutputId) -> Result<Slot, Misshapen> {
        let runs = |pass: &Pass| pass.running.iter().any(|group| self.plan.groups[*group].outputs.contains(&output));
        let exists = (output.0 as usize) < self.fragment.outputs.len();
        let visible = exists && (self.pass.is_none_or(runs) || self.is_overlaid(output));
        require(visible, "a pass touches an output that it cannot see").map(|()| Slot::Output(output))
    }

    /// The cell that these keys select, or `None` without keys. It is an unknown function of the keys, so that the
    /// proof holds whichever keys the container takes to be equal.
    fn key(&mut self, output: OutputId, keys: &[Term]) -> Result<Option<DafnyExpr>, Misshapen> {
        let found = self.fragment.output(output);
        require(keys.len() == found.keys.len(), "an output has the wrong number of keys")?;
        let meaning = Meaning::new(format!("{}_key", found.name), format!("which cell of `{}` this is", found.name));
        let args = self.arguments(keys)?;
        Ok((!keys.is_empty()).then(|| self.words.apply(meaning.of(output), args, Sort("Key".into()))))
    }

    /// Whether the container throws at these keys, which is an unknown function too.
    fn refused(&mut self, output: OutputId, keys: &[Term]) -> Result<DafnyExpr, Misshapen> {
        let name = &self.fragment.output(output).name;
        let meaning = Meaning::new(format!("{name}_refuses"), format!("whether `{name}` throws at this key"));
        let args = self.arguments(keys)?;
        Ok(self.words.apply(meaning.of(output), args, Sort("bool".into())))
    }

    /// Adds a failure for each read of a cell in `term` that can fail. `reached` is the condition under which the lazy
    /// operators around the term evaluate it.
    fn check_reads(&mut self, term: &Term, reached: Option<&Term>, out: &mut Vec<Action>) -> Result<(), Misshapen> {
        if !term.any(&mut |part| matches!(part.kind(), Kind::Read(_, keys) if !keys.is_empty())) {
            return Ok(());
        }
        let parts = term.children();
        for (position, part) in parts.iter().enumerate() {
            let test = match (term.kind(), position) {
                (Kind::Op(Op::And | Op::Cond, _), 1) => Some(parts[0].clone()),
                (Kind::Op(Op::Or, _), 1) | (Kind::Op(Op::Cond, _), 2) => Some(parts[0].negated()),
                _ => None,
            };
            let both =
                reached.cloned().into_iter().chain(test).reduce(|a, b| Term::op(Op::And, vec![a, b], Type::BOOL));
            self.check_reads(part, both.as_ref(), out)?;
        }
        if let Kind::Read(output, keys) = term.kind() {
            let cell = self.output(*output)?;
            let mut faults = vec![(self.refused(*output, keys)?, "the key is refused")];
            if let Some(key) = self.key(*output, keys)?.filter(|_| self.is_overlaid(*output)) {
                faults.push((DafnyExpr::call("Conflict", [cell.into(), key]), "an earlier slice wrote this cell"));
            }
            for (mut fault, why) in faults {
                if let Some(reached) = reached {
                    fault = self.term(reached)?.infix("&&", fault);
                }
                fail_once(fault, why, out);
            }
        }
        Ok(())
    }

    /// Assigns a loop's element, which is an unknown function of `args` and of the position.
    fn element(&mut self, var: VarId, meaning: Meaning, mut args: Vec<(DafnyExpr, Sort)>) -> Result<Action, Misshapen> {
        args.push((Slot::Position.into(), Sort("int".into())));
        let sort = self.words.sort(self.type_of(var)?);
        Ok(Action::Set(self.slot(var)?, self.words.apply(meaning, args, sort)))
    }

    /// Encodes a block, starting with the default values of its variables. The caller assigns `bound` just before it.
    fn block(&mut self, block: &[Stmt], bound: Option<VarId>) -> Result<Vec<Action>, Misshapen> {
        let mut out = vec![];
        for var in self.scopes.enter(block, bound, !self.tries.is_empty()) {
            out.push(Action::Set(self.slot(var)?, self.term(&Term::default_of(self.type_of(var)?))?));
        }
        self.statements(block, &mut out)?;
        Ok(out)
    }

    fn statements(&mut self, block: &[Stmt], out: &mut Vec<Action>) -> Result<(), Misshapen> {
        for (position, stmt) in block.iter().enumerate() {
            let outer = self.hoisted.len();
            if let Stmt::Each { body, .. } = stmt {
                self.note_hoisted(body, &block[position + 1..])?;
            }
            self.statement(stmt, out)?;
            self.hoisted.truncate(outer);
            // Inside a `Try`, the rest of the block runs only if this statement did not throw.
            if let Some(thrown) = self.tries.last().copied().filter(|_| may_throw(std::slice::from_ref(stmt))) {
                let mut rest = vec![];
                self.statements(&block[position + 1..], &mut rest)?;
                out.push(Action::If(DafnyExpr::from(thrown).member("Returned?"), rest, vec![]));
                break;
            }
        }
        Ok(())
    }

    /// Recognises the cells that the optimiser has hoisted out of an inner loop. Such a cell is in one of the plan's
    /// own variables, which `body` assigns. The statements right `after` the loop store that variable in the cell, or
    /// in the variable that holds the cell for an enclosing loop.
    fn note_hoisted(&mut self, body: &[Stmt], after: &[Stmt]) -> Result<(), Misshapen> {
        let (assigned, first_own) = (Definitions::of(body), self.fragment.variables.len());
        let is_local = |var: &VarId| var.0 as usize >= first_own && !assigned.all(*var).is_empty();
        for stmt in after {
            let (Stmt::Write { value, .. } | Stmt::Assign(_, value)) = stmt else { break };
            let Some(local) = value.as_var().filter(is_local).map(Slot::Variable) else { break };
            let cell = match stmt {
                Stmt::Write { output, keys, .. } if self.is_overlaid(*output) => {
                    self.key(*output, keys)?.map(|key| HoistedCell { output: *output, key, local })
                }
                Stmt::Assign(target, _) => {
                    let outer = self.hoisted.iter().find(|cell| cell.local == Slot::Variable(*target));
                    outer.map(|cell| HoistedCell { local, ..cell.clone() })
                }
                _ => None,
            };
            self.hoisted.extend(cell);
        }
        Ok(())
    }

    fn statement(&mut self, stmt: &Stmt, out: &mut Vec<Action>) -> Result<(), Misshapen> {
        if let Some((flag, source, body)) = flagged_join(self.fragment, stmt) {
            return self.each(source, body, Some(flag), out);
        }
        stmt.terms().into_iter().try_for_each(|term| self.check_reads(term, None, out))?;
        match stmt {
            Stmt::Assign(var, value) => {
                out.push(Action::Set(self.slot(*var)?, self.term_as(value, self.type_of(*var)?)?));
            }
            Stmt::Run { operation, args, results } => self.call(*operation, args, results, out)?,
            Stmt::Write { output, keys, value } => {
                let cell = self.output(*output)?;
                let mut value = self.term_as(value, &self.fragment.output(*output).cell)?;
                if let Some(key) = self.key(*output, keys)? {
                    fail_once(self.refused(*output, keys)?, "the key is refused", out);
                    value = DafnyExpr::call(
                        if self.is_overlaid(*output) { "Poke" } else { "Put" },
                        [cell.into(), key, value],
                    );
                }
                out.push(Action::Set(cell, value));
            }
            Stmt::Emit { group, keys, value } => self.emit(*group, keys, value, out)?,
            Stmt::If { cond, then, otherwise } => {
                out.push(Action::If(self.term(cond)?, self.block(then, None)?, self.block(otherwise, None)?));
            }
            Stmt::Each { source, body } => self.each(source, body, None, out)?,
            Stmt::Break => {
                require(self.depth > 0, "a break is in no inner loop")?;
                out.push(Action::Leave(LeaveBy::Break));
            }
            Stmt::Try { body, catches } => self.attempt(body, catches, out)?,
            Stmt::Stop(exit) => out.push(Action::Leave(LeaveBy::Stop(*exit))),
            Stmt::Require { cond, why } => out.push(Action::fail_if(self.term(&cond.negated())?, why)),
            Stmt::Fail { why } => out.push(Action::Leave(LeaveBy::Fail(why.clone()))),
        }
        Ok(())
    }

    fn emit(&mut self, group: usize, keys: &[Term], value: &[Term], out: &mut Vec<Action>) -> Result<(), Misshapen> {
        require(self.pass.is_some_and(|pass| pass.emitting.contains(&group)), "a group is emitted in another pass")?;
        let found = &self.plan.groups[group];
        let components = &found.candidate.reducer.value;
        require(value.len() == components.len(), "an emitted value has the wrong size")?;
        let reducers: Vec<_> = self.reducers.iter().enumerate().filter(|(_, it)| it.group == group).collect();
        let record = &reducers[0].1.value;
        let parts = value.iter().zip(components).map(|(term, component)| self.term_as(term, &component.ty));
        let mut value = record.build(parts.collect::<Result<_, _>>()?);
        if found.is_fused() {
            value = self.snapshot(Slot::FusedValue(group), value, &record.sort, out);
        }
        for (number, reducer) in reducers {
            let mut value = value.clone();
            if let Some(key) = self.key(reducer.ids[0], keys)? {
                fail_once(self.refused(reducer.ids[0], keys)?, "the key is refused", out);
                value = DafnyExpr::call("At", [key, value]);
            }
            let log = Slot::Emitted(number);
            out.push(Action::Set(log, DafnyExpr::call("Emit", [DafnyExpr::atom(&reducer.whole), log.into(), value])));
        }
        Ok(())
    }

    fn call(
        &mut self,
        id: OperationId,
        args: &[Term],
        results: &[VarId],
        out: &mut Vec<Action>,
    ) -> Result<(), Misshapen> {
        let operation = terms::operation(self.fragment, id)?;
        let (name, java, args) = (&operation.name, terms::quote(operation), self.arguments(args)?);
        let meaning = Meaning::new(format!("{name}_throws"), format!("whether {java} throws"));
        let throws = self.words.apply(meaning.of(id), args.clone(), Sort("bool".into()));
        // A result may be an argument too, so the arguments are kept until all results are assigned.
        let mut kept = args.clone();
        for (number, (arg, sort)) in kept.iter_mut().enumerate().filter(|_| results.len() > 1) {
            if let Some(var) = results.iter().find(|var| self.slot(**var).is_ok_and(|slot| arg.slots().contains(&slot)))
            {
                *arg = self.snapshot(Slot::Argument(*var, number), arg.clone(), sort, out);
            }
        }
        let (mut returned, mut threw) = (vec![], vec![]);
        for (number, var) in results.iter().enumerate() {
            let ty = self.type_of(*var)?;
            let set =
                Action::Set(self.slot(*var)?, terms::result(self.words, self.fragment, id, number, kept.clone(), ty)?);
            threw.extend((*ty == Type::Heap).then(|| set.clone()));
            returned.push(set);
        }
        if self.tries.is_empty() {
            out.push(Action::fail_if(throws, format!("`{name}` throws")));
            out.append(&mut returned);
        } else {
            let meaning = Meaning::new(format!("{name}_exception"), format!("what {java} throws"));
            let exception = self.words.apply(meaning.of(id), args, Sort("Ref".into()));
            threw.insert(0, self.throw(exception));
            out.push(Action::If(throws, threw, returned));
        }
        Ok(())
    }

    /// Saves a value in `slot`, and returns the slot as an expression.
    fn snapshot(&mut self, slot: Slot, value: DafnyExpr, sort: &Sort, out: &mut Vec<Action>) -> DafnyExpr {
        self.sorts.insert(slot, sort.clone());
        out.push(Action::Set(slot, value));
        slot.into()
    }

    fn throw(&self, exception: DafnyExpr) -> Action {
        match self.tries.last() {
            Some(thrown) => Action::Set(*thrown, DafnyExpr::call("Threw", [exception])),
            None => Action::Leave(LeaveBy::Fail("nothing catches the exception".into())),
        }
    }

    fn attempt(&mut self, body: &[Stmt], catches: &[Handler], out: &mut Vec<Action>) -> Result<(), Misshapen> {
        let first = catches.first().ok_or(Misshapen("a try has no handler"))?;
        let thrown = Slot::Thrown(first.exception, self.tries.len());
        let outcome = self.snapshot(thrown, DafnyExpr::atom("Returned"), &Sort("Outcome".into()), out);
        self.tries.push(thrown);
        out.extend(self.block(body, None)?);
        self.tries.pop();
        let exception = DafnyExpr::call("Exception", [outcome.clone()]);
        let mut handling = vec![self.throw(exception.clone())];
        for handler in catches.iter().rev() {
            let is_instance = |class: &crate::ir::JavaType| {
                let name = class.to_string();
                let hint = format!("is{}", name.rsplit('.').next().unwrap_or_default());
                let meaning = Meaning::new(hint, format!("x0 instanceof {name}")).of(class);
                self.words.apply(meaning, vec![(exception.clone(), Sort("Ref".into()))], Sort("bool".into()))
            };
            let caught = handler.classes.iter().map(is_instance).reduce(|a, b| a.infix("||", b));
            let ty = self.type_of(handler.exception)?;
            let value = coerce(self.words, exception.clone(), &Type::Ref(Default::default()), ty)?;
            let mut then = vec![Action::Set(self.slot(handler.exception)?, value)];
            then.extend(self.block(&handler.body, Some(handler.exception))?);
            handling = vec![Action::If(caught.unwrap_or(DafnyExpr::atom(false)), then, handling)];
        }
        out.push(Action::If(outcome.member("Threw?"), handling, vec![]));
        Ok(())
    }

    /// Encodes an inner loop. With a `flag`, it is a hash join whose body runs only if a semijoin has set that flag.
    /// Its table is built either way.
    fn each(
        &mut self,
        source: &Source,
        block: &[Stmt],
        flag: Option<VarId>,
        out: &mut Vec<Action>,
    ) -> Result<(), Misshapen> {
        let element = source.element();
        let is_search = self.flags.iter().any(|flag| semijoin::assigns(block, *flag));
        let earlier = self.loops.iter().filter(|earlier| **earlier == element).count();
        let id = (element, if is_search { PARTNER_SEARCH } else { earlier });
        self.loops.extend((!is_search).then_some(element));
        self.depth += 1;
        let mut body = self.block(block, Some(element))?;
        self.depth -= 1;
        if let Some(thrown) = self.tries.last() {
            body.push(Action::If(
                DafnyExpr::from(*thrown).member("Threw?"),
                vec![Action::Leave(LeaveBy::Break)],
                vec![],
            ));
        }
        if let Some(flag) = flag {
            body = vec![Action::If(self.slot(flag)?.into(), body, vec![])];
        }
        let mut changed = action::written(&body);
        changed.insert(self.slot(element)?);
        let mut terms = vec![];
        for (number, term) in source.terms().into_iter().enumerate() {
            let (mut value, sort) = (self.term(term)?, self.words.loose_sort(term.ty()));
            if !value.slots().is_disjoint(&changed) {
                value = self.snapshot(Slot::Source(element, number), value, &sort, out);
            }
            terms.push((value, sort));
        }
        let mut whole = source;
        if let Source::Matches { source, build, key, probe } = source {
            let (value, sort) = terms.pop().expect("a join has a probe");
            require(
                sort == self.words.loose_sort(key.ty()) && key.ty().prim() == probe.ty().prim(),
                "a join's keys differ",
            )?;
            let probe = value;
            body = self.matching(source, build, key, probe, body)?;
            whole = source;
        }
        let (size, meaning) = match whole.inner_model() {
            Some(InnerModel::Progression) => (
                terms.pop().expect("a range has a count").0,
                Meaning::new("nth", "x0 + x1 * x2, an inner loop's index"),
            ),
            Some(InnerModel::Collection) => {
                let size = self.words.apply(Meaning::new("size", "the size of x0"), terms.clone(), Sort("int".into()));
                (size, Meaning::new("item", "the element of x0 at x1"))
            }
            None => return Err(Misshapen("an inner loop has a source that it may not have")),
        };
        body.insert(0, self.element(element, meaning, terms)?);
        let used = mentioned(block);
        let is_used = |cell: &&HoistedCell| matches!(cell.local, Slot::Variable(var) if used.contains(&var));
        out.push(Action::Each { id, size, body, hoisted: self.hoisted.iter().filter(is_used).cloned().collect() });
        Ok(())
    }

    /// Encodes a hash join as a loop that runs `build` for every element, and `body` for those whose key equals
    /// `probe`. The plan thus also fails if `build` does for an element that the loop never reaches. That is harmless,
    /// since the original loop then runs.
    fn matching(
        &mut self,
        source: &Source,
        build: &[Stmt],
        key: &Term,
        probe: DafnyExpr,
        body: Vec<Action>,
    ) -> Result<Vec<Action>, Misshapen> {
        // The key is encoded as the condition of an `if` after `build`, so that it sees the variables of that block.
        let mut tested = build.to_vec();
        tested.push(Stmt::If { cond: key.clone(), then: vec![], otherwise: vec![] });
        check_join(self.pass, source, &tested, |var| self.scopes.is_input(var))?;

        // The table is built before the loop, outside all of the step's blocks and handlers.
        let inside = self.scopes.of_build(&tested, source.element());
        let outside = (std::mem::replace(&mut self.scopes, inside), std::mem::take(&mut self.tries));
        let mut actions = self.block(&tested, None)?;
        (self.scopes, self.tries) = outside;
        let Some(Action::If(value, ..)) = actions.pop() else { unreachable!("the key's test comes last") };
        let equal = match key.ty() {
            Type::Prim(prim) if prim.is_floating() => DafnyExpr::call("FEqual", [value, probe]),
            Type::Ref(_) => {
                self.words.need("objects.dfy");
                DafnyExpr::call("Equals", [value, probe])
            }
            _ => value.infix("==", probe),
        };
        actions.push(Action::If(equal, body, vec![]));
        Ok(actions)
    }
}

fn may_throw(block: &[Stmt]) -> bool {
    has(block, |stmt| matches!(stmt, Stmt::Run { .. }))
}
