//! Reductions into an array, such as a histogram. Each slice has plain arrays of the same length in place of a table.

use super::lines::Lines;
use super::reduce::Accumulator;
use super::rounds::expects_exit;
use super::store::fetched;
use super::syntax::Expr;
use super::tuple::Place;
use super::types::{java_type, support};
use super::writer::Writer;
use crate::ir::{
    Access, Fragment, Group, JavaType, Kind, OutputId, Plan, Root, Stmt, Term, Type, VarId, touched, walk,
};

/// The variable that holds the array, if the group can be reduced in this way.
pub fn array_of(fragment: &Fragment, plan: &Plan, number: usize) -> Option<VarId> {
    let group = &plan.groups[number];
    let array = |id: &OutputId| {
        let output = fragment.output(*id);
        let is_scanned = plan.passes.iter().any(|pass| pass.stops_on_state || touched(&pass.body).contains(id));
        match (&output.root, output.path.as_slice()) {
            (Root::Object(var), [(Access::Element, _)]) if output.cell.prim().is_some() && !is_scanned => Some(*var),
            _ => None,
        }
    };
    // A handler of the user's must not see our own arrays throw.
    let mut caught = false;
    for pass in &plan.passes {
        walk(&pass.body, &mut |stmt| {
            if let Stmt::Try { body, .. } = stmt {
                walk(body, &mut |inner| caught |= matches!(inner, Stmt::Emit { group, .. } if *group == number));
            }
        });
    }
    let reducer = &group.candidate.reducer;
    let is_primitive = reducer.combine.is_some() && reducer.value.iter().all(|component| component.ty.prim().is_some());
    let arrays: Vec<VarId> = group.outputs.iter().map(array).collect::<Option<_>>()?;
    // Each slice of each round pays for a whole array, and the loop may leave after a few elements.
    let may_end_early = expects_exit(fragment, plan);
    (is_primitive && !caught && !may_end_early).then_some(arrays[0])
}

/// Whether one of the plan's passes reduces the output in this way.
pub fn is_dense(fragment: &Fragment, plan: &Plan, id: OutputId) -> bool {
    let mut emitted = plan.passes.iter().flat_map(|pass| &pass.emitting);
    emitted.any(|group| plan.groups[*group].outputs.contains(&id) && array_of(fragment, plan, *group).is_some())
}

fn array_type(component: &Type) -> Type {
    Type::Ref(JavaType::Array(Box::new(java_type(component))))
}

fn element(array: &Expr, index: &Expr, ty: &Type) -> Expr {
    Expr::primary(format!("{array}[{index}]"), ty)
}

impl Writer<'_> {
    /// A task gets the length alone, so that the array is not shipped.
    pub fn dense_length(&mut self, array: VarId, out: &mut Lines) -> Expr {
        let length = self.scope.leaves[&Kind::Var(array)].dot("length", &Type::INT);
        let length = self.types.call(&support("state.Costs"), "cells", &[&length, &self.scope.key_limit], &Type::INT);
        let name = self.names.with_role(&self.variable(array).name, "Length");
        self.declare(name, &Type::INT, length, out)
    }

    /// Declares an array for each component of the value, and one that says where there is a value.
    fn dense_arrays(
        &mut self,
        group: &Group,
        value: impl Fn(&Self, &Type) -> Expr,
        out: &mut Lines,
    ) -> (Vec<Expr>, Expr) {
        let hints: Vec<String> =
            (0..group.candidate.reducer.value.len()).map(|at| self.component_name(group, at)).collect();
        let seen = self.fragment.output(group.outputs[0]).name.clone();
        let mut declare = |hint: String, role: &str, component: &Type| {
            let name = self.names.with_role(&hint, role);
            self.declare(name, &array_type(component), value(self, component), out)
        };
        let components = group.candidate.reducer.value.iter().enumerate();
        let components = components.map(|(at, component)| declare(hints[at].clone(), "Part", &component.ty)).collect();
        (components, declare(seen, "Seen", &Type::BOOL))
    }

    pub fn dense_accumulator(&mut self, group: &Group, length: &Expr, out: &mut Lines) -> Accumulator {
        let create = |writer: &Self, ty: &Type| {
            Expr::primary(format!("new {}[{length}]", writer.types.declared(ty)), &array_type(ty))
        };
        let (components, seen) = self.dense_arrays(group, create, out);
        Accumulator::Arrays { components, seen }
    }

    /// The components of the value at this index, and the flag for it.
    pub fn dense_places(group: &Group, components: &[Expr], seen: &Expr, index: &Expr) -> (Vec<Place>, Expr) {
        let value = &group.candidate.reducer.value;
        let place =
            |(at, array)| Place { leaf: Kind::Left(at), value: element(array, index, &value[at].ty), cell: None };
        (components.iter().enumerate().map(place).collect(), element(seen, index, &Type::BOOL))
    }

    /// Applies a slice's values to the outputs' overlays.
    pub fn merge_dense(&mut self, group: &Group, part: &Expr, out: &mut Lines) {
        let reducer = &group.candidate.reducer;
        let (components, seen) = self.dense_arrays(group, |_, ty| fetched(part, "next", "", &array_type(ty)), out);
        let mut head = String::new();
        let body = self.nested(|writer, body| {
            let index = Expr::primary(writer.names.fresh("index"), &Type::INT);
            head = format!("for (int {index} = 0; {index} < {seen}.length; {index}++)");
            let (value, has_value) = Self::dense_places(group, &components, &seen, &index);
            writer.scope.leaves.extend(value.into_iter().map(|place| (place.leaf, place.value)));
            let applied = writer.nested(|writer, out| {
                // No pass is being spelled here, so this leaf is free to stand for the index.
                writer.scope.leaves.insert(Kind::Terminal(0), index);
                let keys = [Term::new(Kind::Terminal(0), Type::INT)];
                for (at, id) in group.outputs.iter().enumerate() {
                    writer.scope.leaves.insert(Kind::State(at), writer.read(*id, &keys));
                }
                writer.admit(group.outputs[0], &[], &reducer.admits, out);
                group.outputs.iter().zip(&reducer.apply).for_each(|(id, next)| writer.write(*id, &keys, next, out));
            });
            body.braced(format!("if ({has_value})"), applied);
        });
        out.braced(head, body);
    }
}
