//! Statements.

use super::build::{NULL_POINTER, Opaque, pieces};
use super::env::Event;
use super::expr::BOOLEAN;
use super::flow::Flow;
use super::jumps::Jump;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering};
use crate::analysis::syntax::{Node, statements, unparenthesised};
use crate::ir::{self, Code, JavaType, Piece, Reason, Term, Type};
use crate::java::ast::{BinaryOp, Catch, Expr, ExprKind, Stmt, StmtKind, UnaryOp};

type Arm<'p> = Option<&'p Stmt>;

impl<'p> Lowering<'_, 'p> {
    pub(super) fn sequence(&mut self, stmts: &'p [Stmt]) -> Lowered<()> {
        // What leads only to a `throw` need not be understood: the original loop will run.
        if let Some(Stmt { kind: StmtKind::Throw(_), .. }) = stmts.last()
            && self.catching.is_empty()
            && !self.env.dead
            && stmts.iter().all(|stmt| Node::Stmt(stmt).jumps_out().is_empty())
        {
            self.fail();
        }
        let mut rest = stmts;
        while let Some(first) = rest.first() {
            let taken = self.pointing(first.span, |this| this.offer(rest))?;
            if taken == 0 {
                self.stmt(first)?;
            }
            rest = &rest[taken.max(1)..];
        }
        Ok(())
    }

    fn fail(&mut self) {
        self.end(Flow::Do(ir::Stmt::Fail { why: "the loop throws".into() }));
    }

    pub(super) fn stmt(&mut self, stmt: &'p Stmt) -> Lowered<()> {
        if self.env.dead {
            return Ok(());
        }
        self.pointing(stmt.span, |this| {
            this.own_buffer(stmt)?;
            this.followed_or_quoted(stmt)
        })
    }

    /// A compound statement that cannot be followed may still run as it is.
    fn followed_or_quoted(&mut self, stmt: &'p Stmt) -> Lowered<()> {
        let spot = self.spot(stmt.span.start);
        let is_compound = Node::Stmt(stmt).is_loop()
            || matches!(stmt.kind, StmtKind::Try { .. } | StmtKind::Switch(_) | StmtKind::Labelled { .. });
        if !is_compound {
            return self.followed(stmt, &[]);
        }
        let facts = self.facts.clone();
        let is_quoted = facts.quoted.get(&spot).filter(|_| !facts.open_ended.contains(&spot));
        let outcome = match is_quoted {
            Some(why) => self.quote_stmt(stmt).map_err(|_| why.clone()),
            None => self.followed(stmt, &[]),
        };
        match &outcome {
            Err(_) if facts != self.facts => {}
            Err(why)
                if !facts.quoted.contains_key(&spot) && self.may_quote() && Node::Stmt(stmt).jumps_out().is_empty() =>
            {
                self.facts.quoted.insert(spot, why.clone());
            }
            Err(why) if why.code == Reason::NoSource => {
                let is_label = |node: &Node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Labelled { .. }, .. }));
                let inner = Node::Stmt(stmt).descendants().find(|node| !is_label(node));
                let inner = inner.map(|node| self.spot(node.span().start));
                self.facts.open_ended.extend(inner.into_iter().chain([spot]));
            }
            _ => {}
        }
        outcome
    }

    fn followed(&mut self, stmt: &'p Stmt, labels: &[&'p str]) -> Lowered<()> {
        self.within_limits()?;
        if let Some(fusion) = self.context.fusion.as_ref().filter(|it| std::ptr::eq(it.add, stmt) && !self.is_inlined())
        {
            return self.second_loop(fusion);
        }
        match &stmt.kind {
            _ if Node::Stmt(stmt).is_loop() => self.inner_loop(stmt, labels),
            StmtKind::Block(stmts) => self.sequence(stmts),
            StmtKind::Local(declarators) => declarators.iter().try_for_each(|declarator| {
                let init = declarator.init.as_ref().map(|init| self.initial_value(init)).transpose()?;
                self.declare_local(&declarator.variable, init)
            }),
            StmtKind::Expr(expr) => self.discard(expr),
            StmtKind::If { cond, then, otherwise } => self.conditional(cond, Some(then), otherwise.as_deref()),
            StmtKind::Labelled { label, body } => {
                let labels = [labels, &[label.as_str()]].concat();
                let jumps = vec![Jump::Break(Some(label))];
                self.labelled(jumps, &JavaType::Void, |this| this.followed(body, &labels)).map(drop)
            }
            StmtKind::Break(label) => self.jump(&Jump::Break(label.as_deref()), None),
            StmtKind::Continue(label) => self.jump(&Jump::Continue(label.as_deref()), None),
            StmtKind::Return(value) => self.jump(&Jump::Return, value.as_ref()),
            StmtKind::Yield(value) => self.jump(&Jump::Yield, Some(value)),
            StmtKind::Throw(exception) => self.throw(exception),
            StmtKind::Switch(switch) => self.switch_stmt(switch),
            StmtKind::Try { resources, body, catches, finally: None } if resources.is_empty() => {
                self.attempt(body, catches)
            }
            StmtKind::Try { .. } => Err(self.unsupported("`finally` or a resource inside the loop")),
            StmtKind::Assert { cond, .. } => self.assertion(cond),
            StmtKind::Synchronized { .. } => Err(self.refusal(Reason::SideEffect, "the loop takes a lock")),
            StmtKind::Class(_) => Err(self.unsupported("a class declared inside the loop")),
            _ => Ok(()),
        }
    }

    /// `&&` and `||` become nested tests where no code has to be repeated, so that each arm knows all that held.
    fn conditional(&mut self, cond: &'p Expr, then: Arm<'p>, otherwise: Arm<'p>) -> Lowered<()> {
        let is_slight = |arm: Arm| {
            arm.is_none_or(|arm| {
                use StmtKind::{Break, Continue};
                matches!(statements(arm), [] | [Stmt { kind: Break(_) | Continue(_), .. }])
            })
        };
        let run = |arm: Arm<'p>| {
            move |this: &mut Self| {
                arm.map_or(Ok(()), |arm| this.sequence(statements(arm)).and_then(|()| this.create_entry(arm.span)))
            }
        };
        let cond = unparenthesised(cond);
        match &cond.kind {
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.conditional(operand, otherwise, then),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), .. }
                if is_slight(if *op == BinaryOp::And { otherwise } else { then }) =>
            {
                let (whole, short) = if *op == BinaryOp::And { (then, otherwise) } else { (otherwise, then) };
                self.chain(&operands_of(cond, *op), *op == BinaryOp::And, &run(whole), &run(short))
            }
            _ => {
                let cond = self.condition(cond)?;
                self.branch(cond, run(then), run(otherwise))
            }
        }
    }

    /// Runs `whole` if every condition is `expected`, and `short` at the first that is not.
    fn chain(
        &mut self,
        conds: &[&'p Expr],
        expected: bool,
        whole: &dyn Fn(&mut Self) -> Lowered<()>,
        short: &dyn Fn(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        let Some((first, rest)) = conds.split_first() else { return whole(self) };
        let cond = self.condition(first)?;
        let cond = if expected { cond } else { cond.negated() };
        self.branch(cond, |this| this.chain(rest, expected, whole, short), short)
    }

    fn throw(&mut self, exception: &'p Expr) -> Lowered<()> {
        let is_caught = |class: &JavaType| self.may_coincide(class, &exception.ty);
        if self.catching.iter().any(is_caught) {
            let value = self.expr(exception)?;
            let code = Code::Block { pieces: pieces("if (true) {\n    throw {};\n}"), locals: vec![] };
            self.perform(Opaque { may_throw: true, ..Opaque::total("throw", code, vec![value], JavaType::Void) });
        }
        self.fail();
        Ok(())
    }

    /// Whether assertions are on is known for the loop's own class. In another, the plan checks the condition in any
    /// case, and if it is false the original loop decides.
    fn assertion(&mut self, cond: &'p Expr) -> Lowered<()> {
        let first = self.block.len();
        if self.frame().class == self.frames[0].class {
            let are_on = self.assertions_are_on();
            return self.branch(are_on, |this| this.asserted(cond), |_| Ok(()));
        }
        self.asserted(cond)?;
        if self.is_costly_since(first) || self.runs_since(first, &|operation| operation.may_be_slow) {
            return Err(self.unsupported("an `assert` that may take long, in a method of another class"));
        }
        Ok(())
    }

    /// The prologue finds out, with an `assert` of its own.
    fn assertions_are_on(&mut self) -> Term {
        let code = Code::Block {
            pieces: vec![
                Piece::Result(0),
                Piece::Text(" = false;\nassert ".into()),
                Piece::Result(0),
                Piece::Text(" = true;".into()),
            ],
            locals: vec![],
        };
        let operation = self.intern(&Opaque::total("assertions", code, vec![], BOOLEAN));
        let found = self.prologue.iter().find_map(|stmt| match stmt {
            ir::Stmt::Run { operation: other, results, .. } if *other == operation => Some(results[0]),
            _ => None,
        });
        let var = found.unwrap_or_else(|| {
            let var = self.declare("assertions", Type::BOOL);
            self.invariant.insert(var);
            self.prologue.push(ir::Stmt::Run { operation, args: vec![], results: vec![var] });
            var
        });
        self.term(var)
    }

    fn asserted(&mut self, cond: &'p Expr) -> Lowered<()> {
        let (first, catching) = (self.events.len(), std::mem::take(&mut self.catching));
        let holds = self.condition(cond)?;
        let is_effect = |event: &Event| matches!(event, Event::Wrote(_) | Event::WroteOwn(_));
        if !catching.is_empty() || self.events[first..].iter().any(is_effect) || !Node::Expr(cond).assigned().is_empty()
        {
            return Err(self.unsupported("an `assert` that has an effect"));
        }
        self.require(holds, "an assertion is false");
        Ok(())
    }

    fn attempt(&mut self, body: &'p Stmt, catches: &'p [Catch]) -> Lowered<()> {
        let (before, first, outer) = (self.env.clone(), self.events.len(), self.catching.len());
        self.catching.extend(catches.iter().flat_map(|catch| catch.types.iter().cloned()));
        let (block, ()) = self.nested(|this| this.stmt(body))?;
        self.catching.truncate(outer);
        if !block.iter().any(Flow::may_throw) {
            self.block.extend(block);
            return Ok(());
        }
        let mut after = std::mem::replace(&mut self.env, before);
        let events = self.events[first..].to_vec();
        for event in events {
            self.forget(&|term| event.outdates(term));
            if let Event::Froze(fresh) = event {
                self.env.frozen.extend(fresh.iter().cloned());
                self.env.given_away.extend(fresh);
            }
        }
        self.blur_assigned(Node::Stmt(body));
        let (thrown, mut handlers) = (self.env.clone(), vec![]);
        for catch in catches {
            self.env = thrown.clone();
            let ty = match catch.types.as_slice() {
                types if types.contains(&JavaType::Unknown) => return Err(self.unresolved(catch.variable.name_span)),
                types if types.iter().any(|ty| self.declarable(ty) != *ty) => {
                    return Err(self.unsupported("a `catch` of a class that the loop cannot name"));
                }
                [only] => only.clone(),
                types if types.iter().all(|ty| self.is_a(ty, "java.lang.RuntimeException")) => {
                    JavaType::class("java.lang.RuntimeException", vec![])
                }
                _ => JavaType::class("java.lang.Throwable", vec![]),
            };
            let var = self.declare(&catch.variable.name, Type::of(&ty));
            let exception = Value::plain(self.term(var), ty);
            let (block, ()) = self.nested(|this| this.handler(catch, exception))?;
            handlers.push((catch.types.clone(), var, block));
            after = after.join(std::mem::take(&mut self.env));
        }
        self.env = after;
        self.push(Flow::Try { body: block, catches: handlers });
        Ok(())
    }

    fn handler(&mut self, catch: &'p Catch, exception: Value) -> Lowered<()> {
        let may_be_null = catch.types.iter().any(|ty| self.may_coincide(ty, &JavaType::class(NULL_POINTER, vec![])));
        if may_be_null && Node::Stmt(&catch.body).uses(catch.variable.id) > 0 {
            // Its message names variables, which the generated code spells differently.
            let code =
                vec![Piece::Text("(".into()), Piece::Arg(0), Piece::Text(format!(" instanceof {NULL_POINTER})"))];
            let object = Value { ty: JavaType::object(), ..exception.clone() };
            let test = self
                .evaluate(Opaque::total("instanceof", Code::Expr(code), vec![object], BOOLEAN), Provenance::default());
            self.require(test.term.negated(), "a handler looks at a NullPointerException");
        }
        self.env.assume(&exception.term.is_null().negated());
        // It may be, or hold, any object that the step has seen or made. So a read through it keeps its place among the
        // changes to the iteration's own objects, and a write through it is refused.
        let fresh = self.facts.mutated.iter().cloned().chain([self.spot(catch.variable.id.0)]).collect();
        let roots = self.inputs.values().flat_map(|input| input.from.roots.iter().cloned()).collect();
        let from = Provenance { roots, fresh, old: true, ..Provenance::default() };
        self.fix_local(catch.variable.id, Value { from, ..exception });
        self.stmt(&catch.body)
    }
}

fn operands_of(expr: &Expr, joint: BinaryOp) -> Vec<&Expr> {
    match &unparenthesised(expr).kind {
        ExprKind::Binary { op, left, right } if *op == joint => {
            [operands_of(left, joint), operands_of(right, joint)].concat()
        }
        _ => vec![expr],
    }
}
