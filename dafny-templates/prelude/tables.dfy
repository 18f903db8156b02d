// Outputs with keys: maps, sets, arrays, and fields by identity. A table has a value at every key.
include "java.dfy"

type Key = int

datatype Table<V> = Table(at: Key -> V)

function Get<V>(table: Table<V>, key: Key): V { table.at(key) }

function {:opaque} Put<V>(table: Table<V>, key: Key, value: V): (changed: Table<V>)
  ensures forall k {:trigger Get(changed, k)} :: Get(changed, k) == if k == key then value else Get(table, k)
{
  Table(k => if k == key then value else Get(table, k))
}

predicate Same<V>(a: Table<V>, b: Table<V>) {
  forall k {:trigger Get(a, k)} {:trigger Get(b, k)} :: Get(a, k) == Get(b, k)
}
