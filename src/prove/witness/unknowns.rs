//! What a proof leaves unknown, and the values that one trial gives it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::ir::{Fragment, Op, OperationId, OutputId, Plan, Prim, Type, Value, VarId};
use crate::prove::terms::quote;
use crate::prove::vocabulary::comment;

/// A function or a constant about which the theorem assumes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unknown {
    /// An input, or the loop's element.
    Variable(VarId),
    /// An output's cell before the slice.
    Start(OutputId),
    /// One of an operation's results.
    Result(OperationId, usize),
    Throws(OperationId),
    /// Whether the handler with this variable catches an exception.
    Catches(VarId),
    /// The size of a collection that an inner loop ranges over.
    Size,
    Item,
    /// Two references are `equals` if their numbers are the same.
    EqualityClass,
    /// An object's place in the natural order.
    Rank,
    /// An operator whose value only the JDK knows.
    Operator(Op),
    /// A component of a state, and of a value, that this group's reducer must admit.
    State(usize, usize),
    Emitted(usize, usize),
}

/// Identifies the `n`th different application of an unknown in a trial. The arguments are no part of this, so that a
/// chosen value stays when the search changes an earlier one. Without a number, it stands for all applications that
/// have no choice of their own.
pub type Application = (Unknown, Type, Option<usize>);

/// The values that the search has chosen. Every other application has its ordinary value.
pub type Choices = BTreeMap<Application, Value>;

/// The unknowns as functions: equal arguments give equal values.
pub struct Interpretation<'a> {
    choices: &'a Choices,
    tables: BTreeMap<(Unknown, Type), BTreeMap<Vec<Value>, Value>>,
    /// Each application so far, with its arguments and its value.
    pub applied: Vec<(Application, Vec<Value>, Value)>,
}

impl<'a> Interpretation<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        Interpretation { choices, tables: BTreeMap::new(), applied: vec![] }
    }

    pub fn apply(&mut self, unknown: Unknown, args: &[Value], ty: &Type) -> Value {
        let table = self.tables.entry((unknown, ty.clone())).or_default();
        if let Some(value) = table.get(args) {
            return value.clone();
        }
        let application = (unknown, ty.clone(), Some(table.len()));
        let chosen = self.choices.get(&application).or_else(|| self.choices.get(&(unknown, ty.clone(), None)));
        let value = match (chosen, unknown) {
            (Some(chosen), _) => chosen.clone(),
            (None, Unknown::Catches(_) | Unknown::Operator(Op::Known)) => Value::Bool(true),
            (None, _) => ordinary(ty, self.applied.len() as u64),
        };
        table.insert(args.to_vec(), value.clone());
        self.applied.push((application, args.to_vec(), value.clone()));
        value
    }

    /// One line for each application.
    pub fn listing(&self, fragment: &Fragment, plan: &Plan) -> String {
        let line = |((unknown, ..), args, value): &(Application, Vec<Value>, Value)| {
            let args: Vec<String> = args.iter().map(spell).collect();
            let at = if args.is_empty() { String::new() } else { format!(" at ({})", args.join(", ")) };
            comment(&format!("{}{at} is {}", unknown.describe(fragment, plan), spell(value))) + "\n"
        };
        self.applied.iter().map(line).collect()
    }
}

/// A value that passes most checks: it is not null, and it can be a divisor or a length. A reference gets `identity`.
pub fn ordinary(ty: &Type, identity: u64) -> Value {
    match ty {
        Type::Prim(Prim::Boolean) => Value::Bool(false),
        Type::Prim(prim) if prim.is_floating() => Value::float(1.0),
        Type::Prim(_) => Value::Int(1),
        Type::Ref(java) => match java.unboxed() {
            Some(prim) => Value::Boxed(prim, Arc::new(ordinary(&Type::Prim(prim), identity))),
            None => Value::Object(identity),
        },
        Type::Text => Value::text("a"),
        Type::Seq(_) => Value::Seq(Arc::default()),
        Type::Heap => Value::Object(identity),
    }
}

impl Unknown {
    fn describe(self, fragment: &Fragment, plan: &Plan) -> String {
        let reducer =
            |group: usize| format!("the reducer of `{}`", fragment.output(plan.groups[group].outputs[0]).name);
        match self {
            Unknown::Variable(var) => match plan.variables[var.0 as usize].name.as_str() {
                "" => format!("input {}", var.0),
                name => format!("`{name}`"),
            },
            Unknown::Start(output) => format!("the start value of `{}`", fragment.output(output).name),
            Unknown::Result(id, 0) => format!("`{}`", quote(fragment.operation(id))),
            Unknown::Result(id, number) => format!("result {} of `{}`", number + 1, quote(fragment.operation(id))),
            Unknown::Throws(id) => format!("whether `{}` throws", quote(fragment.operation(id))),
            Unknown::Catches(var) => format!("whether `{}` is caught", plan.variables[var.0 as usize].name),
            Unknown::Size => "the size".into(),
            Unknown::Item => "the item".into(),
            Unknown::EqualityClass => "the equality class".into(),
            Unknown::Rank => "the rank".into(),
            Unknown::Operator(op) => format!("{op:?}"),
            Unknown::State(group, number) => format!("part {} of a state for {}", number + 1, reducer(group)),
            Unknown::Emitted(group, number) => format!("part {} of a value for {}", number + 1, reducer(group)),
        }
    }
}

fn spell(value: &Value) -> String {
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Value::Null => "null".into(),
        Value::Boxed(_, inner) => spell(inner),
        Value::String(units) | Value::Text(units) => format!("{:?}", String::from_utf16_lossy(units)),
        Value::Object(identity) => format!("object {identity}"),
        Value::Seq(_) => "a list".into(),
    }
}
