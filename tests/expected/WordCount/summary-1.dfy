
// WordCount.count.1: tests/expected/WordCount.java, line 9
//
//     for (String word : words) {
//         counts.merge(word, 1, Integer::sum);
//     }
//
// Summary
//     counts = reduce(map(words, word -> emit(word, 1)), (a, b) -> a + b)
//
// Claim (`Theorem`, at the end)
//     Take any input, any start values, and any cut of the input into consecutive slices. If the plan does not fail,
//     the loop does not throw, it ends in the same way, and its outputs are the plan's. If the plan fails, the
//     generated code runs the original loop.
//
// Assumed
//     `LoopStep` is what the Java above does to one element. That takes these checks, which the generated code makes:
//     - no two outputs share an object, and each container is of a plain JDK class
//     - the original loop runs if the methods of this List were not analysed
//     - the original loop runs if `words` is null
//
// Verify, in this folder
//     dafny /nologo /compile:0 /noCheating:1 /induction:1 /errorTrace:0 summary-1.dfy prelude/*.dfy

include "prelude/box-int.dfy"
include "prelude/java.dfy"
include "prelude/reduce-by-key.dfy"
include "prelude/sums-int.dfy"

// Dafny accepts a box in a record only after it has met `Ref` in one.
datatype Reference = Reference(to: Ref)

// ---- Unknowns: the proof holds whatever they are

function element(x0: int): Ref  // the element of `words` at x0
function counts_refuses(x0: Ref): bool  // whether `counts` throws at this key
function counts_key(x0: Ref): Key  // which cell of `counts` this is

// ---- The loop

// The state of the loop, its step on one element, and its run over many.
datatype Loop = Loop(flow: Flow, counts: Table<IntBox>)

function {:opaque} LoopStep(at: Loop, position: int): (after: Loop)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var counts := at.counts;
  var word: Ref := element(position);
  if counts_refuses(word) then failed else  // the key is refused
  var t: IntBox := Get(counts, counts_key(word));
  var when1 := t == Null;
    if when1 && counts_refuses(word) then failed else  // the key is refused
    var counts: Table<IntBox> := if when1 then Put(counts, counts_key(word), BoxInt(1)) else counts;
    if !when1 && counts_refuses(word) then failed else  // the key is refused
    var counts: Table<IntBox> := if !when1 then Put(counts, counts_key(word), BoxInt(Add32(UnboxInt(t), 1))) else counts;
  Loop(Next, counts)
}

function {:opaque} LoopRun(at: Loop, to: int): (after: Loop)
  ensures to <= 0 ==> after == at
  decreases to
{
  if to <= 0 then at else
  var earlier := LoopRun(at, to - 1);
  LoopStep(earlier, to - 1)
}

// ---- The plan

// How `counts` changes: apply, combine, admits, holds.
function ReducerOfCounts(): Reducer<IntBox, Int> {
  Reducer<IntBox, Int>.Reducer(
    (state: IntBox, left: Int) => BoxInt(if state == Null then left else Add32(UnboxInt(state), left)),
    (left: Int, right: Int) => Add32(left, right),
    (state: IntBox, left: Int) => true,
    (left: Int) => true)
}

// The state of pass 1, its step on one element, and its run over many.
datatype Pass1 = Pass1(flow: Flow, counts_emitted: Log<Keyed<Int>>)

function {:opaque} Pass1Step(at: Pass1, position: int): (after: Pass1)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var counts_emitted := at.counts_emitted;
  var word: Ref := element(position);
  if counts_refuses(word) then failed else  // the key is refused
  var counts_emitted: Log<Keyed<Int>> := Emit(ByKey(ReducerOfCounts()), counts_emitted, At(counts_key(word), 1));
  Pass1(Next, counts_emitted)
}

function {:opaque} Pass1Run(at: Pass1, from: int, to: int): (after: Pass1)
  ensures to <= from ==> after == at
  decreases to - from
{
  if to <= from then at else
  var earlier := Pass1Run(at, from, to - 1);
  Pass1Step(earlier, to - 1)
}

// The outputs after some slices.
datatype Progress = Progress(flow: Flow, counts: Table<IntBox>)

