//! Constructors that keep terms small. Each returns a term equal to the plain application.

use super::{Constant, Kind, Op, Prim, Term, Type};

impl Term {
    pub fn null(ty: Type) -> Term {
        Term::new(Kind::Null, ty)
    }

    pub fn text(units: Vec<u16>) -> Term {
        Term::new(Kind::Const(Constant::Str(units)), Type::Text)
    }

    /// The value of a variable that was not assigned.
    pub fn default_of(ty: &Type) -> Term {
        match ty {
            Type::Prim(Prim::Boolean) => Term::bool(false),
            Type::Prim(prim) if prim.is_floating() => Term::new(Kind::Const(Constant::Float(0)), ty.clone()),
            Type::Prim(prim) => Term::int(0, *prim),
            Type::Text => Term::text(vec![]),
            _ => Term::null(ty.clone()),
        }
    }

    pub fn negated(&self) -> Term {
        match (self.as_bool(), self.operands(Op::Not)) {
            (Some(value), _) => Term::bool(!value),
            (_, Some([inner])) => inner.clone(),
            _ => Term::op(Op::Not, vec![self.clone()], Type::BOOL),
        }
    }

    pub fn conjoin(&self, other: &Term) -> Term {
        let other = other.assuming(self, true);
        match (self.as_bool(), other.as_bool()) {
            (Some(true), _) | (_, Some(false)) => other,
            (Some(false), _) | (_, Some(true)) => self.clone(),
            _ => Term::op(Op::And, vec![self.clone(), other], Type::BOOL),
        }
    }

    pub fn disjoin(&self, other: &Term) -> Term {
        let other = other.assuming(self, false);
        match (self.as_bool(), other.as_bool()) {
            (Some(false), _) | (_, Some(true)) => other,
            (Some(true), _) | (_, Some(false)) => self.clone(),
            _ => Term::op(Op::Or, vec![self.clone(), other], Type::BOOL),
        }
    }

    /// `self ? then : otherwise`, of type `ty`.
    pub fn choose(&self, then: &Term, otherwise: &Term, ty: &Type) -> Term {
        if let Some([inner]) = self.operands(Op::Not) {
            return inner.choose(otherwise, then, ty);
        }
        let (then, otherwise) = (then.assuming(self, true), otherwise.assuming(self, false));
        match (self.as_bool(), then.as_bool(), otherwise.as_bool()) {
            (Some(true), ..) => then,
            (Some(false), ..) => otherwise,
            _ if then == otherwise => then,
            (_, Some(true), _) => self.disjoin(&otherwise),
            (_, Some(false), _) => self.negated().conjoin(&otherwise),
            (_, _, Some(true)) => self.negated().disjoin(&then),
            (_, _, Some(false)) => self.conjoin(&then),
            _ => match (then.operands(Op::Box), otherwise.operands(Op::Box)) {
                (Some([a]), Some([b])) if a.ty() == b.ty() => {
                    Term::op(Op::Box, vec![self.choose(a, b, a.ty())], then.ty().clone())
                }
                _ => Term::op(Op::Cond, vec![self.clone(), then, otherwise], ty.clone()),
            },
        }
    }

    pub fn is_null(&self) -> Term {
        match self.kind() {
            Kind::Null => Term::bool(true),
            Kind::Const(_) | Kind::Op(Op::Box | Op::String | Op::BigAdd | Op::BigMul | Op::BigNeg | Op::Largest, _) => {
                Term::bool(false)
            }
            Kind::Op(Op::Cond, parts) => parts[0].choose(&parts[1].is_null(), &parts[2].is_null(), &Type::BOOL),
            _ => Term::op(Op::Eq, vec![self.clone(), Term::null(self.ty().clone())], Type::BOOL),
        }
    }

    pub fn unboxed(&self, prim: Prim) -> Term {
        let ty = Type::Prim(prim);
        match self.kind() {
            Kind::Op(Op::Box, parts) if *parts[0].ty() == ty => parts[0].clone(),
            Kind::Op(Op::Cond, parts) if parts[1..].iter().any(|part| part.operands(Op::Box).is_some()) => {
                parts[0].choose(&parts[1].unboxed(prim), &parts[2].unboxed(prim), &ty)
            }
            _ => Term::op(Op::Unbox, vec![self.clone()], ty),
        }
    }

