//! Calls on the sets, lists and string builders that the loop fills.

use super::build::{Opaque, pieces};
use super::calls::Call;
use super::cells::Address;
use super::expr::{BOOLEAN, INT};
use super::facts::{Measure, Part};
use super::opaque::Bases;
use super::operators::{string, test};
use super::packed::{is_packed_call, packed_element};
use super::provenance::{Provenance, Value};
use super::{Lowered, Lowering, Phase};
use crate::analysis::effects::Location;
use crate::ir::{Code, JavaType, Kind, Op, Prim, Reason, Term};
use crate::java::ast::Expr;

impl<'p> Lowering<'_, 'p> {
    /// The part that the methods of this type fill.
    fn filled_part(&self, ty: &JavaType) -> Option<Part> {
        const PARTS: [(&str, Part); 6] = [
            ("java.util.StringJoiner", Part::Items),
            ("java.util.Map", Part::Entry),
            ("java.util.Set", Part::Member),
            ("java.util.Collection", Part::Items),
            ("java.lang.StringBuilder", Part::Appended),
            ("java.lang.StringBuffer", Part::Appended),
        ];
        let is_jdk = ty.class_name().is_some_and(|name| name.starts_with("java."));
        PARTS.into_iter().find(|(class, _)| is_jdk && self.is_a(ty, class)).map(|(_, part)| part)
    }

    pub(super) fn may_be_output(&self, call: &Call<'p>, target: &Expr) -> bool {
        let is_container = self.filled_part(&target.ty).is_some() || is_packed_call(call, &target.ty);
        !call.method.is_static && !call.is_super() && is_container
    }

    pub(super) fn type_argument(&self, container: &Value, number: usize) -> JavaType {
        container.ty.args().get(number).map_or_else(JavaType::object, |arg| self.declarable(arg))
    }

    pub(super) fn address(
        &self,
        call: &Call<'p>,
        container: &Value,
        part: Part,
        key: Option<Value>,
        ty: JavaType,
    ) -> Address {
        let name = call.target.map(|target| self.name_of(target)).unwrap_or_default();
        Address { holder: container.clone(), part, key, ty, name }
    }

    /// Evaluates the first `count` arguments, and gives the container as it was before them.
    pub(super) fn arguments(
        &mut self,
        call: &Call<'p>,
        container: &Value,
        count: usize,
    ) -> Lowered<(Value, Vec<Value>)> {
        let mut values = self.as_parameters(vec![container.clone()], &call.args[..count], call.method)?;
        Ok((values.remove(0), values))
    }

    /// `None` if the call does not concern an output, or is not one that a summary describes.
    pub(super) fn container_call(&mut self, call: &Call<'p>, container: &Value) -> Lowered<Option<Value>> {
        if is_packed_call(call, &container.ty) {
            return self.packed_call(call, container);
        }
        let Some(part) = self.filled_part(&container.ty).filter(|_| !container.from.is_own()) else {
            return self.check_put(call, None).map(|()| None);
        };
        let is_written = |part| self.phase != Phase::Before && self.written_cell(container, part).is_some();
        let element = self.type_argument(container, 0);
        let is_joiner = container.ty.is_class("java.util.StringJoiner");
        let value = match (part, call.method.name.as_str(), call.args.len()) {
            (_, "add", 1) if is_joiner && call.args[0].ty.is_string() => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                self.add(call, &container, part, args.remove(0), false)?;
                container
            }
            _ if is_joiner => return Ok(None),
            (Part::Entry, ..) => return self.map_call(call, container, is_written(part)),
            (Part::Member | Part::Items, "add", 1)
            | (Part::Items, "addLast" | "offer" | "offerLast" | "addElement", 1) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                self.add(call, &container, part, args.remove(0), call.used)?
            }
            (Part::Items, "push", 1) if container.ty.is_class("java.util.Stack") && !call.used => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                self.add(call, &container, part, args.remove(0), false)?
            }
            // The plan casts each element, which `addAll` does not.
            (Part::Member | Part::Items, "addAll", 1)
                if !call.used && !self.catches("java.lang.ClassCastException") =>
            {
                let (container, mut args) = self.arguments(call, container, 1)?;
                if part == Part::Member && self.is_a(&element, "java.lang.Enum") {
                    return Err(self.unsupported("`addAll` on a set of enums, which can take many members at once"));
                }
                let container = if container.from.entry.is_some() { container } else { self.settled(container) };
                self.require_present(&container.term);
                if container.from.entry.is_none() && container.from.input.is_none() {
                    self.require_modifiable(&container);
                }
                let is_copied = part == Part::Items && !self.is_sequence(&args[0].ty);
                let add = |this: &mut Self, item| {
                    if is_copied {
                        this.require_no_entry(&item)?;
                    }
                    this.add(call, &container, part, item, false).map(drop)
                };
                self.each_element(args.remove(0), &element, add)?;
                Value::void()
            }
            (Part::Member, "contains", 1) if is_written(part) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                let key = self.key(args.remove(0), &element)?;
                self.load_part(self.address(call, &container, part, Some(key), BOOLEAN))?
            }
            (Part::Items, "set", 2) if self.is_a(&container.ty, "java.util.List") => {
                let (container, mut args) = self.arguments(call, container, 2)?;
                let (index, value) = (self.convert(args.remove(0), &INT)?, self.convert(args.remove(0), &element)?);
                let cell = self.cell_to_write(&self.address(call, &container, Part::Slot, Some(index), element))?;
                let old = call.used.then(|| self.read(&cell, &container.from)).map(|old| self.settled(old));
                self.write(&cell, value)?;
                old.unwrap_or_else(Value::void)
            }
            (Part::Items, "get", 1) if is_written(Part::Slot) && !is_written(part) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                let index = self.convert(args.remove(0), &INT)?;
                self.load_part(self.address(call, &container, Part::Slot, Some(index), element))?
            }
            (Part::Items, "size", 0) if is_written(Part::Slot) && !is_written(part) => {
                let slots = self.written_cell(container, Part::Slot);
                self.observe_besides(container, false, &Location::Collection, slots.as_ref())?;
                self.size_of(container, part)?
            }
            (Part::Items, name @ ("size" | "isEmpty"), 0) | (Part::Appended, name @ ("length" | "isEmpty"), 0)
                if is_written(part) =>
            {
                let is_test = name == "isEmpty" || self.frame().tested_for_zero == Some(call.expr.span);
                let measure = if is_test { Measure::IsFilled } else { Measure::Size };
                let Some(size) = self.running_size(container, part, measure)? else { return Ok(None) };
                Value::primitive(if name == "isEmpty" { test(Op::Eq, &size, &Term::int(0, Prim::Int)) } else { size })
            }
            (Part::Appended, "append", 1) if self.is_appended_as_text(call) => {
                let (container, mut args) = self.arguments(call, container, 1)?;
                let text = self.text_of(args.remove(0))?;
                self.append(call, &container, text)?;
                container
            }
            _ => return Ok(None),
        };
        Ok(Some(value))
    }

    /// A container is checked when it gets its first item. An `addAll` of nothing may throw too, or be overridden.
    fn require_modifiable(&mut self, container: &Value) {
        const CLASSES: [&str; 7] =
            ["ArrayList", "LinkedList", "ArrayDeque", "PriorityQueue", "HashSet", "LinkedHashSet", "TreeSet"];
        let classes = CLASSES.map(|class| format!("java.util.{class}.class")).join(", ");
        let code = pieces(&format!("java.util.Arrays.<java.lang.Object>asList({classes}).contains({{}}.getClass())"));
        let test = Opaque {
            has_receiver: true,
            ..Opaque::total("modifiable", Code::Expr(code), vec![container.clone()], BOOLEAN)
        };
        let is_modifiable = self.evaluate(test, Provenance::default());
        self.require(is_modifiable.term, "`addAll` is called on a container that is not plain");
    }

    /// A list's `addAll` calls `toArray`, which copies the entries of some maps, where an iterator gives live ones.
    fn require_no_entry(&mut self, item: &Value) -> Lowered<()> {
        const ENTRY: &str = "java.util.Map$Entry";
        if self.is_a(&item.ty, ENTRY) {
            return Err(self.unsupported("an `addAll` of a map's entries"));
        }
        if item.ty.erased() == JavaType::object() {
            let code = Code::Expr(pieces("({} instanceof java.util.Map.Entry)"));
            let is_entry = Opaque::total("instanceof", code, vec![item.clone()], BOOLEAN);
            let is_entry = self.evaluate(is_entry, Provenance::default());
            self.require(is_entry.term.negated(), "`addAll` is given a map's entries");
        }
        Ok(())
    }

    /// An array and a `CharSequence` are appended by their characters, which the program's own may spell otherwise.
    fn is_appended_as_text(&self, call: &Call<'p>) -> bool {
        let ty = &call.args[0].ty;
        let is_own_sequence = call.method.params[0].is_class("java.lang.CharSequence")
            && self.class_of(ty).is_none_or(|class| !self.subclasses(class).is_empty());
        ty.component().is_none() && !is_own_sequence
    }

    pub(super) fn load_part(&mut self, address: Address) -> Lowered<Value> {
        let cell = self.cell_to_read(&address)?.ok_or_else(|| self.again())?;
        Ok(self.read(&cell, &address.holder.from))
    }

    /// The container will hash and compare it.
    pub(super) fn key(&mut self, key: Value, ty: &JavaType) -> Lowered<Value> {
        let fits = key.ty.boxed().erased() == ty.erased()
            || *key.term.kind() == Kind::Null
            || ty
                .erased()
                .class_name()
                .is_some_and(|class| class == "java.lang.Object" || self.is_a(&key.ty.boxed(), class));
        if !fits {
            return Err(self.unsupported("a key of another type than the container's"));
        }
        let footprint = self
            .effects
            .of_key(&key.ty.boxed())
            .map_err(|why| self.impure(super::Impurity { span: self.at, ..why }))?;
        self.absorb("hashCode", &footprint, &Bases::of_receiver(key.clone()))?;
        self.freeze(&key.from);
        self.facts.hashed.extend(self.inside(&key.from).fresh);
        let key = self.convert(key, ty)?;
        Ok(self.settled(key))
    }

    pub(super) fn add(
        &mut self,
        call: &Call<'p>,
        container: &Value,
        part: Part,
        item: Value,
        used: bool,
    ) -> Lowered<Value> {
        let element = packed_element(&container.ty).unwrap_or_else(|| self.type_argument(container, 0));
        if part == Part::Member {
            let key = self.key(item, &element)?;
            let cell = self.cell_to_write(&self.address(call, container, part, Some(key.clone()), BOOLEAN))?;
            let held = used.then(|| self.read(&cell, &Provenance::default())).map(|held| self.settled(held));
            self.publish(&cell.cell, &key.from);
            self.write(&cell, Value::primitive(Term::bool(true)))?;
            return Ok(held.map_or_else(Value::void, |held| Value::primitive(held.term.negated())));
        }
        if used && !self.is_a(&container.ty, "java.util.List") {
            return Err(
                self.refusal(Reason::UnsupportedUpdate, "the result of `add` depends on the collection's class")
            );
        }
        let item = self.convert(item, &element)?;
        let cell = self.cell_to_write(&self.address(call, container, part, None, element))?;
        let items = self.cell_term(&cell);
        self.publish(&cell.cell, &item.from);
        self.write(
            &cell,
            Value::plain(Term::op(Op::Push, vec![items.clone(), item.term], items.ty().clone()), JavaType::Void),
        )?;
        self.grow(&cell.cell, None)?;
        Ok(Value::primitive(Term::bool(true)))
    }

    fn append(&mut self, call: &Call<'p>, container: &Value, text: Term) -> Lowered<()> {
        let cell = self.cell_to_write(&self.address(call, container, Part::Appended, None, JavaType::string()))?;
        // It may read the length, which changes first.
        let text = if self.is_stable(&text) { text } else { self.bound(&string(text).term).as_text() };
        self.write(&cell, Value::plain(self.cell_term(&cell).concat(&text), JavaType::Void))?;
        self.grow(&cell.cell, Some(&text))
    }
}
