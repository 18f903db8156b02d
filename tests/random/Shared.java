import java.util.*;

/** The class of every random loop extends this one. */
class Shared {
    enum Size { SMALL, MEDIUM, LARGE }

    record Item(int id, long size, double weight, String name) {}

    record Pair(int left, String right) {}

    static final class Cell {
        int count;
        long total;
        boolean marked;

        void add(int amount) { count++; total += amount; }
        int doubled() { return count * 2; }
        Cell plus(int amount) { count += amount; return this; }
        @Override public String toString() { return "c" + count; }
    }

    static class Link {
        Cell cell = new Cell();
        int[] values = new int[2];
        List<Integer> seen = new ArrayList<>();

        int weigh(int v) { return v + cell.count; }
        void touch(int v) { cell.total += v; }
    }

    static class HeavyLink extends Link {
        @Override int weigh(int v) { return 2 * v + values[0] + seen.size(); }
        @Override void touch(int v) { cell.total -= v; }
    }

    /** As a key, it changes with its field. */
    static final class Tag {
        int code;

        Tag(int code) { this.code = code; }
        @Override public boolean equals(Object other) { return other instanceof Tag tag && tag.code / 2 == code / 2; }
        @Override public int hashCode() { return code / 2; }
    }

    /** Analysis sees each comment that starts with `counts`; the compiled programs record that word in its place. */
    static final class Slow {
        static final int BASE = costly(3);
        static { /* counts Slow */ }
    }

    static final class Broken {
        static { /* counts Broken */ }
        static final int LIMIT = Integer.parseInt("none");
    }

    static class Unit {
        static { /* counts Unit */ }
        static final Unit DEFAULT = Metric.METRE;
    }

    static final class Metric extends Unit {
        static { /* counts Metric */ }
        static final Metric METRE = new Metric();
    }

    static int tally;
    static long mass;
    static int limit;

    static int clamp(int v, int low, int high) { if (v < low) return low; return v > high ? high : v; }
    static int digits(int v) { int n = 0; while (v != 0) { v /= 10; n++; } return n; }
    static void note(int v) { if (v > limit) tally++; }
    static int next() { return tally++; }
    static int peek() { return tally + digits(limit); }
    static int gcd(int a, int b) { return b == 0 ? a : gcd(b, a % b); }
    static int depth(int v) { return v <= 0 || v > 9 ? tally : 1 + depth(v - 1); }
    static int sum(int... values) { int s = 0; for (int v : values) s += v; return s; }
    static void bump(int[] counts, int at) { at = Math.abs(at % 2); counts[at]++; }
    static int checked(int v) { if (v < 0) throw new IllegalArgumentException("negative"); return v; }
    static int noisy(int v) { mass += v; return checked(v); }
    static int slowly(int v) { return Slow.BASE + v; }
    static int broken() { return Broken.LIMIT; }
    static int unit() { return Unit.DEFAULT == null ? 0 : 1; }
    static int metric() { return Metric.METRE == null ? 0 : 1; }
    static Cell made(int count) { Cell cell = new Cell(); cell.count = count; return cell; }
    static int[] loaded(int[] xs) { costly(0); return xs.clone(); }

    /** Its loops end at once, but analysis takes them for long ones, so that `auto` mode runs the plan. */
    static int costly(int v) {
        /* counts call */
        int r = 0;
        for (int a = 0; a < 1; a++) for (int b = 0; b < 1; b++) for (int c = 0; c < 1; c++) for (int d = 0; d < 1; d++)
            for (int e = 0; e < 1; e++) r += v;
        return r;
    }

    static <T> T either(boolean first, T a, T b) { return first ? a : b; }
    static <K> void count(Map<K, Integer> counts, K key) { counts.merge(key, 1, Integer::sum); }
}
