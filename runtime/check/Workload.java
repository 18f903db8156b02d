package casper.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Compares the work of two programs, in each mode and on long inputs. The programs must be instrumented: each adds a
 * word to the queue in its own system property, {@code call} in a costly method and a class's name in its initialiser.
 */
final class Workload {
    private static final int ELEMENTS = 1500;
    private static final int PARTITIONS = 3;
    private static final List<String> MODES = List.of("engine", "engine", "engine", "auto", "auto", "loop");

    /**
     * A translation may make this many costly calls for each of the loop's: four passes over twice as many elements,
     * and then the loop itself.
     */
    private static final int FACTOR = 9;

    /** It may make this many more in its first round, which runs even if the loop would end at once. */
    private static final int SLACK = 100;

    private final Queue<String> ofOriginal = new ConcurrentLinkedQueue<>();
    private final Queue<String> ofTranslation = new ConcurrentLinkedQueue<>();

    Workload() {
        System.getProperties().put("work.original", ofOriginal);
        System.getProperties().put("work.translation", ofTranslation);
    }

    /** Sets the mode for this turn, and gives its input. */
    Tape prepare(Random random, int turn, Request.Subject subject) {
        System.setProperty("casper.mode", MODES.get(turn % MODES.size()));
        return new Tape(new Style(random, ELEMENTS, subject.literals(), subject.regroups(), true));
    }

    int partitions() {
        return PARTITIONS;
    }

    /** What the translation has done beyond these bounds since the last call, or null. */
    Node.Difference excess() {
        List<String> original = drained(ofOriginal);
        List<String> translation = drained(ofTranslation);
        int calls = Collections.frequency(original, "call");
        int made = Collections.frequency(translation, "call");
        String mode = System.getProperty("casper.mode");
        if (made > (mode.equals("loop") ? calls : FACTOR * calls + SLACK)) {
            return new Node.Difference("the number of costly calls, in the mode " + mode, "" + calls, "" + made);
        }
        original.removeIf("call"::equals);
        translation.removeIf("call"::equals);
        return original.equals(translation) ? null
                : new Node.Difference("the classes that are initialised", original.toString(), translation.toString());
    }

    private static List<String> drained(Queue<String> events) {
        List<String> all = new ArrayList<>(events);
        events.clear();
        return all;
    }
}
