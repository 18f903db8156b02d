//! Turns actions into Dafny functions: one for the loop's body, and one for each inner loop's.
//!
//! A function is a straight line of `var`s. A statement under a condition keeps the old value where the condition is
//! false, so the text grows with the number of statements, not of paths.

use std::collections::{BTreeMap, BTreeSet};

use super::action::{self, Action, HoistedCell, LeaveBy, LoopId};
use super::encode::Encoded;
use super::expr::{DafnyExpr, Slot};
use super::names::Names;
use super::semijoin;
use super::vocabulary::{Sort, comment};

/// The body of one loop of one side, as a function from a state to the next.
pub struct Function {
    /// `None` for the outermost.
    pub id: Option<LoopId>,
    /// The datatype of its state. The names of its functions start with it.
    pub name: String,
    pub fields: Vec<(Slot, Sort)>,
    pub written: BTreeSet<Slot>,
    pub lines: Vec<String>,
    pub can_fail: bool,
    /// How many conditions have been given a name so far.
    conditions: usize,
    /// The loops directly inside it.
    pub inner: Vec<LoopId>,
    /// What holds when the loop starts and stays true while it runs. These are hints for its invariant, and Dafny
    /// checks each.
    pub facts: Vec<Fact>,
    pub hoisted: Vec<HoistedCell>,
}

#[derive(Clone)]
pub enum Fact {
    Holds(DafnyExpr),
    Is(Slot, DafnyExpr),
}

impl Fact {
    fn slots(&self) -> BTreeSet<Slot> {
        match self {
            Fact::Holds(expr) => expr.slots(),
            Fact::Is(slot, expr) => expr.slots().into_iter().chain([*slot]).collect(),
        }
    }
}

impl Function {
    pub fn has(&self, slot: Slot) -> bool {
        self.fields.iter().any(|(field, _)| *field == slot)
    }
}

/// The functions of one side, inner loops first. `fields` make up the state of the outermost loop.
pub fn of(side: &str, encoded: &Encoded, fields: Vec<(Slot, Sort)>, names: &mut Names) -> Vec<Function> {
    let sorts = encoded.sorts.clone().into_iter().chain(fields.iter().cloned()).collect();
    let mut builder = FunctionBuilder { side, sorts, names, done: vec![] };
    builder.function(None, fields, &encoded.actions, vec![], &[]);
    builder.done
}

struct FunctionBuilder<'a> {
    side: &'a str,
    sorts: BTreeMap<Slot, Sort>,
    names: &'a mut Names,
    done: Vec<Function>,
}

/// What is known at one point of a function that is being built.
#[derive(Clone)]
struct Cursor {
    /// The condition under which the point is reached, unless the function was left earlier. It can stand as an operand
    /// of `&&` without parentheses.
    path: Option<String>,
    depth: usize,
    indent: usize,
    /// The slots in scope, each with the depth of its block.
    scope: BTreeMap<Slot, usize>,
    facts: Vec<Fact>,
}

impl Cursor {
    fn forget(&mut self, changed: &BTreeSet<Slot>) {
        self.facts.retain(|fact| fact.slots().is_disjoint(changed));
    }

    fn and(&self, cond: &str) -> String {
        self.path.as_ref().map_or_else(|| cond.to_owned(), |path| format!("{path} && {cond}"))
    }
}

