import java.io.ByteArrayOutputStream;
import java.util.*;
import java.util.function.Supplier;

// Bit sets and streams of bytes as outputs.
public class Packed {
    static void mark(int[] values, BitSet bits) {
        for (int value : values) { // @lift
            if (value % 3 != 0) {
                bits.set(value);
            }
        }
    }

    static List<Character> repeats(String text) {
        BitSet seen = new BitSet();
        List<Character> again = new ArrayList<>();
        for (char c : text.toCharArray()) { // @lift
            if (seen.get(c)) {
                again.add(c);
            }
            seen.set(c);
        }
        return again;
    }

    static void spread(BitSet from, BitSet to) {
        for (int i = 0; i < 40; i++) { // @lift
            if (from.get(i)) {
                to.set(i + 2);
            }
        }
    }

    static int whole(int[] values, BitSet bits) {
        int sum = 0;
        for (int value : values) { // @keep
            bits.set(value);
            sum += bits.cardinality();
        }
        return sum;
    }

    static void escape(int[] values, ByteArrayOutputStream out) {
        for (int value : values) { // @lift
            if (1000 / value < 5) {
                out.write('%');
            }
            out.write(value);
        }
    }

    static void sizes(int[] values, ByteArrayOutputStream out) {
        for (int value : values) { // @keep
            out.write(value + out.size());
        }
    }

    static int octet(int value, ByteArrayOutputStream out) {
        if (value < 10) {
            out.write(value);
            return 1;
        }
        out.write('=');
        out.write(value >> 4);
        return 2;
    }

    static int throughHelper(int[] values, ByteArrayOutputStream out) {
        int written = 0;
        for (int value : values) { // @lift
            written += octet(value, out);
        }
        return written;
    }

    static void logged(int value, ByteArrayOutputStream out) {
        out.write(value);
        System.out.print(value + ",");
    }

    static void throughLoudHelper(int[] values, ByteArrayOutputStream out) {
        for (int value : values) { // @keep
            logged(value, out);
        }
    }

    static void show(Runnable action, Supplier<Object> state) {
        try {
            action.run();
        } catch (RuntimeException e) {
            System.out.print(e.getClass().getName() + " ");
        }
        System.out.println(state.get());
    }

    public static void main(String[] args) {
        for (int[] values : new int[][] {{}, {700, 1, 65, 3, 130, 1, 2000, 255}, {5, 256, -1, 7}, {4, 0, 8}}) {
            BitSet bits = new BitSet();
            bits.set(9);
            show(() -> mark(values, bits), () -> bits + " " + bits.size());
            show(() -> System.out.println(whole(values, bits)), () -> bits);
            BitSet shifted = new BitSet() {
                @Override
                public void set(int index) {
                    super.set(index + cardinality());
                }
            };
            show(() -> mark(values, shifted), () -> shifted);
            show(() -> mark(values, null), () -> "");
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            out.write(1);
            show(() -> escape(values, out), () -> Arrays.toString(out.toByteArray()));
            show(() -> System.out.println(throughHelper(values, out)), () -> Arrays.toString(out.toByteArray()));
            show(() -> throughLoudHelper(values, out), out::size);
            show(() -> sizes(values, out), () -> Arrays.toString(out.toByteArray()));
            ByteArrayOutputStream loud = new ByteArrayOutputStream() {
                @Override
                public void write(int b) {
                    System.out.print(b + ";");
                }
            };
            show(() -> escape(values, loud), loud::size);
        }
        System.out.println(repeats("abracadabra") + " " + repeats(""));
        BitSet from = BitSet.valueOf(new long[] {0b1001});
        BitSet to = new BitSet();
        show(() -> spread(from, to), () -> to);
        show(() -> spread(from, from), () -> from);
    }
}
