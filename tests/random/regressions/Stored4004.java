import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4004 extends Shared {
    static Object run(int[][] grid, long acc1) throws Exception {
        for (int i = 0; i < grid.length; i++) {
            if (acc1 == 0) acc1 = ((long) (+grid[i].length));
        }
        return new Object[] {acc1};
    }
}
