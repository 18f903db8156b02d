//! Spells a group's reducer in Dafny, and notes the laws that it must keep.
//!
//! The prelude's reducers each change one table. So a fused group has one for each of its outputs. They all take the
//! group's whole value and share its combiner, and they differ in how they apply that value.

use std::collections::BTreeSet;
use std::ops::Range;

use serde::Serialize;

use super::expr::DafnyExpr;
use super::prelude::{bits, member};
use super::shape::Misshapen;
use super::terms::TermEncoder;
use super::vocabulary::{Sort, Vocabulary, comment, title};
use crate::ir::{Access, Fragment, Group, Kind, Op, OutputId, Plan, Prim, Term, Type};

/// The Dafny type of a reducer's state or value. It is a datatype, unless there is only one component.
#[derive(Clone, Serialize)]
pub struct Record {
    pub sort: Sort,
    /// `None` if there is one component.
    pub fields: Option<Vec<(String, Sort)>>,
}

impl Record {
    fn new(name: String, fields: Vec<(String, Sort)>) -> Record {
        match fields.as_slice() {
            [(_, sort)] => Record { sort: sort.clone(), fields: None },
            _ => Record { sort: Sort(name), fields: Some(fields) },
        }
    }

    pub fn build(&self, mut parts: Vec<DafnyExpr>) -> DafnyExpr {
        if self.fields.is_some() { DafnyExpr::call(&self.sort.0, parts) } else { parts.swap_remove(0) }
    }

    /// The text that selects a component.
    pub fn selector(&self, number: usize) -> String {
        self.fields.as_ref().map_or(String::new(), |fields| format!(".{}", fields[number].0))
    }
}

#[derive(Serialize)]
pub struct DafnyReducer {
    pub group: usize,
    /// The outputs that it changes.
    pub ids: Vec<OutputId>,
    /// For the later outputs of a fused group, the name of the first output's reducer, which declares the value and the
    /// combiner.
    follows: Option<String>,
    pub name: String,
    /// The Dafny expression for the reducer of the whole output. For a keyed one, that reducer works on the table and
    /// not on one cell.
    pub whole: String,
    /// The outputs, as the user names them.
    outputs: Vec<String>,
    pub state: Record,
    pub value: Record,
    apply: String,
    pub combine: Option<String>,
    /// These two are `None` where they are always true.
    pub admits: Option<String>,
    pub holds: Option<String>,
    identity: Option<String>,
    commutative: bool,
    /// The value of an absent key's cell, if the order in which keys arrive matters.
    absent: Option<&'static str>,
    pub keyed: bool,
    pub regroups: bool,
    /// The prelude's lemmas about the operators that it uses.
    pub lemmas: BTreeSet<String>,
    /// The same lemmas, but for products only the cheap one about factors such as 0 and 1.
    pub simple_lemmas: BTreeSet<String>,
}

/// Encodes the terms of one reducer, whose leaves are the parameters `state`, `left` and `right`.
struct Lambda<'a> {
    fragment: &'a Fragment,
    group: &'a Group,
    /// The positions, among the group's outputs, of those that make up the state.
    cells: Range<usize>,
    words: &'a mut Vocabulary,
    state: Record,
    value: Record,
    /// The parameters that the term may mention.
    params: &'a [&'a str],
}

impl<'a> TermEncoder<'a> for Lambda<'a> {
    fn fragment(&self) -> &'a Fragment {
        self.fragment
    }

    fn vocabulary(&mut self) -> &mut Vocabulary {
        self.words
    }

    fn leaf(&mut self, term: &Term) -> Result<(DafnyExpr, Type), Misshapen> {
        let component = |number: usize| self.group.candidate.reducer.value.get(number).map(|part| &part.ty);
        let found = match *term.kind() {
            Kind::State(n) if self.cells.contains(&n) => {
                Some(("state", &self.state, n - self.cells.start, &self.fragment.output(self.group.outputs[n]).cell))
            }
            Kind::Left(n) => component(n).map(|ty| ("left", &self.value, n, ty)),
            Kind::Right(n) => component(n).map(|ty| ("right", &self.value, n, ty)),
            _ => None,
        };
        let found = found.filter(|(param, ..)| self.params.contains(param));
        let (param, record, number, ty) = found.ok_or(Misshapen("a reducer mentions what it is not given"))?;
        Ok((DafnyExpr::atom(format!("{param}{}", record.selector(number))), ty.clone()))
    }
}

