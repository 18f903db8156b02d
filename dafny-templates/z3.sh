#!/bin/sh
# Z3, with the options that Dafny gives it, for Dafny's second solver interface. On the first, Dafny resets Z3 and
# sends every definition again before each lemma, which takes four times as long as the proofs.
#
# `rlimit` ends a hopeless lemma at the same point on every machine. Dafny knows only one way for Z3 to give up, and
# then waits for ever for a model: `sed` tells it that there is none.
z3 -in -smt2 -t:"$CASPER_LEMMA_MILLISECONDS" rlimit=20000000 auto_config=false type_check=true nnf.sk_hack=true \
    smt.mbqi=false smt.phase_selection=0 smt.restart_strategy=0 smt.restart_factor=1.5 smt.case_split=3 \
    smt.arith.random_initial_value=true smt.delay_units=true smt.qi.eager_threshold=100 smt.bv.reflect=true |
    sed -u -e 's/^(error .*model is not available")$/none/' \
        -e 's/^(:reason-unknown ".*\(canceled\|resource\).*")$/(:reason-unknown "timeout")/'
