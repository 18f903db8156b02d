import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The third result is null, which the deque refuses. All the later ones are costly. */
public class DequeRefusesFirstResult {
    static String digest(int seed) {
        if (seed < 0) {
            return null;
        }
        long h = seed;
        for (int round = 0; round < 200_000; round++) {
            h = h * 6364136223846793005L + (h >>> 29) + 1;
        }
        return Long.toHexString(h);
    }

    static void enqueue(int[] seeds, Deque<String> queue) {
        for (int seed : seeds) {
            queue.add(digest(seed));
        }
    }

    static void index(int[] seeds, Map<String, Integer> counts) {
        for (int seed : seeds) { // @lift
            counts.merge(digest(seed), 1, Integer::sum);
        }
    }

    public static void main(String[] args) {
        int[] seeds = new int[5_000_000];
        seeds[2] = -1;
        Deque<String> queue = new ArrayDeque<>();
        try {
            enqueue(seeds, queue);
        } catch (NullPointerException e) {
            System.out.println("no digest");
        }
        Map<String, Integer> sorted = new TreeMap<>();
        try {
            index(seeds, sorted);
        } catch (NullPointerException e) {
            System.out.println("no key");
        }
        Map<String, Integer> hashed = new HashMap<>();
        index(new int[] {1, 2, -1, 2, 3}, hashed);
        System.out.println(queue + " " + sorted + " " + hashed);
    }
}
