//! The plain arrays in which a slice reduces a group like a histogram:
//!
//! ```java
//! histogramPart[index] += 1;
//! histogramSeen[index] = true;
//! ```

use super::components::{Holder, component_name};
use super::lines::Lines;
use super::scope::Scope;
use super::syntax::JavaExpr;
use super::types::array_of;
use crate::ir::{Group, Kind, Type};

pub struct DenseArrays {
    /// One array for each component of the value, with the component's type.
    components: Vec<(JavaExpr, Type)>,
    /// Whether there is a value at each index.
    seen: JavaExpr,
}

impl DenseArrays {
    /// `array` gives the initialiser for an array with elements of a type.
    pub fn declare(
        scope: &mut Scope,
        group: &Group,
        array: impl Fn(&Type) -> JavaExpr,
        out: &mut Lines,
    ) -> DenseArrays {
        let fragment = scope.fragment;
        let mut declare = |hint: &str, role, ty: &Type| scope.local_for(hint, role, &array_of(ty), array(ty), out);
        let components = group.candidate.reducer.value.iter().enumerate();
        let components =
            components.map(|(at, it)| (declare(component_name(fragment, group, at), "Part", &it.ty), it.ty.clone()));
        let components = components.collect();
        DenseArrays { components, seen: declare(&fragment.output(group.outputs[0]).name, "Seen", &Type::BOOL) }
    }

    /// In the order of their declarations.
    pub fn all(&self) -> impl Iterator<Item = &JavaExpr> {
        self.components.iter().map(|(array, _)| array).chain([&self.seen])
    }

    pub fn length(&self) -> JavaExpr {
        self.seen.dot("length", &Type::INT)
    }

    /// The components of the value at this index, and the flag for it.
    pub fn at(&self, index: &JavaExpr) -> (Vec<Holder>, JavaExpr) {
        let components = self.components.iter().enumerate();
        let holders = components.map(|(at, (array, ty))| Holder::variable(Kind::Left(at), array.element(index, ty)));
        (holders.collect(), self.seen.element(index, &Type::BOOL))
    }
}
