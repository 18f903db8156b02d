import java.util.Set;
import java.util.TreeSet;

/** An element that knows which operand it came from, and notes which of its methods are called. */
final class Probe implements Comparable<Probe> {
    static final Set<String> CALLS = new TreeSet<>();

    final String operand;
    final int number;

    Probe(String operand, int number) {
        this.operand = operand;
        this.number = number;
    }

    @Override
    public boolean equals(Object other) {
        CALLS.add("equal");
        return other instanceof Probe probe && probe.number == number;
    }

    @Override
    public int hashCode() {
        CALLS.add("hash");
        return number;
    }

    @Override
    public int compareTo(Probe other) {
        CALLS.add("compare");
        return Integer.compare(number, other.number);
    }

    @Override
    public String toString() {
        CALLS.add("text");
        return "probe";
    }
}
