// Reducing by key: each key has a log and a state of its own.
include "reduce.dfy"
include "tables.dfy"

function {:opaque} EmptyByKey<V>(): (logs: Table<Log<V>>)
  ensures forall k {:trigger Get(logs, k)} :: Get(logs, k) == Empty
{
  Table(k => Empty)
}

function EmitByKey<S(!new), V>(r: Reducer<S, V>, logs: Table<Log<V>>, key: Key, value: V): Table<Log<V>> {
  Put(logs, key, Emit(r, Get(logs, key), value))
}

function {:opaque} ReplayByKey<S, V>(r: Reducer<S, V>, start: Table<S>, logs: Table<Log<V>>): (end: Result<Table<S>>)
  ensures forall k {:trigger Get(end.state, k)} :: Get(end.state, k) == Replay(r, Get(start, k), Get(logs, k)).state
  ensures end.admitted <==> forall k {:trigger Get(logs, k)} {:trigger Get(start, k)} ::
    Replay(r, Get(start, k), Get(logs, k)).admitted
{
  Result(forall k :: Replay(r, Get(start, k), Get(logs, k)).admitted,
         Table(k => Replay(r, Get(start, k), Get(logs, k)).state))
}

function {:opaque} MergeByKey<S, V>(r: Reducer<S, V>, start: Table<S>, logs: Table<Log<V>>): Result<Table<S>> {
  Result(forall k :: Merge(r, Get(start, k), Get(logs, k)).admitted,
         Table(k => Merge(r, Get(start, k), Get(logs, k)).state))
}

predicate HoldsByKey<S, V>(r: Reducer<S, V>, logs: Table<Log<V>>) {
  forall k {:trigger Get(logs, k)} :: Holds(r, Get(logs, k))
}

predicate ExtendsByKey<S(!new), V>(r: Reducer<S, V>, longer: Table<Log<V>>, shorter: Table<Log<V>>) {
  forall k {:trigger Get(longer, k)} {:trigger Get(shorter, k)} :: Extends(r, Get(longer, k), Get(shorter, k))
}

lemma MergeTheoremByKey<S(!new), V(!new)>(r: Reducer<S, V>, start: Table<S>, logs: Table<Log<V>>)
  requires Lawful(r)
  ensures (HoldsByKey(r, logs) || AlwaysHolds(r)) && MergeByKey(r, start, logs).admitted ==>
    ReplayByKey(r, start, logs).admitted && Same(MergeByKey(r, start, logs).state, ReplayByKey(r, start, logs).state)
{
  reveal MergeByKey();
  if (HoldsByKey(r, logs) || AlwaysHolds(r)) && MergeByKey(r, start, logs).admitted {
    forall k {:trigger Get(start, k)} ensures Merge(r, Get(start, k), Get(logs, k)) == Replay(r, Get(start, k), Get(logs, k)) {
      MergeTheorem(r, Get(start, k), Get(logs, k));
    }
  }
}
