//! Finds the **sites** at which a pass changes a group, and replaces each by an `Emit`.
//!
//! ```java
//! if (order.isOpen()) {
//!     int price = order.price();
//!     if (price > best) best = price;
//! }
//! ```
//!
//! The outer `if` and the calls do not depend on `best`, so they stay in the pass. The inner `if` is a site. It is
//! executed symbolically, which gives the update `best := price > best ? price : best` for search to solve, and an
//! `Emit` of `price` takes its place.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::slice::from_ref;

use super::Style;
use super::dependence::{Dependence, Outputs, bit};
use super::gate::{Gate, can_guess, costly_if_state, move_before_gate};
use super::terminals::Terminals;
use crate::ir::{
    Access, Definitions, Fragment, Kind, Op, OutputId, Prim, Site, Stmt, Term, VarId, Variable, has, mentioned,
    variable, walk,
};

/// The most nodes that one update may have. Each `if` can double an update's size, so this bounds the time as well.
const MAX_UPDATE: usize = 600;

/// Why the group's updates cannot be cut off from the rest of the step.
pub enum Entangled {
    /// They are not a function of its state and of values that do not depend on it.
    State,
    /// The state decides whether this costly call, or an inner loop, runs.
    Cost(Option<String>),
}

/// Returns the group's sites, and the body with an `Emit` in place of each. The value of that `Emit` is the site's
/// number, then its terminals.
pub fn extract(
    fragment: &Fragment,
    variables: &mut Vec<Variable>,
    body: &[Stmt],
    group: usize,
    outputs: &[OutputId],
    style: Style,
) -> Result<(Vec<Stmt>, Vec<Site>), Entangled> {
    let count = variables.len();
    let mut attempt = |gates_slight_code| {
        variables.truncate(count);
        let extraction = Extraction {
            fragment,
            variables,
            on: Dependence::of(body),
            definitions: Definitions::of(body),
            group,
            outputs,
            mask: outputs.iter().fold(0, |all, id| all | bit(*id)),
            is_whole: matches!(style, Style::Unconditional | Style::Together),
            is_caught: false,
            gates_slight_code,
            sites: vec![],
            copies: BTreeMap::new(),
            speculated: vec![],
            gates: vec![],
        };
        extraction.of(body)
    };
    match attempt(true) {
        Err(Entangled::Cost(_)) => attempt(false),
        outcome => outcome,
    }
}

struct Extraction<'a> {
    fragment: &'a Fragment,
    variables: &'a mut Vec<Variable>,
    on: Dependence,
    definitions: Definitions<'a>,
    group: usize,
    outputs: &'a [OutputId],
    /// `outputs`, as a set.
    mask: Outputs,
    /// Whether the whole step is one site, so that every element emits a value.
    is_whole: bool,
    /// Whether the present statement is inside a `Try`.
    is_caught: bool,
    /// Whether slight code that may be slow gets a gate too, since it can take far longer than a look-up in a memo
    /// table. If that proves impossible, `extract` tries again without.
    gates_slight_code: bool,
    sites: Vec<Site>,
    /// Variables that hold a term's present value, so that a test and its assignment share a terminal.
    copies: BTreeMap<Term, VarId>,
    /// The costly code that the present site has taken out of a condition on the state.
    speculated: Vec<SpeculatedCode>,
    /// The gates so far, each with the name of the call behind it.
    gates: Vec<(Gate, Option<String>)>,
}

/// Code that the loop runs only in some states. Without a gate, the pass would run it in all.
struct SpeculatedCode {
    /// The loop runs the code if this holds. `None` if no gate can stand for the condition.
    open: Option<Term>,
    /// Where the code is among the statements that stay in the pass.
    span: Range<usize>,
    call: Option<String>,
}

/// The effect of some statements, over `Kind::State` and terms that do not depend on it.
#[derive(Clone)]
struct Symbolic {
    state: Vec<Term>,
    locals: BTreeMap<VarId, Term>,
    fails: Term,
}

