#!/bin/sh
# Z3, with the options that Dafny gives it, for Dafny's second solver interface. On the first, Dafny resets Z3 and
# sends every definition again before each lemma, which takes four times as long as the proofs.
exec z3 -in -smt2 -t:"$CASPER_LEMMA_MILLISECONDS" auto_config=false type_check=true nnf.sk_hack=true smt.mbqi=false \
    smt.phase_selection=0 smt.restart_strategy=0 smt.restart_factor=1.5 smt.arith.random_initial_value=true \
    smt.case_split=3 smt.delay_units=true smt.qi.eager_threshold=100 smt.bv.reflect=true
