//! Statements, and the declarations that their variables need.

use std::collections::{BTreeMap, BTreeSet};
use std::slice::from_ref;

use super::lines::Lines;
use super::operation::captures;
use super::reduce::{Accumulator, grows_late};
use super::store::object_keys;
use super::syntax::{Expr, quoted};
use super::term::infix;
use super::types::{jdk, support};
use super::writer::Writer;
use crate::cost;
use crate::ir::{Handler, JavaType, Kind, Op, Source, Stmt, Term, Type, VarId, mentioned, walk};

/// Unchecked exceptions, which Java lets a `catch` name whatever its block throws.
const UNCHECKED: [&str; 12] = [
    "java.lang.Exception",
    "java.lang.RuntimeException",
    "java.lang.ArithmeticException",
    "java.lang.ArrayIndexOutOfBoundsException",
    "java.lang.ClassCastException",
    "java.lang.IllegalArgumentException",
    "java.lang.IllegalStateException",
    "java.lang.IndexOutOfBoundsException",
    "java.lang.NullPointerException",
    "java.lang.NumberFormatException",
    "java.lang.StringIndexOutOfBoundsException",
    "java.time.format.DateTimeParseException",
];

/// The variables of these statements, but for those that a loop or a `catch` among them declares.
fn free(block: &[Stmt]) -> BTreeSet<VarId> {
    let mut found = mentioned(block);
    walk(block, &mut |stmt| {
        if matches!(stmt, Stmt::Each { .. } | Stmt::Try { .. }) {
            found.retain(|var| !stmt.targets().contains(var));
        }
    });
    found
}

fn read_by(stmt: &Stmt) -> BTreeSet<VarId> {
    let mut read = BTreeSet::new();
    stmt.terms().into_iter().for_each(|term| term.variables(&mut read));
    read
}

/// Java refuses a statement after one that cannot complete.
fn completes(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Break | Stmt::Stop(_) | Stmt::Fail { .. } => false,
        Stmt::If { .. } | Stmt::Try { .. } => stmt.blocks().iter().any(|block| block.iter().all(completes)),
        _ => true,
    }
}

