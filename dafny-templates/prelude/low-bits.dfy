// The low bits of a bitwise result depend only on the low bits of its operands.
include "bit-laws.dfy"

// Whether `a` and `b` have the same lowest `n` bits.
predicate SameLow(a: int, b: int, n: nat) decreases n { n == 0 || (a % 2 == b % 2 && SameLow(a / 2, b / 2, n - 1)) }

lemma KeepsLow(gate: Gate, a: int, b: int, c: int, n: nat)
  requires SameLow(a, b, n)
  ensures SameLow(Bitwise(gate, a, c), Bitwise(gate, b, c), n)
  decreases n
{
  if n > 0 {
    Halves(gate, a, c);
    Halves(gate, b, c);
    KeepsLow(gate, a / 2, b / 2, c / 2, n - 1);
  }
}

function {:opaque} Doubled(x: int, n: nat): int decreases n { if n == 0 then x else 2 * Doubled(x, n - 1) }

lemma DoubledBytes(x: int)
  ensures Doubled(x, 8) == 0x100 * x && Doubled(x, 16) == 0x1_0000 * x && Doubled(x, 32) == 0x1_0000_0000 * x
{
  DoubledByte(x, 0);
  DoubledByte(x, 8);
  DoubledByte(x, 16);
  DoubledByte(x, 24);
  assert Doubled(x, 0) == x by { reveal Doubled(); }
}

lemma DoubledByte(x: int, n: nat)
  ensures Doubled(x, n + 8) == 0x100 * Doubled(x, n)
{
  reveal Doubled();
  assert Doubled(x, n + 2) == 4 * Doubled(x, n);
  assert Doubled(x, n + 4) == 16 * Doubled(x, n);
  assert Doubled(x, n + 6) == 64 * Doubled(x, n);
}

lemma TurnsKeepLow(a: int, b: int, turns: int, n: nat)
  requires a == b + Doubled(turns, n)
  ensures SameLow(a, b, n)
  decreases n
{
  reveal Doubled();
  if n > 0 { TurnsKeepLow(a / 2, b / 2, turns, n - 1); }
}

lemma LowDiffersByTurns(a: int, b: int, n: nat) returns (turns: int)
  requires SameLow(a, b, n)
  ensures a == b + Doubled(turns, n)
  decreases n
{
  reveal Doubled();
  if n == 0 { turns := a - b; } else { turns := LowDiffersByTurns(a / 2, b / 2, n - 1); }
}

// Operands that differ by whole turns of `n` bits give results that do.
lemma BitwiseTurns(gate: Gate, a: int, b: int, c: int, turns: int, n: nat) returns (result: int)
  requires a == b + Doubled(turns, n)
  ensures Bitwise(gate, a, c) == Bitwise(gate, b, c) + Doubled(result, n)
{
  TurnsKeepLow(a, b, turns, n);
  KeepsLow(gate, a, b, c, n);
  result := LowDiffersByTurns(Bitwise(gate, a, c), Bitwise(gate, b, c), n);
}
