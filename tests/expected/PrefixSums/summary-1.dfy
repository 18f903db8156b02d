
// PrefixSums.of.1: tests/expected/PrefixSums.java, line 6
//
//     for (int i = 0; i < values.length; i++) {
//         total += values[i];
//         sums[i] = total;
//     }
//
// Summary
//     total = reduce(map(values, v -> emit((long) v)), (a, b) -> a + b);
//     sums = scatter(map(scan(range(values.length), total, (total, i) -> total + (long) values[i]), (total, i) -> emit(i, total + (long) values[i])))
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
include "prelude/scatter.dfy"
include "prelude/sums-long.dfy"

// ---- Unknowns: the proof holds whatever they are

function element(x0: int): Int  // the element of `range(0, values.length)` at x0
ghost const values: Ref  // an input
function index_throws(x0: Ref, x1: Int): bool  // whether x0[x1] throws
function index(x0: Ref, x1: Int): Int  // x0[x1]
function sums_key(x0: Int): Key  // which cell of `sums` this is
function sums_refuses(x0: Int): bool  // whether `sums` throws at this key

// ---- The loop

// The state of the loop, its step on one element, and its run over many.
datatype Loop = Loop(flow: Flow, total: Long, sums: Table<Long>)

function {:opaque} LoopStep(at: Loop, position: int): (after: Loop)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var total := at.total;
  var sums := at.sums;
  var i: Int := element(position);
  if index_throws(values, i) then failed else  // `index` throws
  var t: Int := index(values, i);
  var total: Long := Add64(total, t);
  if sums_refuses(i) then failed else  // the key is refused
  var sums: Table<Long> := Put(sums, sums_key(i), total);
  Loop(Next, total, sums)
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

// How `total` changes: apply, combine, admits, holds.
function ReducerOfTotal(): Reducer<Long, Long> {
  Reducer<Long, Long>.Reducer(
    (state: Long, left: Long) => Add64(state, left),
    (left: Long, right: Long) => Add64(left, right),
    (state: Long, left: Long) => true,
    (left: Long) => true)
}

// The state of pass 1, its step on one element, and its run over many.
datatype Pass1 = Pass1(flow: Flow, total_emitted: Log<Long>)

function {:opaque} Pass1Step(at: Pass1, position: int): (after: Pass1)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var total_emitted := at.total_emitted;
  var i: Int := element(position);
  if index_throws(values, i) then failed else  // `index` throws
  var t: Int := index(values, i);
  var total_emitted: Log<Long> := Emit(ReducerOfTotal(), total_emitted, t);
  Pass1(Next, total_emitted)
}

function {:opaque} Pass1Run(at: Pass1, from: int, to: int): (after: Pass1)
  ensures to <= from ==> after == at
  decreases to - from
{
  if to <= from then at else
  var earlier := Pass1Run(at, from, to - 1);
  Pass1Step(earlier, to - 1)
}

// The state of pass 2, its step on one element, and its run over many.
datatype Pass2 = Pass2(flow: Flow, total: Long, sums: Overlay<Long>)

function {:opaque} Pass2Step(at: Pass2, position: int): (after: Pass2)
  ensures !at.flow.Next? ==> after == at
  ensures at.Pass2? && after.Pass2?
  ensures after.sums.start == at.sums.start
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var total := at.total;
  var sums := at.sums;
  var i: Int := element(position);
  if index_throws(values, i) then failed else  // `index` throws
  var t: Int := index(values, i);
  var total: Long := Add64(total, t);
  if sums_refuses(i) then failed else  // the key is refused
  var sums: Overlay<Long> := Poke(sums, sums_key(i), total);
  Pass2(Next, total, sums)
}

function {:opaque} Pass2Run(at: Pass2, from: int, to: int): (after: Pass2)
  ensures to <= from ==> after == at
  ensures at.Pass2? && after.Pass2?
  ensures after.sums.start == at.sums.start
  decreases to - from
{
  if to <= from then at else
  var earlier := Pass2Run(at, from, to - 1);
  Pass2Step(earlier, to - 1)
}

// The outputs after some slices.
datatype Progress = Progress(flow: Flow, total: Long, sums: Table<Long>, sums_stale: set<Key>)

// Runs each pass over one slice, and merges what it gives into the outputs.
function Slice(start: Loop, before: Progress, from: int, to: int): Progress {
  if !before.flow.Next? then before else
  var pass1 := Pass1Run(Pass1(Next, Empty), from, to);
  var pass2 := Pass2Run(Pass2(Next, before.total, Overlay(start.sums, map[], before.sums_stale)), from, to);
  var merged1 := Merge(ReducerOfTotal(), before.total, pass1.total_emitted);
  var fails := pass1.flow.Failed? || pass2.flow.Failed? || !merged1.admitted;
  Progress(if fails then Failed else pass2.flow, merged1.state, Commit(before.sums, pass2.sums), Stale(pass2.sums))
}

