// Floating-point numbers. Order, NaN and -0.0 are exact; rounding is unknown.
include "java.dfy"

// A number's place in the order of `Double.compare`: its bits if it is positive, and -1 minus the bits of its
// magnitude if it is negative. So 0.0 is 0 and -0.0 is -1. All NaNs are one value. A `float` is widened.
type Double = x: int | -0x7FF0_0000_0000_0001 <= x <= 0x7FF0_0000_0000_0001

const NaN: Double := 0x7FF0_0000_0000_0001

predicate FLess(a: Double, b: Double) { b != NaN && a < b && !(a == -1 && b == 0) }
predicate FEqual(a: Double, b: Double) { a != NaN && (a == b || (-1 <= a <= 0 && -1 <= b <= 0)) }
predicate FAtMost(a: Double, b: Double) { FLess(a, b) || FEqual(a, b) }

function FNeg(a: Double): Double { if a == NaN then a else -1 - a }
function FAbs(a: Double): Double { if a < 0 then -1 - a else a }
function FMin(a: Double, b: Double): Double { if a == NaN || b == NaN then NaN else Min(a, b) }
function FMax(a: Double, b: Double): Double { Max(a, b) }

// `width` is 32 for `float` and 64 for `double`.
function RoundedSum(width: int, smaller: Double, larger: Double): Double
function RoundedProduct(width: int, smaller: Double, larger: Double): Double

function FAdd(width: int, a: Double, b: Double): Double {
  if a == NaN || b == NaN then NaN
  else if a == -1 then b
  else if b == -1 then a
  else if a <= b then RoundedSum(width, a, b)
  else RoundedSum(width, b, a)
}

function FMul(width: int, a: Double, b: Double): Double {
  var one := 0x3FF0_0000_0000_0000;
  if a == NaN || b == NaN then NaN
  else if a == one then b
  else if b == one then a
  else if a <= b then RoundedProduct(width, a, b)
  else RoundedProduct(width, b, a)
}

function FSub(width: int, a: Double, b: Double): Double { FAdd(width, a, FNeg(b)) }
function FDiv(width: int, a: Double, b: Double): Double
function FRem(width: int, a: Double, b: Double): Double

// The one hypothesis that a proof may have. Rounding makes it false, so a result may differ in its last digits.
predicate {:opaque} FloatsRegroup() {
  && (forall w, a: Double, b: Double, c: Double {:trigger FAdd(w, FAdd(w, a, b), c), FAdd(w, b, c)} ::
        FAdd(w, FAdd(w, a, b), c) == FAdd(w, a, FAdd(w, b, c)))
  && (forall w, a: Double, b: Double, c: Double {:trigger FMul(w, FMul(w, a, b), c), FMul(w, b, c)} ::
        FMul(w, FMul(w, a, b), c) == FMul(w, a, FMul(w, b, c)))
}

// The same, used only where both groupings are already there. It makes no new term, so the solver cannot run in circles.
lemma RegroupingLaws()
  requires FloatsRegroup()
  ensures forall w, a: Double, b: Double, c: Double {:trigger FAdd(w, FAdd(w, a, b), c), FAdd(w, a, FAdd(w, b, c))} ::
    FAdd(w, FAdd(w, a, b), c) == FAdd(w, a, FAdd(w, b, c))
  ensures forall w, a: Double, b: Double, c: Double {:trigger FMul(w, FMul(w, a, b), c), FMul(w, a, FMul(w, b, c))} ::
    FMul(w, FMul(w, a, b), c) == FMul(w, a, FMul(w, b, c))
{
  reveal FloatsRegroup();
}
