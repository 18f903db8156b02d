//! Keeps a scattered cell in a local while an inner loop adds to it.
//!
//! ```java
//! for (int k = 0; k < n; k++) c[i][j] += a[i][k] * b[k][j];
//! ```
//!
//! The cell is read before the inner loop and written after it, and `a[i]` is read once. The JIT does that for an
//! array's element, but cannot for an overlay's.

use crate::ir::{
    Code, Definitions, Fragment, Kind, Op, OutputId, Plan, Prim, Stmt, Term, Type, VarId, Variable, accesses, breaks,
    can_stop, mentioned, variable, walk_mut,
};

pub fn hoist(fragment: &Fragment, plan: &mut Plan) {
    for pass in plan.passes.iter_mut().filter(|pass| pass.gated.is_none()) {
        Hoister { fragment, scattered: &plan.scattered, variables: &mut plan.variables }.block(&mut pass.body);
    }
}

struct Hoister<'a> {
    fragment: &'a Fragment,
    scattered: &'a [OutputId],
    variables: &'a mut Vec<Variable>,
}

/// Whether the term has one value all through these statements.
fn is_invariant(term: &Term, block: &[Stmt], index: VarId) -> bool {
    let assigned = Definitions::of(block);
    !term.any(&mut |part| match part.kind() {
        Kind::Var(var) => *var == index || !assigned.all(*var).is_empty() || *part.ty() == Type::Heap,
        kind => matches!(kind, Kind::Read(..) | Kind::Op(Op::Apply(_), _)),
    })
}

impl Hoister<'_> {
    /// A handler could leave the loop without storing the local, so nothing inside a `Try` is changed.
    fn block(&mut self, block: &mut [Stmt]) {
        for stmt in block.iter_mut().filter(|stmt| !matches!(stmt, Stmt::Try { .. })) {
            stmt.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            if let Some(better) = self.around(stmt) {
                *stmt = better;
            }
        }
    }

    fn around(&mut self, stmt: &Stmt) -> Option<Stmt> {
        let Stmt::Each { source, body } = stmt else { return None };
        let (index, count) = (source.index()?, source.count()?);
        let is_plain = |term: &&Term| is_invariant(term, body, index);
        if breaks(body) || can_stop(body) || !source.terms().iter().all(is_plain) {
            return None;
        }
        let (mut before, mut body) = self.split(body, index);
        let mut after = vec![];
        while let Some((output, keys)) = self.fixed_cell(&body, index) {
            let (local, cell) = (VarId(self.variables.len() as u32), self.fragment.output(output));
            self.variables.push(Variable { name: format!("{} cell", cell.name), ty: cell.cell.clone() });
            let (read, value) = (Kind::Read(output, keys.clone()), variable(self.variables, local));
            walk_mut(&mut body, &mut |stmt| {
                for term in stmt.terms_mut() {
                    *term = term.substitute(&mut |part| (*part.kind() == read).then(|| value.clone()));
                }
                if let Stmt::Write { output: written, value, .. } = stmt
                    && *written == output
                {
                    *stmt = Stmt::Assign(local, value.clone());
                }
            });
            before.push(Stmt::Assign(local, Term::new(read, cell.cell.clone())));
            after.push(Stmt::Write { output, keys, value });
        }
        if after.is_empty() {
            return None;
        }
        before.push(Stmt::Each { source: source.clone(), body });
        before.append(&mut after);
        let cond = Term::op(Op::Lt, vec![Term::int(0, Prim::Long), count.clone()], Type::BOOL);
        Some(Stmt::If { cond, then: before, otherwise: vec![] })
    }

    /// A cell that each turn writes, and that is the only one of its output which the body touches.
    fn fixed_cell(&self, body: &[Stmt], index: VarId) -> Option<(OutputId, Vec<Term>)> {
        always_written(body).into_iter().find(|(output, keys)| {
            self.scattered.contains(output)
                && self.fragment.output(*output).has_plain_cells()
                && keys.iter().all(|key| is_invariant(key, body, index))
                && only_updated_at(body, *output, keys)
        })
    }

    /// The reads of memory that give the same in every turn, such as `c[i]`, and the rest of the body.
    fn split(&self, body: &[Stmt], index: VarId) -> (Vec<Stmt>, Vec<Stmt>) {
        let (mut before, mut rest) = (vec![], body.to_vec());
        let mut at = 0;
        while let Some(stmt) = rest.get(at) {
            let moves = matches!(stmt, Stmt::Run { operation, args, results }
                if matches!(self.fragment.operation(*operation).code, Code::Index | Code::Field(_))
                    && args.iter().all(|arg| is_invariant(arg, &rest, index))
                    && results.iter().all(|var| Definitions::of(&rest).sole(*var).is_some() && !mentioned(&rest[..at]).contains(var)));
            if moves {
                before.push(rest.remove(at));
            } else {
                at += 1;
            }
        }
        (before, rest)
    }
}

/// The cells that the block writes on every way through it.
fn always_written(block: &[Stmt]) -> Vec<(OutputId, Vec<Term>)> {
    let of_stmt = |stmt: &Stmt| match stmt {
        Stmt::Write { output, keys, .. } => vec![(*output, keys.clone())],
        Stmt::If { then, otherwise, .. } => {
            let others = always_written(otherwise);
            always_written(then).into_iter().filter(|cell| others.contains(cell)).collect()
        }
        _ => vec![],
    };
    block.iter().flat_map(of_stmt).collect()
}

/// Whether the block reads the output, and touches it at these keys alone.
fn only_updated_at(block: &[Stmt], id: OutputId, keys: &[Term]) -> bool {
    let (reads, writes) = accesses(block, id);
    !reads.is_empty() && reads.iter().chain(&writes).all(|touched| *touched == keys)
}
