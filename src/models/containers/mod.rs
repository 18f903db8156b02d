//! The one table of the JDK's containers that a loop may fill, and of what analysis relies on for each.
//!
//! Analysis only knows a container's declared type. The support looks at the real class when a plan runs, and has its
//! own table in `JdkClasses.java`. A test compares the two, and checks that each class here has a library model.

#[cfg(test)]
mod tests;

use self::Trait::{
    ChainList, Lenient, Linked, Locks, PlainAddAll, PriorityQueue, PushesAtEnd, Resettable, ViewsCallMap,
};
use crate::ir::{JavaType, Prim};

/// Containers that are filled by the same methods, with the same meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    List,
    Set,
    /// Any other collection, such as a queue. It may refuse an item, so only its class tells what `add` gives.
    Collection,
    Map,
    /// A `StringBuilder` or a `StringBuffer`.
    Builder,
    /// A `StringJoiner`, as a list of strings that can only be added to.
    Joiner,
    /// A `BitSet`, as a set of `int`s.
    Bits,
    /// A `ByteArrayOutputStream`, as a list of bytes.
    Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// Once emptied, it behaves as a new one does. A hash table's order would show its old capacity, and so would
    /// whether an `ArrayDeque`'s iterator notices an `add`.
    Resettable,
    /// Its `addAll` of nothing does nothing. Another class may throw there.
    PlainAddAll,
    /// A chain's first loop may load into it, since it takes any item and gives them back in order.
    ChainList,
    /// `poll` removes its least item, so it can be a bounded queue.
    PriorityQueue,
    /// Its `push` is an `add`. That of a `Deque` is not.
    PushesAtEnd,
    /// Its key set, values and entries call its own methods, which a subclass may override.
    ViewsCallMap,
    /// It exists to be shared between threads, and its methods take a lock. That holds for its subclasses too.
    Locks,
    /// It refuses no key and no item, not even null.
    Lenient,
    /// It is a list that is slow to index. Every set is too, without this trait.
    Linked,
}

struct Container {
    /// The binary name of the class.
    name: &'static str,
    family: Family,
    traits: &'static [Trait],
}

const fn row(name: &'static str, family: Family, traits: &'static [Trait]) -> Container {
    Container { name, family, traits }
}

const CONTAINERS: [Container; 21] = [
    row("java.util.ArrayList", Family::List, &[Resettable, PlainAddAll, ChainList, Lenient]),
    row("java.util.LinkedList", Family::List, &[Resettable, PlainAddAll, ChainList, Lenient, Linked]),
    row("java.util.Vector", Family::List, &[Locks]),
    row("java.util.Stack", Family::List, &[Locks, PushesAtEnd]),
    row("java.util.ArrayDeque", Family::Collection, &[PlainAddAll]),
    row("java.util.PriorityQueue", Family::Collection, &[PlainAddAll, PriorityQueue]),
    row("java.util.HashSet", Family::Set, &[PlainAddAll, Lenient]),
    row("java.util.LinkedHashSet", Family::Set, &[Resettable, PlainAddAll, Lenient]),
    row("java.util.TreeSet", Family::Set, &[Resettable, PlainAddAll]),
    row("java.util.EnumSet", Family::Set, &[]),
    row("java.util.HashMap", Family::Map, &[ViewsCallMap, Lenient]),
    row("java.util.LinkedHashMap", Family::Map, &[Resettable, ViewsCallMap, Lenient]),
    row("java.util.TreeMap", Family::Map, &[Resettable, ViewsCallMap]),
    row("java.util.EnumMap", Family::Map, &[ViewsCallMap]),
    row("java.util.IdentityHashMap", Family::Map, &[ViewsCallMap]),
    row("java.util.Hashtable", Family::Map, &[Locks]),
    row("java.lang.StringBuilder", Family::Builder, &[Resettable]),
    row("java.lang.StringBuffer", Family::Builder, &[Resettable, Locks]),
    row("java.util.StringJoiner", Family::Joiner, &[Lenient]),
    row("java.util.BitSet", Family::Bits, &[]),
    row("java.io.ByteArrayOutputStream", Family::Bytes, &[]),
];

/// Any other type of the JDK belongs to the family of the first of these that it extends.
const INTERFACES: [(&str, Family); 4] = [
    ("java.util.Map", Family::Map),
    ("java.util.Set", Family::Set),
    ("java.util.List", Family::List),
    ("java.util.Collection", Family::Collection),
];

fn listed(ty: &JavaType) -> Option<&'static Container> {
    CONTAINERS.iter().find(|container| ty.is_class(container.name))
}

/// Whether a container of this declared type is taken to accept every key and item. A `List` nearly always does.
pub fn is_lenient(ty: &JavaType) -> bool {
    Lenient.holds_for(ty) || ty.is_class("java.util.List")
}

/// Whether a collection of this declared type must be copied before it can be cut into slices.
pub fn has_no_positions(ty: &JavaType) -> bool {
    let is_set = ["java.util.Set", "java.util.SortedSet", "java.util.NavigableSet"].iter().any(|set| ty.is_class(set));
    is_set || Family::of_listed(ty) == Some(Family::Set) || Linked.holds_for(ty)
}

impl Family {
    /// The family of a JDK type. `extends` says whether the type is a subtype of the class with that name.
    pub fn of(ty: &JavaType, extends: impl Fn(&str) -> bool) -> Option<Family> {
        let is_jdk = ty.class_name().is_some_and(|name| name.starts_with("java."));
        let inherited = || INTERFACES.into_iter().find(|(name, _)| is_jdk && extends(name)).map(|(_, family)| family);
        Family::of_listed(ty).or_else(inherited)
    }

    /// The family of a class that has a row in the table. Every container that is no collection or map has one.
    pub fn of_listed(ty: &JavaType) -> Option<Family> {
        listed(ty).map(|container| container.family)
    }

    /// Whether its classes implement `Collection` or `Map`.
    pub fn is_collection_or_map(self) -> bool {
        match self {
            Family::List | Family::Set | Family::Collection | Family::Map => true,
            Family::Builder | Family::Joiner | Family::Bits | Family::Bytes => false,
        }
    }

    /// The type of the elements, if the container keeps them as primitives.
    pub fn packed_element(self) -> Option<Prim> {
        match self {
            Family::Bits => Some(Prim::Int),
            Family::Bytes => Some(Prim::Byte),
            Family::List | Family::Set | Family::Collection | Family::Map | Family::Builder | Family::Joiner => None,
        }
    }
}

impl Trait {
    /// Whether the type is exactly one of the classes with this trait.
    pub fn holds_for(self, ty: &JavaType) -> bool {
        listed(ty).is_some_and(|container| container.traits.contains(&self))
    }

    /// The binary names of the classes with this trait, in the order of the table.
    pub fn classes(self) -> impl Iterator<Item = &'static str> {
        CONTAINERS.iter().filter(move |container| container.traits.contains(&self)).map(|container| container.name)
    }
}
