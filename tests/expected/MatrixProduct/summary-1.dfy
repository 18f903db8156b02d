
// MatrixProduct.multiply.1: tests/expected/MatrixProduct.java, line 4
//
//     for (int i = 0; i < n; i++) {
//         for (int j = 0; j < n; j++) {
//             for (int k = 0; k < n; k++) {
//                 c[i][j] += a[i][k] * b[k][j];
//             }
//         }
//     }
//
// Summary
//     c = scatter(range(n), i -> for (j : range(n)) { if ((long) n > 0L) c[c2[i]][j] = fold(range(n), c[c2[i]][j], (c_cell, k) -> c_cell + a[i][k] * b[k][j]) })
//
// Claim (`Theorem`, at the end)
//     Take any input, any start values, and any cut of the input into consecutive slices. If the plan does not fail,
//     the loop does not throw, it ends in the same way, and its outputs are the plan's. If the plan fails, the
//     generated code runs the original loop.
//
// Assumed
//     `LoopStep` is what the Java above does to one element. That takes these checks, which the generated code makes:
//     - no two outputs share an object, and each container is of a plain JDK class
//     - no input is an alias of `c`
//     - no input is an alias of `c`
//
// Verify, in this folder
//     dafny /nologo /compile:0 /noCheating:1 /induction:1 /errorTrace:0 summary-1.dfy prelude/*.dfy

include "prelude/floats.dfy"
include "prelude/java.dfy"
include "prelude/scatter.dfy"

// ---- Unknowns: the proof holds whatever they are

function element(x0: int): Int  // the element of `range(0, n)` at x0
ghost const c_2: Ref  // an input
function index_throws(x0: Ref, x1: Int): bool  // whether x0[x1] throws
function index(x0: Ref, x1: Int): Ref  // x0[x1]
function c_refuses(x0: Ref, x1: Int): bool  // whether `c` throws at this key
function c_key(x0: Ref, x1: Int): Key  // which cell of `c` this is
ghost const a: Ref  // an input
function index_throws_2(x0: Ref, x1: Int): bool  // whether x0[x1] throws
function index_2(x0: Ref, x1: Int): Double  // x0[x1]
ghost const b: Ref  // an input
ghost const n: Int  // an input
function nth(x0: Int, x1: Int, x2: int): Int  // x0 + x1 * x2, an inner loop's index

// ---- The loop

// The inner loop over `k` in the loop.
datatype LoopEachK_ = LoopEachK_(flow: Flow, c: Table<Double>, i: Int, j: Int)

function {:opaque} LoopEachK_Step(at: LoopEachK_, position: int): (after: LoopEachK_)
  ensures !at.flow.Next? ==> after == at
  ensures at.LoopEachK_? && after.LoopEachK_?
  ensures after.i == at.i
  ensures after.j == at.j
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var c := at.c;
  var i := at.i;
  var j := at.j;
  var k: Int := nth(0, 1, position);
  if index_throws(c_2, i) then failed else  // `index` throws
  var t: Ref := index(c_2, i);
  if c_refuses(t, j) then failed else  // the key is refused
  var t_2: Double := Get(c, c_key(t, j));
  if index_throws(a, i) then failed else  // `index` throws
  var t_3: Ref := index(a, i);
  if index_throws_2(t_3, k) then failed else  // `index` throws
  var t_4: Double := index_2(t_3, k);
  if index_throws(b, k) then failed else  // `index` throws
  var t_5: Ref := index(b, k);
  if index_throws_2(t_5, j) then failed else  // `index` throws
  var t_6: Double := index_2(t_5, j);
  var c: Table<Double> := Put(c, c_key(t, j), FAdd(64, t_2, FMul(64, t_4, t_6)));
  LoopEachK_(Next, c, i, j)
}

function {:opaque} LoopEachK_Run(at: LoopEachK_, to: int): (after: LoopEachK_)
  ensures to <= 0 ==> after == at
  ensures at.LoopEachK_? && after.LoopEachK_?
  ensures after.i == at.i
  ensures after.j == at.j
  decreases to
{
  if to <= 0 then at else
  var earlier := LoopEachK_Run(at, to - 1);
  LoopEachK_Step(earlier, to - 1)
}

// The inner loop over `j` in the loop.
datatype LoopEachJ_ = LoopEachJ_(flow: Flow, c: Table<Double>, i: Int)

function {:opaque} LoopEachJ_Step(at: LoopEachJ_, position: int): (after: LoopEachJ_)
  ensures !at.flow.Next? ==> after == at
  ensures at.LoopEachJ_? && after.LoopEachJ_?
  ensures after.i == at.i
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var c := at.c;
  var i := at.i;
  var j: Int := nth(0, 1, position);
  var inner := LoopEachK_Run(LoopEachK_(Next, c, i, j), n);
  if inner.flow.Failed? then failed else
  var c: Table<Double> := inner.c;
  LoopEachJ_(Next, c, i)
}

