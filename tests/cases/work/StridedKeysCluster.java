import java.util.*;
import java.util.stream.*;

/** Keys with different hash codes fall into one run of a table. */
public class StridedKeysCluster {
    static Map<Long, Integer> count(long[] ids) {
        Map<Long, Integer> m = new HashMap<>();
        for (long id : ids) {
            m.merge(id, 1, Integer::sum);
        }
        return m;
    }
    static Set<Integer> distinct(int[] ids) {
        Set<Integer> s = new HashSet<>();
        for (int id : ids) {
            s.add(id);
        }
        return s;
    }
    public static void main(String[] args) throws Exception {
        try {
            System.out.println(count(LongStream.range(0, 300_000).map(i -> i * 46368).toArray()).size());
            // Ids scrambled by the inverse of the usual multiplier, as id obfuscators do.
            System.out.println(distinct(IntStream.range(0, 400_000).map(i -> i * 0x144CBC89).toArray()).size());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
