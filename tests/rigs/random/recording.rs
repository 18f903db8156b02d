//! Compares the IR interpreter with what the harness recorded of the original method.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Deserialize;

use super::method::Method;
use crate::ir::{Prim, Summary, Type, Value};
use crate::rigs::interpreter::{Ending, Interpreter, Object, Trouble, World, boxed, evaluate, string};

/// One call of the method: the arguments and static fields before it and after it. `after` ends with the outcome.
#[derive(Deserialize)]
pub struct Record {
    before: Vec<Node>,
    after: Vec<Node>,
}

/// See `Node.java`.
#[derive(Debug, Deserialize)]
struct Node {
    name: String,
    #[serde(rename = "type")]
    class: String,
    text: Option<String>,
    parts: Vec<Node>,
}

/// Ordered so that, of the results for several inputs, the greatest is the one to report.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    /// The step fails, so the original loop would run; or there were not two elements.
    Silent,
    Unsupported(String),
    /// Both gave the same results.
    Results,
    Differs(String),
}

impl Record {
    pub fn compare(&self, method: &Method, interpreter: &Interpreter, summaries: &[Summary]) -> Agreement {
        match self.run(method, interpreter, summaries) {
            Ok(2..) => Agreement::Results,
            Ok(_) | Err(Trouble::Fails(_) | Trouble::Thrown(_)) => Agreement::Silent,
            Err(Trouble::Unsupported(what)) => Agreement::Unsupported(what),
            Err(Trouble::Faulty(what)) => {
                let input: Vec<String> =
                    self.before.iter().map(|node| format!("{} = {}", node.name, node.show())).collect();
                Agreement::Differs(format!("{what}\non {}", input.join(", ")))
            }
        }
    }

    /// Returns how many elements the loop visited.
    fn run(&self, method: &Method, interpreter: &Interpreter, summaries: &[Summary]) -> Result<usize, Trouble> {
        let mut start = World::default();
        start.names.extend(["SMALL", "LARGE"].map(|size| (size.to_owned(), string(size))));
        let cell = [("count", Prim::Int), ("total", Prim::Long), ("marked", Prim::Boolean)];
        let zero = |(name, prim): (&str, Prim)| (name.to_owned(), boxed(prim, Value::default_of(&Type::Prim(prim))));
        start.classes.insert("Cell".to_owned(), cell.map(zero).into());
        start.classes.insert("Pair".to_owned(), ["left", "right"].map(|name| (name.to_owned(), Value::Null)).into());
        for node in &self.before {
            let value = node.load(&mut start)?;
            start.names.insert(node.variable().to_owned(), value);
        }
        for (name, initial) in &method.locals {
            let value = evaluate(initial, &mut start)?;
            start.names.insert(name.clone(), value);
        }
        let mut world = start.clone();
        let ending = interpreter.run(&mut world)?;
        self.expect(method, &ending, &mut world).map_err(|what| Trouble::Faulty(format!("the fragment: {what}")))?;
        for summary in summaries {
            let blame = |what: String| Trouble::Faulty(format!("the summary {summary}\n{what}"));
            let mut world = start.clone();
            match interpreter.run_summary(summary, &mut world) {
                Err(Trouble::Faulty(what) | Trouble::Fails(what)) => return Err(blame(what)),
                // A hash join computes keys that nested loops never reach; if that throws, the plan fails.
                Err(Trouble::Thrown(_)) if summary.to_string().contains("join(") => return Ok(0),
                Err(Trouble::Thrown(_)) if interpreter.may_speculate() => return Ok(0),
                Err(Trouble::Thrown(class)) => return Err(blame(class.to_owned())),
                Err(unsupported) => return Err(unsupported),
                _ => self.expect(method, &ending, &mut world).map_err(blame)?,
            }
        }
        Ok(world.turns)
    }

    fn expect(&self, method: &Method, ending: &Ending, world: &mut World) -> Result<(), String> {
        let [state @ .., _files, _printed, outcome] = self.after.as_slice() else {
            return Err("no outcome".to_owned());
        };
        if outcome.class != "returns" {
            return Err(format!("it ends normally, and the JVM {}", outcome.show()));
        }
        let (result, mut places) = (&outcome.parts[0], BTreeMap::new());
        // A parameter that the loop assigns is compared where it is returned.
        for node in state.iter().filter(|node| {
            node.text.is_none() || node.class == "StringBuilder" || !method.returned.contains(&node.name)
        }) {
            node.expect("", &world.names[node.variable()].clone(), world, &mut places)?;
        }
        let value = match ending {
            Ending::Returns(Some(value)) => value.clone(),
            _ => world
                .heap
                .allocate(Object::Array(method.returned.iter().map(|name| world.names[name].clone()).collect())),
        };
        result.expect("", &value, world, &mut places)
    }
}

