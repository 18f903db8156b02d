//! What a model says about a class and about each of its methods. `docs/models.md` gives the notation.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Its instances never change and hold nothing that does, or it has only static methods.
    Immutable,
    /// A collection, map, entry or iterator: its last type argument is that of its items.
    Collection,
    /// Any other object whose state is its own.
    Mutable,
    /// Only the code that made an instance may use it. A use by other code has the effect that the text describes, or
    /// else an unknown one.
    Confined(Option<String>),
    /// A functional interface, with its method's name.
    Function(String),
    /// A supertype of unrelated classes, such as `Object`.
    Open,
}

#[derive(Clone, Debug)]
pub struct ClassModel {
    pub kind: Kind,
    /// The JDK's subclasses share this model, constructors included.
    pub family: bool,
    /// Nanoseconds for a typical call.
    pub cost: u32,
    pub is_users: bool,
    pub rules: Vec<(Selector, Arc<Rule>)>,
}

/// Which members a rule is for. A constructor is named `new`; a static field's name follows a dot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selector {
    /// Simple names of the erased parameter types.
    Typed(String, Vec<String>),
    Arity(String, usize),
    Name(String),
    /// Any method that the class itself declares and whose name starts so.
    Prefix(String),
}

impl Selector {
    /// How closely it fits the member, if it does. A larger number is a closer fit.
    pub fn fit(&self, name: &str, params: &[String]) -> Option<usize> {
        match self {
            Selector::Typed(own, types) => (own == name && types == params).then_some(usize::MAX),
            Selector::Arity(own, arity) => (own == name && *arity == params.len()).then_some(usize::MAX - 1),
            Selector::Name(own) => (own == name).then_some(usize::MAX - 2),
            Selector::Prefix(prefix) => {
                (name.starts_with(prefix) && name != "new" && !name.starts_with('.')).then_some(prefix.len())
            }
        }
    }
}

/// How a method deals with the world outside the program's objects.
#[derive(Clone, Debug)]
pub struct Effect {
    /// The end of a sentence that starts with "it", such as "prints".
    pub description: String,
    /// It changes the world, and does not only look at it.
    pub acts: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub effect: Option<Effect>,
    /// The member has no model, although a wider rule would match it.
    pub unknown: bool,
    pub total: bool,
    pub diverges: bool,
    /// It takes time at most linear in a string that it is given, apart from the functions that it calls.
    pub slight: bool,
    pub steps: Vec<Flow>,
    pub result: Option<Flow>,
}

impl Rule {
    pub fn flows(&self) -> impl Iterator<Item = &Flow> {
        self.steps.iter().chain(&self.result)
    }

    /// Whether the rule mentions the argument. One that it does not mention is only read.
    pub fn mentions(&self, argument: usize) -> bool {
        self.flows().any(|flow| flow.any(&|part| *part == Flow::Argument(argument)))
    }
}

/// An expression of the notation. It stands for a set of objects, and may do something to them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flow {
    This,
    Argument(usize),
    /// Inside `function(..)`: what the function is given.
    Input,
    None,
    /// The items of the objects that this call makes, for a function that is fed its own results.
    Made,
    /// An object of the library's own, which nobody may change.
    Shared,
    Part(Box<Flow>, Part),
    Either(Vec<Flow>),
    /// Calls a function object.
    Apply(Box<Flow>, Vec<Flow>),
    /// A function object that does this when it is called.
    Function(Box<Flow>),
    Do(Action, Vec<Flow>),
}

impl Flow {
    pub fn any(&self, test: &dyn Fn(&Flow) -> bool) -> bool {
        test(self)
            || match self {
                Flow::Part(inner, _) | Flow::Function(inner) => inner.any(test),
                Flow::Either(parts) | Flow::Do(_, parts) => parts.iter().any(|part| part.any(test)),
                Flow::Apply(function, inputs) => function.any(test) || inputs.iter().any(|input| input.any(test)),
                Flow::This | Flow::Argument(_) | Flow::Input | Flow::None | Flow::Made | Flow::Shared => false,
            }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The elements, or a map's values.
    Items,
    Keys,
    /// A sorted collection's comparator.
    Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    New,
    View,
    Read,
    Write,
    Advance,
    Add,
    Sorted,
    Key,
    Equal,
    Compare,
    Hash,
    Text,
    /// Like `Text`, but only for an exception's message.
    Quoted,
    /// It is an argument of a format string.
    Formatted,
    Throw,
    Ignore,
}

impl Action {
    /// Each action's name, and its least and greatest number of operands.
    pub const ALL: [(&str, Action, usize, usize); 16] = [
        ("new", Action::New, 0, 2),
        ("view", Action::View, 1, 3),
        ("read", Action::Read, 1, 1),
        ("write", Action::Write, 1, 1),
        ("advance", Action::Advance, 1, 1),
        ("add", Action::Add, 2, 3),
        ("sorted", Action::Sorted, 2, 2),
        ("key", Action::Key, 2, 2),
        ("equal", Action::Equal, 2, 2),
        ("compare", Action::Compare, 1, 2),
        ("hash", Action::Hash, 1, 1),
        ("text", Action::Text, 1, 1),
        ("quoted", Action::Quoted, 1, 1),
        ("formatted", Action::Formatted, 1, 1),
        ("throw", Action::Throw, 1, 1),
        ("ignore", Action::Ignore, 1, 1),
    ];
}
