package casper.check;

import casper.json.Json;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/** All the inputs tried on one method, and what they showed. */
final class Campaign {
    private static final List<Integer> PARTITIONS = List.of(2, 1, 3, 7, 2, 4, 3, 64, 2, 5, 3);
    private static final int MOST_EXHAUSTED = 4;

    /** The factor by which more inputs are tried while some loop has not been exercised. */
    private static final int PATIENCE = 8;

    private final Request request;
    private final Request.Subject subject;
    private final Watchdog watchdog;

    /** For each loop, the inputs on which its plan ran over at least two elements. */
    private final Map<String, Integer> exercised = new TreeMap<>();

    private final Map<String, Integer> obstacles = new TreeMap<>();
    private final List<Json> records = new ArrayList<>();
    private int compared;
    private Json difference;

    Campaign(Request request, Request.Subject subject, Watchdog watchdog) {
        this.request = request;
        this.subject = subject;
        this.watchdog = watchdog;
    }

    /** The answer, as one line of JSON. */
    String run() {
        try {
            Class<?> owner = new Program(List.of(request.original), request.classes).loadClass(subject.owner());
            for (String signature : Side.overloads(owner, subject).map(Executable::toString).toList()) {
                if (request.countsWork) {
                    countWork(signature);
                } else {
                    overload(new Comparison(request, subject, signature, watchdog));
                }
            }
        } catch (ClassNotFoundException | LinkageError e) {
            obstacles.put("its class cannot be loaded: " + e, 1);
        }
        String obstacle = obstacles.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey).orElse(null);
        return Json.object("compared", compared, "exercised", exercised, "obstacle", obstacle,
                "difference", difference, "records", records).text();
    }

    private void overload(Comparison comparison) {
        Random random = new Random(request.seed * 31 + (subject.owner() + subject.method()).hashCode());
        Corpus corpus = new Corpus();
        int exhausted = 0;
        for (int turn = 0; difference == null && exhausted < MOST_EXHAUSTED && wantsMore(turn); turn++) {
            Style style = new Style(random, Style.size(turn), subject.literals(), subject.regroups(), exhausted > 0);
            Tape tape = !corpus.isEmpty() && style.chance(0.3) ? corpus.breed(style) : new Tape(style);
            try {
                if (request.records) {
                    List<Node> after = comparison.original(tape);
                    records.add(Json.object("before", comparison.describe(tape), "after", after));
                } else if (compare(comparison, tape, PARTITIONS.get(turn % PARTITIONS.size()))) {
                    corpus.add(tape);
                }
            } catch (Comparison.Inconclusive e) {
                obstacles.merge(e.getMessage(), 1, Integer::sum);
                exhausted += e.exhausted ? 1 : 0;
            }
        }
    }

    /** Every second input gets new copies of the programs, in which no class is initialised yet. */
    private void countWork(String signature) {
        Random random = new Random(request.seed * 31 + subject.owner().hashCode());
        Workload workload = new Workload();
        Comparison comparison = null;
        for (int turn = 0; difference == null && turn < request.inputs; turn++) {
            comparison = turn % 2 == 0 ? new Comparison(request, subject, signature, watchdog) : comparison;
            try {
                Comparison.Result result = comparison.run(workload.prepare(random, turn, subject), workload.partitions());
                note(result);
                Node.Difference excess = workload.excess();
                Node.Difference found = result.difference() != null ? result.difference() : excess;
                difference = found == null ? null : shown(found, List.of("the long input " + turn), workload.partitions());
            } catch (Comparison.Inconclusive e) {
                obstacles.merge(e.getMessage(), 1, Integer::sum);
                return;
            }
        }
    }

    private boolean wantsMore(int turn) {
        int enough = Math.max(1, request.inputs / 10);
        boolean lacking = !request.records && subject.fragments().stream().anyMatch(id -> exercised.getOrDefault(id, 0) < enough);
        return turn < (long) request.inputs * (lacking ? PATIENCE : 1);
    }

    /** Whether a plan ran on some element. */
    private boolean compare(Comparison comparison, Tape tape, int partitions) throws Comparison.Inconclusive {
        Comparison.Result result = comparison.run(tape, partitions);
        note(result);
        if (result.difference() != null) {
            report(comparison, tape, partitions, result);
        }
        return result.executions().stream().anyMatch(it -> it.elements() > 0);
    }

    private void note(Comparison.Result result) {
        compared++;
        Set<String> ran = new HashSet<>();
        for (Comparison.Execution it : result.executions()) {
            if (it.why() != null) {
                obstacles.merge("the original loop ran instead: " + it.why(), 1, Integer::sum);
            } else if (it.elements() > 1 && ran.add(it.fragment())) {
                exercised.merge(it.fragment(), 1, Integer::sum);
            }
        }
    }

    private void report(Comparison comparison, Tape tape, int partitions, Comparison.Result first) throws Comparison.Inconclusive {
        int fewest = List.of(1, 2, 3).stream().filter(n -> n < partitions && differs(comparison, new Tape(tape.choices), n))
                .findFirst().orElse(partitions);
        Tape shrunk = new Shrinker(tape, choices -> {
            Tape attempt = new Tape(choices);
            return differs(comparison, attempt, fewest) ? attempt : null;
        }).shrink();
        Node.Difference again = comparison.run(new Tape(shrunk.choices), fewest).difference();
        // A race may not show twice.
        Node.Difference found = again != null ? again : first.difference();
        List<String> input = comparison.describe(again != null ? shrunk : tape).stream().map(it -> it.name() + " = " + it.brief()).toList();
        difference = shown(found, input, again != null ? fewest : partitions);
    }

    private static Json shown(Node.Difference found, List<String> input, int partitions) {
        return Json.object("input", input, "partitions", partitions,
                "place", found.place(), "original", found.original(), "translation", found.translation());
    }

    private static boolean differs(Comparison comparison, Tape tape, int partitions) {
        try {
            return comparison.run(tape, partitions).difference() != null;
        } catch (Comparison.Inconclusive e) {
            return false;
        }
    }
}
