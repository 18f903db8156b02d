import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/** A call between two loops starts a class whose initialiser throws. */
public class FusedCallStartsClass {
  static Path file() throws IOException { Path p = Files.createTempFile("rv", ".txt"); p.toFile().deleteOnExit(); Files.write(p, IntStream.range(0, 200).mapToObj(i -> "" + i).collect(Collectors.toList())); return p; }
  static class Limits { static final int MAX = Integer.parseInt("ten"); static int max() { return 50; } }
  static long run(Path p) throws IOException {
    List<Integer> rows = new ArrayList<>();
    try (BufferedReader in = Files.newBufferedReader(p)) {
      String line;
      while ((line = in.readLine()) != null) {
        rows.add(Integer.parseInt(line));
      }
    }
    int max = Limits.max();
    long sum = 0;
    for (int r : rows) { if (r < max) sum += r; }
    return sum;
  }
  public static void main(String[] a) throws Exception { try { System.out.println(run(file())); } catch (Throwable t) { System.out.println(t.getClass()); } }
}
