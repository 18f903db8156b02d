
// FileColumn.total.1: tests/expected/FileColumn.java, line 12
//
//     while ((line = reader.readLine()) != null) {
//         String[] fields = line.split(",");
//         total += Integer.parseInt(fields[1]);
//     }
//
// Summary
//     total = reduce(map(lines(file), line -> emit((long) Integer.parseInt(line.split(",")[1]))), (a, b) -> a + b)
//
// Claim (`Theorem`, at the end)
//     Take any input, any start values, and any cut of the input into consecutive slices. If the plan does not fail,
//     the loop does not throw, it ends in the same way, and its outputs are the plan's. If the plan fails, the
//     generated code runs the original loop.
//
// Assumed
//     `LoopStep` is what the Java above does to one element. That takes these checks, which the generated code makes:
//     - no two outputs share an object, and each container is of a plain JDK class
//
// Verify, in this folder
//     dafny /nologo /compile:0 /noCheating:1 /induction:1 /errorTrace:0 summary-1.dfy prelude/*.dfy

include "prelude/java.dfy"
include "prelude/reduce.dfy"
include "prelude/sums-long.dfy"

// ---- Unknowns: the proof holds whatever they are

function element(x0: int): Ref  // the element of `lines(file)` at x0
ghost const text: Text  // ","
function split_throws(x0: Ref, x1: Ref): bool  // whether x0.split(x1) throws
function split(x0: Ref, x1: Ref): Ref  // x0.split(x1)
function index_throws(x0: Ref, x1: Int): bool  // whether x0[x1] throws
function index(x0: Ref, x1: Int): Ref  // x0[x1]
function parseInt_throws(x0: Ref): bool  // whether java.lang.Integer.parseInt(x0) throws
function parseInt(x0: Ref): Int  // java.lang.Integer.parseInt(x0)

// ---- The loop

// The state of the loop, its step on one element, and its run over many.
datatype Loop = Loop(flow: Flow, total: Long)

function {:opaque} LoopStep(at: Loop, position: int): (after: Loop)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var total := at.total;
  var line: Ref := element(position);
  if split_throws(line, String(text)) then failed else  // `split` throws
  var fields: Ref := split(line, String(text));
  if index_throws(fields, 1) then failed else  // `index` throws
  var t: Ref := index(fields, 1);
  if parseInt_throws(t) then failed else  // `parseInt` throws
  var t_2: Int := parseInt(t);
  var total: Long := Add64(total, t_2);
  Loop(Next, total)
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
  var line: Ref := element(position);
  if split_throws(line, String(text)) then failed else  // `split` throws
  var fields: Ref := split(line, String(text));
  if index_throws(fields, 1) then failed else  // `index` throws
  var t: Ref := index(fields, 1);
  if parseInt_throws(t) then failed else  // `parseInt` throws
  var t_2: Int := parseInt(t);
  var total_emitted: Log<Long> := Emit(ReducerOfTotal(), total_emitted, t_2);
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

// The outputs after some slices.
datatype Progress = Progress(flow: Flow, total: Long)

// Runs the pass over one slice, and merges what it gives into the outputs.
function Slice(start: Loop, before: Progress, from: int, to: int): Progress {
  if !before.flow.Next? then before else
  var pass1 := Pass1Run(Pass1(Next, Empty), from, to);
  var merged1 := Merge(ReducerOfTotal(), before.total, pass1.total_emitted);
  var fails := pass1.flow.Failed? || !merged1.admitted;
  Progress(if fails then Failed else pass1.flow, merged1.state)
}

function Plan(start: Loop, sizes: Log<nat>): Progress decreases sizes {
  if sizes.Empty? then Progress(Next, start.total)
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

predicate Succeeds(before: Progress, pass1: Pass1) {
  && !pass1.flow.Failed?
}

// The invariant. `before` has the outputs as they were before the slice.
predicate Agree(before: Progress, loop: Loop, pass1: Pass1) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && loop.total == Replay(ReducerOfTotal(), before.total, pass1.total_emitted).state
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
  && plan.total == loop.total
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
    ReducerOfTotalIsLawful();
    MergeTheorem(ReducerOfTotal(), before.total, pass1.total_emitted);
  }
}

// Runs the loop over as many elements as the slices have.
ghost method Theorem(start: Loop, sizes: Log<nat>) returns (loop: Loop)
  requires start.flow.Next?
  ensures var plan := Plan(start, sizes);
    !plan.flow.Failed? ==>
      && plan.flow == loop.flow
      && plan.total == loop.total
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
