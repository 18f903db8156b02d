import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1743 extends Shared {
    static Object run(Map<String, Integer> stock) throws Exception {
        boolean acc1 = false;
        for (Map.Entry<String, Integer> entry : stock.entrySet()) {
            acc1 = acc1 && (entry.getValue() <= 1);
        }
        return new Object[] {acc1};
    }
}
