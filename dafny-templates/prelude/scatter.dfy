// Scattered outputs: a slice reads and writes an overlay of its own, over the start state.
include "tables.dfy"

// `stale` are the cells that earlier slices wrote. They only decide whether the plan fails.
datatype Overlay<V> = Overlay(start: Table<V>, own: map<Key, V>, stale: set<Key>)

function Peek<V>(overlay: Overlay<V>, key: Key): V {
  if key in overlay.own then overlay.own[key] else Get(overlay.start, key)
}

function Poke<V>(overlay: Overlay<V>, key: Key, value: V): Overlay<V> {
  Overlay(overlay.start, overlay.own[key := value], overlay.stale)
}

// Reading this cell fails the plan.
predicate Conflict<V>(overlay: Overlay<V>, key: Key) { key !in overlay.own && key in overlay.stale }

// The cells that are stale for the next slice.
function Stale<V>(overlay: Overlay<V>): set<Key> { overlay.stale + overlay.own.Keys }

function {:opaque} Commit<V>(table: Table<V>, overlay: Overlay<V>): (changed: Table<V>)
  ensures forall k {:trigger Get(changed, k)} ::
    Get(changed, k) == if k in overlay.own then overlay.own[k] else Get(table, k)
{
  Table(k => if k in overlay.own then overlay.own[k] else Get(table, k))
}

// Every read that does not fail gives what the loop has there.
predicate Sees<V>(overlay: Overlay<V>, table: Table<V>) {
  forall k {:trigger Get(table, k)} :: !Conflict(overlay, k) ==> Peek(overlay, k) == Get(table, k)
}
