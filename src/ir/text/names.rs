//! Spells terms in the notation, under names that are the user's and unique.

use std::collections::{BTreeMap, HashSet};

use super::polish::CLOSED;
use super::syntax::{Binary, Formula, Function, KEYWORDS, Literal, Unary};
use super::tidy::HEAP;
use crate::ir::{
    Code, Constant, Fragment, JavaType, Kind, Op, Operation, OperationId, OutputId, Piece, Plan, Prim, Root, Source,
    Stmt, Term, Type, VarId, Variable, walk,
};

/// What the leaves of terms are called. A leaf without a name is shown by its number.
#[derive(Clone, Default)]
pub struct Names<'a> {
    pub(super) variables: Vec<Formula>,
    pub(super) outputs: Vec<String>,
    pub(super) state: Vec<Formula>,
    pub(super) terminals: Vec<Formula>,
    pub(super) left: Vec<Formula>,
    pub(super) right: Vec<Formula>,
    operations: &'a [Operation],
    pub(super) taken: HashSet<String>,
    /// What the user called each variable of the step, by its unique name.
    pub(super) local_hints: BTreeMap<String, String>,
    /// What the user called the element at an index, by the index's unique name.
    pub(super) element_hints: BTreeMap<String, String>,
    /// What is put in front of the names of a reducer's values.
    pub(super) prefix: &'static str,
    /// Whether an operation on this iteration's new objects is wrapped in `HEAP`, so that `tidy` does not move it.
    marks_heap: bool,
}

impl<'a> Names<'a> {
    /// `variables` are the fragment's, or a plan's.
    pub fn of(fragment: &'a Fragment, variables: &[Variable]) -> Names<'a> {
        let mut names = Names { operations: &fragment.operations, ..Names::default() };
        names.outputs = fragment.outputs.iter().map(|output| names.fresh(&output.name)).collect();
        let mut inputs = vec![];
        walk(&fragment.prologue, &mut |stmt| inputs.extend(stmt.targets()));
        let mut order: Vec<usize> = (0..variables.len()).collect();
        order.sort_by_key(|n| !inputs.contains(&VarId(*n as u32)));
        names.variables = vec![Formula::Tuple(vec![]); variables.len()];
        for n in order {
            let name = names.fresh(&variables[n].name);
            if !inputs.contains(&VarId(n as u32)) {
                names.local_hints.insert(name.clone(), variables[n].name.clone());
            }
            names.variables[n] = Formula::Name(name);
        }
        names
    }

    /// Names for a reducer's lambda, which mentions nothing but its parameters.
    pub(super) fn closed() -> Names<'a> {
        Names { prefix: CLOSED, ..Names::default() }
    }