impl FunctionBuilder<'_> {
    fn function(
        &mut self,
        id: Option<LoopId>,
        fields: Vec<(Slot, Sort)>,
        body: &[Action],
        facts: Vec<Fact>,
        hoisted: &[HoistedCell],
    ) -> String {
        let name = format!("{}{}", self.side, id.map(|id| self.names.inner(id)).unwrap_or_default());
        let scope = fields.iter().map(|(slot, _)| (*slot, 0)).collect();
        let mut cursor = Cursor { path: None, depth: 0, indent: 0, scope, facts: facts.clone() };
        let written = action::written(body);
        let mut function = Function {
            id,
            name: name.clone(),
            fields,
            written,
            lines: vec![],
            can_fail: false,
            conditions: 0,
            inner: vec![],
            facts,
            hoisted: hoisted.to_vec(),
        };
        self.block(body, &mut cursor, &mut function);
        let end = self.state("Next", &function);
        function.lines.push(end);
        self.done.push(function);
        name
    }

    fn spell(&mut self, expr: &DafnyExpr) -> String {
        expr.spell(&mut |slot| self.names.slot(slot))
    }

    fn record(&mut self, name: &str, flow: &str, fields: &[(Slot, Sort)]) -> String {
        let fields = fields.iter().map(|(slot, _)| DafnyExpr::from(*slot));
        self.spell(&DafnyExpr::call(name, [DafnyExpr::atom(flow)].into_iter().chain(fields)))
    }

    fn state(&mut self, flow: &str, function: &Function) -> String {
        self.record(&function.name, flow, &function.fields)
    }

    fn block(&mut self, block: &[Action], cursor: &mut Cursor, out: &mut Function) {
        for action in block {
            match action {
                Action::Set(slot, value) => {
                    let text = self.spell(value);
                    self.set(*slot, &text, cursor, out);
                    if !value.slots().contains(slot) {
                        cursor.facts.push(Fact::Is(*slot, value.clone()));
                    }
                }
                Action::Leave(exit) => {
                    let (result, why) = match exit {
                        LeaveBy::Fail(why) => ("failed".into(), format!("  // {}", comment(why))),
                        LeaveBy::Break => (self.state("Broke", out), String::new()),
                        LeaveBy::Stop(exit) => (self.state(&format!("Stopped({exit})"), out), String::new()),
                    };
                    out.can_fail |= matches!(exit, LeaveBy::Fail(_));
                    let path = cursor.path.as_deref().unwrap_or("true");
                    line(cursor, out, format!("if {path} then {result} else{why}"));
                }
                Action::If(cond, then, otherwise) => {
                    self.branch(cond, [then, otherwise], cursor, out);
                    cursor.forget(&action::written(std::slice::from_ref(action)));
                    cursor.facts.extend(action.failure().map(|fault| Fact::Holds(fault.clone().negated())));
                }
                Action::Each { id, size, body, hoisted } => self.each(*id, size, body, hoisted, cursor, out),
            }
        }
    }

    fn set(&mut self, slot: Slot, value: &str, cursor: &mut Cursor, out: &mut Function) {
        let (name, sort) = (self.names.slot(slot), &self.sorts[&slot]);
        let outlives = *cursor.scope.entry(slot).or_insert(cursor.depth) < cursor.depth;
        let text = match cursor.path.as_ref().filter(|_| outlives) {
            Some(path) => format!("var {name}: {sort} := if {path} then {value} else {name};"),
            None => format!("var {name}: {sort} := {value};"),
        };
        line(cursor, out, text);
        cursor.forget(&[slot].into());
    }

    fn branch(&mut self, cond: &DafnyExpr, blocks: [&[Action]; 2], cursor: &Cursor, out: &mut Function) {
        let test = self.spell(&if cursor.path.is_some() { cond.clone().operand() } else { cond.clone() });
        let mut taken = cursor.and(&test);
        let is_short = matches!(blocks, [[Action::Set(..) | Action::Leave(_)], []]);
        if !is_short {
            out.conditions += 1;
            let name = format!("when{}", out.conditions);
            line(cursor, out, format!("var {name} := {taken};"));
            taken = name;
        }
        let paths = [(taken.clone(), cond.clone()), (cursor.and(&format!("!{taken}")), cond.clone().negated())];
        for (block, (path, holds)) in blocks.into_iter().zip(paths) {
            let mut inside = Cursor { path: Some(path), depth: cursor.depth + 1, ..cursor.clone() };
            inside.indent += usize::from(!is_short);
            inside.facts.push(Fact::Holds(holds));
            self.block(block, &mut inside, out);
        }
    }

    fn each(
        &mut self,
        id: LoopId,
        size: &DafnyExpr,
        body: &[Action],
        hoisted: &[HoistedCell],
        cursor: &mut Cursor,
        out: &mut Function,
    ) {
        let written = action::written(body);
        cursor.forget(&written);
        let mut used = &action::read(body) | &written;
        used.extend(hoisted.iter().flat_map(HoistedCell::slots));
        let used = used.into_iter().filter(|slot| cursor.scope.contains_key(slot));
        let fields: Vec<_> = used.map(|slot| (slot, self.sorts[&slot].clone())).collect();
        let name = self.function(Some(id), fields.clone(), body, cursor.facts.clone(), hoisted);
        out.inner.push(id);
        out.can_fail = true;
        let outcome = self.done.last().and_then(|it| semijoin::outcome(it, size, &mut |slot| self.names.slot(slot)));
        let (start, size) = (self.record(&name, "Next", &fields), self.spell(size));
        line(cursor, out, format!("var inner := {name}Run({start}, {size});"));
        line(cursor, out, format!("if {} then failed else", cursor.and("inner.flow.Failed?")));
        for (slot, _) in fields.iter().filter(|(slot, _)| written.contains(slot)) {
            let value = format!("inner.{}", self.names.slot(*slot));
            self.set(*slot, &value, cursor, out);
        }
        cursor.facts.extend(outcome);
        let mut stops = false;
        action::walk(body, &mut |action| stops |= matches!(action, Action::Leave(LeaveBy::Stop(_))));
        if stops {
            let stopped = self.state("inner.flow", out);
            line(cursor, out, format!("if {} then {stopped} else", cursor.and("inner.flow.Stopped?")));
        }
    }
}

fn line(cursor: &Cursor, out: &mut Function, text: String) {
    out.lines.push(format!("{}{text}", "  ".repeat(cursor.indent)));
}