// Runs the pass over one slice, and merges what it gives into the outputs.
function Slice(start: Loop, before: Progress, from: int, to: int): Progress {
  if !before.flow.Next? then before else
  var pass1 := Pass1Run(Pass1(Next, Empty), from, to);
  var merged1 := MergeByKey(ReducerOfCounts(), before.counts, pass1.counts_emitted);
  var fails := pass1.flow.Failed? || !merged1.admitted;
  Progress(if fails then Failed else pass1.flow, merged1.state)
}

function Plan(start: Loop, sizes: Log<nat>): Progress decreases sizes {
  if sizes.Empty? then Progress(Next, start.counts)
  else Slice(start, Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes))
}

// ---- The proof

lemma ReducerOfCountsIsLawful()
  ensures Lawful(ReducerOfCounts())
{
  var r := ReducerOfCounts();
  forall s: IntBox, a: Int, b: Int | r.holds(a) && r.holds(b) ensures Combines(r, s, a, b) {
    assert r.combine(0, a) == a;
    assert r.combine(a, b) == r.combine(b, a);
    // The first value decides whether a key is there, so keys arrive in the loop's order.
    assert r.admits(s, a) && r.admits(r.apply(s, a), b) ==>
      (r.apply(r.apply(s, a), b) == Null) == (r.apply(s, a) == Null);
  }
}

predicate Succeeds(before: Progress, pass1: Pass1) {
  && !pass1.flow.Failed?
}

// The invariant. `before` has the outputs as they were before the slice.
predicate Agree(before: Progress, loop: Loop, pass1: Pass1) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && loop.counts == Replay(ByKey(ReducerOfCounts()), before.counts, pass1.counts_emitted).state
}

// One element keeps it.
lemma StepAgrees(before: Progress, loop: Loop, pass1: Pass1, position: int)
  requires Agree(before, loop, pass1)
  requires Succeeds(before, Pass1Step(pass1, position))
  ensures Agree(before, LoopStep(loop, position), Pass1Step(pass1, position))
{
  reveal LoopStep(); reveal Pass1Step();
}

// So any number of elements do.
lemma Lockstep(before: Progress, loop: Loop, pass1: Pass1, from: nat, to: int)
  requires from <= to
  ensures !LoopRun(loop, from).flow.Next? ==> LoopRun(loop, to) == LoopRun(loop, from)
  ensures Agree(before, LoopRun(loop, from), pass1) && Succeeds(before, Pass1Run(pass1, from, to)) ==>
    Agree(before, LoopRun(loop, to), Pass1Run(pass1, from, to))
  decreases to
{
  if from < to {
    Lockstep(before, loop, pass1, from, to - 1);
    reveal LoopRun(); reveal Pass1Run();
    if Agree(before, LoopRun(loop, to - 1), Pass1Run(pass1, from, to - 1)) && Succeeds(before, Pass1Run(pass1, from, to)) {
      StepAgrees(before, LoopRun(loop, to - 1), Pass1Run(pass1, from, to - 1), to - 1);
    }
  }
}

predicate Computes(start: Loop, plan: Progress, loop: Loop) {
  && plan.flow == loop.flow
  && plan.counts == loop.counts
}

lemma SlicesAgree(start: Loop, sizes: Log<nat>)
  requires start.flow.Next?
  ensures !Plan(start, sizes).flow.Failed? ==> Computes(start, Plan(start, sizes), LoopRun(start, Total(sizes)))
  decreases sizes
{
  if sizes.Then? {
    SlicesAgree(start, sizes.earlier);
    var before, from, to := Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes);
    Lockstep(before, start, Pass1(Next, Empty), from, to);
    var pass1 := Pass1Run(Pass1(Next, Empty), from, to);
    ReducerOfCountsIsLawful();
    MergeTheoremByKey(ReducerOfCounts(), before.counts, pass1.counts_emitted);
  }
}

// Runs the loop over as many elements as the slices have.
ghost method Theorem(start: Loop, sizes: Log<nat>) returns (loop: Loop)
  requires start.flow.Next?
  ensures var plan := Plan(start, sizes);
    !plan.flow.Failed? ==>
      && plan.flow == loop.flow
      && plan.counts == loop.counts
{
  loop := start;
  var position := 0;
  while position < Total(sizes)
    invariant 0 <= position <= Total(sizes)
    invariant loop == LoopRun(start, position)
  {
    assert LoopRun(start, position + 1) == LoopStep(loop, position) by { reveal LoopRun(); }
    loop := LoopStep(loop, position);
    position := position + 1;
  }
  SlicesAgree(start, sizes);
}