function {:opaque} LoopEachJ_Run(at: LoopEachJ_, to: int): (after: LoopEachJ_)
  ensures to <= 0 ==> after == at
  ensures at.LoopEachJ_? && after.LoopEachJ_?
  ensures after.i == at.i
  decreases to
{
  if to <= 0 then at else
  var earlier := LoopEachJ_Run(at, to - 1);
  LoopEachJ_Step(earlier, to - 1)
}

// The state of the loop, its step on one element, and its run over many.
datatype Loop = Loop(flow: Flow, c: Table<Double>)

function {:opaque} LoopStep(at: Loop, position: int): (after: Loop)
  ensures !at.flow.Next? ==> after == at
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var c := at.c;
  var i: Int := element(position);
  var inner := LoopEachJ_Run(LoopEachJ_(Next, c, i), n);
  if inner.flow.Failed? then failed else
  var c: Table<Double> := inner.c;
  Loop(Next, c)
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

// The inner loop over `k` in pass 1.
datatype Pass1EachK_ = Pass1EachK_(flow: Flow, c: Overlay<Double>, j: Int, t: Ref, t_3: Ref, c_cell: Double)

function {:opaque} Pass1EachK_Step(at: Pass1EachK_, position: int): (after: Pass1EachK_)
  ensures !at.flow.Next? ==> after == at
  ensures at.Pass1EachK_? && after.Pass1EachK_?
  ensures after.c == at.c
  ensures after.j == at.j
  ensures after.t == at.t
  ensures after.t_3 == at.t_3
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var c := at.c;
  var j := at.j;
  var t := at.t;
  var t_3 := at.t_3;
  var c_cell := at.c_cell;
  var k: Int := nth(0, 1, position);
  var t_2: Double := c_cell;
  if index_throws_2(t_3, k) then failed else  // `index` throws
  var t_4: Double := index_2(t_3, k);
  if index_throws(b, k) then failed else  // `index` throws
  var t_5: Ref := index(b, k);
  if index_throws_2(t_5, j) then failed else  // `index` throws
  var t_6: Double := index_2(t_5, j);
  var c_cell: Double := FAdd(64, t_2, FMul(64, t_4, t_6));
  Pass1EachK_(Next, c, j, t, t_3, c_cell)
}

function {:opaque} Pass1EachK_Run(at: Pass1EachK_, to: int): (after: Pass1EachK_)
  ensures to <= 0 ==> after == at
  ensures at.Pass1EachK_? && after.Pass1EachK_?
  ensures after.c == at.c
  ensures after.j == at.j
  ensures after.t == at.t
  ensures after.t_3 == at.t_3
  decreases to
{
  if to <= 0 then at else
  var earlier := Pass1EachK_Run(at, to - 1);
  Pass1EachK_Step(earlier, to - 1)
}

// The inner loop over `j` in pass 1.
datatype Pass1EachJ_ = Pass1EachJ_(flow: Flow, c: Overlay<Double>, i: Int)

function {:opaque} Pass1EachJ_Step(at: Pass1EachJ_, position: int): (after: Pass1EachJ_)
  ensures !at.flow.Next? ==> after == at
  ensures at.Pass1EachJ_? && after.Pass1EachJ_?
  ensures after.c.start == at.c.start
  ensures after.i == at.i
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var c := at.c;
  var i := at.i;
  var j: Int := nth(0, 1, position);
  var when1 := 0 < n;
    if when1 && index_throws(c_2, i) then failed else  // `index` throws
    var t: Ref := index(c_2, i);
    if when1 && index_throws(a, i) then failed else  // `index` throws
    var t_3: Ref := index(a, i);
    if when1 && c_refuses(t, j) then failed else  // the key is refused
    if when1 && Conflict(c, c_key(t, j)) then failed else  // an earlier slice wrote this cell
    var c_cell: Double := Peek(c, c_key(t, j));
    var inner := Pass1EachK_Run(Pass1EachK_(Next, c, j, t, t_3, c_cell), n);
    if when1 && inner.flow.Failed? then failed else
    var c_cell: Double := inner.c_cell;
    var c: Overlay<Double> := if when1 then Poke(c, c_key(t, j), c_cell) else c;
  Pass1EachJ_(Next, c, i)
}

function {:opaque} Pass1EachJ_Run(at: Pass1EachJ_, to: int): (after: Pass1EachJ_)
  ensures to <= 0 ==> after == at
  ensures at.Pass1EachJ_? && after.Pass1EachJ_?
  ensures after.c.start == at.c.start
  ensures after.i == at.i
  decreases to
{
  if to <= 0 then at else
  var earlier := Pass1EachJ_Run(at, to - 1);
  Pass1EachJ_Step(earlier, to - 1)
}