function Plan(start: Loop, sizes: Log<nat>): Progress decreases sizes {
  if sizes.Empty? then Progress(Next, start.total, start.sums, {})
  else Slice(start, Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes))
}

// ---- The proof

lemma ReducerOfTotalIsLawful()
  ensures Lawful(ReducerOfTotal())
{
  var r := ReducerOfTotal();
  forall s: Long, a: Long, b: Long | r.holds(a) && r.holds(b) ensures Combines(r, s, a, b) {
    assert r.combine(0, a) == a;
    assert r.combine(a, b) == r.combine(b, a);
  }
}

predicate Succeeds(before: Progress, pass1: Pass1, pass2: Pass2) {
  && !pass1.flow.Failed?
  && !pass2.flow.Failed?
}

// The invariant. `before` has the outputs as they were before the slice.
predicate Agree(before: Progress, loop: Loop, pass1: Pass1, pass2: Pass2) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && loop.total == Replay(ReducerOfTotal(), before.total, pass1.total_emitted).state
  && pass2.flow == loop.flow
  && loop.total == pass2.total
  && Sees(pass2.sums, loop.sums)
  && loop.sums == Commit(before.sums, pass2.sums)
}

// One element keeps it.
lemma StepAgrees(before: Progress, loop: Loop, pass1: Pass1, pass2: Pass2, position: int)
  requires Agree(before, loop, pass1, pass2)
  requires Succeeds(before, Pass1Step(pass1, position), Pass2Step(pass2, position))
  ensures Agree(before, LoopStep(loop, position), Pass1Step(pass1, position), Pass2Step(pass2, position))
{
  reveal LoopStep(); reveal Pass1Step(); reveal Pass2Step();
}

// So any number of elements do.
lemma Lockstep(before: Progress, loop: Loop, pass1: Pass1, pass2: Pass2, from: nat, to: int)
  requires from <= to
  ensures !LoopRun(loop, from).flow.Next? ==> LoopRun(loop, to) == LoopRun(loop, from)
  ensures Agree(before, LoopRun(loop, from), pass1, pass2) && Succeeds(before, Pass1Run(pass1, from, to), Pass2Run(pass2, from, to)) ==>
    Agree(before, LoopRun(loop, to), Pass1Run(pass1, from, to), Pass2Run(pass2, from, to))
  decreases to
{
  if from < to {
    Lockstep(before, loop, pass1, pass2, from, to - 1);
    reveal LoopRun(); reveal Pass1Run(); reveal Pass2Run();
    if Agree(before, LoopRun(loop, to - 1), Pass1Run(pass1, from, to - 1), Pass2Run(pass2, from, to - 1)) && Succeeds(before, Pass1Run(pass1, from, to), Pass2Run(pass2, from, to)) {
      StepAgrees(before, LoopRun(loop, to - 1), Pass1Run(pass1, from, to - 1), Pass2Run(pass2, from, to - 1), to - 1);
    }
  }
}

predicate Computes(start: Loop, plan: Progress, loop: Loop) {
  && plan.flow == loop.flow
  && plan.total == loop.total
  && plan.sums == loop.sums
  && (loop.flow.Next? ==> Sees(Overlay(start.sums, map[], plan.sums_stale), loop.sums))
}

lemma SlicesAgree(start: Loop, sizes: Log<nat>)
  requires start.flow.Next?
  ensures !Plan(start, sizes).flow.Failed? ==> Computes(start, Plan(start, sizes), LoopRun(start, Total(sizes)))
  decreases sizes
{
  if sizes.Then? {
    SlicesAgree(start, sizes.earlier);
    var before, from, to := Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes);
    Lockstep(before, start, Pass1(Next, Empty), Pass2(Next, before.total, Overlay(start.sums, map[], before.sums_stale)), from, to);
    var pass1 := Pass1Run(Pass1(Next, Empty), from, to);
    var pass2 := Pass2Run(Pass2(Next, before.total, Overlay(start.sums, map[], before.sums_stale)), from, to);
    ReducerOfTotalIsLawful();
    MergeTheorem(ReducerOfTotal(), before.total, pass1.total_emitted);
    NextOverlay(Overlay(start.sums, map[], before.sums_stale), before.sums, pass2.sums, LoopRun(start, to).sums);
  }
  FirstOverlay(start.sums);
}

// Runs the loop over as many elements as the slices have.
ghost method Theorem(start: Loop, sizes: Log<nat>) returns (loop: Loop)
  requires start.flow.Next?
  ensures var plan := Plan(start, sizes);
    !plan.flow.Failed? ==>
      && plan.flow == loop.flow
      && plan.total == loop.total
      && plan.sums == loop.sums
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