impl Extraction<'_> {
    fn of(mut self, body: &[Stmt]) -> Result<(Vec<Stmt>, Vec<Site>), Entangled> {
        let body = self.block(body, 0, &[])?;
        let is_sound = |gate: &Gate| {
            *gate == self.gates[0].0 && gate.stays_closed(&self.sites) && gate.changing(&self.sites) <= self.gates.len()
        };
        match self.gates.iter().find(|(gate, _)| !is_sound(gate)) {
            Some((_, call)) => Err(Entangled::Cost(call.clone())),
            None => Ok((body, self.sites)),
        }
    }

    /// Whether the variable depends on the group's running value.
    fn is_running(&self, var: VarId) -> bool {
        self.on.variable(var).all & self.mask != 0
    }

    fn depends(&self, term: &Term) -> bool {
        self.on.term(term).all & self.mask != 0
    }

    fn writes(&self, stmt: &Stmt) -> bool {
        matches!(stmt, Stmt::Write { output, .. } if bit(*output) & self.mask != 0)
    }

    /// Whether the statement, or one inside it, writes the group or deals with a value that depends on it.
    fn involves(&self, stmt: &Stmt) -> bool {
        has(from_ref(stmt), |stmt| {
            self.writes(stmt)
                || self.on.data(stmt).all & self.mask != 0
                || stmt.targets().into_iter().any(|var| self.is_running(var))
        })
    }

    fn running_variables(&self, stmts: &[Stmt]) -> BTreeSet<VarId> {
        mentioned(stmts).into_iter().filter(|var| self.is_running(*var)).collect()
    }

    /// The keys at which these statements touch the group.
    fn keys(&self, stmts: &[Stmt]) -> BTreeSet<Vec<Term>> {
        let mut found = BTreeSet::new();
        walk(stmts, &mut |stmt| {
            let cells = stmt.reads().into_iter().chain(stmt.write());
            found.extend(cells.filter(|(output, _)| bit(*output) & self.mask != 0).map(|(_, keys)| keys.to_vec()));
        });
        found
    }

    /// Replaces the sites in `block`. `facts` are conditions that are known to hold on entry to it.
    fn block(&mut self, block: &[Stmt], depth: usize, facts: &[Term]) -> Result<Vec<Stmt>, Entangled> {
        let (mut result, mut facts, mut start) = (vec![], facts.to_vec(), 0);
        while let Some(stmt) = block.get(start) {
            let involved = self.involves(stmt);
            let end = if involved { self.site_end(block, start) } else { start + 1 };
            let range = &block[start..end];
            if !involved {
                result.push(stmt.clone());
            } else if range.len() == 1 && self.is_transparent(stmt, depth) {
                let (mut outer, was_caught) = (stmt.clone(), self.is_caught);
                self.is_caught |= matches!(stmt, Stmt::Try { .. });
                for (number, inner) in outer.blocks_mut().into_iter().enumerate() {
                    let mut known = facts.clone();
                    if let Stmt::If { cond, .. } = stmt {
                        known.extend(if number == 0 { cond.conjuncts() } else { cond.negated().conjuncts() });
                    }
                    *inner = self.block(inner, depth + 1, &known)?;
                }
                self.is_caught = was_caught;
                result.push(outer);
            } else {
                self.site(range, &facts, &mut result)?;
            }
            if let (Stmt::Require { cond, .. }, false) = (stmt, involved) {
                facts.extend(cond.conjuncts());
            }
            start = end;
        }
        Ok(result)
    }

    /// Whether the statement only decides when the sites inside it run.
    fn is_transparent(&self, stmt: &Stmt, depth: usize) -> bool {
        !self.is_whole
            && !stmt.blocks().is_empty()
            && self.on.control(stmt).all & self.mask == 0
            && self.running_variables(from_ref(stmt)).into_iter().all(|var| self.on.depth(var) > depth)
    }

    /// The end of the shortest range from `start` after which none of the range's running variables is used.
    fn closed_end(&self, block: &[Stmt], start: usize) -> usize {
        let mut end = start + 1;
        loop {
            let open = self.running_variables(&block[start..end]);
            let user = (end..block.len()).rev().find(|at| !mentioned(from_ref(&block[*at])).is_disjoint(&open));
            match user {
                Some(at) => end = at + 1,
                None => return end,
            }
        }
    }

    /// The end of the site that begins at `start`. The site grows to take in the next update of the same cell if the
    /// two only make sense together: a check and its update, an entry's creation and its first use, or a sum and its
    /// clamp.
    fn site_end(&self, block: &[Stmt], start: usize) -> usize {
        let mut end = self.closed_end(block, start);
        while let Some(next) = (end..block.len()).find(|at| self.involves(&block[*at])) {
            let next_end = self.closed_end(block, next);
            let (own, following, whole) = (&block[start..end], &block[next..next_end], &block[start..next_end]);
            let jumps = has(whole, |stmt| match stmt {
                Stmt::Each { .. } | Stmt::Try { .. } => self.involves(stmt),
                _ => matches!(stmt, Stmt::Stop(_) | Stmt::Break),
            });
            let has_write = |stmts: &[Stmt]| has(stmts, |stmt| self.writes(stmt));
            let is_entry = matches!(self.fragment.output(self.outputs[0]).path.last(), Some((Access::Entry { .. }, _)));
            let tests_state = |stmt: &Stmt| matches!(stmt, Stmt::If { cond, .. } if self.depends(cond));
            let only_state = mentioned(following).is_subset(&self.running_variables(following));
            let belongs = self.is_whole
                || !has_write(own)
                || is_entry
                    && own.iter().any(tests_state)
                    && !matches!(following, [Stmt::If { cond, .. }] if !self.depends(cond))
                || only_state && following.iter().any(tests_state);
            if jumps || !belongs || self.keys(whole).len() != 1 {
                break;
            }
            end = next_end;
        }
        end
    }

    /// Makes `range` one site. Appends to `result` the statements that stay in the pass, and the `Emit`.
    fn site(&mut self, range: &[Stmt], facts: &[Term], result: &mut Vec<Stmt>) -> Result<(), Entangled> {
        let mut keys = self.keys(range).into_iter();
        let (keys, None) = (keys.next().unwrap_or_default(), keys.next()) else { return Err(Entangled::State) };
        let changed = |var: VarId| self.definitions.all(var).len() > 1 && has(range, |s| s.targets().contains(&var));
        if keys.iter().any(|key| key.any(&mut |part| part.as_var().is_some_and(changed))) {
            return Err(Entangled::State);
        }
        let cell = |(component, id): (usize, &OutputId)| {
            Term::new(Kind::State(component), self.fragment.output(*id).cell.clone())
        };
        let state = self.outputs.iter().enumerate().map(cell).collect();
        let mut effect = Symbolic { state, locals: BTreeMap::new(), fails: Term::bool(false) };
        // The loop's read of the cell may fail on its key before a caught exception skips the update. An `Emit` without
        // a value makes the pass fail there too.
        if self.is_caught && !keys.is_empty() && has(range, |stmt| matches!(stmt, Stmt::Run { .. })) {
            result.push(Stmt::Emit { group: self.group, keys: keys.clone(), value: vec![] });
        }
        let first = result.len();
        self.copies.clear();
        result.iter().for_each(|earlier| self.note_repetition(earlier));
        self.execute(range, &mut effect, result, false)?;
        if let Some(call) = effect.state.iter().chain([&effect.fails]).find_map(|it| costly_if_state(self.fragment, it))
        {
            return Err(Entangled::Cost(Some(call.name.clone())));
        }
        let required = result[first..].iter().filter_map(|stmt| match stmt {
            Stmt::Require { cond, .. } => Some(cond.conjuncts()),
            _ => None,
        });
        let facts: Vec<Term> =
            facts.iter().cloned().chain(required.flatten()).filter(|fact| self.is_stable(fact)).collect();
        let stable = |term: &Term| self.is_stable(term);
        let terminals = Terminals::new(self.fragment, self.variables, &self.definitions, &stable);
        let (site, values) = terminals.abstract_site(&effect.state, &effect.fails, &facts);
        let value = [Term::int(self.sites.len() as i64, Prim::Int)].into_iter().chain(values).collect();
        self.sites.push(site);
        let emit = Stmt::Emit { group: self.group, keys: keys.clone(), value };
        let Some(SpeculatedCode { open, span, call }) = self.speculated.pop() else {
            result.push(emit);
            return Ok(());
        };
        let too_costly = || Entangled::Cost(call.clone());
        let gate = open
            .filter(|_| self.speculated.is_empty() && can_guess(self.fragment, self.outputs))
            .and_then(|open| Gate::of(&open, &effect.state, &effect.fails))
            .ok_or_else(too_costly)?;
        let (later, mut skipped) = (result.split_off(span.end), result.split_off(span.start));
        result.extend(move_before_gate(self.fragment, &mut skipped, later, self.is_caught).ok_or_else(too_costly)?);
        skipped.push(emit);
        result.push(gate.around(skipped, self.outputs, &keys, &effect.state));
        self.gates.push((gate, call));
        Ok(())
    }

    /// Adds the block's effect on the group to `effect`, and appends to `rest` the statements that do not depend on the
    /// group. Those that stand under a condition on the state lose the condition: at worst they fail, and then the loop
    /// runs. If they are costly, `site` puts them behind a gate. `nested` says that the block is under a condition that
    /// stays in the pass.
    fn execute(
        &mut self,
        block: &[Stmt],
        effect: &mut Symbolic,
        rest: &mut Vec<Stmt>,
        nested: bool,
    ) -> Result<(), Entangled> {
        for stmt in block {
            match stmt {
                _ if !self.involves(stmt) => {
                    self.keep(stmt.clone(), rest);
                    self.note_repetition(stmt);
                }
                Stmt::Assign(var, value) => {
                    let value = self.evaluate(value, effect, rest, nested)?;
                    effect.locals.insert(*var, value);
                }
                Stmt::Write { output, value, .. } => {
                    let component = self.outputs.iter().position(|id| id == output).ok_or(Entangled::State)?;
                    effect.state[component] = self.evaluate(value, effect, rest, nested)?;
                }
                Stmt::Require { cond, .. } => {
                    let holds = self.evaluate(cond, effect, rest, nested)?;
                    effect.fails = effect.fails.disjoin(&holds.negated());
                }
                // The call's result goes to a variable that holds running values elsewhere. The call stays in the pass,
                // and gets a new variable for that result.
                Stmt::Run { operation, args, results } if !args.iter().any(|arg| self.depends(arg)) => {
                    let mut results = results.clone();
                    for var in results.iter_mut().filter(|var| self.on.variable(**var).all & self.mask != 0) {
                        let own = VarId(self.variables.len() as u32);
                        self.variables.push(self.variables[var.0 as usize].clone());
                        effect.locals.insert(std::mem::replace(var, own), variable(self.variables, own));
                    }
                    self.keep(Stmt::Run { operation: *operation, args: args.clone(), results }, rest);
                }
                Stmt::If { cond, then, otherwise } => self.branch(cond, [then, otherwise], effect, rest, nested)?,
                _ => return Err(Entangled::State),
            }
        }
        Ok(())
    }

    /// Leaves the statement in the pass, and forgets the copies that it makes stale.
    fn keep(&mut self, stmt: Stmt, rest: &mut Vec<Stmt>) {
        walk(from_ref(&stmt), &mut |inner| {
            let targets = inner.targets();
            let is_stale = &mut |part: &Term| match part.kind() {
                Kind::Var(var) => targets.contains(var),
                kind => matches!((kind, inner), (Kind::Read(..), Stmt::Write { .. })),
            };
            self.copies.retain(|term, _| !term.any(is_stale));
        });
        rest.push(stmt);
    }

    /// Notes that a repeated call has the same result as the first, so that the two become one terminal.
    fn note_repetition(&mut self, stmt: &Stmt) {
        let Stmt::Run { operation, args, results } = stmt else { return };
        let [result] = results.as_slice() else { return };
        let result = (*result, variable(self.variables, *result));
        let args = args
            .iter()
            .map(|arg| self.copies.get(arg).map_or_else(|| arg.clone(), |var| variable(self.variables, *var)));
        let call = Term::op(Op::Apply(*operation), args.collect(), result.1.ty().clone());
        if !self.fragment.operation(*operation).allocates && self.is_stable(&call) && self.is_stable(&result.1) {
            let first = *self.copies.entry(call).or_insert(result.0);
            self.copies.insert(result.1, first);
        }
    }

    /// Executes both blocks of an `if`, and joins their effects with conditional terms.
    fn branch(
        &mut self,
        cond: &Term,
        blocks: [&[Stmt]; 2],
        effect: &mut Symbolic,
        rest: &mut Vec<Stmt>,
        nested: bool,
    ) -> Result<(), Entangled> {
        let speculative = self.depends(cond);
        let test = self.evaluate(cond, effect, rest, nested)?;
        let start = Symbolic { fails: Term::bool(false), ..effect.clone() };
        let (mut yes, mut no, mut then, mut otherwise) = (start.clone(), start, vec![], vec![]);
        let (outside, noted) = (self.copies.clone(), self.speculated.len());
        for (block, effect, rest) in [(blocks[0], &mut yes, &mut then), (blocks[1], &mut no, &mut otherwise)] {
            self.execute(block, effect, rest, nested || !speculative)?;
            self.copies.retain(|term, copy| speculative || outside.get(term) == Some(copy));
        }
        // A gate can stand only for a site's outermost condition.
        self.speculated[noted..].iter_mut().for_each(|inner| inner.open = None);
        if speculative {
            let open = match (then.is_empty(), otherwise.is_empty()) {
                (false, false) => None,
                (true, _) => Some(test.negated()),
                (_, true) => Some(test.clone()),
            };
            then.append(&mut otherwise);
            let acts = |stmt: &Stmt| {
                matches!(stmt, Stmt::Write { .. } | Stmt::Emit { .. } | Stmt::Stop(_) | Stmt::Fail { .. })
            };
            let may_diverge = |stmt: &Stmt| matches!(stmt, Stmt::Run { operation, .. } if self.fragment.operation(*operation).may_diverge);
            let call =
                self.fragment.costly_call(&then).filter(|it| !it.marks_unbounded_loop()).map(|it| it.name.clone());
            if has(&then, acts) {
                return Err(Entangled::State);
            } else if has(&then, may_diverge) {
                return Err(Entangled::Cost(call));
            } else if self.fragment.is_costly(&then)
                || self.gates_slight_code
                    && (self.fragment.has_long_operand(&then) || self.fragment.computes_slowly(&then))
            {
                self.speculated.push(SpeculatedCode { open, span: rest.len()..rest.len() + then.len(), call });
            }
            rest.append(&mut then);
        } else if !then.is_empty() || !otherwise.is_empty() {
            rest.push(Stmt::If { cond: cond.clone(), then, otherwise });
        }
        let join = |a: &Term, b: &Term, ty| if a == b { Ok(a.clone()) } else { bounded(test.choose(a, b, ty)) };
        for (component, id) in self.outputs.iter().enumerate() {
            effect.state[component] =
                join(&yes.state[component], &no.state[component], &self.fragment.output(*id).cell)?;
        }
        for var in yes.locals.keys().chain(no.locals.keys()) {
            let ty = &self.variables[var.0 as usize].ty;
            let value = |side: &Symbolic| side.locals.get(var).cloned().unwrap_or_else(|| Term::default_of(ty));
            effect.locals.insert(*var, join(&value(&yes), &value(&no), ty)?);
        }
        effect.fails = bounded(effect.fails.disjoin(&join(&yes.fails, &no.fails, test.ty())?))?;
        Ok(())
    }

    /// Whether the term has the same value wherever it is in scope.
    fn is_stable(&self, term: &Term) -> bool {
        !term.any(&mut |part| match part.kind() {
            Kind::Var(var) => self.definitions.all(*var).len() > 1,
            kind => matches!(kind, Kind::Read(..)),
        })
    }

    /// The term's value over `Kind::State`, after `effect`. Parts that must be evaluated at this point are copied to
    /// new variables in `rest`.
    fn evaluate(
        &mut self,
        term: &Term,
        effect: &Symbolic,
        rest: &mut Vec<Stmt>,
        nested: bool,
    ) -> Result<Term, Entangled> {
        bounded(term.rewrite(&mut |part| match part.kind() {
            Kind::Read(output, _) if bit(*output) & self.mask != 0 => {
                self.outputs.iter().position(|id| id == output).map(|component| effect.state[component].clone())
            }
            Kind::Var(var) if self.is_running(*var) => {
                Some(effect.locals.get(var).cloned().unwrap_or_else(|| Term::default_of(part.ty())))
            }
            _ if self.depends(part) || part.operands(Op::Box).is_some() => None,
            // The `Emit` comes after the whole site. There this part may have another value, or be outside the
            // condition that makes it safe to evaluate, so it is copied here.
            _ if !self.is_stable(part) || nested && !part.children().is_empty() => {
                if let Some(copy) = self.copies.get(part).copied() {
                    return Some(variable(self.variables, copy));
                }
                let copy = VarId(self.variables.len() as u32);
                let name = part.as_var().map(|var| self.variables[var.0 as usize].name.clone()).unwrap_or_default();
                self.variables.push(Variable { name, ty: part.ty().clone() });
                rest.push(Stmt::Assign(copy, part.clone()));
                self.copies.insert(part.clone(), copy);
                Some(variable(self.variables, copy))
            }
            _ => Some(part.substitute(&mut |inner| {
                inner.as_var().and_then(|_| self.copies.get(inner)).map(|var| variable(self.variables, *var))
            })),
        }))
    }
}

fn bounded(term: Term) -> Result<Term, Entangled> {
    if term.size() > MAX_UPDATE { Err(Entangled::State) } else { Ok(term) }
}
