
// SumAndCount.tally.1: tests/expected/SumAndCount.java, line 4
//
//     for (int i = 0; i < keys.length; i++) {
//         int k = keys[i];
//         sum[k] += values[i];
//         count[k]++;
//     }
//
// Summary
//     sum = reduce(map(range(keys.length), i -> emit(keys[i], (long) values[i])), (a, b) -> a + b);
//     count = reduce(map(keys, k -> emit(k, 1)), (a, b) -> a + b)
//
// Claim (`Theorem`, at the end)
//     Take any input, any start values, and any cut of the input into consecutive slices. If the plan does not fail,
//     the loop does not throw, it ends in the same way, and its outputs are the plan's. If the plan fails, the
//     generated code runs the original loop.
//
// Assumed
//     `LoopStep` is what the Java above does to one element. That takes these checks, which the generated code makes:
//     - no two outputs share an object, and each container is of a plain JDK class
//     - no input is an alias of `count`
//     - no input is an alias of `count`
//     - the original loop runs if `keys` is null
//
// Verify, in this folder
//     dafny /nologo /compile:0 /noCheating:1 /induction:1 /errorTrace:0 summary-1.dfy prelude/*.dfy

include "prelude/java.dfy"
include "prelude/reduce-by-key.dfy"
include "prelude/sums-int.dfy"
include "prelude/sums-long.dfy"

// ---- Unknowns: the proof holds whatever they are

function element(x0: int): Int  // the element of `range(0, keys.length)` at x0
ghost const keys: Ref  // an input
function index_throws(x0: Ref, x1: Int): bool  // whether x0[x1] throws
function index(x0: Ref, x1: Int): Int  // x0[x1]
function sum_refuses(x0: Int): bool  // whether `sum` throws at this key
function sum_key(x0: Int): Key  // which cell of `sum` this is
ghost const values: Ref  // an input
function count_refuses(x0: Int): bool  // whether `count` throws at this key
function count_key(x0: Int): Key  // which cell of `count` this is

// ---- The loop

// The state of the loop, its step on one element, and its run over many.
datatype Loop = Loop(flow: Flow, sum: Table<Long>, count: Table<Int>)

function {:opaque} LoopStep(at: Loop, position: int): (after: Loop)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var sum := at.sum;
  var count := at.count;
  var i: Int := element(position);
  if index_throws(keys, i) then failed else  // `index` throws
  var k: Int := index(keys, i);
  if sum_refuses(k) then failed else  // the key is refused
  var t: Long := Get(sum, sum_key(k));
  if index_throws(values, i) then failed else  // `index` throws
  var t_2: Int := index(values, i);
  var sum: Table<Long> := Put(sum, sum_key(k), Add64(t, t_2));
  if count_refuses(k) then failed else  // the key is refused
  var t_3: Int := Get(count, count_key(k));
  var count: Table<Int> := Put(count, count_key(k), Add32(t_3, 1));
  Loop(Next, sum, count)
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

datatype ValueOfSum = ValueOfSum(t: Long, t_2: Int)
// How `sum` changes: apply, combine, admits, holds.
function ReducerOfSum(): Reducer<Long, ValueOfSum> {
  Reducer<Long, ValueOfSum>.Reducer(
    (state: Long, left: ValueOfSum) => var after: Long := Add64(state, left.t); after,
    (left: ValueOfSum, right: ValueOfSum) => ValueOfSum(Add64(left.t, right.t), Add32(left.t_2, right.t_2)),
    (state: Long, left: ValueOfSum) => true,
    (left: ValueOfSum) => true)
}

// How `count` changes: apply, combine, admits, holds. It is fused: it takes its part of the value that `ReducerOfSum` combines.
function ReducerOfCount(): Reducer<Int, ValueOfSum> {
  Reducer<Int, ValueOfSum>.Reducer(
    (state: Int, left: ValueOfSum) => var after: Int := Add32(state, left.t_2); after,
    (left: ValueOfSum, right: ValueOfSum) => ReducerOfSum().combine(left, right),
    (state: Int, left: ValueOfSum) => true,
    (left: ValueOfSum) => true)
}

// The state of pass 1, its step on one element, and its run over many.
datatype Pass1 = Pass1(flow: Flow, sum_emitted: Log<Keyed<ValueOfSum>>, count_emitted: Log<Keyed<ValueOfSum>>)