impl Writer<'_> {
    /// A block whose variables in `kept` are still needed after it.
    pub fn block(&mut self, block: &[Stmt], kept: &BTreeSet<VarId>, out: &mut Lines) {
        let mentions: Vec<BTreeSet<VarId>> = block.iter().map(|stmt| free(from_ref(stmt))).collect();
        let last: BTreeMap<VarId, usize> =
            mentions.iter().enumerate().flat_map(|(at, vars)| vars.iter().map(move |var| (*var, at))).collect();
        for (at, stmt) in block.iter().enumerate() {
            let (read, inner) = (read_by(stmt), stmt.blocks().into_iter().map(|inner| free(inner)).collect::<Vec<_>>());
            for var in &mentions[at] {
                let holders = inner.iter().filter(|vars| vars.contains(var)).count();
                let lives_here =
                    read.contains(var) || holders > 1 || holders == 1 && (last[var] > at || kept.contains(var));
                let ty = &self.variable(*var).ty;
                if lives_here && !self.is_declared(*var) && *ty != Type::Heap {
                    self.define(*var, self.term(&Term::default_of(ty)), "", out);
                }
            }
            let timer = self.scope.speculation.as_ref().and_then(|it| it.timer_for(self.fragment, stmt)).cloned();
            timer.iter().for_each(|timer| out.push(format!("{timer}.begin();")));
            self.statement(stmt, out);
            timer.iter().for_each(|timer| out.push(format!("{timer}.end();")));
            if !completes(stmt) {
                break;
            }
        }
    }

    pub fn inner_block(&mut self, block: &[Stmt]) -> Lines {
        self.nested(|writer, out| writer.block(block, &BTreeSet::new(), out))
    }

    /// Assigns a variable, and declares it if this is its first use.
    pub fn define(&mut self, var: VarId, value: Expr, hint: &str, out: &mut Lines) {
        let ty = &self.variable(var).ty;
        match self.scope.leaves.get(&Kind::Var(var)) {
            Some(name) => out.push(format!("{name} = {};", self.types.assignable(value, ty))),
            None => {
                let name = self.introduce(var, hint);
                self.declare(name, ty, value, out);
            }
        }
    }

    /// `local = value`, where `own` is the term that reads the local.
    pub fn update(&self, local: &Expr, own: &Kind, value: &Term) -> String {
        if let Kind::Op(op, args) = value.kind()
            && let Some((symbol, _)) = infix(*op).filter(|_| !matches!(op, Op::Lt | Op::Le | Op::And | Op::Or))
            && args[0].kind() == own
        {
            return match (op, args[1].as_int()) {
                (Op::Add, Some(1)) => format!("{local}++;"),
                _ => format!("{local} {symbol}= {};", self.term(&args[1])),
            };
        }
        format!("{local} = {};", self.types.assignable(self.held(value), &local.ty))
    }

    fn statement(&mut self, stmt: &Stmt, out: &mut Lines) {
        if !matches!(stmt, Stmt::Each { .. }) {
            self.charge(stmt, out);
        }
        match stmt {
            Stmt::Assign(var, value) => self.assign(*var, value, out),
            Stmt::Run { operation, args, results } => self.run(*operation, args, results, out),
            Stmt::Write { output, keys, value } => self.write(*output, keys, value, out),
            Stmt::Emit { .. } if self.scope.meter.is_some() => {}
            Stmt::Emit { group, keys, value } => self.emit(*group, keys, value, out),
            Stmt::If { cond, then, otherwise } => self.branch("if", cond, then, otherwise, out),
            Stmt::Each { source, body } => self.each(source, out, |writer, out| {
                writer.charge(stmt, out);
                writer.poll(source, body, out);
                if writer.scope.inner_keys.is_empty() {
                    writer.scope.inner_keys = object_keys(body);
                }
                writer.block(body, &BTreeSet::new(), out);
            }),
            Stmt::Break => out.push("break;"),
            Stmt::Try { body, catches } => self.attempt(body, catches, out),
            Stmt::Stop(exit) => {
                out.push(format!("{}.exit = {};", self.scope.part, exit + 1));
                out.push(format!("break {};", self.scope.label));
            }
            Stmt::Require { cond, .. } if self.is_sure_of_substrings(cond) => {}
            Stmt::Require { cond, why } => out.push(format!("if ({}) {}", self.negation(cond), self.failure(why))),
            Stmt::Fail { why } => out.push(self.failure(why)),
        }
    }

    /// A cancelled slice leaves an inner loop that may take long. A plain one over an `int` or a collection soon ends.
    fn poll(&self, source: &Source, body: &[Stmt], out: &mut Lines) {
        let is_long = matches!(source, Source::Range { index, .. } if self.variable(*index).ty == Type::LONG);
        if let Some(slice) = self.scope.slice.as_ref().filter(|_| is_long || self.fragment.is_costly(body)) {
            out.push(format!("if ({slice}.cancelled()) {}", self.failure("the slice was cancelled")));
        }
    }

    /// A call on a map that adds no key may still make it grow, so the table hears of each one that a gate skips.
    fn note_skipped_call(&self, gated: &[Stmt], out: &mut Lines) {
        let Some(Stmt::Write { output, .. }) = gated.last() else { return };
        for (group, accumulator) in &self.scope.accumulators {
            if let Accumulator::Table(table) = accumulator
                && self.plan.groups[*group].outputs.contains(output)
                && grows_late(self.fragment.output(*output))
            {
                out.continued("else", format!("{table}.endWithRepeat(true);").into());
            }
        }
    }

    /// In the monitor's sample, adds what the statement costs.
    fn charge(&self, stmt: &Stmt, out: &mut Lines) {
        let Some((pass, total)) = &self.scope.meter else { return };
        let bytes = cost::charge(self.fragment, self.plan, &self.plan.passes[*pass], stmt);
        if bytes > 0 {
            out.push(format!("{total} += {bytes};"));
        }
    }

    fn failure(&self, why: &str) -> String {
        format!("throw {};", self.created(&Type::Ref(support("GuardFailed")), &quoted(why)))
    }

    fn assign(&mut self, var: VarId, value: &Term, out: &mut Lines) {
        let is_heap = self.variable(var).ty == Type::Heap;
        match (value.kind(), self.scope.leaves.get(&Kind::Var(var))) {
            (Kind::Op(Op::Apply(id), args), _) if is_heap || captures(self.fragment.operation(*id)) => {
                self.run(*id, args, &[var], out);
            }
            _ if is_heap => {}
            (_, Some(local)) => out.push(self.update(local, &Kind::Var(var), value)),
            (_, None) => self.define(var, self.term(value), "", out),
        }
    }

    /// `keyword` is `if` or `else if`.
    fn branch(&mut self, keyword: &str, cond: &Term, then: &[Stmt], otherwise: &[Stmt], out: &mut Lines) {
        if then.is_empty() && !otherwise.is_empty() {
            return self.branch(keyword, &cond.negated(), otherwise, then, out);
        }
        let (head, body) = (format!("{keyword} ({})", self.term(cond)), self.inner_block(then));
        if keyword == "if" {
            out.braced(head, body);
        } else {
            out.continued(head, body);
        }
        let needs_nothing = || free(otherwise).iter().all(|var| self.is_declared(*var));
        match otherwise {
            [] => self.note_skipped_call(then, out),
            [Stmt::If { cond, then, otherwise }] if needs_nothing() => {
                self.branch("else if", cond, then, otherwise, out)
            }
            _ => out.continued("else", self.inner_block(otherwise)),
        }
    }

    /// The run-time support throws only `GuardFailed`, an `Error`, so what these handlers see comes from a `Run`.
    fn attempt(&mut self, body: &[Stmt], catches: &[Handler], out: &mut Lines) {
        if catches.is_empty() {
            return out.braced("", self.inner_block(body));
        }
        out.braced("try", self.inner_block(body));
        let is_unchecked = |class: &JavaType| UNCHECKED.iter().any(|name| class.is_class(name));
        let throwable = jdk("lang.Throwable");
        self.scoped(|writer| {
            let thrown = Expr::primary(writer.names.fresh("thrown"), &Type::Ref(throwable.clone()));
            let classes = |writer: &Self, handler: &Handler| -> Vec<String> {
                handler.classes.iter().map(|class| writer.types.name(class)).collect()
            };
            if catches.iter().flat_map(|handler| &handler.classes).all(is_unchecked) {
                for handler in catches {
                    let head = format!("catch ({} {thrown})", classes(writer, handler).join(" | "));
                    let ty = if let [only] = handler.classes.as_slice() { only } else { &throwable };
                    out.continued(head, writer.handler(handler, &Expr::primary(&thrown.text, &Type::Ref(ty.clone()))));
                }
                return;
            }
            let catchable = writer.types.call(&support("state.Unchecked"), "catchable", &[&thrown], &Type::BOOL);
            let mut tests = Lines::default();
            tests.braced(format!("if (!{catchable})"), Lines::from(format!("throw {thrown};")));
            for handler in catches {
                let tested = classes(writer, handler).into_iter().map(|class| format!("{thrown} instanceof {class}"));
                let head = format!("else if ({})", tested.collect::<Vec<_>>().join(" || "));
                tests.continued(head, writer.handler(handler, &thrown));
            }
            tests.continued("else", Lines::from(format!("throw {thrown};")));
            out.continued(format!("catch ({} {thrown})", writer.types.name(&throwable)), tests);
        });
    }

    fn handler(&mut self, handler: &Handler, thrown: &Expr) -> Lines {
        self.nested(|writer, out| {
            if let Some(speculation) = &writer.scope.speculation {
                out.push(format!("{}.end();", speculation.timer));
            }
            if mentioned(&handler.body).contains(&handler.exception) {
                writer.define(handler.exception, thrown.clone(), "exception", out);
            }
            writer.block(&handler.body, &BTreeSet::new(), out);
        })
    }
}
