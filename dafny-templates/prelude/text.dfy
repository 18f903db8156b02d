// Strings.
include "java.dfy"

function OtherText(r: Ref): Text

// `String.valueOf(r)`.
function TextOf(r: Ref): Text { if r.String? then r.text else OtherText(r) }

function Concat(a: Text, b: Text): Text { Joined(a, b) }

function {:opaque} Joined(a: Text, b: Text): Text
  ensures a == [] ==> Joined(a, b) == b
  ensures b == [] ==> Joined(a, b) == a
{
  a + b
}

lemma ConcatLaws()
  ensures forall a, b, c {:trigger Concat(Concat(a, b), c)} :: Concat(Concat(a, b), c) == Concat(a, Concat(b, c))
{
  reveal Joined();
}