    /// A primitive conversion.
    pub fn cast(&self, to: Prim) -> Term {
        let ty = Type::Prim(to);
        match (self.as_int(), to) {
            _ if *self.ty() == ty => self.clone(),
            (Some(value), Prim::Long) => Term::int(value, to),
            (Some(value), Prim::Int) => Term::int(i64::from(value as i32), to),
            (Some(value), Prim::Short) => Term::int(i64::from(value as i16), to),
            (Some(value), Prim::Byte) => Term::int(i64::from(value as i8), to),
            (Some(value), Prim::Char) => Term::int(i64::from(value as u16), to),
            (Some(value), Prim::Double) => Term::new(Kind::Const(Constant::Float((value as f64).to_bits())), ty),
            (Some(value), Prim::Float) => {
                Term::new(Kind::Const(Constant::Float(f64::from(value as f32).to_bits())), ty)
            }
            _ => Term::op(Op::Cast, vec![self.clone()], ty),
        }
    }

    /// `String.valueOf` of a primitive, a box or a string.
    pub fn as_text(&self) -> Term {
        match self.kind() {
            _ if *self.ty() == Type::Text => self.clone(),
            Kind::Const(Constant::Str(units)) => Term::text(units.clone()),
            Kind::Null => Term::text("null".encode_utf16().collect()),
            Kind::Op(Op::String, parts) => parts[0].clone(),
            Kind::Op(Op::Box, parts) => parts[0].as_text(),
            _ => Term::op(Op::Text, vec![self.clone()], Type::Text),
        }
    }

    /// Concatenates two texts. The result nests to the right, as `s + (a + b)`, so that an accumulator stays the first
    /// operand of the whole.
    pub fn concat(&self, other: &Term) -> Term {
        match self.operands(Op::Concat) {
            Some([first, rest]) => Term::op(Op::Concat, vec![first.clone(), rest.concat(other)], Type::Text),
            _ => Term::op(Op::Concat, vec![self.clone(), other.clone()], Type::Text),
        }
    }

    /// This term with new children, simplified at the top.
    pub fn rebuilt(&self, children: Vec<Term>) -> Term {
        match (self.kind(), children.as_slice(), self.ty()) {
            (Kind::Op(Op::Not, _), [a], _) => a.negated(),
            (Kind::Op(Op::And, _), [a, b], _) => a.conjoin(b),
            (Kind::Op(Op::Or, _), [a, b], _) => a.disjoin(b),
            (Kind::Op(Op::Cond, _), [c, a, b], ty) => c.choose(a, b, ty),
            (Kind::Op(Op::Eq, _), [a, b], _) if *b.kind() == Kind::Null => a.is_null(),
            (Kind::Op(Op::Unbox, _), [a], Type::Prim(prim)) => a.unboxed(*prim),
            (Kind::Op(Op::Cast, _), [a], Type::Prim(prim)) => a.cast(*prim),
            (Kind::Op(Op::Text, _), [a], _) => a.as_text(),
            (Kind::Op(Op::Concat, _), [a, b], _) => a.concat(b),
            _ => self.with_children(children),
        }
    }

    /// Like `substitute`, and simplifies what changed.
    pub fn rewrite(&self, replace: &mut dyn FnMut(&Term) -> Option<Term>) -> Term {
        if let Some(replacement) = replace(self) {
            return replacement;
        }
        let children: Vec<Term> = self.children().iter().map(|child| child.rewrite(replace)).collect();
        if children == self.children() { self.clone() } else { self.rebuilt(children) }
    }

    /// Simplifies this term, given that `cond` has the value `holds`.
    pub fn assuming(&self, cond: &Term, holds: bool) -> Term {
        match (cond.kind(), holds) {
            (Kind::Const(_), _) => self.clone(),
            (Kind::Op(Op::Not, parts), _) => self.assuming(&parts[0], !holds),
            (Kind::Op(Op::And, parts), true) | (Kind::Op(Op::Or, parts), false) => {
                self.assuming(&parts[0], holds).assuming(&parts[1], holds)
            }
            _ => self.rewrite(&mut |term| (term == cond).then(|| Term::bool(holds))),
        }
    }

    /// The conditions whose conjunction this is.
    pub fn conjuncts(&self) -> Vec<Term> {
        if let Some(parts) = self.operands(Op::And) {
            return parts.iter().flat_map(Term::conjuncts).collect();
        }
        match self.operands(Op::Not).and_then(|inner| inner[0].operands(Op::Or)) {
            Some(parts) => parts.iter().flat_map(|part| part.negated().conjuncts()).collect(),
            None => vec![self.clone()],
        }
    }
}
