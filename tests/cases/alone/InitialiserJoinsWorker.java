/** The loop's thread needs no initialiser, but a slice would wait for the one that is waiting for the loop. */
public class InitialiserJoinsWorker {
    static final class Job implements Runnable {
        static final Job LOADED = new Job();

        static {
            Thread worker = new Thread(LOADED);
            worker.start();
            try {
                worker.join();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }

        long total;

        @Override
        public void run() {
            long sum = 0;
            for (int i = 0; i < 1000; i++) sum += (long) i * i % 7;
            total = sum;
        }
    }

    public static void main(String[] args) {
        System.out.println(Job.LOADED.total);
    }
}