    /// Like `of`, but an unnamed variable that is assigned once is shown by its value.
    pub fn inlining(fragment: &'a Fragment, plan: &Plan) -> Names<'a> {
        let mut names = Names::of(fragment, &plan.variables);
        names.inline(&fragment.prologue, &plan.variables);
        for pass in &plan.passes {
            names.inline(&pass.body, &plan.variables);
            walk(&pass.body, &mut |stmt| {
                if let Stmt::Each { source: Source::Matches { build, .. }, .. } = stmt {
                    names.inline(build, &plan.variables);
                }
            });
        }
        names
    }

    pub fn for_summary(fragment: &'a Fragment, plan: &Plan) -> Names<'a> {
        let mut names = Names::of(fragment, &plan.variables);
        for (id, output) in fragment.output_ids().zip(&fragment.outputs) {
            if let Root::Object(var) = output.root
                && names.output(id) == Formula::name(&plan.variables[var.0 as usize].name)
            {
                names.variables[var.0 as usize] = names.output(id);
            }
        }
        names.inline(&fragment.prologue, &plan.variables);
        names.marks_heap = true;
        for (n, _) in plan.variables.iter().enumerate().filter(|(_, variable)| variable.ty == Type::Heap) {
            names.variables[n] = Formula::Name(format!("{HEAP}{n}"));
        }
        walk(&fragment.step, &mut |stmt| {
            if let (Some(index), [element]) = (stmt.terms().get(1).and_then(|index| index.as_var()), &*stmt.targets()) {
                let hint = &plan.variables[element.0 as usize].name;
                let index = names.variable(index).to_string();
                names.element_hints.extend((!hint.is_empty()).then(|| (index, hint.clone())));
            }
        });
        names
    }

    fn inline(&mut self, block: &[Stmt], variables: &[Variable]) {
        /// The most nodes that an inlined value may have. A series of shared temporaries would otherwise double at each
        /// step.
        const LONGEST: usize = 40;
        let mut assigned = vec![];
        walk(block, &mut |stmt| assigned.extend(stmt.targets()));
        walk(block, &mut |stmt| {
            let (var, value) = match stmt {
                Stmt::Assign(var, term) => (var, self.term(term)),
                Stmt::Run { operation, args, results } if results.len() == 1 => {
                    (&results[0], self.operation(*operation, args))
                }
                _ => return,
            };
            let mut nodes = 0;
            value.walk(&mut |_| nodes += 1);
            let once = assigned.iter().filter(|other| *other == var).count() == 1;
            if once && nodes <= LONGEST && variables[var.0 as usize].name.is_empty() {
                self.variables[var.0 as usize] = value;
            }
        });
    }

    pub(super) fn declare(&mut self, variables: &[Variable]) -> Vec<Formula> {
        variables.iter().map(|variable| Formula::Name(self.fresh(&variable.name))).collect()
    }

    /// A name like `hint` that nothing else has.
    pub(super) fn fresh(&mut self, hint: &str) -> String {
        let short = hint.trim_end_matches("[]");
        let mut base = if self.taken.contains(short) { hint } else { short }.to_owned();
        let is_word =
            base.starts_with(|c: char| c.is_ascii_alphabetic()) && base.chars().all(|c| c.is_ascii_alphanumeric());
        if !is_word && !matches!(base.parse(), Ok(Formula::Name(name)) if name == base && !name.starts_with('#')) {
            let words = base.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
            base = words.collect::<Vec<_>>().join("_").trim_start_matches(|c: char| c.is_ascii_digit()).to_owned();
        }
        let reserved = KEYWORDS.contains(&base.as_str()) || Prim::ALL.iter().any(|prim| prim.keyword() == base);
        let plain = (!base.is_empty() && !reserved).then(|| base.clone());
        let (stem, first) = if base.is_empty() { ("t", 1) } else { (base.trim_end_matches("[]"), 2) };
        let mut choices = plain.into_iter().chain((first..).map(|n| format!("{stem}{n}")));
        let name = choices.find(|name| !self.taken.contains(name)).expect("there are endless choices");
        self.taken.insert(name.clone());
        name
    }

    pub fn variable(&self, id: VarId) -> Formula {
        leaf(&self.variables, "v", id.0 as usize)
    }

    pub fn output(&self, id: OutputId) -> Formula {
        Formula::Name(self.outputs.get(id.0 as usize).cloned().unwrap_or_else(|| format!("output{}", id.0)))
    }

    pub(super) fn cell(&self, output: OutputId, keys: &[Term]) -> Formula {
        keys.iter().fold(self.output(output), |cell, key| Formula::index(cell, self.term(key)))
    }

    pub(super) fn terms(&self, terms: &[Term]) -> Vec<Formula> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// Spells a term. Boxing is left implicit, as in Java.
    pub fn term(&self, term: &Term) -> Formula {
        match term.kind() {
            Kind::Const(constant) => constant_expr(constant, term.ty()),
            Kind::Null if matches!(term.ty(), Type::Seq(_)) => Formula::call("list", vec![]),
            Kind::Null => Formula::Literal(Literal::Null),
            Kind::Var(id) => self.variable(*id),
            Kind::Read(output, keys) => self.cell(*output, keys),
            Kind::State(n) => leaf(&self.state, "s", *n),
            Kind::Terminal(n) => leaf(&self.terminals, "x", *n),
            Kind::Left(n) => leaf(&self.left, "a", *n),
            Kind::Right(n) => leaf(&self.right, "b", *n),
            Kind::Op(op, args) => self.operator(*op, args, term.ty()),
        }
    }

    fn operator(&self, op: Op, args: &[Term], ty: &Type) -> Formula {
        let arg = |n: usize| self.term(&args[n]);
        let unary = |op| Formula::Unary(op, Box::new(arg(0)));
        let binary = |op| Formula::binary(op, arg(0), arg(1));
        let call = |name| Formula::call(name, self.terms(args));
        let method = |name: &str| Formula::Apply(Function::Method(name.to_owned()), self.terms(args));
        let constant_first = || matches!(args[0].kind(), Kind::Const(_));
        match op {
            Op::Add => binary(Binary::Add),
            Op::Sub => binary(Binary::Sub),
            Op::Mul => binary(Binary::Mul),
            Op::Div => binary(Binary::Div),
            Op::Rem => binary(Binary::Rem),
            Op::BitAnd => binary(Binary::BitAnd),
            Op::BitOr => binary(Binary::BitOr),
            Op::BitXor => binary(Binary::BitXor),
            Op::Shl => binary(Binary::Shl),
            Op::Shr => binary(Binary::Shr),
            Op::Ushr => binary(Binary::Ushr),
            Op::And => binary(Binary::And),
            Op::Or => binary(Binary::Or),
            Op::Lt if constant_first() => Formula::binary(Binary::Gt, arg(1), arg(0)),
            Op::Le if constant_first() => Formula::binary(Binary::Ge, arg(1), arg(0)),
            Op::Lt => binary(Binary::Lt),
            Op::Le => binary(Binary::Le),
            Op::Eq if args.iter().all(|arg| arg.ty().is_ref() && *arg.kind() != Kind::Null) => call("same"),
            Op::Eq => binary(Binary::Eq),
            Op::Neg => unary(Unary::Neg),
            Op::BitNot => unary(Unary::BitNot),
            Op::Not => arg(0).negated(),
            Op::Cond => Formula::cond(arg(0), arg(1), arg(2)),
            Op::Cast => ty.prim().map_or_else(|| arg(0), |prim| unary(Unary::Cast(prim))),
            Op::Box | Op::Unbox | Op::String => arg(0),
            // With text on its left, `+` converts its right operand.
            Op::Concat => {
                Formula::binary(Binary::Add, arg(0), self.term(&args[1].operands(Op::Text).unwrap_or(&args[1..])[0]))
            }
            Op::Min => call("min"),
            Op::Max => call("max"),
            Op::Abs => call("abs"),
            Op::Text => call("text"),
            Op::Before => call("before"),
            Op::Push => call("append"),
            Op::Known => call("known"),
            Op::Largest => method("largestWith"),
            Op::BigAdd => method("add"),
            Op::BigMul => method("multiply"),
            Op::BigNeg => method("negate"),
            Op::Apply(operation) => self.operation(operation, args),
        }
    }

    /// Spells an opaque operation by its own Java text.
    pub fn operation(&self, id: OperationId, args: &[Term]) -> Formula {
        let mut heaps = args.iter().filter(|arg| self.marks_heap && *arg.ty() == Type::Heap).peekable();
        match heaps.peek() {
            Some(_) => {
                Formula::call(HEAP, [self.code(id, args)].into_iter().chain(heaps.map(|h| self.term(h))).collect())
            }
            None => self.code(id, args),
        }
    }

    fn code(&self, id: OperationId, args: &[Term]) -> Formula {
        let Some(operation) = self.operations.get(id.0 as usize) else {
            return Formula::call(&format!("operation{}", id.0), self.terms(args));
        };
        let arg = |n: usize| self.term(&args[n]);
        let values = || args.iter().filter(|arg| *arg.ty() != Type::Heap).map(|arg| self.term(arg)).collect();
        match &operation.code {
            Code::Index => Formula::index(arg(0), arg(1)),
            Code::Length => Formula::Field(Box::new(arg(0)), "length".to_owned()),
            Code::Field(field) if field.is_static => Formula::Name(format!("{}.{}", class(&field.owner), field.name)),
            Code::Field(field) => Formula::Field(Box::new(arg(0)), field.name.clone()),
            Code::Checked(Op::Unbox) => Formula::call("unbox", values()),
            Code::Checked(op) => self.operator(*op, args, &operation.results[0]),
            Code::Equals => Formula::Apply(Function::Method("equals".to_owned()), values()),
            Code::Expr(pieces) => {
                let code = java(pieces, &[]);
                match code.parse::<Formula>() {
                    Ok(mut expr) if !calls_by_name(&expr) => {
                        expr.rewrite(&mut |part| {
                            if let Some(arg) = hole(part).and_then(|n| args.get(n)) {
                                *part = self.term(arg);
                            }
                        });
                        expr
                    }
                    _ => Formula::Apply(Function::Quoted(code), values()),
                }
            }
            Code::Block { pieces, locals } => {
                let lines: Vec<_> = java(pieces, locals).lines().map(|line| line.trim().to_owned()).collect();
                Formula::Apply(Function::Quoted(lines.join(" ")), values())
            }
        }
    }

    /// Spells a source. For a hash join it gives the whole relation, without the key and the probe.
    pub fn source(&self, source: &Source) -> Formula {
        match source.notation() {
            (Some(function), terms) => Formula::call(function, self.terms(&terms)),
            (None, terms) => Formula::tuple(self.terms(&terms)),
        }
    }
}

fn leaf(names: &[Formula], stem: &str, n: usize) -> Formula {
    names.get(n).cloned().unwrap_or_else(|| Formula::Name(format!("{stem}{n}")))
}

/// The number of the argument that a name such as `#0` stands for.
fn hole(expr: &Formula) -> Option<usize> {
    match expr {
        Formula::Name(name) => name.strip_prefix('#')?.parse().ok(),
        _ => None,
    }
}

/// Whether the user's code has a lambda or calls a method by its bare name. It is then quoted, so that the user's
/// `max(a, b)` is not taken for the notation's.
fn calls_by_name(expr: &Formula) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found |= matches!(part, Formula::Apply(Function::Named(_), _) | Formula::Lambda(..)));
    found
}

