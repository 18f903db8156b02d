import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored2501 extends Shared {
    static Object run(List<Item> items, int acc1) throws Exception {
        int acc2 = 1;
        for (Item item : items) {
            {
                acc1 = Math.max(0, acc1 + (+item.id())); acc2 = Math.max(acc2, acc1);
            }
        }
        return new Object[] {acc1, acc2};
    }
}
