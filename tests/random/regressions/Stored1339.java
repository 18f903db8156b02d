import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1339 extends Shared {
    static Object run(List<Integer> xs) throws Exception {
        for (int x : xs) {
            {
                if (tally == 0) tally = costly((+tally));
            }
        }
        return new Object[] {};
    }
}
