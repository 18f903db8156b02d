// Reducing by key: a slice combines the values of each key on their own.
include "reduce.dfy"
include "tables.dfy"

datatype Keyed<V> = At(key: Key, value: V)

// Applies a value to the cell at its key.
function ByKey<S(!new), V>(r: Reducer<S, V>): Reducer<Table<S>, Keyed<V>> {
  Reducer(
    (table: Table<S>, it: Keyed<V>) => Put(table, it.key, r.apply(Get(table, it.key), it.value)),
    (left: Keyed<V>, right: Keyed<V>) => right,
    (table: Table<S>, it: Keyed<V>) => r.admits(Get(table, it.key), it.value),
    (it: Keyed<V>) => r.holds(it.value))
}

function ValuesAt<V>(log: Log<Keyed<V>>, key: Key): Log<V> {
  if log.Empty? then Empty
  else if log.last.key == key then Then(ValuesAt(log.earlier, key), log.last.value)
  else ValuesAt(log.earlier, key)
}

function {:opaque} MergeByKey<S, V>(r: Reducer<S, V>, start: Table<S>, log: Log<Keyed<V>>): Result<Table<S>> {
  Result(forall k {:trigger Get(start, k)} :: Merge(r, Get(start, k), ValuesAt(log, k)).admitted,
         Tabulate(k => Merge(r, Get(start, k), ValuesAt(log, k)).state))
}

lemma MergeTheoremByKey<S(!new), V(!new)>(r: Reducer<S, V>, start: Table<S>, log: Log<Keyed<V>>)
  requires Lawful(r)
  ensures (Holds(ByKey(r), log) || AlwaysHolds(r)) && MergeByKey(r, start, log).admitted ==>
    MergeByKey(r, start, log) == Replay(ByKey(r), start, log)
{
  reveal MergeByKey();
  var merged, replayed := MergeByKey(r, start, log), Replay(ByKey(r), start, log);
  if (Holds(ByKey(r), log) || AlwaysHolds(r)) && merged.admitted {
    forall k {:trigger Get(merged.state, k)} {:trigger Get(start, k)}
      ensures Get(merged.state, k) == Get(replayed.state, k) && Replay(r, Get(start, k), ValuesAt(log, k)).admitted
    {
      OneKey(r, start, log, k);
      MergeTheorem(r, Get(start, k), ValuesAt(log, k));
    }
    SameCells(merged.state, replayed.state);
    if !replayed.admitted { var k := RefusedKey(r, start, log); }
  }
}

lemma OneKey<S(!new), V>(r: Reducer<S, V>, start: Table<S>, log: Log<Keyed<V>>, key: Key)
  ensures Get(Replay(ByKey(r), start, log).state, key) == Replay(r, Get(start, key), ValuesAt(log, key)).state
  ensures Holds(ByKey(r), log) ==> Holds(r, ValuesAt(log, key))
  decreases log
{
  reveal Replayed();
  reveal Holds();
  if log.Then? {
    OneKey(r, start, log.earlier, key);
    var table := Replay(ByKey(r), start, log.earlier).state;
    PutCells(table, log.last.key, r.apply(Get(table, log.last.key), log.last.value));
  }
}

lemma RefusedKey<S(!new), V>(r: Reducer<S, V>, start: Table<S>, log: Log<Keyed<V>>) returns (key: Key)
  requires !Replay(ByKey(r), start, log).admitted
  ensures !Replay(r, Get(start, key), ValuesAt(log, key)).admitted
  decreases log
{
  reveal Replayed();
  key := log.last.key;
  if Replay(ByKey(r), start, log.earlier).admitted {
    OneKey(r, start, log.earlier, key);
  } else {
    key := RefusedKey(r, start, log.earlier);
  }
}
