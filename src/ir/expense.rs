//! Which statements a plan may run where the loop would not have.

use super::{Fragment, Kind, Op, Operation, OperationId, Stmt, Term, Type, has, mentioned, walk};

/// Making an array of up to this constant length is slight.
pub const SLIGHT_LENGTH: i64 = 256;

impl Stmt {
    /// The operations that the statement itself runs, without those of its blocks.
    pub fn operations(&self) -> Vec<OperationId> {
        let mut used = if let Stmt::Run { operation, .. } = self { vec![*operation] } else { vec![] };
        for term in self.terms() {
            term.walk(&mut |part| {
                if let Kind::Op(Op::Apply(operation), _) = part.kind() {
                    used.push(*operation);
                }
            });
        }
        used
    }
}

impl Fragment {
    /// The first operation in these statements, at any depth, that passes the test.
    fn find_operation(&self, block: &[Stmt], test: impl Fn(&Operation) -> bool) -> Option<&Operation> {
        let mut used = vec![];
        walk(block, &mut |stmt| used.extend(stmt.operations()));
        used.into_iter().map(|id| self.operation(id)).find(|operation| test(operation))
    }

    pub fn awaits_guard(&self, block: &[Stmt]) -> bool {
        self.find_operation(block, |operation| operation.awaits_guard).is_some()
    }

    /// A call in these statements whose time has no small bound.
    pub fn costly_call(&self, block: &[Stmt]) -> Option<&Operation> {
        self.find_operation(block, |operation| operation.is_costly || operation.may_diverge)
    }

    /// Whether the statements have such a call, or an inner loop.
    pub fn is_costly(&self, block: &[Stmt]) -> bool {
        has(block, |stmt| matches!(stmt, Stmt::Each { .. })) || self.costly_call(block).is_some()
    }

    /// Whether the statements give a call a text or a big number that the prologue has read.
    pub fn has_long_operand(&self, block: &[Stmt]) -> bool {
        let inputs = mentioned(&self.prologue);
        let is_long = &mut |part: &Term| {
            part.as_var().is_some_and(|var| inputs.contains(&var))
                && matches!(part.ty(), Type::Ref(class) if class.is_long_value())
        };
        let mut found = false;
        walk(block, &mut |stmt| {
            found |= matches!(stmt, Stmt::Run { args, .. } if args.iter().any(|arg| arg.any(is_long)))
        });
        found
    }

    /// Whether the statements call slight code that may be slow. Code that makes an object out of nothing is left out:
    /// every grouping makes empty containers, and that is quick.
    pub fn computes_slowly(&self, block: &[Stmt]) -> bool {
        let is_value = |ty: &Type| match ty {
            Type::Ref(class) => class.is_long_value() || class.unboxed().is_some(),
            _ => ty.prim().is_some(),
        };
        let makes_empty_object = |it: &Operation| {
            it.allocates && it.params.iter().all(|ty| *ty == Type::Heap) && !it.results.iter().any(is_value)
        };
        self.find_operation(block, |it| it.may_be_slow && !makes_empty_object(it)).is_some()
    }

    /// A call that may not end. A slice cannot leave it, as it can leave an inner loop of its own.
    pub fn endless_call(&self, block: &[Stmt]) -> Option<&Operation> {
        self.find_operation(block, |operation| operation.may_diverge && !operation.marks_unbounded_loop())
    }
}
