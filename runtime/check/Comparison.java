package casper.check;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Calls one method of both programs on one input. */
final class Comparison {
    /** The input says nothing about the translation. */
    static final class Inconclusive extends Exception {
        private static final long serialVersionUID = 1;

        /** The original ran out of time or memory. */
        final boolean exhausted;

        Inconclusive(String why, boolean exhausted) {
            super(why, null, false, false);
            this.exhausted = exhausted;
        }
    }

    /** A line of the trace: {@code why} is null if the plan ran. */
    record Execution(String fragment, long elements, String why) {}

    record Result(List<Execution> executions, Node.Difference difference) {}

    private static final Pattern TRACED =
            Pattern.compile("\"fragment\": \"(.*?)\", \"ran\": \"\\w+\"(?:.*?\"elements\": (\\d+)|.*?\"why\": \"(.*)\")?");
    private static final Pattern ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})|\\\\(.)");
    private static final long ORIGINAL_MILLIS = 1000;
    private static final long TRANSLATION_MILLIS = 20_000;
    private static final long WAIT_MILLIS = 120_000;

    private final Side original;
    private final Side translation;
    private final Request request;
    private final Watchdog watchdog;
    private final Path trace = Path.of(System.getProperty("casper.trace"));

    Comparison(Request request, Request.Subject subject, String signature, Watchdog watchdog) {
        this.request = request;
        this.watchdog = watchdog;
        original = new Side(request, subject, List.of(request.original), signature);
        translation = new Side(request, subject, List.of(request.translated, request.original), signature);
    }

    Result run(Tape tape, int partitions) throws Inconclusive {
        List<Node> expected = original(tape);
        System.setProperty("casper.partitions", Integer.toString(partitions));
        List<Node> actual = null;
        String failure = null;
        try {
            actual = watchdog.run(() -> translation.call(new Tape(tape.choices)), TRANSLATION_MILLIS, WAIT_MILLIS);
        } catch (ExecutionException e) {
            failure = "fails with " + e.getCause();
        } catch (TimeoutException | InterruptedException e) {
            failure = "does not end";
        }
        List<Execution> executions = executions();
        boolean regrouped = executions.stream().anyMatch(it -> it.why == null && request.regrouping.contains(it.fragment));
        Node.Difference difference = failure == null ? compare(expected, actual, regrouped)
                : new Node.Difference("the outcome", expected.get(expected.size() - 1).brief(), failure);
        if (difference != null && compare(expected, original(new Tape(tape.choices)), false) != null) {
            throw new Inconclusive("two runs of the original differ in " + difference.place(), false);
        }
        return new Result(executions, difference);
    }

    List<Node> original(Tape tape) throws Inconclusive {
        return patiently(() -> original.call(tape));
    }

    /** Describes the input, without the static fields that keep their initial values. */
    List<Node> describe(Tape tape) throws Inconclusive {
        return patiently(() -> original.describe(new Tape(tape.choices))).stream()
                .filter(node -> request.records || !original.isInitial(node))
                .filter(node -> !node.type().equals("files") || !node.parts().isEmpty()).toList();
    }

    private List<Node> patiently(Callable<List<Node>> call) throws Inconclusive {
        try {
            return watchdog.run(call, ORIGINAL_MILLIS, WAIT_MILLIS / 4);
        } catch (TimeoutException | InterruptedException e) {
            throw new Inconclusive("the original runs too long", true);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            if (cause instanceof VirtualMachineError || cause instanceof Snapshot.TooLarge) {
                throw new Inconclusive("the original needs too much memory", true);
            }
            boolean explained = cause instanceof Inputs.Unbuildable || cause instanceof Confinement.Refused;
            throw new Inconclusive(explained ? cause.getMessage() : "it cannot be called: " + cause, false);
        }
    }

    /** The outcome is compared first, since it explains the rest. */
    private static Node.Difference compare(List<Node> expected, List<Node> actual, boolean regrouped) {
        if (expected.size() != actual.size()) {
            return new Node.Difference("the number of static fields", "" + expected.size(), "" + actual.size());
        }
        for (int n = 0; n < expected.size(); n++) {
            int i = (n + expected.size() - 1) % expected.size();
            Node.Difference difference = expected.get(i).compare(actual.get(i), "", regrouped);
            if (difference != null) {
                return difference;
            }
        }
        return null;
    }

    private List<Execution> executions() {
        List<Execution> executions = new ArrayList<>();
        try {
            for (String line : Files.exists(trace) ? Files.readAllLines(trace) : List.<String>of()) {
                Matcher it = TRACED.matcher(line);
                if (it.find()) {
                    executions.add(it.group(2) != null ? new Execution(unescape(it.group(1)), Long.parseLong(it.group(2)), null)
                            : new Execution(unescape(it.group(1)), 0, unescape(String.valueOf(it.group(3)))));
                }
            }
            Files.deleteIfExists(trace);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return executions;
    }

    private static String unescape(String text) {
        return ESCAPE.matcher(text).replaceAll(it -> Matcher.quoteReplacement(
                it.group(1) == null ? it.group(2) : String.valueOf((char) Integer.parseInt(it.group(1), 16))));
    }
}
