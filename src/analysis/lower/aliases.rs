//! Memory that the step reads directly must not be what the loop writes: shown here, or guarded at run time.

use std::collections::{BTreeMap, BTreeSet};

use super::env::Event;
use super::facts::{Cell, Changed, Holder, Part};
use super::provenance::{Name, Provenance, Spot, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::Location;
use crate::analysis::sharing::{Unshared, unshared};
use crate::analysis::syntax::Node;
use crate::ir::{Guard, JavaType, Op, OutputId, Reach, Reason, Refusal, Term, Type};
use crate::java::program::FieldId;

/// What the fragment relies on.
#[derive(Default)]
pub struct Obligations {
    /// For each written cell, the inputs that must not reach it, and whether only the input itself is read.
    unaliased: BTreeSet<(Cell, Name, bool)>,
    /// The types whose instances must be of known classes, among what each input reaches.
    known: BTreeMap<Name, BTreeSet<JavaType>>,
    /// The fields through which the step gets from one object to another.
    pub fields: BTreeSet<FieldId>,
    /// It also gets there through captured variables, which no guard can follow.
    pub through_captures: bool,
    /// The size that each bounded queue is held to.
    pub queue_bounds: BTreeMap<Cell, Term>,
    /// For each `put` of an entry that a lookup has created already: the map and the keys of that lookup.
    pub awaited_puts: BTreeMap<Spot, (Cell, Vec<Term>)>,
    /// For each map that the loop writes, the method of each call on it.
    pub map_calls: BTreeMap<OutputId, Vec<String>>,
    /// Allocations of arrays, and of the JDK's classes.
    pub plain_allocations: BTreeSet<Spot>,
    /// Those that stand for a reused buffer whose `hashCode` is its address, each with the buffer's name.
    pub addressed_buffers: BTreeMap<Spot, String>,
    /// Results of library calls whose class needs no guard, each with whether it is computed in the step.
    pub made_by_library: BTreeSet<(Term, bool)>,
    /// Code that may give a view of a map that existed before.
    pub map_views: BTreeSet<Spot>,
    /// The classes that the program must have initialised.
    pub initialised: BTreeSet<String>,
    pub statics: BTreeSet<FieldId>,
    pub known_classes: BTreeSet<String>,
    pub excluded_classes: BTreeSet<String>,
    pub models: BTreeSet<(String, bool)>,
    pub ignored_calls: BTreeSet<String>,
}

impl Lowering<'_, '_> {
    /// Of an object that one of this provenance holds.
    pub(super) fn inside(&self, from: &Provenance) -> Provenance {
        let filled = !from.fresh.is_disjoint(&self.facts.mutated);
        if filled { from.join(&self.facts.stored).inside() } else { from.inside() }
    }

    /// Notes a read of the object, or with `deep` of any that it reaches. The answer says whether the read must keep
    /// its place among the changes to this iteration's own objects.
    pub(super) fn observe(&mut self, object: &Value, deep: bool, location: &Location) -> Lowered<bool> {
        self.observe_besides(object, deep, location, None)
    }

    /// The same, for a read that is known not to show the changes to `unseen`.
    pub(super) fn observe_besides(
        &mut self,
        object: &Value,
        deep: bool,
        location: &Location,
        unseen: Option<&Cell>,
    ) -> Lowered<bool> {
        if self.phase == Phase::Before {
            return Ok(false);
        }
        let from = if deep { self.inside(&object.from) } else { object.from.clone() };
        let exact = Some(&object.ty).filter(|_| !deep);
        let (is_held, mut guarded) = (object.from.running || object.from.entry.is_some(), vec![]);
        for (cell, changed) in self.facts.written.iter().filter(|(cell, _)| !from.is_own() && Some(*cell) != unseen) {
            if matches!(cell, Cell::Static(_)) || !self.may_see(changed, location, exact) {
                continue;
            }
            let is_related = matches!(cell, Cell::Part(Holder::Any, _)) || self.overlap(&changed.roots, &from.roots);
            // A raw type can give one container both types, so an input that can be guarded still is.
            let is_guardable = !is_related && !is_held && matches!(cell, Cell::Part(Holder::Input(_), _));
            if !is_guardable && exact.is_some_and(|ty| self.is_spine(changed, ty, is_held)) {
                continue;
            }
            if is_related {
                return Err(self.conflict(&changed.name));
            }
            guarded.extend(from.roots.iter().map(|root| (cell.clone(), root.clone(), from.input.is_some())));
        }
        self.obligations.unaliased.extend(guarded);
        let changing = &from.fresh & &self.facts.mutated;
        match from.entry.is_some() || object.from.entry.is_some() {
            true => return Ok(false),
            false if !from.fresh.is_disjoint(&self.env.given_away) => return Err(self.shared_too_soon()),
            false if changing.is_empty() => return Ok(false),
            false if from.running => {
                let message = "the loop reads an object that an earlier iteration filled";
                return Err(self.refusal(Reason::LoopCarried, message));
            }
            false => self.record(Event::ReadOwn(changing)),
        }
        Ok(true)
    }

    pub(super) fn conflict(&self, name: &str) -> Refusal {
        if self.phase == Phase::Bound {
            return self.bound_changes(name);
        }
        self.refusal(Reason::LoopCarried, format!("this reads `{name}` as a whole while the loop changes it"))
    }

    pub(super) fn shared_too_soon(&self) -> Refusal {
        self.refusal(Reason::UnsupportedUpdate, "an object is used after it became a map's key or entry")
            .help("fill the object before putting it in, or get it from the map again")
    }

    /// Notes that the step changes an object of its own, and may put `stored` into it.
    pub(super) fn mutate_own(&mut self, from: &Provenance, stored: &Provenance) -> Lowered<()> {
        if !from.fresh.is_disjoint(&self.env.frozen) {
            return Err(self.shared_too_soon());
        }
        self.facts.mutated.extend(from.fresh.iter().cloned());
        let holds_running = stored.running || stored.holds_running;
        let stored = Provenance { old: false, running: false, holds_running, ..stored.blurred() };
        self.facts.stored = self.facts.stored.join(&stored);
        self.record(Event::WroteOwn(from.fresh.clone()));
        Ok(())
    }

    pub(super) fn freeze(&mut self, from: &Provenance) {
        if !from.running && !from.fresh.is_empty() {
            let fresh = self.inside(from).fresh;
            self.env.frozen.extend(fresh.iter().cloned());
            self.record(Event::Froze(fresh));
        }
    }

    /// Whether reading `location`, of an object of type `exact` if that is known, can show the change.
    fn may_see(&self, changed: &Changed, location: &Location, exact: Option<&JavaType>) -> bool {
        let is_any = |ty: &JavaType, classes: &[&str]| classes.iter().any(|class| self.is_a(ty, class));
        let is_list = |ty: &JavaType| self.is_sequence(ty);
        let is_keyed = |ty: &JavaType| is_any(ty, &["java.util.Map", "java.util.Set", "java.util.Map$Entry"]);
        let references = Location::Elements(JavaType::object());
        match (&changed.location, location, exact) {
            // `Arrays.asList` is a view of an array.
            (own, Location::Collection, _) if *own == references => exact.is_none_or(|ty| !is_keyed(ty)),
            (Location::Collection, other, _) if *other == references => self.is_set_in_place(changed),
            (own, other, _) if own != other => false,
            (_, _, None) | (Location::Field(_), ..) => true,
            (Location::Collection, _, Some(ty)) => {
                !(is_list(ty) && is_keyed(&changed.ty) || is_keyed(ty) && is_list(&changed.ty))
            }
            (_, _, Some(ty)) => self.may_coincide(ty, &changed.ty),
        }
    }

    /// Whether a container of type `ty` and the changed one are apart because one's type holds the other's. `is_held`:
    /// it came out of an output, and so is no view of it.
    fn is_spine(&self, changed: &Changed, ty: &JavaType, is_held: bool) -> bool {
        let is_open = |arg: &JavaType| matches!(arg, JavaType::Wildcard { .. });
        let holds = |outer: &JavaType, inner: &JavaType| {
            // A wildcard can stand for a container of itself.
            let is_exact = !inner.args().is_empty() && !inner.args().iter().any(is_open);
            let names_it = |arg: &JavaType| {
                !matches!(arg, JavaType::Wildcard { lower: Some(_), .. }) && arg.any(&|part| part == inner)
            };
            is_exact && outer.args().iter().any(names_it)
        };
        changed.location == Location::Collection
            && (holds(ty, &changed.ty) || holds(&changed.ty, ty) && (is_held || !self.may_view(ty, &changed.ty)))
    }

    /// Whether a container of type `view` could show the elements, keys, values or entries of one of type `whole`.
    fn may_view(&self, view: &JavaType, whole: &JavaType) -> bool {
        let is_entry = |ty: &JavaType| ty.is_class("java.util.Map$Entry") || ty.erased() == JavaType::object();
        match (view.args(), whole.args()) {
            ([shown], parts) => is_entry(shown) || parts.iter().any(|part| self.may_coincide(shown, part)),
            (shown, parts) => shown.iter().zip(parts).all(|(shown, part)| self.may_coincide(shown, part)),
        }
    }

    fn is_set_in_place(&self, changed: &Changed) -> bool {
        let mut cells = self.facts.written.iter();
        cells.any(|(cell, other)| other == changed && matches!(cell, Cell::Part(_, Part::Slot)))
    }

    /// The object, or with `deep` each of type `ty` that it reaches, must be of a class that analysis has seen.
    pub(super) fn require_known(&mut self, object: &Value, deep: bool, ty: &JavaType) -> Lowered<()> {
        let from = if deep { self.inside(&object.from) } else { object.from.clone() };
        // A guard on the inputs does not see what the step makes, and does not look for immutable objects.
        let is_stranger = |name: &String| {
            let class = self.effects.class_named(name).map_or_else(JavaType::object, |class| self.class_type(class));
            let is_unseen = !from.fresh.is_subset(&self.obligations.plain_allocations)
                || (self.effects.is_immutable(&class) || self.is_a(&class, "java.lang.Enum"))
                    && (deep || !from.old || !from.fresh.is_empty());
            is_unseen
                && ty.erased().class_name().is_none_or(|base| base == "java.lang.Object" || self.is_a(&class, base))
        };
        let has_strangers = self.obligations.excluded_classes.iter().any(is_stranger);
        if !deep && !from.running {
            let is_made = self.obligations.made_by_library.contains(&(object.term.clone(), self.phase == Phase::Step));
            let is_private = self.is_private_buffer(ty, &from.roots) && from.input.is_some();
            if !is_made && !is_private && (from.old || has_strangers || from.fresh.is_empty()) {
                self.require_unshared_type(ty)?;
                let known = Term::op(Op::Known, vec![object.term.clone()], Type::BOOL);
                self.require_throughout(known, format!("the methods of this {} were not analysed", simple_name(ty)));
            }
        } else if has_strangers {
            return Err(self.refusal(Reason::UnknownCall, format!("some `{}` has effects", simple_name(ty))));
        } else {
            for root in from.roots {
                self.obligations.known.entry(root).or_default().insert(ty.erased());
            }
        }
        Ok(())
    }

    /// The container must be one of the JDK's, whose methods only read it.
    pub(super) fn require_plain(&mut self, container: &Value) -> Lowered<()> {
        if self.class_of(&container.ty).is_some_and(|class| self.program.class(class).file.is_some()) {
            let message = format!("`{}` gives its elements by code of its own", simple_name(&container.ty));
            return Err(self.refusal(Reason::NoSource, message).help("loop over a list, a set, a map or an array"));
        }
        if let Some(base) = self.class_of(&container.ty) {
            let own = self.subclasses(base);
            self.obligations.excluded_classes.extend(own);
        }
        self.require_known(container, false, &container.ty)
    }

    pub(super) fn unshared(&self, name: &Name) -> Unshared {
        match name {
            Name::Local(local) => unshared(self.context, self.effects, *local),
            _ => Unshared::No,
        }
    }

    pub(super) fn guards(&mut self) -> Lowered<Vec<Guard>> {
        for stmt in [Some(self.context.stmt), self.context.second()].into_iter().flatten() {
            self.check_threads(Node::Stmt(stmt))?;
        }
        self.check_outputs_are_own()?;
        let fields: Vec<_> = self.obligations.fields.iter().map(|field| self.field_ref(*field)).collect();
        let reach =
            |name: &Name| Some(Reach { roots: vec![self.inputs.get(name)?.term.as_var()?], fields: fields.clone() });
        let mut by_root: BTreeMap<&Name, BTreeSet<OutputId>> = BTreeMap::new();
        for (cell, root, only_itself) in &self.obligations.unaliased {
            let enough = |shallow| if shallow { Unshared::Object } else { Unshared::Deeply };
            let is_input = matches!(cell, Cell::Part(Holder::Input(_), _));
            let is_private = self.facts.written[cell].roots.iter().all(|own| self.unshared(own) >= enough(is_input));
            if !is_private && self.unshared(root) < enough(*only_itself) {
                by_root.entry(root).or_default().extend(self.outputs.get_index_of(cell).map(|id| OutputId(id as u32)));
            }
        }
        let unaliased = by_root.into_iter().filter_map(|(root, outputs)| {
            Some(Guard::Unaliased { outputs: outputs.into_iter().collect(), reach: reach(root)? })
        });
        let known = self.obligations.known.iter().filter_map(|(root, types)| {
            Some(Guard::KnownClasses { types: types.iter().cloned().collect(), reach: reach(root)? })
        });
        let guards: Vec<Guard> = unaliased.chain(known).collect();
        if self.obligations.through_captures && !guards.is_empty() {
            return Err(self.unsupported("what an inner object or a lambda has captured"));
        }
        Ok(guards)
    }
}

fn simple_name(ty: &JavaType) -> String {
    ty.erased().to_string().rsplit('.').next().unwrap_or_default().to_owned()
}
