import java.util.Collections;
import java.util.PriorityQueue;

/** Many small batches go into one large priority queue. */
public class SmallBatchesIntoBigHeap {
    static void enqueue(int[] batch, PriorityQueue<Integer> pending) {
        for (int id : batch) {
            pending.add(id * 2);
        }
    }

    public static void main(String[] args) {
        PriorityQueue<Integer> pending = new PriorityQueue<>(Collections.nCopies(3_000_000, 1));
        int[] batch = {5, 6, 7, 8, 9, 10, 11, 12};
        for (int day = 0; day < 30_000; day++) {
            enqueue(batch, pending);
            if (day % 10_000 == 0) {
                System.out.println(pending.size());
            }
        }
    }
}
