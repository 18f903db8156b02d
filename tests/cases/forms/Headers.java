import java.util.*;

// Loop headers of many forms.
public class Headers {
    static long pairs(int[] a) {
        long sum = 0;
        for (int i = 0; i + 1 < a.length; i += 2) { // @lift
            sum += (long) a[i] * a[i + 1];
        }
        return sum;
    }

    static int untilDifferent(int from, int to) {
        int sum = 0;
        for (int i = from; i != to; i++) { // @lift
            sum += i;
        }
        return sum;
    }

    static String twoCounters(int[] a) {
        int[] out = new int[a.length];
        for (int i = 0, j = a.length - 1; i < a.length; i++, j--) { // @lift
            out[j] = a[i];
        }
        return Arrays.toString(out);
    }

    static String withFlag(int[] a, int wanted) {
        boolean found = false;
        int i = 0;
        while (!found && i < a.length) { // @lift
            if (a[i] == wanted) {
                found = true;
            }
            i++;
        }
        return found + " " + i;
    }

    static String stepInside(int[] a) {
        int i = 0;
        long sum = 0;
        while (i < a.length) { // @lift
            sum += a[i++];
            sum += i;
        }
        return sum + " " + i;
    }

    static long wide(long from, long to, long step) {
        long count = 0;
        for (long t = from; t <= to; t += step) { // @lift
            count += t % 7;
        }
        return count;
    }

    static int nearTheEnd(int from) {
        int rounds = 0;
        for (int i = from; i <= Integer.MAX_VALUE; i++) {
            if (++rounds == 10) {
                break;
            }
        }
        return rounds;
    }

    static String oldStyle(int[][] grid) {
        int i, j, cell;
        int total = 0;
        for (i = 0; i < grid.length; i++) { // @lift
            for (j = grid[i].length - 1; 0 <= j; j = j - 1) {
                cell = grid[i][j];
                total += cell * j;
            }
        }
        return total + " " + i;
    }

    static String compacted(int[] a) {
        int[] out = new int[a.length];
        int n = 0;
        for (int x : a) { // @lift
            if (x > 0) {
                out[n++] = x;
            }
        }
        return n + Arrays.toString(out);
    }

    static String inverted(Map<String, Integer> map) {
        Map<Integer, List<String>> inverse = new TreeMap<>();
        map.forEach((key, value) -> { // @lift
            if (value < 0) {
                return;
            }
            inverse.computeIfAbsent(value, v -> new ArrayList<>()).add(key);
        });
        return inverse.toString();
    }

    static String running(int[] a) {
        int[] best = new int[a.length];
        for (int i = 0; i < a.length; i++) { // @lift
            best[i] = i == 0 ? a[i] : Math.max(best[i - 1], a[i]);
        }
        return Arrays.toString(best);
    }

    static int positionOfMost(int[] a) {
        int at = 0;
        for (int i = 1; i < a.length; i++) { // @lift
            if (a[i] > a[at]) {
                at = i;
            }
        }
        return at;
    }

    static String validated(int[] a, int limit) {
        try {
            for (int x : a) { // @lift
                if (x > limit) {
                    throw new IllegalArgumentException("too large: " + x);
                }
            }
            return "valid";
        } catch (IllegalArgumentException e) {
            return e.getMessage();
        }
    }

    static String copied(int[][] rows, int width) {
        int[] flat = new int[rows.length * width];
        for (int r = 0; r < rows.length; r++) { // @lift
            System.arraycopy(rows[r], 0, flat, r * width, rows[r].length);
        }
        return Arrays.toString(flat);
    }

    static String largest(int[] a, int k) {
        Queue<Integer> heap = new PriorityQueue<>(List.of(4, 7));
        for (int x : a) { // @lift
            if (heap.size() < k) {
                heap.add(x);
            } else if (x > heap.peek()) {
                heap.poll();
                heap.add(x);
            }
        }
        return heap.stream().sorted().toList().toString();
    }

    static int digits(int[] a) {
        int total = 0;
        for (int x : a) { // @lift
            int n = 0;
            while (x != 0) {
                x /= 10;
                n++;
            }
            total += n;
        }
        return total;
    }

    public static void main(String[] args) {
        for (int[] a : new int[][] {{}, {5}, {3, -1, 400, 1, -5, 9, 2, 6000, 5, 3, 5}}) {
            System.out.println(pairs(a) + " " + twoCounters(a) + " " + withFlag(a, 9) + " " + withFlag(a, 77));
            System.out.println(stepInside(a) + " " + oldStyle(new int[][] {a, {}, a}) + " " + compacted(a));
            System.out.println(running(a) + " " + digits(a) + " " + positionOfMost(a));
            System.out.println(validated(a, 9999) + validated(a, 5) + copied(new int[][] {a, {}, a}, a.length));
            System.out.println(largest(a, 1) + largest(a, 4) + largest(a, 50));
        }
        System.out.println(untilDifferent(-3, 40) + " " + untilDifferent(Integer.MAX_VALUE - 2, Integer.MIN_VALUE + 2));
        System.out.println(wide(-50, 100, 3) + " " + wide(5, 4, 1) + " " + wide(Long.MIN_VALUE, Long.MIN_VALUE + 9, 2));
        System.out.println(nearTheEnd(Integer.MAX_VALUE - 3) + " " + nearTheEnd(Integer.MAX_VALUE - 30));
        System.out.println(inverted(new TreeMap<>(Map.of("a", 1, "b", 2, "c", 1, "d", -1))));
    }
}
