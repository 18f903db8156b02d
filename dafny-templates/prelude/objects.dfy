// Comparing references.
include "java.dfy"

// Whether equal boxes, strings or numbers with this value are one object.
predicate Shared(r: Ref)

// Java's `a == b`.
predicate Identical(a: Ref, b: Ref) { a == b && (a.Null? || a.Object? || Shared(a)) }

function EqualityClass(r: Ref): int

// `Objects.equals(a, b)`: some equivalence.
predicate Equals(a: Ref, b: Ref) { if a.Null? || b.Null? then a == b else EqualityClass(a) == EqualityClass(b) }

predicate KnownClass(r: Ref)

// The object's methods are among those that Casper has seen.
predicate Known(r: Ref) { r.Null? || KnownClass(r) }

function OtherRank(r: Ref): real

function Rank(r: Ref): real { if r.Boxed? then r.bits as real else OtherRank(r) }

// `a.compareTo(b) < 0`: some total preorder.
predicate Before(a: Ref, b: Ref) { Rank(a) < Rank(b) }
