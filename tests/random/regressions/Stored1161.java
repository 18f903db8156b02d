import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1161 extends Shared {
    static Object run(List<Item> items, Map<Integer, Integer> rates, List<int[]> list3) throws Exception {
        int[] buffer2 = new int[2];
        for (Item item : items) {
            double t1 = (item.weight() + item.weight());
            {
                buffer2[0] = (+item.id()); buffer2[1] = (+rates.getOrDefault(((+((short) (+t1)) <= (short) 0) ? item.id() : 1), (item.id() & 7))); list3.add(buffer2);
            }
        }
        return new Object[] {buffer2, list3};
    }
}
