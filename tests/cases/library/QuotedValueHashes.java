import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An exception's message quotes a value, and Object.toString calls its hashCode. */
public class QuotedValueHashes {
    static long seq;

    static final class Val {
        int id;

        Val(int i) {
            id = i;
        }

        @Override
        public int hashCode() {
            seq = seq * 31 + id;
            return id;
        }
    }

    static int clash(int i) {
        try {
            return Stream.of(new Val(i), new Val(i + 1)).collect(Collectors.toMap(v -> v.id / 2, v -> v)).size();
        } catch (IllegalStateException e) {
            return -1;
        }
    }

    static long run(int n) {
        long t = 0;
        for (int i = 0; i < n; i++) { // @keep
            t += clash(i);
        }
        return t;
    }

    public static void main(String[] a) {
        System.out.println(run(40000) + " " + seq);
    }
}
