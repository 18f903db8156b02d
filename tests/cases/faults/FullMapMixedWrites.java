import java.util.*;

// Only keys that are present are written, by merge or by put. merge makes a full HashMap grow; put does not.
public class FullMapMixedWrites {
    record Move(int bin, int qty, boolean recount) {}
    static void apply(List<Move> moves, Map<Integer, Integer> stock) {
        for (Move m : moves) {
            if (m.recount()) stock.put(m.bin(), m.qty());
            else stock.merge(m.bin(), m.qty(), Integer::sum);
        }
    }
    static void peaks(List<Move> moves, Map<Integer, Integer> peak) {
        for (Move m : moves) { peak.merge(m.bin(), m.qty(), Math::max); }
    }
    static Map<Integer, Integer> opening() {
        Map<Integer, Integer> m = new HashMap<>();
        java.util.stream.IntStream.range(0, 13).forEach(i -> m.merge(i * 5, 100, Integer::sum));
        return m;
    }
    public static void main(String[] a) {
        List<Move> moves = List.of(new Move(5, 1, false), new Move(10, 2, true), new Move(20, 3, false));
        Map<Integer, Integer> stock = opening(), peak = opening();
        apply(moves, stock); peaks(moves, peak);
        System.out.println(stock); System.out.println(peak);
    }
}
