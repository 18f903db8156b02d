import java.util.Arrays;

/** The program's first plan runs under the lock of the thread group, which every new thread needs. */
public class ThreadGroupLocked {
    static long total(int[] sizes) {
        long sum = 0;
        for (int size : sizes) {
            sum += size;
        }
        return sum;
    }

    static void report(int[] sizes) {
        synchronized (Thread.currentThread().getThreadGroup()) {
            System.out.println(total(sizes));
        }
    }

    public static void main(String[] args) throws Exception {
        int[] sizes = new int[100000];
        Arrays.setAll(sizes, i -> i % 91);
        report(sizes);
    }
}
