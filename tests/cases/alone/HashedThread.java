/** A plan with a long slice looks at the other threads, and must not run their methods. */
public class HashedThread {
    static int calls;

    static final class Clerk extends Thread {
        @Override public int hashCode() { return ++calls; }

        @Override public StackTraceElement[] getStackTrace() {
            calls++;
            return super.getStackTrace();
        }

        @Override public void run() { java.util.concurrent.locks.LockSupport.park(); }
    }

    static long heavy(long x) {
        for (int j = 0; j < 500_000_000; j++) x = x * 31 + (x >>> 7) + j;
        return x;
    }

    static long sum(int[] seeds) {
        long sum = 0;
        for (int seed : seeds) sum += heavy(seed); // @lift
        return sum;
    }

    public static void main(String[] args) {
        Clerk clerk = new Clerk();
        clerk.setDaemon(true);
        clerk.start();
        System.out.println(sum(new int[] {1, 2}) + " " + calls);
    }
}
