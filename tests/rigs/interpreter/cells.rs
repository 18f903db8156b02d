//! The outputs' cells: where their start values are found, and how their last values are committed.

use indexmap::IndexMap;

use super::heap::{Object, truth, wrap};
use super::library::key;
use super::{Interpreted, Trouble, World, unsupported};
use crate::ir::{Access, Fragment, Output, OutputId, Root, Value};

/// The cells of one output that were written, in the order of their first writes.
pub type Written = IndexMap<Vec<Value>, Value>;

/// All values here are in the heap's form, with primitives boxed.
pub struct Cells<'a> {
    pub fragment: &'a Fragment,
    /// The variables, as the prologue left them.
    pub inputs: Vec<Value>,
    pub written: Vec<Written>,
    pub starts: Vec<Option<Value>>,
}

fn takes_key(access: &Access) -> bool {
    matches!(access, Access::Element | Access::Slot | Access::Entry { .. } | Access::Member)
}

impl Cells<'_> {
    pub fn read(&self, world: &mut World, id: OutputId, keys: &[Value]) -> Interpreted<Value> {
        self.written[id.0 as usize].get(keys).cloned().map_or_else(|| self.start(world, id, keys), Ok)
    }

    pub fn start(&self, world: &mut World, id: OutputId, keys: &[Value]) -> Interpreted<Value> {
        let output = self.fragment.output(id);
        if let Some(start) = &self.starts[id.0 as usize] {
            return Ok(start.clone());
        }
        let Some((last, _)) = output.path.last() else {
            let found = place(output).and_then(|name| world.names.get(&name));
            return Ok(found.cloned().unwrap_or_else(|| wrap(Value::default_of(&output.cell), &output.cell)));
        };
        let container = self.container(world, output, keys)?;
        match last {
            Access::Items | Access::Appended => {
                world.heap.get(&container)?;
                Ok(wrap(Value::default_of(&output.cell), &output.cell))
            }
            _ => access(world, &container, last, keys.last()),
        }
    }

    /// The object that the last access applies to.
    fn container(&self, world: &mut World, output: &Output, keys: &[Value]) -> Interpreted<Value> {
        let (mut object, done, used) = match (output.parent, &output.root) {
            (Some(id), _) => {
                let parent = self.fragment.output(id);
                (self.read(world, id, &keys[..parent.keys.len()])?, parent.path.len(), parent.keys.len())
            }
            (_, Root::Object(var)) => (self.inputs[var.0 as usize].clone(), 0, 0),
            (_, Root::Key) => (keys[0].clone(), 0, 1),
            (_, root) => return Err(Trouble::Faulty(format!("{root:?} has a path"))),
        };
        let mut keys = keys[used..].iter();
        for (step, _) in &output.path[done..output.path.len() - 1] {
            object = access(world, &object, step, if takes_key(step) { keys.next() } else { None })?;
        }
        Ok(object)
    }

    /// As the generated code's guard does, fails if two keys of a map lead to one object that the loop changes.
    fn require_apart(&self, world: &mut World) -> Interpreted<()> {
        for (id, output) in self.fragment.output_ids().zip(&self.fragment.outputs) {
            let Some(parent) = output.parent.map(|parent| self.fragment.output(parent)) else { continue };
            let mut owners = IndexMap::new();
            for keys in self.written[id.0 as usize].keys() {
                let entry = &keys[..parent.keys.len()];
                if owners.insert(self.container(world, output, keys)?, entry).is_some_and(|other| other != entry) {
                    return Err(Trouble::Fails("two keys lead to one object".into()));
                }
            }
        }
        Ok(())
    }

    pub fn commit(&self, world: &mut World) -> Interpreted<()> {
        self.require_apart(world)?;
        for (id, output) in self.fragment.output_ids().zip(&self.fragment.outputs) {
            let Some((last, _)) = output.path.last() else {
                let value = self.read(world, id, &[])?;
                world.names.extend(place(output).map(|name| (name, value)));
                continue;
            };
            for (keys, value) in &self.written[id.0 as usize] {
                let (container, value) = (self.container(world, output, keys)?, value.clone());
                match (last, world.heap.get(&container)?, keys.last(), value) {
                    (Access::Element | Access::Slot, _, Some(at), value) => {
                        *world.heap.element(&container, at)? = value
                    }
                    (Access::Field(field), Object::Fields(fields), _, value) => fields[&field.name] = value,
                    (Access::Entry { write_only: false, .. }, Object::Map(entries), Some(at), Value::Null) => {
                        entries.shift_remove(at);
                    }
                    (Access::Entry { .. }, Object::Map(entries), Some(at), value) => {
                        drop(entries.insert(at.clone(), value))
                    }
                    (Access::Member, Object::Set(set), Some(at), value) => {
                        set.extend((value == truth(true)).then(|| at.clone()))
                    }
                    (Access::Items, Object::List(items), _, Value::Seq(more)) => items.extend(more.iter().cloned()),
                    (Access::Appended, Object::Builder(units), _, Value::String(more)) => units.extend(more.iter()),
                    _ => return unsupported(format!("committing {}", output.name)),
                }
            }
        }
        Ok(())
    }
}

/// The name in [`World::names`].
fn place(output: &Output) -> Option<String> {
    match &output.root {
        Root::Local(name) => Some(name.clone()),
        Root::Static(field) => Some(field.name.clone()),
        _ => None,
    }
}

fn access(world: &mut World, object: &Value, access: &Access, at: Option<&Value>) -> Interpreted<Value> {
    match (access, world.heap.get(object)?, at) {
        (Access::Field(field), ..) => world.heap.field(object, &field.name),
        (Access::Element | Access::Slot, _, Some(at)) => world.heap.element(object, at).cloned(),
        (Access::Entry { write_only, .. }, Object::Map(entries), Some(at)) => match entries.get(key(at)?) {
            Some(Value::Null) if !write_only => Err(Trouble::Fails("the map holds null".to_owned())),
            found => Ok(found.cloned().unwrap_or(Value::Null)),
        },
        (Access::Member, Object::Set(set), Some(at)) => Ok(truth(set.contains(key(at)?))),
        _ => unsupported(format!("{access:?} on this object")),
    }
}
