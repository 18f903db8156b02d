// Scattered outputs: a slice reads and writes an overlay of its own, over the start state.
include "tables.dfy"

// `stale` are the cells that earlier slices wrote. They only decide whether the plan fails.
datatype Overlay<V> = Overlay(start: Table<V>, own: map<Key, V>, stale: set<Key>)

// Reading this cell fails the plan.
predicate {:opaque} Conflict<V>(overlay: Overlay<V>, key: Key) { key !in overlay.own && key in overlay.stale }

function {:opaque} Shown<V>(overlay: Overlay<V>, key: Key): V {
  if key in overlay.own then overlay.own[key] else Get(overlay.start, key)
}

// Every read that does not fail gives what the table has there.
predicate Sees<V>(overlay: Overlay<V>, table: Table<V>) { SeesAll(overlay, table) }

predicate {:opaque} SeesAll<V>(overlay: Overlay<V>, table: Table<V>) {
  forall k {:trigger Get(table, k)} :: !Conflict(overlay, k) ==> Shown(overlay, k) == Get(table, k)
}

function Commit<V>(table: Table<V>, overlay: Overlay<V>): Table<V> { Committed(table, overlay) }

function {:opaque} Committed<V>(table: Table<V>, overlay: Overlay<V>): Table<V> {
  Tabulate(k => if k in overlay.own then overlay.own[k] else Get(table, k))
}

function Peek<V(!new)>(overlay: Overlay<V>, key: Key): (value: V)
  ensures forall table {:trigger Sees(overlay, table)} ::
    Sees(overlay, table) && !Conflict(overlay, key) ==> value == Get(table, key)
{
  reveal SeesAll();
  Shown(overlay, key)
}

function {:opaque} Poke<V(!new)>(overlay: Overlay<V>, key: Key, value: V): (changed: Overlay<V>)
  ensures changed.start == overlay.start
  ensures forall table {:trigger Sees(overlay, table)} :: Sees(overlay, table) ==> Sees(changed, Put(table, key, value))
  ensures forall table {:trigger Commit(table, changed)} :: Commit(table, changed) == Put(Commit(table, overlay), key, value)
{
  var changed := overlay.(own := overlay.own[key := value]);
  PokeLaws(overlay, key, value, changed);
  changed
}

lemma PokeLaws<V(!new)>(overlay: Overlay<V>, key: Key, value: V, changed: Overlay<V>)
  requires changed == overlay.(own := overlay.own[key := value])
  ensures forall table {:trigger Sees(overlay, table)} :: Sees(overlay, table) ==> Sees(changed, Put(table, key, value))
  ensures forall table {:trigger Commit(table, changed)} :: Commit(table, changed) == Put(Commit(table, overlay), key, value)
{
  reveal Conflict(); reveal Shown(); reveal SeesAll(); reveal Committed();
  forall table {:trigger Sees(overlay, table)} | Sees(overlay, table) ensures Sees(changed, Put(table, key, value)) {
    PutCells(table, key, value);
  }
  forall table {:trigger Commit(table, changed)} ensures Commit(table, changed) == Put(Commit(table, overlay), key, value) {
    PutCells(Commit(table, overlay), key, value);
    SameCells(Commit(table, changed), Put(Commit(table, overlay), key, value));
  }
}

// The cells that are stale for the next slice.
function Stale<V>(overlay: Overlay<V>): set<Key> { overlay.stale + overlay.own.Keys }

lemma FirstOverlay<V>(start: Table<V>)
  ensures Sees(Overlay(start, map[], {}), start)
{
  reveal Shown(); reveal SeesAll();
}

lemma NextOverlay<V>(first: Overlay<V>, before: Table<V>, last: Overlay<V>, after: Table<V>)
  ensures first.own == map[] ==> Commit(before, first) == before
  ensures Sees(last, after) ==> Sees(Overlay(last.start, map[], Stale(last)), after)
{
  reveal Conflict(); reveal Shown(); reveal SeesAll(); reveal Committed();
  if first.own == map[] { SameCells(Commit(before, first), before); }
}
