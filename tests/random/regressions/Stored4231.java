import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4231 extends Shared {
    static Object run(List<Cell> cells, String acc1, String givenString) throws Exception {
        for (Cell cell : cells) {
            {
                if (acc1 == null) acc1 = ("k" + cell.marked).toLowerCase().toLowerCase();
            }
        }
        return new Object[] {acc1};
    }
}