impl<'a> Lambda<'a> {
    fn parts(&mut self, terms: &[Term], types: &[&Type], params: &'a [&'a str]) -> Result<Vec<DafnyExpr>, Misshapen> {
        self.params = params;
        terms.iter().zip(types).map(|(term, ty)| self.term_as(term, ty)).collect()
    }

    fn test(&mut self, term: &Term, params: &'a [&'a str]) -> Result<Option<String>, Misshapen> {
        self.params = params;
        Ok(Some(spell(&self.term_as(term, &Type::BOOL)?)).filter(|_| term.as_bool() != Some(true)))
    }
}

fn spell(expr: &DafnyExpr) -> String {
    expr.spell(&mut |_| unreachable!("a reducer has no variables"))
}

impl DafnyReducer {
    /// The reducers of the plan, in the order of its groups. `names` are those of the fragment's outputs.
    pub fn all(
        fragment: &Fragment,
        plan: &Plan,
        names: &[String],
        words: &mut Vocabulary,
    ) -> Result<Vec<DafnyReducer>, Misshapen> {
        let mut all = vec![];
        for (number, group) in plan.groups.iter().enumerate() {
            let width = if group.is_fused() { 1 } else { group.outputs.len() };
            for first in (0..group.outputs.len()).step_by(width) {
                all.push(DafnyReducer::new(fragment, (number, group), first..first + width, names, words)?);
            }
        }
        Ok(all)
    }

    fn new(
        fragment: &Fragment,
        (number, group): (usize, &Group),
        positions: Range<usize>,
        names: &[String],
        words: &mut Vocabulary,
    ) -> Result<DafnyReducer, Misshapen> {
        let (reducer, ids) = (&group.candidate.reducer, &group.outputs[positions.clone()]);
        let (first, leads) = (fragment.output(ids[0]), positions.start == 0);
        let [stem, group_stem] = [ids[0], group.outputs[0]].map(|id| title(&names[id.0 as usize]));
        let cells: Vec<&Type> = ids.iter().map(|id| &fragment.output(*id).cell).collect();
        let components: Vec<&Type> = reducer.value.iter().map(|part| &part.ty).collect();
        let apply = &reducer.apply[positions.clone()];
        let admits = if group.is_fused() { reducer.admits_at(positions.start) } else { reducer.admits.clone() };
        let fields = ids.iter().zip(&cells).map(|(id, ty)| (names[id.0 as usize].clone(), words.sort(ty)));
        let state = Record::new(format!("StateOf{stem}"), fields.collect());
        let mut own = Vocabulary::default();
        let fields = reducer.value.iter().map(|part| (own.fresh(&part.name), words.sort(&part.ty)));
        let value = Record::new(format!("ValueOf{group_stem}"), fields.collect());
        let keyed = !first.keys.is_empty();
        words.need(if keyed { "reduce-by-key.dfy" } else { "reduce.dfy" });
        if reducer.regroups {
            words.need("floats.dfy");
        }
        let terms = apply.iter().chain(reducer.combine.iter().flatten()).chain([&reducer.invariant]);
        let lemmas = lemmas(terms, words);

        let mut lambda = Lambda {
            fragment,
            group,
            cells: positions,
            words,
            state: state.clone(),
            value: value.clone(),
            params: &[],
        };
        let mut whole_value = |terms: &Option<Vec<Term>>, params| {
            terms.as_ref().map(|terms| Ok(spell(&value.build(lambda.parts(terms, &components, params)?)))).transpose()
        };
        Ok(DafnyReducer {
            group: number,
            ids: ids.to_vec(),
            follows: (!leads).then(|| format!("ReducerOf{group_stem}")),
            name: format!("ReducerOf{stem}"),
            whole: if keyed { format!("ByKey(ReducerOf{stem}())") } else { format!("ReducerOf{stem}()") },
            outputs: ids.iter().map(|id| comment(&fragment.output(*id).name)).collect(),
            combine: whole_value(&reducer.combine, &["left", "right"])?,
            identity: whole_value(&reducer.identity, &[])?.filter(|_| leads),
            apply: spell(&state.build(lambda.parts(apply, &cells, &["state", "left"])?)),
            admits: lambda.test(&admits, &["state", "left"])?,
            holds: lambda.test(&reducer.invariant, &["left"])?,
            commutative: reducer.commutative && leads,
            absent: match first.path.last() {
                Some((Access::Entry { write_only: false, .. }, _)) => Some("Null"),
                Some((Access::Member, _)) => Some("false"),
                _ => None,
            },
            keyed,
            regroups: reducer.regroups,
            state,
            value,
            simple_lemmas: lemmas
                .iter()
                .map(|it| if it.starts_with("Mul") { it.replace("Laws", "Units") } else { it.clone() })
                .collect(),
            lemmas,
        })
    }
}

