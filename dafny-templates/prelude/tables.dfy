// Outputs with keys: maps, sets, arrays, and fields by identity. A table has a value at every key.
// A script is told only what happens at one key, so the solver never asks which of several keys are equal.
include "java.dfy"

type Key = int

function Any<V>(key: Key): V

predicate {:opaque} IsTotal<V>(cells: imap<Key, V>) { forall k :: k in cells }

type Cells<V> = cells: imap<Key, V> | IsTotal(cells) ghost witness (reveal IsTotal(); imap k: Key | true :: Any<V>(k))

datatype Table<V> = Table(cells: Cells<V>)

function Get<V>(table: Table<V>, key: Key): V { Lookup(table, key) }

function {:opaque} Lookup<V>(table: Table<V>, key: Key): V { reveal IsTotal(); table.cells[key] }

function {:opaque} Tabulate<V>(at: Key -> V): (table: Table<V>)
  ensures forall k {:trigger Get(table, k)} :: Get(table, k) == at(k)
{
  reveal IsTotal();
  reveal Lookup();
  Table(imap k: Key | true :: at(k))
}

lemma SameCells<V>(a: Table<V>, b: Table<V>)
  requires forall k {:trigger Get(a, k)} :: Get(a, k) == Get(b, k)
  ensures a == b
{
  reveal IsTotal();
  reveal Lookup();
  forall k: Key ensures k in a.cells && k in b.cells && a.cells[k] == b.cells[k] { assert Get(a, k) == Get(b, k); }
  assert a.cells == b.cells;
}

function {:opaque} Changed<V>(table: Table<V>, key: Key, value: V): Table<V> {
  Tabulate(k => if k == key then value else Get(table, k))
}

function Put<V(!new)>(table: Table<V>, key: Key, value: V): (changed: Table<V>)
  ensures Get(changed, key) == value
  ensures Get(table, key) == value ==> changed == table
  ensures forall later {:trigger Changed(changed, key, later)} :: Changed(changed, key, later) == Changed(table, key, later)
{
  reveal Changed();
  PutLaws(table, key, value);
  Changed(table, key, value)
}

lemma PutLaws<V(!new)>(table: Table<V>, key: Key, value: V)
  ensures Get(Changed(table, key, value), key) == value
  ensures Get(table, key) == value ==> Changed(table, key, value) == table
  ensures forall later {:trigger Changed(Changed(table, key, value), key, later)} ::
    Changed(Changed(table, key, value), key, later) == Changed(table, key, later)
{
  reveal Changed();
  if Get(table, key) == value { SameCells(Changed(table, key, value), table); }
  forall later ensures Changed(Changed(table, key, value), key, later) == Changed(table, key, later) {
    SameCells(Changed(Changed(table, key, value), key, later), Changed(table, key, later));
  }
}

lemma PutCells<V(!new)>(table: Table<V>, key: Key, value: V)
  ensures forall k {:trigger Get(Put(table, key, value), k)} ::
    Get(Put(table, key, value), k) == if k == key then value else Get(table, k)
{
  reveal Changed();
}
