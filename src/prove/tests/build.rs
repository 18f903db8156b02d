//! Fragments and candidates, written by hand.

use std::time::{Duration, Instant};

use crate::ir::*;
use crate::plan::layouts;
use crate::prove::{Prover, Verdict};
use crate::tools::Toolbox;

pub const DOUBLE: Type = Type::Prim(Prim::Double);

pub fn class(name: &str) -> Type {
    Type::Ref(JavaType::class(name, vec![]))
}

pub fn int(value: i64) -> Term {
    Term::int(value, Prim::Int)
}

/// An operator whose result has its first operand's type, or is a truth value.
pub fn op<const N: usize>(op: Op, args: [&Term; N]) -> Term {
    let ty = match op {
        Op::Eq | Op::Lt | Op::Le | Op::Before => Type::BOOL,
        Op::Cond => args[1].ty().clone(),
        Op::Box => Type::Ref(JavaType::Prim(args[0].ty().prim().unwrap()).boxed()),
        _ => args[0].ty().clone(),
    };
    Term::op(op, args.map(Term::clone).into(), ty)
}

pub fn when(cond: Term, then: Vec<Stmt>) -> Stmt {
    Stmt::If { cond, then, otherwise: vec![] }
}

pub fn require(cond: Term) -> Stmt {
    Stmt::Require { cond, why: "it throws".into() }
}

/// `place` is a variable or a read.
pub fn set(place: &Term, value: Term) -> Stmt {
    match place.kind() {
        Kind::Read(output, keys) => Stmt::Write { output: *output, keys: keys.clone(), value },
        _ => Stmt::Assign(place.as_var().unwrap(), value),
    }
}

pub fn range(index: &Term, count: &Term) -> Source {
    Source::Range { index: index.as_var().unwrap(), start: int(0), step: int(1), count: count.cast(Prim::Long) }
}

pub fn elements(element: &Term, collection: &Term) -> Source {
    Source::Elements { element: element.as_var().unwrap(), collection: collection.clone() }
}

pub struct Loop(pub Fragment);

impl Loop {
    /// A loop over a collection, and its element.
    pub fn over(ty: Type) -> (Loop, Term) {
        let origin = Origin {
            file: "Test.java".into(),
            region: Region { line: 3, ..Region::default() },
            end_line: 5,
            text: "for (var x : data) {\n            work(x);\n        }".into(),
            source_name: "data".into(),
            names_in_scope: Default::default(),
            class: "Test".into(),
        };
        let mut this = Loop(Fragment {
            evaluated_once: vec![],
            id: "Test.run.1".into(),
            origin,
            variables: vec![],
            operations: vec![],
            prologue: vec![],
            source: Source::Elements { element: VarId(0), collection: int(0) },
            outputs: vec![],
            step: vec![],
            exits: vec![Exit::Break],
            guards: vec![],
            known_classes: Default::default(),
            refuses_map_views: false,
            refuses_ranges: false,
            refuses_dates: false,
            statics: vec![],
            models: Default::default(),
            rehearsed: Default::default(),
            initialised: Default::default(),
            ignored_calls: Default::default(),
            work: 1,
        });
        let (element, data) = (this.local("x", ty), this.input("data", class("java.util.List")));
        this.0.source = elements(&element, &data);
        (this, element)
    }

    pub fn local(&mut self, name: &str, ty: Type) -> Term {
        self.0.variables.push(Variable { name: name.into(), ty });
        variable(&self.0.variables, VarId(self.0.variables.len() as u32 - 1))
    }

    pub fn input(&mut self, name: &str, ty: Type) -> Term {
        let input = self.local(name, ty);
        let read = self.run(name, [], &input);
        self.0.prologue.push(read);
        input
    }

    fn operation(&mut self, name: &str, args: &[&Term], result: &Type) -> OperationId {
        let known = self.0.operations.iter().position(|operation| operation.name == name);
        OperationId(known.unwrap_or_else(|| {
            self.0.operations.push(Operation {
                name: name.into(),
                code: if name == "equals" { Code::Equals } else { Code::Expr(vec![Piece::Text(name.into())]) },
                params: args.iter().map(|arg| arg.ty().clone()).collect(),
                results: vec![result.clone()],
                allocates: false,
                may_diverge: false,
                is_costly: false,
                may_be_slow: false,
                awaits_guard: false,
                intrinsic: None,
            });
            self.0.operations.len() - 1
        }) as u32)
    }