/// The prelude hides the definitions that are hard on the solver. These lemmas tell what a reducer needs of them.
fn lemmas<'a>(terms: impl Iterator<Item = &'a Term>, words: &mut Vocabulary) -> BTreeSet<String> {
    let mut lemmas = BTreeSet::new();
    let is_bitwise = |term: &Term| {
        let is_wide = matches!(term.ty().prim(), Some(Prim::Int | Prim::Long));
        is_wide && matches!(term.kind(), Kind::Op(Op::BitAnd | Op::BitOr | Op::BitXor, _))
    };
    for term in terms {
        term.walk(&mut |term| {
            let (part, lemma) = match (term.kind(), term.ty().prim()) {
                (Kind::Op(Op::Concat, _), _) => ("text.dfy".into(), "Concat".into()),
                (Kind::Op(Op::Largest, _), _) => ("largest.dfy".into(), "Largest".into()),
                (Kind::Op(Op::BigMul, _), _) => ("big.dfy".into(), "BigMul".into()),
                (Kind::Op(Op::Mul, _), Some(prim @ (Prim::Int | Prim::Long))) => {
                    (member("product-laws", prim), format!("Mul{}", bits(prim)))
                }
                (_, Some(prim)) if is_bitwise(term) => ("bit-laws.dfy".into(), format!("Bits{}", bits(prim))),
                (Kind::Op(Op::Cast, parts), Some(to @ (Prim::Byte | Prim::Short | Prim::Char | Prim::Int)))
                    if parts.iter().any(is_bitwise) =>
                {
                    (member("cast-laws", to), format!("To{}", Sort::of_prim(to)))
                }
                _ => return,
            };
            words.need(part);
            lemmas.insert(format!("{lemma}Laws"));
        });
    }
    lemmas
}

/// Whether a site applies one of `outer` to a sum or product of the running value, as in `sum + a + b`. Only then does
/// one element need the operator's laws, which otherwise slow the solver.
pub fn nests(group: &Group, outer: &[Op]) -> bool {
    let is_one_of = |term: &Term, ops: &[Op]| matches!(term.kind(), Kind::Op(op, _) if ops.contains(op));
    let is_inner = |term: &Term| term.any(&mut |it| is_one_of(it, &[Op::Add, Op::Sub, Op::Mul]) && it.mentions_state());
    let mut updates = group.problem.sites.iter().flat_map(|site| &site.update);
    updates.any(|term| term.any(&mut |it| is_one_of(it, outer) && it.children().iter().any(is_inner)))
}
