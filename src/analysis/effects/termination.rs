//! Recognises inner loops that end whatever their input is.
//!
//! ```java
//! for (int i = 0; i < n; i++) ..    // ends
//! for (int i = 0; i <= n; i++) ..   // may not: `i` wraps around when `n` is the largest `int`
//! ```
//!
//! A loop that fits none of the patterns here is taken to diverge.

use std::ops::RangeInclusive;

use crate::analysis::syntax::{Node, as_local, assigned_local, conjuncts, statements, unparenthesised};
use crate::ir::{Constant, JavaType, Prim};
use crate::java::ast::{BinaryOp, Expr, ExprKind, LocalId, Stmt, StmtKind, Symbol};
use crate::java::program::Program;

type Interval = RangeInclusive<i128>;

/// A `for`, `while` or `do` loop.
pub struct LoopSyntax<'p> {
    pub program: &'p Program,
    pub cond: &'p Expr,
    pub update: &'p [Expr],
    pub body: &'p Stmt,
}

impl<'p> LoopSyntax<'p> {
    pub fn ends(&self) -> bool {
        conjuncts(self.cond).into_iter().any(|test| {
            let ExprKind::Binary { op, left, right } = &test.kind else { return false };
            self.falsifies(left, *op, right) || self.falsifies(right, mirrored(*op), left)
        })
    }

    /// Whether the changes to the variable in `left` make `left op right` false in the end.
    fn falsifies(&self, left: &Expr, op: BinaryOp, right: &Expr) -> bool {
        let variable = squared(left).unwrap_or(left);
        let (Some(local), Some(Prim::Int | Prim::Long)) = (as_local(variable), variable.ty.prim()) else {
            return false;
        };
        let changes = self.changes(local);
        let always_changes = self.certain().any(|expr| assigned_local(expr) == Some(local));
        always_changes
            && match changes[..] {
                [change] if as_local(left).is_some() && self.shrinks(change, local, op, right) => true,
                _ => self.counts_past(variable, &changes, self.values_passing(left, op, right)),
            }
    }

