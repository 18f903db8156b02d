// `BigDecimal` and `BigInteger`, whose arithmetic is exact.
include "java.dfy"

function OtherValue(r: Ref): real
function OtherScale(r: Ref): int

function Value(r: Ref): real { if r.Big? then r.value else OtherValue(r) }
function Scale(r: Ref): int { if r.Big? then r.scale else OtherScale(r) }

function {:opaque} RealProduct(a: real, b: real): real { a * b }
function Times(a: real, b: real): real { RealProduct(a, b) }

function BigAdd(a: Ref, b: Ref): Ref { Big(Value(a) + Value(b), Max(Scale(a), Scale(b))) }
function BigMul(a: Ref, b: Ref): Ref { Big(Times(Value(a), Value(b)), Scale(a) + Scale(b)) }
function BigNeg(a: Ref): Ref { Big(-Value(a), Scale(a)) }

lemma BigMulLaws()
  ensures forall a, b {:trigger Times(a, b)} :: Times(a, b) == Times(b, a)
  ensures forall a, b, c {:trigger Times(Times(a, b), c)} :: Times(Times(a, b), c) == Times(a, Times(b, c))
{
  reveal RealProduct();
}
