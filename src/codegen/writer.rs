//! What the parts of code generation share: the names in scope, and what each thing of the IR is called in Java.

use std::collections::BTreeMap;

use super::header::Carrier;
use super::join::Join;
use super::lines::Lines;
use super::names::Names;
use super::reduce::Accumulator;
use super::speculation::Speculation;
use super::store::Store;
use super::substrings::Substrings;
use super::syntax::Expr;
use super::types::Types;
use crate::ir::{Fragment, Kind, OutputId, Plan, Term, Type, VarId, Variable};

pub struct Writer<'a> {
    pub fragment: &'a Fragment,
    /// The plan that is being spelled. All plans agree on the fragment's own variables.
    pub plan: &'a Plan,
    pub types: Types<'a>,
    pub names: Names,
    pub scope: Scope<'a>,
}

/// What holds up to the end of the enclosing block.
#[derive(Clone, Default)]
pub struct Scope<'a> {
    /// Variables, and a reducer's `State`, `Left` and `Right`.
    pub leaves: BTreeMap<Kind, Expr>,
    pub stores: BTreeMap<OutputId, Store>,
    /// For each static field that is an output, its value before the loop.
    pub found: BTreeMap<OutputId, Expr>,
    pub accumulators: BTreeMap<usize, Accumulator>,
    /// For each group that is reduced into plain arrays, their length.
    pub lengths: BTreeMap<usize, Expr>,
    pub joins: Vec<Join<'a>>,
    pub substrings: Substrings,
    pub speculation: Option<Speculation>,
    /// In an inner loop: the keys at which it touches outputs. A table remembers the slot of each under its position here.
    pub inner_keys: Vec<Vec<Term>>,
    /// For each array of which a slice has only a piece, the piece's first index.
    pub column_starts: BTreeMap<VarId, Expr>,
    /// The values of the header that the original loop has not been handed yet.
    pub carriers: Vec<Carrier>,
    /// In a slice: the `casper.runtime.Slice`.
    pub slice: Option<String>,
    /// The `casper.runtime.Run`.
    pub run: String,
    /// The `casper.runtime.state.Known`.
    pub known: String,
    /// How many keys a slice's table may have.
    pub key_limit: String,
    /// In a slice: its result, and the label of its loop.
    pub part: String,
    pub label: String,
    /// In the monitor's sample: the pass, and the variable that adds up its cost.
    pub meter: Option<(usize, String)>,
}

impl<'a> Writer<'a> {
    /// Whatever `write` declares is forgotten afterwards.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (names, scope) = (self.names.enter(), self.scope.clone());
        let written = write(self);
        self.names.leave(names);
        self.scope = scope;
        written
    }

    /// The lines of a block of its own.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self, &mut Lines)) -> Lines {
        let mut lines = Lines::default();
        self.scoped(|writer| write(writer, &mut lines));
        lines
    }

    pub fn variable(&self, var: VarId) -> &'a Variable {
        &self.plan.variables[var.0 as usize]
    }

    pub fn is_declared(&self, var: VarId) -> bool {
        self.scope.leaves.contains_key(&Kind::Var(var))
    }

    /// Gives a variable its Java name, for the caller to declare.
    pub fn introduce(&mut self, var: VarId, hint: &str) -> String {
        let Variable { name, ty } = self.variable(var);
        let name = self.names.beside(if name.is_empty() { hint } else { name }, "In");
        self.scope.leaves.insert(Kind::Var(var), Expr::primary(&name, ty));
        name
    }

    /// Declares the local `name`.
    pub fn declare(&self, name: String, ty: &Type, value: Expr, out: &mut Lines) -> Expr {
        out.push(format!("{} {name} = {};", self.types.declared(ty), self.types.assignable(value, ty)));
        Expr::primary(name, ty)
    }

    /// Declares a new local.
    pub fn local(&mut self, hint: &str, ty: &Type, value: Expr, out: &mut Lines) -> Expr {
        let name = self.names.fresh(hint);
        self.declare(name, ty, value, out)
    }

    /// Declares a new local with a new object.
    pub fn create(&mut self, hint: &str, ty: &Type, args: &str, out: &mut Lines) -> Expr {
        self.local(hint, ty, self.created(ty, args), out)
    }

    pub fn created(&self, ty: &Type, args: &str) -> Expr {
        Expr::primary(format!("new {}({args})", self.types.declared(ty)), ty)
    }
}