/// A class's simple name.
pub(super) fn class(ty: &JavaType) -> String {
    ty.erased().to_string().rsplit('.').next().filter(|name| !name.is_empty()).unwrap_or("this").to_owned()
}

fn java(pieces: &[Piece], locals: &[String]) -> String {
    let spell = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Arg(n) => format!("#{n}"),
        Piece::Class(ty) => class(ty),
        Piece::Result(n) => format!("#result{n}"),
        Piece::Local(n) => locals[*n].clone(),
    };
    pieces.iter().map(spell).collect()
}

fn constant_expr(constant: &Constant, ty: &Type) -> Formula {
    Formula::Literal(match (constant, ty.prim()) {
        (Constant::Bool(value), _) => Literal::Bool(*value),
        (Constant::Int(value), Some(Prim::Long)) => Literal::Long(*value),
        (Constant::Int(value), Some(Prim::Char)) => Literal::Char(*value as u16),
        (Constant::Int(value), Some(prim @ (Prim::Byte | Prim::Short))) => {
            return Formula::Unary(Unary::Cast(prim), Box::new(Formula::Literal(Literal::Int(*value as i32))));
        }
        (Constant::Int(value), _) => Literal::Int(*value as i32),
        (Constant::Float(bits), prim) => {
            let value = Some(f64::from_bits(*bits)).filter(|value| !value.is_nan()).unwrap_or(f64::NAN);
            match prim {
                Some(Prim::Float) => Literal::Float((value as f32).to_bits()),
                _ => Literal::Double(value.to_bits()),
            }
        }
        (Constant::Str(units), _) => Literal::Str(units.clone()),
    })
}

/// What a variable holds before it is assigned.
pub(super) fn default(ty: &Type) -> Formula {
    match ty {
        Type::Prim(Prim::Boolean) => Formula::Literal(Literal::Bool(false)),
        Type::Prim(Prim::Float | Prim::Double) => constant_expr(&Constant::Float(0), ty),
        Type::Prim(_) => constant_expr(&Constant::Int(0), ty),
        Type::Text => Formula::Literal(Literal::Str(vec![])),
        Type::Seq(_) => Formula::call("list", vec![]),
        Type::Ref(_) | Type::Heap => Formula::Literal(Literal::Null),
    }
}
