// Each bitwise operator is associative and commutative.
include "bits.dfy"

lemma Bits32Laws()
  ensures forall gate, a: Int, b: Int {:trigger Bits32(gate, a, b)} ::
    Bits32(gate, a, b) == Bits32(gate, b, a) && SimpleBits(gate, a, b, Bits32(gate, a, b))
  ensures forall gate, a: Int, b: Int, c: Int {:trigger Bits32(gate, Bits32(gate, a, b), c)} ::
    Bits32(gate, Bits32(gate, a, b), c) == Bits32(gate, a, Bits32(gate, b, c))
{
  forall gate, a: Int, b: Int {:trigger Bits32(gate, a, b)}
    ensures Bits32(gate, a, b) == Bits32(gate, b, a) && SimpleBits(gate, a, b, Bits32(gate, a, b))
  {
    BitwiseSimple(gate, a, b);
  }
  forall gate, a: Int, b: Int, c: Int {:trigger Bits32(gate, Bits32(gate, a, b), c)}
    ensures Bits32(gate, Bits32(gate, a, b), c) == Bits32(gate, a, Bits32(gate, b, c))
  {
    BitwiseAssociates(gate, a, b, c);
  }
}

lemma Bits64Laws()
  ensures forall gate, a: Long, b: Long {:trigger Bits64(gate, a, b)} ::
    Bits64(gate, a, b) == Bits64(gate, b, a) && SimpleBits(gate, a, b, Bits64(gate, a, b))
  ensures forall gate, a: Long, b: Long, c: Long {:trigger Bits64(gate, Bits64(gate, a, b), c)} ::
    Bits64(gate, Bits64(gate, a, b), c) == Bits64(gate, a, Bits64(gate, b, c))
{
  forall gate, a: Long, b: Long {:trigger Bits64(gate, a, b)}
    ensures Bits64(gate, a, b) == Bits64(gate, b, a) && SimpleBits(gate, a, b, Bits64(gate, a, b))
  {
    BitwiseSimple(gate, a, b);
  }
  forall gate, a: Long, b: Long, c: Long {:trigger Bits64(gate, Bits64(gate, a, b), c)}
    ensures Bits64(gate, Bits64(gate, a, b), c) == Bits64(gate, a, Bits64(gate, b, c))
  {
    BitwiseAssociates(gate, a, b, c);
  }
}

predicate SimpleBits(gate: Gate, a: int, b: int, result: int) {
  && (b == 0 ==> result == if gate.And? then 0 else a)
  && (b == -1 ==> result == if gate.And? then a else if gate.Or? then -1 else -1 - a)
  && (b == a ==> result == if gate.Xor? then 0 else a)
}

lemma BitwiseSimple(gate: Gate, a: int, b: int)
  ensures Bitwise(gate, a, b) == Bitwise(gate, b, a) && SimpleBits(gate, a, b, Bitwise(gate, a, b))
  decreases Magnitude(a) + Magnitude(b)
{
  LowestBit(gate, a, b);
  LowestBit(gate, b, a);
  if Magnitude(a) + Magnitude(b) > 0 { BitwiseSimple(gate, a / 2, b / 2); }
}

lemma Halves(gate: Gate, a: int, b: int)
  ensures Bitwise(gate, a, b) / 2 == Bitwise(gate, a / 2, b / 2)
  ensures Bitwise(gate, a, b) % 2 == Bit(gate, a % 2 == 1, b % 2 == 1)
{
  LowestBit(gate, a, b);
}

lemma BitwiseAssociates(gate: Gate, a: int, b: int, c: int)
  ensures Bitwise(gate, Bitwise(gate, a, b), c) == Bitwise(gate, a, Bitwise(gate, b, c))
  decreases Magnitude(a) + Magnitude(b) + Magnitude(c)
{
  LowestBit(gate, Bitwise(gate, a, b), c);
  LowestBit(gate, a, Bitwise(gate, b, c));
  if Magnitude(a) + Magnitude(b) + Magnitude(c) > 0 {
    Halves(gate, a, b);
    Halves(gate, b, c);
    BitwiseAssociates(gate, a / 2, b / 2, c / 2);
  } else {
    LowestBit(gate, a, b);
    LowestBit(gate, b, c);
  }
}
