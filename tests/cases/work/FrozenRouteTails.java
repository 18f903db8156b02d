import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the first stop of each remaining route, where the routes are sublists of one immutable list. */
public class FrozenRouteTails {
    static void tally(List<List<int[]>> tails, int[] load) {
        for (List<int[]> tail : tails) {
            int[] stop = tail.get(0);
            load[stop[0]] += stop[1];
        }
    }

    public static void main(String[] args) throws Exception {
        int[][] stops = new int[600_000][];
        Arrays.setAll(stops, i -> new int[] {i % 7, i % 13});
        List<int[]> route = List.of(stops);
        List<List<int[]>> tails = new ArrayList<>();
        while (tails.size() < stops.length) {
            tails.add(route.subList(tails.size(), stops.length));
        }
        int[] load = new int[7];
        tally(tails, load);
        System.out.println(Arrays.toString(load));
    }
}
