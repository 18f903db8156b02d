//! Objects. A primitive is kept as its box, so that it carries its type.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::{Interpreted, NULL_POINTER, Trouble, unsupported};
use crate::ir::{Prim, Type, Value};

/// Sets and maps keep their keys in the order of insertion.
#[derive(Clone, Debug)]
pub enum Object {
    Array(Vec<Value>),
    List(Vec<Value>),
    Set(IndexSet<Value>),
    Map(IndexMap<Value, Value>),
    Builder(Vec<u16>),
    Fields(IndexMap<String, Value>),
}

#[derive(Clone, Debug, Default)]
pub struct Heap(Vec<Object>);

impl Heap {
    pub fn allocate(&mut self, object: Object) -> Value {
        self.0.push(object);
        Value::Object(self.0.len() as u64 - 1)
    }

    pub fn get(&mut self, value: &Value) -> Interpreted<&mut Object> {
        match value {
            Value::Object(number) => Ok(&mut self.0[*number as usize]),
            Value::Null => Err(NULL_POINTER),
            other => unsupported(format!("{other:?} as an object")),
        }
    }

    pub(super) fn element(&mut self, container: &Value, index: &Value) -> Interpreted<&mut Value> {
        let index = usize::try_from(number(index)?).unwrap_or(usize::MAX);
        match self.get(container)? {
            Object::Array(items) => items.get_mut(index).ok_or(Trouble::Thrown("ArrayIndexOutOfBoundsException")),
            Object::List(items) => items.get_mut(index).ok_or(Trouble::Thrown("IndexOutOfBoundsException")),
            _ => unsupported("an index into this object"),
        }
    }

    pub(super) fn field(&mut self, object: &Value, name: &str) -> Interpreted<Value> {
        match self.get(object)? {
            Object::Array(items) if name == "length" => Ok(int(items.len() as i64)),
            Object::Fields(fields) if fields.contains_key(name) => Ok(fields[name].clone()),
            _ => unsupported(format!("the field {name}")),
        }
    }

    pub(super) fn elements(&mut self, container: &Value) -> Interpreted<Vec<Value>> {
        match self.get(container)? {
            Object::Array(items) | Object::List(items) => Ok(items.clone()),
            Object::Set(items) => Ok(items.iter().cloned().collect()),
            _ => unsupported("iterating this object"),
        }
    }
}

pub fn boxed(prim: Prim, value: Value) -> Value {
    Value::Boxed(prim, Arc::new(value))
}

pub fn string(text: &str) -> Value {
    Value::String(text.encode_utf16().collect())
}

pub(super) fn int(value: i64) -> Value {
    boxed(Prim::Int, Value::Int(value))
}

pub(super) fn truth(value: bool) -> Value {
    boxed(Prim::Boolean, Value::Bool(value))
}

pub(super) fn unboxed(value: &Value) -> Interpreted<(Prim, Value)> {
    match value {
        Value::Boxed(prim, inner) => Ok((*prim, Value::clone(inner))),
        Value::Null => Err(NULL_POINTER),
        other => Err(Trouble::Faulty(format!("{other:?} is used as a primitive"))),
    }
}

pub(super) fn number(value: &Value) -> Interpreted<i64> {
    unboxed(value)?.1.as_int().ok_or_else(|| Trouble::Faulty(format!("{value:?} is used as an integer")))
}

/// From a term's value to the heap's.
pub(super) fn wrap(value: Value, ty: &Type) -> Value {
    match (value, ty) {
        (value, Type::Prim(prim)) => boxed(*prim, value),
        (Value::Text(units), _) => Value::String(units),
        (Value::Seq(items), Type::Seq(item)) => {
            Value::Seq(Arc::new(items.iter().map(|value| wrap(value.clone(), item)).collect()))
        }
        (value, _) => value,
    }
}

pub(super) fn unwrap(value: Value, ty: &Type) -> Interpreted<Value> {
    Ok(match (value, ty) {
        (value, Type::Prim(prim)) => match unboxed(&value)? {
            (found, inner) if found == *prim => inner,
            (found, _) => return Err(Trouble::Faulty(format!("a {found:?} has the type {prim:?}"))),
        },
        (Value::String(units), Type::Text) => Value::Text(units),
        (Value::Seq(items), Type::Seq(item)) => {
            Value::Seq(Arc::new(items.iter().map(|value| unwrap(value.clone(), item)).collect::<Interpreted<_>>()?))
        }
        (value, _) => value,
    })
}
