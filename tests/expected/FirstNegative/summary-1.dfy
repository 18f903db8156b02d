
// FirstNegative.find.1: tests/expected/FirstNegative.java, line 5
//
//     for (int i = 0; i < values.length; i++) {
//         if (values[i] < 0) {
//             found = i;
//             break;
//         }
//     }
//
// Summary
//     found = reduce(map(range(values.length), i -> if (values[i] < 0) { emit(i); stop }), (a, b) -> b)
//
// Claim (`Theorem`, at the end)
//     Take any input, any start values, and any cut of the input into consecutive slices. If the plan does not fail,
//     the loop does not throw, it ends in the same way, and its outputs are the plan's. If the plan fails, the
//     generated code runs the original loop.
//
// Assumed
//     `LoopStep` is what the Java above does to one element. That takes these checks, which the generated code makes:
//     - no two outputs share an object, and each container is of a plain JDK class
//     - the original loop runs if `values` is null
//
// Verify, in this folder
//     dafny /nologo /compile:0 /noCheating:1 /induction:1 /errorTrace:0 summary-1.dfy prelude/*.dfy

include "prelude/java.dfy"
include "prelude/reduce.dfy"

// ---- Unknowns: the proof holds whatever they are

function element(x0: int): Int  // the element of `range(0, values.length)` at x0
ghost const values: Ref  // an input
function index_throws(x0: Ref, x1: Int): bool  // whether x0[x1] throws
function index(x0: Ref, x1: Int): Int  // x0[x1]

// ---- The loop

// The state of the loop, its step on one element, and its run over many.
datatype Loop = Loop(flow: Flow, found: Int)

function {:opaque} LoopStep(at: Loop, position: int): (after: Loop)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var found := at.found;
  var i: Int := element(position);
  if index_throws(values, i) then failed else  // `index` throws
  var t: Int := index(values, i);
  var when1 := t < 0;
    var found: Int := if when1 then i else found;
    if when1 then Loop(Stopped(0), found) else
  Loop(Next, found)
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

// How `found` changes: apply, combine, admits, holds.
function ReducerOfFound(): Reducer<Int, Int> {
  Reducer<Int, Int>.Reducer(
    (state: Int, left: Int) => left,
    (left: Int, right: Int) => right,
    (state: Int, left: Int) => true,
    (left: Int) => true)
}

// The state of pass 1, its step on one element, and its run over many.
datatype Pass1 = Pass1(flow: Flow, found_emitted: Log<Int>)

function {:opaque} Pass1Step(at: Pass1, position: int): (after: Pass1)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var found_emitted := at.found_emitted;
  var i: Int := element(position);
  if index_throws(values, i) then failed else  // `index` throws
  var t: Int := index(values, i);
  var when1 := t < 0;
    var found_emitted: Log<Int> := if when1 then Emit(ReducerOfFound(), found_emitted, i) else found_emitted;
    if when1 then Pass1(Stopped(0), found_emitted) else
  Pass1(Next, found_emitted)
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
datatype Progress = Progress(flow: Flow, found: Int)

// Runs the pass over one slice, and merges what it gives into the outputs.
function Slice(start: Loop, before: Progress, from: int, to: int): Progress {
  if !before.flow.Next? then before else
  var pass1 := Pass1Run(Pass1(Next, Empty), from, to);
  var merged1 := Merge(ReducerOfFound(), before.found, pass1.found_emitted);
  var fails := pass1.flow.Failed? || !merged1.admitted;
  Progress(if fails then Failed else pass1.flow, merged1.state)
}

function Plan(start: Loop, sizes: Log<nat>): Progress decreases sizes {
  if sizes.Empty? then Progress(Next, start.found)
  else Slice(start, Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes))
}

// ---- The proof

lemma ReducerOfFoundIsLawful()
  ensures Lawful(ReducerOfFound())
{
  var r := ReducerOfFound();
  forall s: Int, a: Int, b: Int | r.holds(a) && r.holds(b) ensures Combines(r, s, a, b) {
    assert r.combine(0, a) == a;
  }
}

predicate Succeeds(before: Progress, pass1: Pass1) {
  && !pass1.flow.Failed?
}

// The invariant. `before` has the outputs as they were before the slice.
predicate Agree(before: Progress, loop: Loop, pass1: Pass1) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && loop.found == Replay(ReducerOfFound(), before.found, pass1.found_emitted).state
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
  && plan.found == loop.found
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
    ReducerOfFoundIsLawful();
    MergeTheorem(ReducerOfFound(), before.found, pass1.found_emitted);
  }
}

// Runs the loop over as many elements as the slices have.
ghost method Theorem(start: Loop, sizes: Log<nat>) returns (loop: Loop)
  requires start.flow.Next?
  ensures var plan := Plan(start, sizes);
    !plan.flow.Failed? ==>
      && plan.flow == loop.flow
      && plan.found == loop.found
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
