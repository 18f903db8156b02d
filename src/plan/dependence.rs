//! Finds the outputs on whose running values each variable and statement depends.
//!
//! ```java
//! int next = total + x;
//! if (next > limit) over++;
//! digest = mix(digest, x);
//! ```
//!
//! `next` needs `total`, and so does `over++`, through its condition. The last statement needs `digest` through opaque
//! code, which no reducer can follow. From these needs `schedule` forms the groups and passes, and `sites` tells which
//! statements belong to a group.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::BitOr;

use crate::ir::{Kind, OutputId, Stmt, Term, VarId};

/// A set of outputs, with one bit for each. Analysis refuses a loop with more than 128.
pub type Outputs = u128;

pub fn bit(output: OutputId) -> Outputs {
    1 << output.0
}

/// The outputs whose running values something depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    pub all: Outputs,
    /// Those of them that it depends on through opaque code, a key, an inner loop or an exception. A site cannot
    /// express such a dependence as a term over the state.
    pub opaque: Outputs,
}

impl Needs {
    fn made_opaque(self) -> Needs {
        Needs { all: self.all, opaque: self.all }
    }
}

impl BitOr for Needs {
    type Output = Needs;
    fn bitor(self, other: Needs) -> Needs {
        Needs { all: self.all | other.all, opaque: self.opaque | other.opaque }
    }
}

/// Identifies a block. Each step is the position of a statement, and the number of one of that statement's blocks.
type Path = Vec<(usize, usize)>;

pub struct Dependence {
    variables: BTreeMap<VarId, Needs>,
    /// For each variable, the nesting depth of the block that it lives in.
    depth: BTreeMap<VarId, usize>,
}

impl Dependence {
    /// Spreads the needs from each statement to the variables that it assigns, until nothing changes.
    pub fn of(body: &[Stmt]) -> Dependence {
        let mut scopes = BTreeMap::new();
        find_scopes(body, &mut vec![], &mut scopes);
        let depth = scopes.into_iter().map(|(var, path): (VarId, Path)| (var, path.len())).collect();
        let mut dependence = Dependence { variables: BTreeMap::new(), depth };
        loop {
            let mut next = dependence.variables.clone();
            dependence.visit(body, &mut |stmt, control| {
                let data = dependence.data(stmt);
                let data = if matches!(stmt, Stmt::Assign(..)) { data } else { data.made_opaque() };
                for var in stmt.targets() {
                    // A condition outside a variable's own block decides whether it exists, not what it holds.
                    let inside = control.iter().skip(dependence.depth[&var]).fold(data, |all, one| all | *one);
                    let entry = next.entry(var).or_default();
                    *entry = *entry | inside;
                }
            });
            if next == dependence.variables {
                return dependence;
            }
            dependence.variables = next;
        }
    }

    pub fn variable(&self, var: VarId) -> Needs {
        self.variables.get(&var).copied().unwrap_or_default()
    }

    pub fn depth(&self, var: VarId) -> usize {
        self.depth.get(&var).copied().unwrap_or_default()
    }

    pub fn term(&self, term: &Term) -> Needs {
        let mut needs = Needs::default();
        term.walk(&mut |part| match part.kind() {
            Kind::Var(var) => needs = needs | self.variable(*var),
            Kind::Read(output, keys) => {
                needs.all |= bit(*output);
                needs = keys.iter().fold(needs, |needs, key| needs | self.term(key).made_opaque());
            }
            _ => {}
        });
        needs
    }

    /// What the statement's own terms depend on.
    pub fn data(&self, stmt: &Stmt) -> Needs {
        let keys = match stmt {
            Stmt::Write { keys, .. } => keys.as_slice(),
            _ => &[],
        };
        let keyed = keys.iter().fold(Needs::default(), |needs, key| needs | self.term(key).made_opaque());
        stmt.terms().into_iter().fold(keyed, |needs, term| needs | self.term(term))
    }

    /// What decides whether, and how often, the statements inside this one run.
    pub fn control(&self, stmt: &Stmt) -> Needs {
        match stmt {
            Stmt::If { cond, .. } => self.term(cond),
            Stmt::Each { body, .. } => {
                (self.data(stmt) | self.deciding(body, &|stmt| matches!(stmt, Stmt::Break))).made_opaque()
            }
            Stmt::Try { body, .. } => self.deciding(body, &|stmt| matches!(stmt, Stmt::Run { .. })).made_opaque(),
            _ => Needs::default(),
        }
    }

    /// What decides whether the statements that `jumps` picks out are reached, and whether they jump.
    fn deciding(&self, block: &[Stmt], jumps: &dyn Fn(&Stmt) -> bool) -> Needs {
        fn search(on: &Dependence, block: &[Stmt], jumps: &dyn Fn(&Stmt) -> bool) -> Option<Needs> {
            let found = block.iter().filter_map(|stmt| {
                let inner = stmt.blocks().into_iter().filter_map(|inner| search(on, inner, jumps)).reduce(BitOr::bitor);
                inner.or(jumps(stmt).then(Needs::default)).map(|needs| needs | on.data(stmt))
            });
            found.reduce(BitOr::bitor)
        }
        search(self, block, jumps).unwrap_or_default()
    }

    /// Visits each statement, together with the `control` of every statement around it, outermost first.
    pub fn visit<'a>(&self, body: &'a [Stmt], visit: &mut dyn FnMut(&'a Stmt, &[Needs])) {
        self.descend(body, &mut vec![], visit);
    }

    fn descend<'a>(&self, block: &'a [Stmt], control: &mut Vec<Needs>, visit: &mut dyn FnMut(&'a Stmt, &[Needs])) {
        for stmt in block {
            visit(stmt, control);
            control.push(self.control(stmt));
            stmt.blocks().into_iter().for_each(|inner| self.descend(inner, control, visit));
            control.pop();
        }
    }
}

/// Finds the block that each variable lives in: the innermost one that holds all its occurrences.
fn find_scopes(block: &[Stmt], path: &mut Path, scopes: &mut BTreeMap<VarId, Path>) {
    for (position, stmt) in block.iter().enumerate() {
        let mut here: BTreeSet<VarId> = stmt.targets().into_iter().collect();
        stmt.terms().into_iter().for_each(|term| term.variables(&mut here));
        for var in here {
            let scope = scopes.entry(var).or_insert_with(|| path.clone());
            let shared = scope.iter().zip(path.iter()).take_while(|(a, b)| a == b).count();
            scope.truncate(shared);
        }
        for (number, inner) in stmt.blocks().into_iter().enumerate() {
            path.push((position, number));
            find_scopes(inner, path, scopes);
            path.pop();
        }
    }
}
