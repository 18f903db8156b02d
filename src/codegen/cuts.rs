//! Finds where a slice's body cuts a text into parts, by a split or a matcher, and only reads those parts.

use std::collections::{BTreeMap, BTreeSet};

use super::split::Split;
use crate::ir::{
    Code, Definitions, Fragment, JavaType, Kind, Op, Operation, OperationId, Piece, Stmt, Term, Type, VarId, census,
    walk,
};

/// What a call does to a split's array or to a matcher.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Part,
    Length,
    Attempt,
}

#[derive(Clone, Default)]
pub struct Cuts {
    /// The arrays and matchers that never have to exist.
    pub unbuilt: BTreeSet<VarId>,
    /// Variables that only name a part of one of those: its owner and its number.
    pub parts: BTreeMap<VarId, (VarId, Term)>,
}

/// Whether it calls this method on its first argument, with exactly these types.
fn is_call(operation: &Operation, class: &str, name: &str, params: &[Type]) -> bool {
    let values: Vec<Type> = operation.params.iter().filter(|param| **param != Type::Heap).cloned().collect();
    matches!(&operation.code, Code::Expr(pieces) if pieces.first() == Some(&Piece::Arg(0)))
        && operation.name == name
        && matches!(values.as_slice(), [Type::Ref(receiver), rest @ ..] if receiver.is_class(class) && rest == params)
}

pub fn use_of(operation: &Operation) -> Option<Use> {
    let of_matcher = |name, params: &[Type]| is_call(operation, "java.util.regex.Matcher", name, params);
    match operation.code {
        Code::Index => Some(Use::Part),
        Code::Length => Some(Use::Length),
        _ if of_matcher("group", &[Type::INT]) => Some(Use::Part),
        _ => (of_matcher("matches", &[]) || of_matcher("find", &[])).then_some(Use::Attempt),
    }
}

pub fn makes_matcher(operation: &Operation) -> bool {
    is_call(operation, "java.util.regex.Pattern", "matcher", &[Type::Ref(JavaType::string())])
}

/// The splits that assign a variable which nothing else does.
pub fn splits<'b>(fragment: &Fragment, body: &'b [Stmt]) -> BTreeMap<VarId, Split<'b>> {
    let (definitions, mut found) = (Definitions::of(body), BTreeMap::new());
    walk(body, &mut |stmt| {
        if let Stmt::Run { operation, args, results } = stmt
            && let [array] = results.as_slice()
            && definitions.sole(*array).is_some()
        {
            found.extend(Split::of(fragment, *operation, args).map(|split| (*array, split)));
        }
    });
    found
}

impl Cuts {
    pub fn of(fragment: &Fragment, body: &[Stmt]) -> Cuts {
        let (splits, mut cuts) = (splits(fragment, body), Cuts::default());
        if splits.is_empty() && !fragment.operations.iter().any(makes_matcher) {
            return cuts;
        }
        dominating(fragment, body, &census(body), &mut |var, operation, args, rest| {
            if splits.contains_key(&var) || makes_matcher(operation) {
                cuts.unbuilt.extend(is_only_read(fragment, rest, var).then_some(var));
            } else if use_of(operation) == Some(Use::Part)
                && let Some(owner) = args[0].as_var().filter(|owner| cuts.unbuilt.contains(owner))
                && (args[1].as_int().is_some()
                    || args[1].as_var().is_some_and(|number| Definitions::of(rest).all(number).is_empty()))
            {
                cuts.parts.insert(var, (owner, args[1].clone()));
            }
        });
        cuts
    }
}

/// Visits each `Run` whose one value occurs only in the rest of the `Run`'s own block, with that rest.
fn dominating(
    fragment: &Fragment,
    block: &[Stmt],
    all: &BTreeMap<VarId, usize>,
    visit: &mut impl FnMut(VarId, &Operation, &[Term], &[Stmt]),
) {
    for (at, stmt) in block.iter().enumerate() {
        let rest = &block[at + 1..];
        if let Stmt::Run { operation, args, results } = stmt
            && let (operation, Some(var)) = (fragment.operation(*operation), results.first())
            && matches!(operation.results.as_slice(), [Type::Ref(_)] | [Type::Ref(_), Type::Heap])
            && all[var] == 1 + census(rest).get(var).unwrap_or(&0)
            && Definitions::of(rest).all(*var).is_empty()
        {
            visit(*var, operation, args, rest);
        }
        stmt.blocks().into_iter().for_each(|inner| dominating(fragment, inner, all, visit));
    }
}

/// Whether the statements do no more with it than read its parts, test it for null, and try it at most once.
fn is_only_read(fragment: &Fragment, block: &[Stmt], owner: VarId) -> bool {
    let uses = |block: &[Stmt]| {
        let own =
            |id: OperationId, args: &[Term]| use_of(fragment.operation(id)).filter(|_| args[0].as_var() == Some(owner));
        let mut found = vec![];
        walk(block, &mut |stmt| {
            if let Stmt::Run { operation, args, .. } = stmt {
                found.extend(own(*operation, args));
            }
            for term in stmt.terms() {
                term.walk(&mut |part| match part.kind() {
                    // A term may be evaluated more than once.
                    Kind::Op(Op::Apply(id), args) => found.extend(own(*id, args).filter(|it| *it != Use::Attempt)),
                    _ if tested_for_null(part).and_then(Term::as_var) == Some(owner) => found.push(Use::Length),
                    _ => {}
                });
            }
        });
        found
    };
    let mut repeated = false;
    walk(block, &mut |stmt| repeated |= matches!(stmt, Stmt::Each { body, .. } if uses(body).contains(&Use::Attempt)));
    let all = uses(block);
    let attempts = all.iter().filter(|it| **it == Use::Attempt).count();
    all.len() == *census(block).get(&owner).unwrap_or(&0) && attempts <= 1 && !repeated
}

pub fn tested_for_null(term: &Term) -> Option<&Term> {
    term.operands(Op::Eq).filter(|sides| *sides[1].kind() == Kind::Null).map(|sides| &sides[0])
}