// The state of pass 1, its step on one element, and its run over many.
datatype Pass1 = Pass1(flow: Flow, c: Overlay<Double>)

function {:opaque} Pass1Step(at: Pass1, position: int): (after: Pass1)
  ensures !at.flow.Next? ==> after == at
  ensures at.Pass1? && after.Pass1?
  ensures after.c.start == at.c.start
{
  if !at.flow.Next? then at else
  var failed := at.(flow := Failed);
  var c := at.c;
  var i: Int := element(position);
  var inner := Pass1EachJ_Run(Pass1EachJ_(Next, c, i), n);
  if inner.flow.Failed? then failed else
  var c: Overlay<Double> := inner.c;
  Pass1(Next, c)
}

function {:opaque} Pass1Run(at: Pass1, from: int, to: int): (after: Pass1)
  ensures to <= from ==> after == at
  ensures at.Pass1? && after.Pass1?
  ensures after.c.start == at.c.start
  decreases to - from
{
  if to <= from then at else
  var earlier := Pass1Run(at, from, to - 1);
  Pass1Step(earlier, to - 1)
}

// The outputs after some slices.
datatype Progress = Progress(flow: Flow, c: Table<Double>, c_stale: set<Key>)

// Runs the pass over one slice, and merges what it gives into the outputs.
function Slice(start: Loop, before: Progress, from: int, to: int): Progress {
  if !before.flow.Next? then before else
  var pass1 := Pass1Run(Pass1(Next, Overlay(start.c, map[], before.c_stale)), from, to);
  var fails := pass1.flow.Failed?;
  Progress(if fails then Failed else pass1.flow, Commit(before.c, pass1.c), Stale(pass1.c))
}

function Plan(start: Loop, sizes: Log<nat>): Progress decreases sizes {
  if sizes.Empty? then Progress(Next, start.c, {})
  else Slice(start, Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes))
}

// ---- The proof

predicate EachK_Succeeds(before: Progress, pass1: Pass1EachK_) {
  && !pass1.flow.Failed?
}

// The invariant of the inner loop. `before` has the outputs as they were before the slice.
predicate EachK_Agree(before: Progress, loop: LoopEachK_, pass1: Pass1EachK_) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && loop.c == Put(loop.c, c_key(pass1.t, pass1.j), pass1.c_cell)
  && Sees(pass1.c, Put(loop.c, c_key(pass1.t, pass1.j), Peek(pass1.c, c_key(pass1.t, pass1.j))))
  && Put(loop.c, c_key(pass1.t, pass1.j), Peek(pass1.c, c_key(pass1.t, pass1.j))) == Commit(before.c, pass1.c)
  && pass1.j == loop.j
  && (0 < n)
  && !index_throws(c_2, loop.i)
  && (pass1.t == index(c_2, loop.i))
  && !index_throws(a, loop.i)
  && (pass1.t_3 == index(a, loop.i))
  && !c_refuses(pass1.t, pass1.j)
  && !Conflict(pass1.c, c_key(pass1.t, pass1.j))
}

// One element keeps it.
lemma EachK_StepAgrees(before: Progress, loop: LoopEachK_, pass1: Pass1EachK_, position: int)
  requires EachK_Agree(before, loop, pass1)
  requires EachK_Succeeds(before, Pass1EachK_Step(pass1, position))
  ensures EachK_Agree(before, LoopEachK_Step(loop, position), Pass1EachK_Step(pass1, position))
{
  reveal LoopEachK_Step(); reveal Pass1EachK_Step();
}

// So any number of elements do.
lemma EachK_Lockstep(before: Progress, loop: LoopEachK_, pass1: Pass1EachK_, to: int)
  ensures EachK_Agree(before, loop, pass1) && EachK_Succeeds(before, Pass1EachK_Run(pass1, to)) ==>
    EachK_Agree(before, LoopEachK_Run(loop, to), Pass1EachK_Run(pass1, to))
  decreases to
{
  if 0 < to {
    EachK_Lockstep(before, loop, pass1, to - 1);
    reveal LoopEachK_Run(); reveal Pass1EachK_Run();
    if EachK_Agree(before, LoopEachK_Run(loop, to - 1), Pass1EachK_Run(pass1, to - 1)) && EachK_Succeeds(before, Pass1EachK_Run(pass1, to)) {
      EachK_StepAgrees(before, LoopEachK_Run(loop, to - 1), Pass1EachK_Run(pass1, to - 1), to - 1);
    }
  }
}

predicate EachJ_Succeeds(before: Progress, pass1: Pass1EachJ_) {
  && !pass1.flow.Failed?
}

