// Java's values. A function without a body is unknown: a proof holds whatever it computes.
// An opaque function often has a plain one in front, since Dafny's triggers do not match an opaque one reliably.

type Byte = x: int | -0x80 <= x < 0x80
type Short = x: int | -0x8000 <= x < 0x8000
type Char = x: int | 0 <= x < 0x1_0000
type Int = x: int | -0x8000_0000 <= x < 0x8000_0000
type Long = x: int | -0x8000_0000_0000_0000 <= x < 0x8000_0000_0000_0000

// Characters, as a value.
type Text = seq<int>

// The contents of the objects that one iteration allocated.
type Heap = int

// An object has an identity. A box, string or big number that the loop made is only its value.
datatype Ref =
  | Null
  | Object(id: int)
  | Boxed(primitive: int, bits: int)
  | String(text: Text)
  | Big(value: real, scale: int)
  | Ranked(bound: nat, atLeast: imap<int, nat>)

// Whether a loop goes on. `Stopped` ends the whole loop, `Broke` an inner one, and `Failed` is an exception.
datatype Flow = Next | Broke | Stopped(exit: int) | Failed

// How the body of a `try` has gone so far.
datatype Outcome = Returned | Threw(exception: Ref)

function Exception(outcome: Outcome): Ref { if outcome.Threw? then outcome.exception else Null }

// What `new` gives.
function NotNull(r: Ref): Ref { if r.Null? then Object(0) else r }

// What a slice has emitted, or a list has been given, in order.
datatype Log<V> = Empty | Then(earlier: Log<V>, last: V)

function Total(sizes: Log<nat>): nat { if sizes.Empty? then 0 else Total(sizes.earlier) + sizes.last }

function Min(a: int, b: int): int { if b < a then b else a }
function Max(a: int, b: int): int { if a < b then b else a }
