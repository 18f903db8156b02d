// new EnumMap(type) runs a failing initialiser on a worker, and the loop then sees another error.
import java.util.*;
import java.util.stream.*;

public class EnumMapThrowingToken {
    enum Unit {
        METRE;

        static final int SCALE = Integer.parseInt("unset");
    }

    static <E extends Enum<E>> long run(int[] xs, Class<E> type) {
        long sum = 0;
        for (int x : xs) {
            sum += new EnumMap<E, Integer>(type).size() + x;
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        try {
            System.out.println(run(IntStream.range(0, 1000).toArray(), Unit.class));
        } catch (LinkageError e) {
            System.out.println(e.getClass());
        }
    }
}