    pub fn apply<const N: usize>(&mut self, name: &str, args: [&Term; N], ty: Type) -> Term {
        Term::op(Op::Apply(self.operation(name, &args, &ty)), args.map(Term::clone).into(), ty)
    }

    pub fn run<const N: usize>(&mut self, name: &str, args: [&Term; N], result: &Term) -> Stmt {
        let operation = self.operation(name, &args, result.ty());
        Stmt::Run { operation, args: args.map(Term::clone).into(), results: vec![result.as_var().unwrap()] }
    }

    /// An output, as a read of it.
    pub fn scalar(&mut self, name: &str, ty: Type) -> Term {
        self.output(name, ty, None)
    }

    pub fn output(&mut self, name: &str, cell: Type, keyed: Option<(Access, &Term)>) -> Term {
        let keys: Vec<Term> = keyed.iter().map(|(_, key)| Term::clone(key)).collect();
        self.0.outputs.push(Output {
            name: name.into(),
            root: Root::Local(name.into()),
            path: keyed.into_iter().map(|(access, _)| (access, JavaType::object())).collect(),
            keys: keys.iter().map(|key| key.ty().clone()).collect(),
            cell: cell.clone(),
            parent: None,
            start: None,
            written_at: Region::default(),
            read_at: None,
            has_several_calls: false,
        });
        Term::new(Kind::Read(OutputId(self.0.outputs.len() as u32 - 1), keys), cell)
    }

    /// The best layout's plan, with a candidate for each group.
    pub fn plan(&mut self, step: Vec<Stmt>, candidates: &[Candidate]) -> Plan {
        self.0.step = step;
        let layout = layouts(&self.0, false).unwrap().remove(0);
        assert_eq!(layout.groups.len(), candidates.len());
        layout.plan(candidates)
    }

    pub fn verdict(&self, plan: &Plan) -> Verdict {
        let folder = tempfile::tempdir().unwrap();
        let script = folder.path().join("summary-1.dfy");
        prover().prove(&self.0, plan, "a summary", &script, deadline()).unwrap()
    }
}

pub fn prover() -> Prover {
    Prover::new(&Toolbox::default())
}

pub fn deadline() -> Instant {
    Instant::now() + Duration::from_secs(900)
}

pub fn state(number: usize, ty: &Type) -> Term {
    Term::new(Kind::State(number), ty.clone())
}

pub fn left(number: usize, ty: &Type) -> Term {
    Term::new(Kind::Left(number), ty.clone())
}

pub fn right(number: usize, ty: &Type) -> Term {
    Term::new(Kind::Right(number), ty.clone())
}

pub fn terminal(number: usize, ty: &Type) -> Term {
    Term::new(Kind::Terminal(number), ty.clone())
}

/// One site always emits `value`.
pub fn candidate(value: Vec<Term>, apply: Vec<Term>, combine: Option<Vec<Term>>) -> Candidate {
    let reducer = Reducer {
        value: value.iter().map(|part| Variable { name: String::new(), ty: part.ty().clone() }).collect(),
        apply,
        combine,
        admits: Term::bool(true),
        invariant: Term::bool(true),
        identity: None,
        commutative: false,
        regroups: false,
    };
    Candidate { emits: vec![Emission { guard: Term::bool(true), value }], reducer }
}

/// Applies and combines by one operator.
pub fn fold(by: Op, value: Term) -> Candidate {
    let ty = &value.ty().clone();
    candidate(
        vec![value],
        vec![op(by, [&state(0, ty), &left(0, ty)])],
        Some(vec![op(by, [&left(0, ty), &right(0, ty)])]),
    )
}

pub fn sum() -> Candidate {
    fold(Op::Add, terminal(0, &Type::INT))
}
