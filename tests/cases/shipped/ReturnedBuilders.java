import java.util.*;

// Results whose hidden state shows later: a builder's capacity, an emptied map's table, a heap's layout, lone surrogates.
public class ReturnedBuilders {
    static final class Report {
        final StringBuilder text = new StringBuilder(256);
        final Map<Integer, Integer> open = new HashMap<>(2);
        final PriorityQueue<Integer> due = new PriorityQueue<>();
        Report(String name) {
            text.append(name, 0, 2);
            open.put(1, 1); open.remove(1);
            for (int i = 0; i < 9; i++) due.add(i * 7 % 5);
            due.poll();
        }
    }
    static List<Report> start(List<String> names) {
        List<Report> out = new ArrayList<>();
        for (String n : names) { out.add(new Report(n)); }
        return out;
    }
    public static void main(String[] a) {
        Report r = start(List.of("a\ud83d\ude00", "bb", "cc", "dd")).get(0);
        System.out.println((int) r.text.charAt(1) + " " + r.due);
        System.out.println("capacity " + r.text.capacity());
        Map<Integer, Integer> more = new TreeMap<>(Map.of(1, 0, 9, 0, 18, 0, 4, 0, 21, 0, 8, 0));
        r.open.putAll(more);
        System.out.println(r.open.keySet());
    }
}