impl Node {
    fn variable(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    fn show(&self) -> String {
        let parts =
            || format!("{} {{{}}}", self.class, self.parts.iter().map(Node::show).collect::<Vec<_>>().join(", "));
        self.text
            .as_ref()
            .map_or_else(parts, |text| if self.class == "String" { format!("{text:?}") } else { text.clone() })
    }

    /// `None` for a text with U+FFFD, which the harness writes in place of half a surrogate pair.
    fn leaf(&self) -> Option<Value> {
        let text = self.text.as_deref().filter(|text| !text.contains('\u{fffd}'))?;
        let prim = Prim::ALL.into_iter().find(|prim| prim.box_class().strip_prefix("java.lang.") == Some(&self.class));
        let value = match (self.class.as_str(), prim) {
            ("null", _) => return Some(Value::Null),
            ("String" | "Size", _) => return Some(string(text)),
            (_, Some(Prim::Boolean)) => Value::Bool(text == "true"),
            (_, Some(Prim::Char)) => Value::Int(text.encode_utf16().next()?.into()),
            (_, Some(Prim::Float)) => Value::float(text.parse::<f32>().ok()?.into()),
            (_, Some(Prim::Double)) => Value::float(text.parse().ok()?),
            _ => Value::Int(text.parse().ok()?),
        };
        Some(boxed(prim?, value))
    }

    fn load(&self, world: &mut World) -> Result<Value, Trouble> {
        let unsupported = || Trouble::Unsupported(format!("an input of the class {}", self.class));
        let mut all = |nodes: &[Node]| nodes.iter().map(|node| node.load(world)).collect::<Result<Vec<_>, _>>();
        let object = match (self.class.as_str(), &self.text) {
            ("StringBuilder", Some(text)) if !text.contains('\u{fffd}') => {
                Object::Builder(text.encode_utf16().collect())
            }
            (_, Some(_)) => return self.leaf().ok_or_else(unsupported),
            ("ArrayList", _) => Object::List(all(&self.parts)?),
            ("LinkedHashSet", _) => Object::Set(all(&self.parts)?.into_iter().collect()),
            ("LinkedHashMap", _) => {
                let entries = self.parts.iter().map(|entry| all(&entry.parts).map(|it| (it[0].clone(), it[1].clone())));
                Object::Map(entries.collect::<Result<_, _>>()?)
            }
            (class, _) if class.ends_with("[]") => Object::Array(all(&self.parts)?),
            ("Item" | "Pair" | "Cell", _) => {
                let names = self.parts.iter().map(|field| field.variable().to_owned());
                Object::Fields(names.zip(all(&self.parts)?).collect::<IndexMap<_, _>>())
            }
            _ => return Err(unsupported()),
        };
        Ok(world.heap.allocate(object))
    }

    fn expect(
        &self,
        parent: &str,
        value: &Value,
        world: &mut World,
        places: &mut BTreeMap<String, Value>,
    ) -> Result<(), String> {
        let place = format!("{parent}{}", self.name);
        let object = world.heap.get(value).ok().cloned();
        let mismatch = || format!("at `{place}` the JVM has {}, and the IR {value:?} {object:?}", self.show());
        let parts: Vec<Value> = match (&self.text, object.clone()) {
            (Some(text), _) if text.contains('\u{fffd}') => vec![],
            (Some(earlier), _) if self.class == "same" => {
                return (places.get(earlier) == Some(value)).then_some(()).ok_or_else(mismatch);
            }
            (Some(text), Some(Object::Builder(units))) if text.encode_utf16().eq(units.iter().copied()) => vec![],
            (Some(_), _) => return (self.leaf().as_ref() == Some(value)).then_some(()).ok_or_else(mismatch),
            (None, Some(Object::Array(items) | Object::List(items))) => items,
            (None, Some(Object::Set(items))) => items.into_iter().collect(),
            (None, Some(Object::Fields(fields))) => {
                self.parts.iter().filter_map(|it| fields.get(it.variable()).cloned()).collect()
            }
            (None, Some(Object::Map(mut entries))) => {
                if self.class == "HashMap" {
                    let is_key = |node: &Node, key: &Value| match key {
                        Value::String(units) if node.class == "String" => {
                            node.text == Some(String::from_utf16_lossy(units))
                        }
                        _ => node.leaf().as_ref() == Some(key),
                    };
                    let position = |key: &Value| self.parts.iter().position(|it| is_key(&it.parts[0], key));
                    entries.sort_by_cached_key(|key, _| position(key));
                }
                entries.into_iter().map(|(key, value)| world.heap.allocate(Object::Array(vec![key, value]))).collect()
            }
            _ => return Err(mismatch()),
        };
        if parts.len() != self.parts.len() {
            return Err(mismatch());
        }
        places.insert(place.clone(), value.clone());
        self.parts.iter().zip(&parts).try_for_each(|(node, part)| node.expect(&place, part, world, places))
    }
}
