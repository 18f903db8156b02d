//! `switch`, as a sequence of tests.
//!
//! ```java
//! switch (kind) {
//!     case 'a': case 'b': letters++; break;     // if (kind == 'a' || kind == 'b') letters++;
//!     default: others++;                        // else others++;
//! }
//! ```

use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::operators::unbox;
use crate::analysis::lower::state::{DraftStmt, Jump};
use crate::analysis::lower::values::{BOOLEAN, Opaque, Provenance, Value, test};
use crate::ir::{self, Code, JavaType, Op, Prim, Term};
use crate::java::ast::{Case, CaseLabel, Expr, ExprKind, Stmt, StmtKind, Switch};

impl<'p> Lowering<'_, 'p> {
    pub fn switch_stmt(&mut self, switch: &'p Switch) -> Lowered<()> {
        self.labelled(vec![Jump::Break(None)], &JavaType::Void, |this| this.switch(switch, false)).map(drop)
    }

    pub fn switch_expr(&mut self, switch: &'p Switch, ty: &JavaType) -> Lowered<Value> {
        self.labelled(vec![Jump::Yield], ty, |this| this.switch(switch, true))
    }

    fn switch(&mut self, switch: &'p Switch, yields: bool) -> Lowered<()> {
        let is_plain = |label: &CaseLabel| {
            !matches!(label, CaseLabel::Pattern(_) | CaseLabel::Value(Expr { kind: ExprKind::Null, .. }))
        };
        if !switch.cases.iter().all(|case| case.guard.is_none() && case.labels.iter().all(is_plain)) {
            return Err(self.cx.unsupported("a `switch` on patterns"));
        }
        let mut selector = self.expr(&switch.selector)?;
        if selector.ty.is_string() || self.cx.types.is_enum(&selector.ty) {
            selector = self.step.settled(selector);
            self.step.require_present(&selector.term);
        } else {
            let term = unbox(&self.cx, &mut self.step, selector)?.cast(Prim::Int);
            selector = Value::primitive(self.step.bound(&term));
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

    /// Tests each group of labels in turn. A group has the number of the first case that it runs.
    fn groups(
        &mut self,
        cases: &'p [Case],
        groups: &[(usize, Vec<&'p CaseLabel>)],
        selector: &Value,
        yields: bool,
    ) -> Lowered<()> {
        let Some(((first, labels), rest)) = groups.split_first() else {
            if yields {
                self.step.end(DraftStmt::Do(ir::Stmt::Fail { why: "no case matches".into() }));
            }
            return Ok(());
        };
        let mut cond = Term::bool(false);
        for label in labels {
            let matches = match label {
                CaseLabel::Value(label) => self.matches(selector, label)?,
                _ => Term::bool(true),
            };
            cond = self.step.shallow(cond.disjoin(&matches));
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
        Ok(self.step.evaluate(Opaque { has_receiver: true, ..equals }, Provenance::default()).term)
    }

    fn fall_through(&mut self, cases: &'p [Case], yields: bool) -> Lowered<()> {
        for case in cases {
            match case.body.as_slice() {
                [Stmt { kind: StmtKind::Expr(value), .. }] if case.arrow && yields => {
                    self.jump(&Jump::Yield, Some(value))?
                }
                body => self.sequence(body)?,
            }
            if case.arrow || self.step.is_dead() {
                break;
            }
        }
        Ok(())
    }
}
