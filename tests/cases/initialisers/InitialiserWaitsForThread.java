import java.util.*;
import java.util.stream.*;

/** The loop runs on a thread that its class's initialiser waits for. */
public class InitialiserWaitsForThread {
    static class Job implements Runnable {
        final Table t; long result;
        Job(Table t) { this.t = t; }
        public void run() { result = t.total(); }
    }
    static class Table {
        static int penalty = 5;
        static final Table INSTANCE = new Table();
        final int[] xs = IntStream.range(0, 1000).toArray();
        final long sum, started;
        Table() {
            started = System.nanoTime();
            Job job = new Job(this);
            Thread t = new Thread(job);
            t.start();
            try { t.join(); } catch (InterruptedException e) { throw new IllegalStateException(e); }
            sum = job.result;
        }
        long total() {
            long s = 0;
            for (int x : xs) {
                s += x < 0 ? penalty : x;
            }
            return s;
        }
    }
    public static void main(String[] a) { System.out.println(Table.INSTANCE.sum); }
}
