import java.util.Random;

/** An iteration over data that it does not change; or a search that looks long enough to repay a cluster. */
public class Rounds {
    static long visits;

    static void iterate(int[] data) {
        int bound = 0;
        for (int round = 0; round < 3; round++) {
            int above = 0;
            for (int x : data) {
                if (x > bound) above++;
            }
            System.out.println(above);
            bound += above * 1000;
        }
    }

    static void search(int[] data, int candidates) {
        for (int candidate = 0; candidate < candidates; candidate++) {
            for (int x : data) {
                if (x > candidate) visits++;
            }
            if (candidate == 20) break;
        }
        System.out.println(visits);
    }

    public static void main(String[] args) {
        int[] data = new Random(1).ints(250_000).toArray();
        if (args[0].equals("iterate")) {
            iterate(data);
        } else {
            search(data, 100_000_000);
            search(data, 100_000_000);
        }
    }
}