    fn parts(&self) -> impl Iterator<Item = Node<'p>> {
        self.update.iter().chain([self.cond]).map(Node::Expr).chain([Node::Stmt(self.body)])
    }

    fn changes(&self, local: LocalId) -> Vec<&'p Expr> {
        self.parts().flat_map(Node::expressions).filter(|it| assigned_local(it) == Some(local)).collect()
    }

    /// The body's statements that no `continue` can skip.
    fn unskipped(&self) -> impl Iterator<Item = &'p Stmt> {
        let continues =
            |stmt: &Stmt| Node::Stmt(stmt).jumps_out().iter().any(|it| matches!(it.kind, StmtKind::Continue(_)));
        statements(self.body).iter().take_while(move |stmt| !continues(stmt))
    }

    /// Expressions that each iteration evaluates before the next one starts.
    fn certain(&self) -> impl Iterator<Item = &'p Expr> {
        let of_body =
            self.unskipped().filter_map(|it| if let StmtKind::Expr(expr) = &it.kind { Some(expr) } else { None });
        of_body.chain(self.update)
    }

    /// Whether the counter moves one way in constant steps, and leaves `passing` without wrapping around.
    fn counts_past(&self, counter: &Expr, changes: &[&Expr], passing: Option<Interval>) -> bool {
        let steps: Option<Vec<i128>> = changes.iter().map(|change| step(change)).collect();
        let (Some(steps), Some(passing), Some(limits)) = (steps, passing, range_of_type(&counter.ty)) else {
            return false;
        };
        let mut inner_loops = self.parts().flat_map(Node::descendants).filter(|node| node.is_loop());
        let is_repeated = inner_loops.any(|inner| changes.iter().any(|change| inner.span().contains(change.span)));
        let total: i128 = steps.iter().sum();
        let rises = steps.iter().all(|step| *step > 0) && passing.end() + total <= *limits.end();
        let falls = steps.iter().all(|step| *step < 0) && passing.start() + total >= *limits.start();
        !is_repeated && (rises || falls)
    }

    /// The values of the variable in `left` for which `left op right` can hold.
    fn values_passing(&self, left: &Expr, op: BinaryOp, right: &Expr) -> Option<Interval> {
        let (least, most) = (i128::from(i64::MIN), i128::from(i64::MAX));
        let up_to_root = |square: Interval| Some(least..=(*square.end()).max(0).isqrt());
        match (op, operands(right, BinaryOp::Div)) {
            // `(long) d * d <= n`. The square of an `int` can wrap around, and so stay below a large `n` for ever.
            (BinaryOp::Lt | BinaryOp::Le, _) if squared(left).is_some() => {
                let is_exact = |it: &Interval| left.ty.prim() == Some(Prim::Long) && *it.end() <= i32::MAX.into();
                up_to_root(self.range(right).filter(is_exact)?)
            }
            _ if squared(left).is_some() => None,
            // `d <= n / d`
            (BinaryOp::Lt | BinaryOp::Le, Some((n, d))) if as_local(d) == as_local(left) => up_to_root(self.range(n)?),
            (BinaryOp::Lt, _) => Some(least..=self.range(right)?.end() - 1),
            (BinaryOp::Le, _) => Some(least..=*self.range(right)?.end()),
            (BinaryOp::Gt, _) => Some(self.range(right)?.start() + 1..=most),
            (BinaryOp::Ge, _) => Some(*self.range(right)?.start()..=most),
            _ => None,
        }
    }

    /// The values that an expression can have, whatever its variables hold.
    fn range(&self, expr: &Expr) -> Option<Interval> {
        let expr = unparenthesised(expr);
        let closer = match &expr.kind {
            _ if integer(expr).is_some() => integer(expr).map(|value| value..=value),
            ExprKind::Select { symbol: Symbol::Length, .. } => Some(0..=i32::MAX.into()),
            ExprKind::Call { method: Some(id), args, .. } => {
                let method = self.program.method(*id);
                match (self.program.class(method.owner).name.as_str(), method.name.as_str()) {
                    ("java.lang.String", "length") => Some(0..=i32::MAX.into()),
                    ("java.lang.Math", "sqrt") => {
                        return self.range(&args[0]).map(|it| 0..=(*it.end()).max(0).isqrt() + 1);
                    }
                    _ => None,
                }
            }
            ExprKind::Cast(inner) => self.range(inner),
            ExprKind::Binary { op, left, right } => {
                self.range(left).zip(integer(right)).and_then(|(left, by)| match (op, left.into_inner()) {
                    (BinaryOp::Add, (least, most)) => Some(least + by..=most + by),
                    (BinaryOp::Sub, (least, most)) => Some(least - by..=most - by),
                    (BinaryOp::Div, (least, most)) if by > 0 => Some(least / by..=most / by),
                    _ => None,
                })
            }
            _ => None,
        };
        let whole = range_of_type(&expr.ty)?;
        Some(closer.filter(|it| whole.contains(it.start()) && whole.contains(it.end())).unwrap_or(whole))
    }

    /// Whether the variable's only change brings it closer to zero, where `variable op bound` is false.
    fn shrinks(&self, change: &Expr, variable: LocalId, op: BinaryOp, bound: &Expr) -> bool {
        let is_positive = matches!((op, integer(bound)), (BinaryOp::Gt, Some(0..)) | (BinaryOp::Ge, Some(1..)));
        let is_variable = |expr: &Expr| as_local(expr) == Some(variable);
        let is_remainder = |expr: &Expr| {
            range_of_type(&expr.ty).is_some() && operands(expr, BinaryOp::Rem).is_some_and(|(_, by)| is_variable(by))
        };
        let gets_closer = match (compound(change), &change.kind) {
            (Some((BinaryOp::Div, by)), _) => matches!(integer(by), Some(2..)),
            (Some((BinaryOp::Ushr, by)), _) => matches!(integer(by), Some(1..32)),
            // A negative number stops at -1.
            (Some((BinaryOp::Shr, by)), _) => is_positive && matches!(integer(by), Some(1..32)),
            // `n &= n - 1` clears a bit.
            (Some((BinaryOp::BitAnd, mask)), _) => {
                operands(mask, BinaryOp::Sub).is_some_and(|(n, one)| is_variable(n) && integer(one) == Some(1))
            }
            // Euclid's algorithm: `b = a % b`, or `t = a % b; a = b; b = t`.
            (_, ExprKind::Assign { op: None, value, .. }) => {
                is_remainder(as_local(value).and_then(|local| self.value_before(local, change)).unwrap_or(value))
            }
            _ => false,
        };
        gets_closer && (is_positive || (op == BinaryOp::Ne && integer(bound) == Some(0)))
    }

    /// What each iteration puts into a temporary variable before it reaches `user`.
    fn value_before(&self, temporary: LocalId, user: &Expr) -> Option<&'p Expr> {
        let changes = self.changes(temporary).len();
        self.unskipped().take_while(|stmt| stmt.span.end <= user.span.start).find_map(|stmt| match &stmt.kind {
            StmtKind::Local(declarators) if changes == 0 => {
                declarators.iter().find(|it| it.variable.id == temporary)?.init.as_ref()
            }
            StmtKind::Expr(Expr { kind: ExprKind::Assign { target, op: None, value }, .. }) if changes == 1 => {
                (as_local(target) == Some(temporary)).then_some(&**value)
            }
            _ => None,
        })
    }
}

fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Lt => BinaryOp::Gt,
        BinaryOp::Gt => BinaryOp::Lt,
        BinaryOp::Le => BinaryOp::Ge,
        BinaryOp::Ge => BinaryOp::Le,
        other => other,
    }
}

fn integer(expr: &Expr) -> Option<i128> {
    if let Some(Constant::Int(value)) = expr.constant { Some(value.into()) } else { None }
}

fn range_of_type(ty: &JavaType) -> Option<Interval> {
    Some(match ty.prim().or(ty.unboxed())? {
        Prim::Byte => i8::MIN.into()..=i8::MAX.into(),
        Prim::Short => i16::MIN.into()..=i16::MAX.into(),
        Prim::Char => 0..=u16::MAX.into(),
        Prim::Int => i32::MIN.into()..=i32::MAX.into(),
        Prim::Long => i64::MIN.into()..=i64::MAX.into(),
        _ => return None,
    })
}

fn operands(expr: &Expr, wanted: BinaryOp) -> Option<(&Expr, &Expr)> {
    match &unparenthesised(expr).kind {
        ExprKind::Binary { op, left, right } if *op == wanted => Some((left, right)),
        _ => None,
    }
}

/// The `d` of `d * d` or `(long) d * d`.
fn squared(expr: &Expr) -> Option<&Expr> {
    let (left, right) = operands(expr, BinaryOp::Mul)?;
    let left = match &unparenthesised(left).kind {
        ExprKind::Cast(inner) if left.ty.prim() == Some(Prim::Long) => inner,
        _ => left,
    };
    (as_local(left)? == as_local(right)?).then_some(right)
}

/// The operator and the operand of `n op= operand` or `n = n op operand`.
fn compound(change: &Expr) -> Option<(BinaryOp, &Expr)> {
    let ExprKind::Assign { target, op, value } = &change.kind else { return None };
    match (op, &unparenthesised(value).kind) {
        (Some(op), _) => Some((*op, value)),
        (None, ExprKind::Binary { op, left, right }) if as_local(left) == as_local(target) => Some((*op, right)),
        _ => None,
    }
}

/// The constant that a change adds to its variable.
fn step(change: &Expr) -> Option<i128> {
    match (&change.kind, compound(change)) {
        (ExprKind::Step { increment, .. }, _) => Some(if *increment { 1 } else { -1 }),
        (_, Some((BinaryOp::Add, by))) => integer(by),
        (_, Some((BinaryOp::Sub, by))) => integer(by).map(|by| -by),
        _ => None,
    }
}