function {:opaque} Pass1Step(at: Pass1, position: int): (after: Pass1)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var sum_emitted := at.sum_emitted;
  var count_emitted := at.count_emitted;
  var i: Int := element(position);
  if index_throws(keys, i) then failed else  // `index` throws
  var k: Int := index(keys, i);
  if index_throws(values, i) then failed else  // `index` throws
  var t_2: Int := index(values, i);
  var value: ValueOfSum := ValueOfSum(t_2, 1);
  if sum_refuses(k) then failed else  // the key is refused
  var sum_emitted: Log<Keyed<ValueOfSum>> := Emit(ByKey(ReducerOfSum()), sum_emitted, At(sum_key(k), value));
  if count_refuses(k) then failed else  // the key is refused
  var count_emitted: Log<Keyed<ValueOfSum>> := Emit(ByKey(ReducerOfCount()), count_emitted, At(count_key(k), value));
  Pass1(Next, sum_emitted, count_emitted)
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
datatype Progress = Progress(flow: Flow, sum: Table<Long>, count: Table<Int>)

// Runs the pass over one slice, and merges what it gives into the outputs.
function Slice(start: Loop, before: Progress, from: int, to: int): Progress {
  if !before.flow.Next? then before else
  var pass1 := Pass1Run(Pass1(Next, Empty, Empty), from, to);
  var merged1 := MergeByKey(ReducerOfSum(), before.sum, pass1.sum_emitted);
  var merged2 := MergeByKey(ReducerOfCount(), before.count, pass1.count_emitted);
  var fails := pass1.flow.Failed? || !merged1.admitted || !merged2.admitted;
  Progress(if fails then Failed else pass1.flow, merged1.state, merged2.state)
}

function Plan(start: Loop, sizes: Log<nat>): Progress decreases sizes {
  if sizes.Empty? then Progress(Next, start.sum, start.count)
  else Slice(start, Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes))
}

// ---- The proof

lemma ReducerOfSumIsLawful()
  ensures Lawful(ReducerOfSum())
{
  var r := ReducerOfSum();
  forall s: Long, a: ValueOfSum, b: ValueOfSum | r.holds(a) && r.holds(b) ensures Combines(r, s, a, b) {
    assert a.ValueOfSum? && b.ValueOfSum?;
    assert r.combine(ValueOfSum(0, 0), a) == a;
    assert r.combine(a, b) == r.combine(b, a);
  }
}

lemma ReducerOfCountIsLawful()
  ensures Lawful(ReducerOfCount())
{
  var r := ReducerOfCount();
  forall s: Int, a: ValueOfSum, b: ValueOfSum | r.holds(a) && r.holds(b) ensures Combines(r, s, a, b) {
    assert a.ValueOfSum? && b.ValueOfSum?;
  }
}

predicate Succeeds(before: Progress, pass1: Pass1) {
  && !pass1.flow.Failed?
}

// The invariant. `before` has the outputs as they were before the slice.
predicate Agree(before: Progress, loop: Loop, pass1: Pass1) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && loop.sum == Replay(ByKey(ReducerOfSum()), before.sum, pass1.sum_emitted).state
  && loop.count == Replay(ByKey(ReducerOfCount()), before.count, pass1.count_emitted).state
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
  && plan.sum == loop.sum
  && plan.count == loop.count
}

lemma SlicesAgree(start: Loop, sizes: Log<nat>)
  requires start.flow.Next?
  ensures !Plan(start, sizes).flow.Failed? ==> Computes(start, Plan(start, sizes), LoopRun(start, Total(sizes)))
  decreases sizes
{
  if sizes.Then? {
    SlicesAgree(start, sizes.earlier);
    var before, from, to := Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes);
    Lockstep(before, start, Pass1(Next, Empty, Empty), from, to);
    var pass1 := Pass1Run(Pass1(Next, Empty, Empty), from, to);
    ReducerOfSumIsLawful();
    MergeTheoremByKey(ReducerOfSum(), before.sum, pass1.sum_emitted);
    ReducerOfCountIsLawful();
    MergeTheoremByKey(ReducerOfCount(), before.count, pass1.count_emitted);
  }
}

// Runs the loop over as many elements as the slices have.
ghost method Theorem(start: Loop, sizes: Log<nat>) returns (loop: Loop)
  requires start.flow.Next?
  ensures var plan := Plan(start, sizes);
    !plan.flow.Failed? ==>
      && plan.flow == loop.flow
      && plan.sum == loop.sum
      && plan.count == loop.count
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
