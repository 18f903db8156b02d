//! What a translation relies on about classes: which ones its objects have, and which are initialised.
//!
//! ```java
//! for (Shape shape : shapes) {     // `shapes` must be one of the JDK's lists,
//!     total += shape.area();       // and each shape of a class whose `area` analysis has seen
//! }
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::aliases::Aliases;
use super::threads::{is_private_buffer, require_unshared_type};
use crate::analysis::effects::{Footprint, Location};
use crate::analysis::lower::interrupt::Lowered;
use crate::analysis::lower::state::{Cursor, Phase, StepBuilder};
use crate::analysis::lower::values::{Name, Spot, Value};
use crate::ir::{JavaType, Op, Reason, Term, Type};
use crate::java::program::{ClassId, FieldId};

/// What the fragment lists for the guards, the engines and the report.
#[derive(Default)]
pub struct ReliedOn {
    /// The classes that the program must have initialised.
    pub initialised: BTreeSet<String>,
    pub statics: BTreeSet<FieldId>,
    pub known_classes: BTreeSet<String>,
    pub excluded_classes: BTreeSet<String>,
    pub models: BTreeSet<(String, bool)>,
    pub ignored_calls: BTreeSet<String>,
}

#[derive(Default)]
pub struct Obligations {
    relied: ReliedOn,
    /// For each input, the types whose instances must be of known classes among all that it reaches.
    known: BTreeMap<Name, BTreeSet<JavaType>>,
    /// Allocations of arrays, and of the JDK's classes.
    plain_allocations: BTreeSet<Spot>,
    /// Results of library calls whose class needs no guard, each with whether it is computed in the step.
    made_by_library: BTreeSet<(Term, bool)>,
}

impl Obligations {
    pub fn relied_on(&self) -> &ReliedOn {
        &self.relied
    }

    /// For each input, the types whose instances must be of known classes among all that it reaches.
    pub fn must_be_known(&self) -> &BTreeMap<Name, BTreeSet<JavaType>> {
        &self.known
    }

    /// Notes that the allocation makes an array, or an object of one of the JDK's classes.
    pub fn note_plain_allocation(&mut self, allocation: Spot) {
        self.plain_allocations.insert(allocation);
    }

    /// Notes that the library has just made this object, so that its class needs no guard.
    pub fn note_made_by_library(&mut self, step: &StepBuilder, object: &Value) {
        self.made_by_library.insert((object.term.clone(), step.phase() == Phase::Step));
    }

    /// Notes that analysis has seen the code of these classes, so that a guard may admit them.
    pub fn admit(&mut self, classes: Vec<String>) {
        self.relied.known_classes.extend(classes);
    }

    pub fn note_ignored_call(&mut self, name: String) {
        self.relied.ignored_calls.insert(name);
    }

    pub(super) fn require_initialised(&mut self, classes: impl IntoIterator<Item = String>) {
        self.relied.initialised.extend(classes);
    }

    /// Notes that the code uses a static member of this class, which runs its initialiser.
    pub fn initialise(&mut self, cx: &Cursor, class: ClassId) -> Lowered<()> {
        let guarded = cx.effects.of_initialiser(class, cx.loop_class()).map_err(|why| cx.impure(why))?;
        self.relied.initialised.extend(guarded);
        Ok(())
    }

    /// Takes over what opaque code relies on. `statics` are the static fields that it reads.
    pub(super) fn note_footprint(&mut self, cx: &Cursor, footprint: &Footprint, statics: Vec<FieldId>) {
        let relied = &mut self.relied;
        relied.initialised.extend(footprint.initialised.iter().cloned());
        // An engine is sent the static fields that the code may read, even if no element leads to that read.
        for read in &footprint.reads {
            if let Location::Field(id) = read.location
                && cx.program.field(id).is_static
            {
                relied.initialised.extend(cx.effects.guard_on(cx.program.field(id).owner, &[cx.loop_class()]));
            }
        }
        relied.statics.extend(statics);
        relied.known_classes.extend(footprint.known_classes.iter().cloned());
        relied.excluded_classes.extend(footprint.excluded_classes.iter().cloned());
        relied.models.extend(footprint.models.iter().cloned());
        relied.ignored_calls.extend(footprint.ignored_calls.iter().cloned());
    }

    /// Requires that the object is of a class that analysis has seen. With `deep`, that is required of each object of
    /// type `ty` that it reaches.
    pub fn require_known(
        &mut self,
        cx: &Cursor,
        step: &mut StepBuilder,
        aliases: &Aliases,
        object: &Value,
        deep: bool,
        ty: &JavaType,
    ) -> Lowered<()> {
        let from = if deep { aliases.inside(&object.from) } else { object.from.clone() };
        // A guard on the inputs does not see what the step makes, and does not look for immutable objects.
        let escapes_guard = |name: &String| {
            let class = cx.effects.class_named(name).map_or_else(JavaType::object, |class| cx.types.class_type(class));
            let is_unseen = !from.fresh.is_subset(&self.plain_allocations)
                || (cx.effects.is_immutable(&class) || cx.types.is_a(&class, "java.lang.Enum"))
                    && (deep || !from.old || !from.fresh.is_empty());
            is_unseen
                && ty.erased().class_name().is_none_or(|base| base == "java.lang.Object" || cx.types.is_a(&class, base))
        };
        let may_be_excluded = self.relied.excluded_classes.iter().any(escapes_guard);
        if !deep && !from.running {
            let is_made = self.made_by_library.contains(&(object.term.clone(), step.phase() == Phase::Step));
            let is_private = is_private_buffer(cx, ty, &from.roots) && from.input.is_some();
            if !is_made && !is_private && (from.old || may_be_excluded || from.fresh.is_empty()) {
                require_unshared_type(cx, ty)?;
                let known = Term::op(Op::Known, vec![object.term.clone()], Type::BOOL);
                step.require_throughout(known, format!("the methods of this {} were not analysed", simple_name(ty)));
            }
        } else if may_be_excluded {
            return Err(cx.refusal(Reason::UnknownCall, format!("some `{}` has effects", simple_name(ty))));
        } else {
            for root in from.roots {
                self.known.entry(root).or_default().insert(ty.erased());
            }
        }
        Ok(())
    }

    /// Requires that the container is one of the JDK's, whose methods only read it.
    pub fn require_plain(
        &mut self,
        cx: &Cursor,
        step: &mut StepBuilder,
        aliases: &Aliases,
        container: &Value,
    ) -> Lowered<()> {
        if cx.types.class_of(&container.ty).is_some_and(|class| cx.program.class(class).file.is_some()) {
            let message = format!("`{}` gives its elements by code of its own", simple_name(&container.ty));
            return Err(cx.refusal(Reason::NoSource, message).help("loop over a list, a set, a map or an array"));
        }
        if let Some(base) = cx.types.class_of(&container.ty) {
            let own = cx.types.subclasses(base);
            self.relied.excluded_classes.extend(own);
        }
        self.require_known(cx, step, aliases, container, false, &container.ty)
    }
}

fn simple_name(ty: &JavaType) -> String {
    ty.erased().to_string().rsplit('.').next().unwrap_or_default().to_owned()
}
