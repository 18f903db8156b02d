import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A header's call reaches an override with an effect through a field. A plan that gives up must not have run it. */
public class HeaderBeforeGuard {
    interface Cursor { int next(); }

    static class Fixed implements Cursor {
        public int next() { return 2; }
    }

    static class Shared implements Cursor {
        final AtomicInteger at = new AtomicInteger();

        public int next() { return at.incrementAndGet() % 4; }
    }

    static final class Job {
        final Cursor cursor;
        final List<Integer> parts = new ArrayList<>(List.of(1, 2, 3));

        Job(Cursor cursor) { this.cursor = cursor; }
        int next() { return cursor.next(); }
        int size() { return parts.size(); }
    }

    static long start(int[] xs, Job job) {
        long total = 0;
        for (int i = job.next(); i < xs.length; i++) total += xs[i];
        return total;
    }

    static long bound(int[] xs, Job job) {
        long total = 0;
        for (int i = 0; i < job.next(); i++) total += xs[i];
        return total;
    }

    static long innerBound(int[] xs, Job job) {
        long total = 0;
        for (int x : xs) for (int j = 0; j < job.next(); j++) total += x * j;
        return total;
    }

    static long delegated(int[] xs, Job job) {
        long total = 0;
        for (int i = 0; i < job.size(); i++) total += xs[i]; // @lift
        return total;
    }

    /** It is costly, so it is not inlined. */
    static int twice(Job job) {
        int sum = 0, turns = 0;
        while (turns < 2) {
            sum = sum * 2 + job.cursor.next();
            turns++;
        }
        return sum % 4;
    }

    static long assigned(int[] xs, Job job) {
        long total = 0;
        int i;
        for (i = twice(job); i < xs.length; i++) total += xs[i]; // @lift
        return total + i;
    }

    static long literal(Job job) {
        long total = 0;
        for (int x : new int[] {twice(job), 1, 2}) total += x; // @lift
        return total;
    }

    static class Book {
        final Cursor[] bids;

        Book(Cursor... bids) { this.bids = bids; }
        int at(int position) { return bids[position].next(); }
    }

    static class Reversed extends Book {
        Reversed(Cursor... bids) { super(bids); }
        @Override int at(int position) { return -bids[position].next(); }
    }

    /** The plan looks up the first position's value before its slices. */
    static int best(Book book, int count) {
        int best = 0;
        for (int i = 1; i < count; i++) if (book.at(i) > book.at(best)) best = i; // @lift
        return best;
    }

    public static void main(String[] args) {
        int[] xs = {1, 2, 3, 4, 5};
        int[] calls = {0};
        for (Cursor cursor : List.<Cursor>of(new Fixed(), new Shared(), () -> ++calls[0] % 4)) {
            Job job = new Job(cursor);
            System.out.println(List.of(start(xs, job), bound(xs, job), innerBound(xs, job), delegated(xs, job), job.next()));
            System.out.println(List.of(assigned(xs, job), literal(job), job.next()));
            System.out.println(best(new Reversed(cursor, new Fixed(), new Fixed()), 3) + " " + job.next());
        }
    }
}
