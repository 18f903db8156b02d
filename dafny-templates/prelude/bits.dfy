// Bitwise operators, on two's complement of any width.
include "java.dfy"

datatype Gate = And | Or | Xor

function Bit(gate: Gate, a: bool, b: bool): int {
  if (if gate.And? then a && b else if gate.Or? then a || b else a != b) then 1 else 0
}

function Magnitude(a: int): nat { if a < 0 then -1 - a else a }

function {:opaque} Bitwise(gate: Gate, a: int, b: int): (result: int)
  decreases Magnitude(a) + Magnitude(b)
{
  if -1 <= a <= 0 && -1 <= b <= 0 then -Bit(gate, a == -1, b == -1)
  else 2 * Bitwise(gate, a / 2, b / 2) + Bit(gate, a % 2 == 1, b % 2 == 1)
}

lemma LowestBit(gate: Gate, a: int, b: int)
  ensures Bitwise(gate, a, b) == 2 * Bitwise(gate, a / 2, b / 2) + Bit(gate, a % 2 == 1, b % 2 == 1)
  ensures -1 <= a <= 0 && -1 <= b <= 0 ==> Bitwise(gate, a, b) == -Bit(gate, a == -1, b == -1)
{
  reveal Bitwise();
  if -1 <= a <= 0 && -1 <= b <= 0 {
    assert a / 2 == a && b / 2 == b;
    assert (a % 2 == 1) == (a == -1) && (b % 2 == 1) == (b == -1);
  }
}

function Bits32(gate: Gate, a: Int, b: Int): Int { PowersOfTwo(); Fits(gate, a, b, 0x8000_0000); Bitwise(gate, a, b) }
function Bits64(gate: Gate, a: Long, b: Long): Long {
  PowersOfTwo();
  Fits(gate, a, b, 0x8000_0000_0000_0000);
  Bitwise(gate, a, b)
}

predicate IsPowerOfTwo(n: int) { n == 1 || (n > 1 && n % 2 == 0 && IsPowerOfTwo(n / 2)) }

// In short steps, since the solver unfolds a definition only so deep.
lemma PowersOfTwo()
  ensures IsPowerOfTwo(0x8000_0000) && IsPowerOfTwo(0x8000_0000_0000_0000)
{
  assert IsPowerOfTwo(0x80);
  assert IsPowerOfTwo(0x8000);
  assert IsPowerOfTwo(0x80_0000);
  assert IsPowerOfTwo(0x8000_0000);
  assert IsPowerOfTwo(0x80_0000_0000);
  assert IsPowerOfTwo(0x8000_0000_0000);
  assert IsPowerOfTwo(0x80_0000_0000_0000);
}

lemma Fits(gate: Gate, a: int, b: int, bound: int)
  requires IsPowerOfTwo(bound) && Magnitude(a) < bound && Magnitude(b) < bound
  ensures Magnitude(Bitwise(gate, a, b)) < bound
  decreases bound
{
  LowestBit(gate, a, b);
  if bound > 1 { Fits(gate, a / 2, b / 2, bound / 2); }
}
