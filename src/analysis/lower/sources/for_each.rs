//! Loops over all of an array, a collection or a map.
//!
//! ```java
//! for (int x : array) ..
//! for (Item item : items) ..
//! prices.forEach((name, price) -> ..);
//! ```

use super::element::Element;
use super::form::ForEach;
use super::header::{Header, no_source};
use super::indices;
use crate::analysis::effects::Location;
use crate::analysis::lower::Lowering;
use crate::analysis::lower::interrupt::{Interrupt, Lowered};
use crate::analysis::lower::memory::{Memory, Observation};
use crate::analysis::lower::naming::{declarable, name_of, variable_type};
use crate::analysis::lower::operators::array_length;
use crate::analysis::lower::state::{Cursor, StepBuilder};
use crate::analysis::lower::values::{Address, Opaque, Part, Value, pieces};
use crate::ir::{Code, Intrinsic, JavaType, Prim, Reason, Refusal, Source, Type};

impl<'p> Lowering<'_, 'p> {
    pub fn for_each(&mut self, each: &ForEach<'p>) -> Lowered<Header<'p>> {
        let ForEach { stmt, source, body, .. } = *each;
        let collection = self.with_early_calls(|this| this.initial_value(source)).map_err(|why| match why {
            Interrupt::Refused(Refusal {
                code: Reason::SideEffect | Reason::UnknownCall | Reason::UnsupportedUpdate,
                ..
            }) => why.help("assign the collection to a variable before the loop"),
            _ => why,
        })?;
        let (collection, name) = (self.step.settled(collection), self.cx.brief(source.span));
        let (source, element) = self.pointing(source.span, |this| {
            this.bounding(stmt, |this| source_over(&this.cx, &mut this.step, &mut this.memory, each, collection))
        })?;
        Ok(Header::new(source, name, element, body))
    }
}

fn entry_set(cx: &Cursor, step: &mut StepBuilder, memory: &mut Memory, map: Value) -> Lowered<Value> {
    memory.obligations.require_plain(cx, step, &memory.aliases, &map)?;
    let on_heap = memory.aliases.observe(cx, step, &memory.outputs, Observation::of(&map, &Location::Collection))?;
    let from = map.from.blurred();
    let view = Opaque::total(
        "entrySet",
        Code::Expr(pieces("{}.entrySet()")),
        vec![map],
        JavaType::class("java.util.Set", vec![]),
    );
    let entries =
        step.evaluate(Opaque { has_receiver: true, may_throw: true, on_heap, ..view.marked(Intrinsic::View) }, from);
    // The map has passed the guard, so its own view needs none.
    memory.obligations.note_made_by_library(step, &entries);
    Ok(entries)
}

/// The source for a collection, and its element. `declared` is the type of the elements if the collection's own type
/// does not tell.
pub fn elements_source(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    collection: Value,
    declared: &JavaType,
) -> Lowered<(Source, Value)> {
    memory.obligations.require_plain(cx, step, &memory.aliases, &collection)?;
    memory.aliases.observe(cx, step, &memory.outputs, Observation::of(&collection, &Location::Collection))?;
    step.require_present(&collection.term);
    let ty = match collection.ty.args() {
        [only] if *only != JavaType::object() && declarable(cx, only) != JavaType::object() => declarable(cx, only),
        // A primitive variable may be wider than the elements, and a handler would catch the cast to its box.
        _ if declared.unboxed().is_some() && step.catches("java.lang.ClassCastException") => {
            return Err(cx.unsupported("elements of an unknown type inside a `try`"));
        }
        _ => declared.clone(),
    };
    let element = step.declare_element(None, Type::of(&ty));
    let value = cx.types.typed(step.term(element), ty, memory.aliases.inside(&collection.from));
    Ok((Source::Elements { element, collection: collection.term }, value))
}

/// The source for the value that the loop ranges over, and how the loop's variables get each element.
fn source_over<'p>(
    cx: &Cursor,
    step: &mut StepBuilder,
    memory: &mut Memory,
    each: &ForEach<'p>,
    collection: Value,
) -> Lowered<(Source, Element<'p>)> {
    let ForEach { variables, source, .. } = *each;
    match (variables, collection.ty.component().cloned()) {
        ([variable], Some(ty)) => {
            let count = array_length(step, collection.clone()).term.cast(Prim::Long);
            let index = step.declare_element(Some("i"), Type::INT);
            let key = Some(Value::primitive(step.term(index)));
            let address = Address { holder: collection, part: Part::Element, key, ty, name: name_of(source) };
            Ok((indices(index, count), Element::InArray(variable, Box::new(address))))
        }
        ([variable], None) if cx.types.is_a(&collection.ty, "java.lang.Iterable") => {
            let (source, element) =
                elements_source(cx, step, memory, collection, &variable_type(cx, variable)?.boxed())?;
            Ok((source, Element::Declared(variable, element)))
        }
        ([key, value], None) if cx.types.is_a(&collection.ty, "java.util.Map") => {
            let entries = entry_set(cx, step, memory, collection)?;
            let ty = JavaType::class("java.util.Map$Entry", vec![variable_type(cx, key)?, variable_type(cx, value)?]);
            let (source, entry) = elements_source(cx, step, memory, entries, &ty)?;
            Ok((source, Element::KeyAndValue(variables, entry)))
        }
        _ => Err(no_source(cx, "it is over no array, collection or map")),
    }
}
