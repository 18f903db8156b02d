// A bounded heap. For each value, by its place in the natural order, it tells how many elements are at least that large.
include "java.dfy"

function OtherBound(r: Ref): nat
function OtherAtLeast(r: Ref, place: int): nat

function Bound(r: Ref): nat { if r.Ranked? then r.bound else OtherBound(r) }
function AtLeast(r: Ref, place: int): nat
{
  if r.Ranked? && place in r.atLeast then r.atLeast[place] else OtherAtLeast(r, place)
}

function {:opaque} Counts(a: Ref, b: Ref): imap<int, nat>
{
  imap place: int {:trigger AtLeast(a, place)} :: Min(Min(Bound(a), Bound(b)), AtLeast(a, place) + AtLeast(b, place)) as nat
}

// The largest elements of both, as many as the smaller bound allows.
function Largest(a: Ref, b: Ref): Ref { Ranked(Min(Bound(a), Bound(b)), Counts(a, b)) }

lemma LargestLaws()
  ensures forall a, b {:trigger Counts(a, b)} :: Counts(a, b) == Counts(b, a)
  ensures forall a, b, c {:trigger Counts(Largest(a, b), c)} :: Counts(Largest(a, b), c) == Counts(a, Largest(b, c))
{
  reveal Counts();
}
