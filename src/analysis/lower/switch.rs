//! `switch`, as a chain of tests.

use super::build::Opaque;
use super::expr::BOOLEAN;
use super::flow::Flow;
use super::jumps::Jump;
use super::operators::test;
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering};
use crate::ir::{self, Code, JavaType, Op, Prim, Term};
use crate::java::ast::{Case, CaseLabel, Expr, ExprKind, Stmt, StmtKind, Switch};

impl<'p> Lowering<'_, 'p> {
    pub(super) fn switch_stmt(&mut self, switch: &'p Switch) -> Lowered<()> {
        self.labelled(vec![Jump::Break(None)], &JavaType::Void, |this| this.switch(switch, false)).map(drop)
    }

    pub(super) fn switch_expr(&mut self, switch: &'p Switch, ty: &JavaType) -> Lowered<Value> {
        self.labelled(vec![Jump::Yield], ty, |this| this.switch(switch, true))
    }

    fn switch(&mut self, switch: &'p Switch, yields: bool) -> Lowered<()> {
        let is_plain = |label: &CaseLabel| {
            !matches!(label, CaseLabel::Pattern(_) | CaseLabel::Value(Expr { kind: ExprKind::Null, .. }))
        };
        if !switch.cases.iter().all(|case| case.guard.is_none() && case.labels.iter().all(is_plain)) {
            return Err(self.unsupported("a `switch` on patterns"));
        }
        let mut selector = self.expr(&switch.selector)?;
        if selector.ty.is_string() || self.is_enum(&selector.ty) {
            selector = self.settled(selector);
            self.require_present(&selector.term);
        } else {
            let term = self.unbox(selector)?.cast(Prim::Int);
            selector = Value::primitive(self.bound(&term));
        }
        // Labels without a body share the next one's.
        let mut groups: Vec<(usize, Vec<&CaseLabel>)> = vec![];
        for (number, case) in switch.cases.iter().enumerate() {
            match groups.last_mut() {
                Some((_, labels)) if switch.cases[number - 1].body.is_empty() => labels.extend(&case.labels),
                _ => groups.push((number, case.labels.iter().collect())),
            }
        }
        groups.sort_by_key(|(_, labels)| labels.iter().any(|label| matches!(label, CaseLabel::Default)));
        self.groups(&switch.cases, &groups, &selector, yields)
    }

    fn groups(
        &mut self,
        cases: &'p [Case],
        groups: &[(usize, Vec<&'p CaseLabel>)],
        selector: &Value,
        yields: bool,
    ) -> Lowered<()> {
        let Some(((first, labels), rest)) = groups.split_first() else {
            if yields {
                self.end(Flow::Do(ir::Stmt::Fail { why: "no case matches".into() }));
            }
            return Ok(());
        };
        let mut cond = Term::bool(false);
        for label in labels {
            let matches = match label {
                CaseLabel::Value(label) => self.matches(selector, label)?,
                _ => Term::bool(true),
            };
            cond = self.shallow(cond.disjoin(&matches));
        }
        self.branch(
            cond,
            |this| this.fall_through(&cases[*first..], yields),
            |this| this.groups(cases, rest, selector, yields),
        )
    }

    fn matches(&mut self, selector: &Value, label: &'p Expr) -> Lowered<Term> {
        if selector.ty.prim().is_some() {
            return Ok(test(Op::Eq, &selector.term, &self.expr_as(label, &selector.ty)?.term));
        }
        let label = self.expr(label)?;
        if !selector.ty.is_string() {
            return Ok(test(Op::Eq, &selector.term, &label.term));
        }
        let equals = Opaque::total("equals", Code::Equals, vec![selector.clone(), label], BOOLEAN);
        Ok(self.evaluate(Opaque { has_receiver: true, ..equals }, Provenance::default()).term)
    }

    fn fall_through(&mut self, cases: &'p [Case], yields: bool) -> Lowered<()> {
        for case in cases {
            match case.body.as_slice() {
                [Stmt { kind: StmtKind::Expr(value), .. }] if case.arrow && yields => {
                    self.jump(&Jump::Yield, Some(value))?
                }
                body => self.sequence(body)?,
            }
            if case.arrow || self.env.dead {
                break;
            }
        }
        Ok(())
    }
}
