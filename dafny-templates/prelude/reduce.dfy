// Reducers, and why a slice may combine its values before they are applied.
include "java.dfy"

// The plan fails unless `admits` is true before each `apply`. `holds` is true of every value.
datatype Reducer<!S, !V> = Reducer(apply: (S, V) -> S, combine: (V, V) -> V, admits: (S, V) -> bool, holds: V -> bool)

// A state, which counts only if every value on the way to it was admitted.
datatype Result<S> = Result(admitted: bool, state: S)

function Apply<S, V>(r: Reducer<S, V>, before: Result<S>, value: V): Result<S> {
  Result(before.admitted && r.admits(before.state, value), r.apply(before.state, value))
}

// Applies each value in turn.
function Replay<S, V>(r: Reducer<S, V>, start: S, log: Log<V>): Result<S> { Replayed(r, start, log) }

function {:opaque} Replayed<S, V>(r: Reducer<S, V>, start: S, log: Log<V>): Result<S>
  ensures log.Empty? ==> Replayed(r, start, log) == Result(true, start)
  decreases log
{
  if log.Empty? then Result(true, start) else Apply(r, Replayed(r, start, log.earlier), log.last)
}

predicate {:opaque} Holds<S, V>(r: Reducer<S, V>, log: Log<V>)
  ensures log.Empty? ==> Holds(r, log)
{
  log.Empty? || (Holds(r, log.earlier) && r.holds(log.last))
}

function {:opaque} Emit<S(!new), V>(r: Reducer<S, V>, log: Log<V>, value: V): (longer: Log<V>)
  ensures forall start {:trigger Replay(r, start, longer)} ::
    Replay(r, start, longer) == Apply(r, Replay(r, start, log), value)
  ensures Holds(r, log) && r.holds(value) ==> Holds(r, longer)
{
  reveal Replayed(); reveal Holds();
  Then(log, value)
}

// Wherever the longer log is admitted, so is the shorter.
predicate Extends<S(!new), V>(r: Reducer<S, V>, longer: Log<V>, shorter: Log<V>) {
  forall start {:trigger Replay(r, start, longer)} ::
    Replay(r, start, longer).admitted ==> Replay(r, start, shorter).admitted
}

// Combines the values from the first to the last.
function Reduce<S, V>(r: Reducer<S, V>, earlier: Log<V>, last: V): V {
  if earlier.Empty? then last else r.combine(Reduce(r, earlier.earlier, earlier.last), last)
}

// What the plan does with a slice's values: it combines them, and applies the one that is left.
function {:opaque} Merge<S, V>(r: Reducer<S, V>, start: S, log: Log<V>): Result<S> {
  if log.Empty? then Result(true, start) else Apply(r, Result(true, start), Reduce(r, log.earlier, log.last))
}

// Applying `a` and `b` combined is applying one after the other.
predicate Combines<S, V>(r: Reducer<S, V>, s: S, a: V, b: V) {
  var both := r.combine(a, b);
  r.holds(a) && r.holds(b) ==>
    && r.holds(both)
    && (r.admits(s, both) ==>
          r.admits(s, a) && r.admits(r.apply(s, a), b) && r.apply(r.apply(s, a), b) == r.apply(s, both))
}

predicate Lawful<S(!new), V(!new)>(r: Reducer<S, V>) { forall s, a, b :: Combines(r, s, a, b) }

predicate AlwaysHolds<S, V(!new)>(r: Reducer<S, V>) { forall value :: r.holds(value) }

lemma MergeTheorem<S(!new), V(!new)>(r: Reducer<S, V>, start: S, log: Log<V>)
  requires Lawful(r)
  ensures (Holds(r, log) || AlwaysHolds(r)) && Merge(r, start, log).admitted ==>
    Merge(r, start, log) == Replay(r, start, log)
{
  reveal Merge(); reveal Replayed();
  if log.Then? && (Holds(r, log) || AlwaysHolds(r)) {
    ReduceTheorem(r, start, log);
  }
}

lemma ReduceTheorem<S(!new), V(!new)>(r: Reducer<S, V>, start: S, log: Log<V>)
  requires Lawful(r) && log.Then? && (Holds(r, log) || AlwaysHolds(r))
  ensures r.holds(Reduce(r, log.earlier, log.last))
  ensures Merge(r, start, log).admitted ==> Merge(r, start, log) == Replay(r, start, log)
  decreases log
{
  reveal Merge(); reveal Replayed(); reveal Holds();
  if log.earlier.Then? {
    ReduceTheorem(r, start, log.earlier);
    assert Combines(r, start, Reduce(r, log.earlier.earlier, log.earlier.last), log.last);
  }
}