// The invariant of the inner loop. `before` has the outputs as they were before the slice.
predicate EachJ_Agree(before: Progress, loop: LoopEachJ_, pass1: Pass1EachJ_) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && Sees(pass1.c, loop.c)
  && loop.c == Commit(before.c, pass1.c)
  && pass1.i == loop.i
}

// One element keeps it.
lemma EachJ_StepAgrees(before: Progress, loop: LoopEachJ_, pass1: Pass1EachJ_, position: int)
  requires EachJ_Agree(before, loop, pass1)
  requires EachJ_Succeeds(before, Pass1EachJ_Step(pass1, position))
  ensures EachJ_Agree(before, LoopEachJ_Step(loop, position), Pass1EachJ_Step(pass1, position))
{
  reveal LoopEachJ_Step(); reveal Pass1EachJ_Step();
  forall loop, to, pass1, to1
    {:trigger LoopEachK_Run(loop, to), Pass1EachK_Run(pass1, to1)}
    | to1 == to && EachK_Agree(before, loop, pass1)
      && EachK_Succeeds(before, Pass1EachK_Run(pass1, to))
    ensures EachK_Agree(before, LoopEachK_Run(loop, to), Pass1EachK_Run(pass1, to))
  {
    EachK_Lockstep(before, loop, pass1, to);
  }
}

// So any number of elements do.
lemma EachJ_Lockstep(before: Progress, loop: LoopEachJ_, pass1: Pass1EachJ_, to: int)
  ensures EachJ_Agree(before, loop, pass1) && EachJ_Succeeds(before, Pass1EachJ_Run(pass1, to)) ==>
    EachJ_Agree(before, LoopEachJ_Run(loop, to), Pass1EachJ_Run(pass1, to))
  decreases to
{
  if 0 < to {
    EachJ_Lockstep(before, loop, pass1, to - 1);
    reveal LoopEachJ_Run(); reveal Pass1EachJ_Run();
    if EachJ_Agree(before, LoopEachJ_Run(loop, to - 1), Pass1EachJ_Run(pass1, to - 1)) && EachJ_Succeeds(before, Pass1EachJ_Run(pass1, to)) {
      EachJ_StepAgrees(before, LoopEachJ_Run(loop, to - 1), Pass1EachJ_Run(pass1, to - 1), to - 1);
    }
  }
}

predicate Succeeds(before: Progress, pass1: Pass1) {
  && !pass1.flow.Failed?
}

// The invariant. `before` has the outputs as they were before the slice.
predicate Agree(before: Progress, loop: Loop, pass1: Pass1) {
  && !loop.flow.Failed?
  && pass1.flow == loop.flow
  && Sees(pass1.c, loop.c)
  && loop.c == Commit(before.c, pass1.c)
}

// One element keeps it.
lemma StepAgrees(before: Progress, loop: Loop, pass1: Pass1, position: int)
  requires Agree(before, loop, pass1)
  requires Succeeds(before, Pass1Step(pass1, position))
  ensures Agree(before, LoopStep(loop, position), Pass1Step(pass1, position))
{
  reveal LoopStep(); reveal Pass1Step();
  forall loop, to, pass1, to1
    {:trigger LoopEachJ_Run(loop, to), Pass1EachJ_Run(pass1, to1)}
    | to1 == to && EachJ_Agree(before, loop, pass1)
      && EachJ_Succeeds(before, Pass1EachJ_Run(pass1, to))
    ensures EachJ_Agree(before, LoopEachJ_Run(loop, to), Pass1EachJ_Run(pass1, to))
  {
    EachJ_Lockstep(before, loop, pass1, to);
  }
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
  && plan.c == loop.c
  && (loop.flow.Next? ==> Sees(Overlay(start.c, map[], plan.c_stale), loop.c))
}

lemma SlicesAgree(start: Loop, sizes: Log<nat>)
  requires start.flow.Next?
  ensures !Plan(start, sizes).flow.Failed? ==> Computes(start, Plan(start, sizes), LoopRun(start, Total(sizes)))
  decreases sizes
{
  if sizes.Then? {
    SlicesAgree(start, sizes.earlier);
    var before, from, to := Plan(start, sizes.earlier), Total(sizes.earlier), Total(sizes);
    Lockstep(before, start, Pass1(Next, Overlay(start.c, map[], before.c_stale)), from, to);
    var pass1 := Pass1Run(Pass1(Next, Overlay(start.c, map[], before.c_stale)), from, to);
    NextOverlay(Overlay(start.c, map[], before.c_stale), before.c, pass1.c, LoopRun(start, to).c);
  }
  FirstOverlay(start.c);
}

// Runs the loop over as many elements as the slices have.
ghost method Theorem(start: Loop, sizes: Log<nat>) returns (loop: Loop)
  requires start.flow.Next?
  ensures var plan := Plan(start, sizes);
    !plan.flow.Failed? ==>
      && plan.flow == loop.flow
      && plan.c == loop.c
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
