import java.math.*;
import java.util.*;
import java.util.stream.*;

/** Which code is slight, and which surely ends. */
class Work {
    record Pair(String name, int size) {}
    static final class Endless implements Iterable<String>, Iterator<String> {
        public Iterator<String> iterator() { return this; }
        public boolean hasNext() { return true; }
        public String next() { return ""; }
    }

    //= costly false
    int parses(String s) { return Integer.parseInt(s.substring(1).trim()) + Math.abs(s.indexOf(',')); }
    //= costly false
    Object looksUp(Map<Pair, BigDecimal> m, String s) { return m.get(new Pair(s, 1)).add(BigDecimal.ONE) + s; }
    //= costly false
    Object allocates(String s) { List<Object> all = new ArrayList<>(); all.add(new int[2]); return all; }
    //= costly true; diverges false
    void sorts(List<String> all) { Collections.sort(all); }
    //= costly true
    Object copies(List<String> all) { return new ArrayList<>(all); }
    //= costly true
    Object clones(int[] all) { return all.clone(); }
    //= costly true
    boolean searches(Collection<String> all) { return all.contains(""); }
    //= costly false
    boolean searchesASet(Set<String> all) { return all.contains(""); }
    //= costly true
    boolean hashesAList(Set<List<String>> all, List<String> key) { return all.contains(key); }
    //= costly true
    String printsAList(List<String> all) { return "" + all; }
    //= costly true
    boolean matches(String s) { return s.matches("(a*)*b"); }
    //= costly true
    Object raises(BigInteger n) { return n.pow(1000); }
    //= costly true
    String repeats(int n) { return "a".repeat(n); }
    //= costly true
    Object computedLength(int n) { return new int[n]; }
    //= costly true; diverges false
    int stream(int n) { return IntStream.range(0, n).sum(); }
    //= costly true
    int recursion(int n) { return n < 2 ? n : recursion(n - 1); }

    //= diverges true
    long endlessStream() { return Stream.iterate(1, n -> n).count(); }
    //= diverges true
    void endlessIterator(Endless all) { for (String s : all) {} }
    //= diverges true
    void growingQueue() { var q = new java.util.concurrent.ConcurrentLinkedQueue<String>(); q.add(""); for (String s : q) q.add(s); }
    //= diverges true
    void stepsOver(int n) { for (int i = 0; i < n; i += 2) {} }
    //= diverges true
    void narrowCounter(long n) { for (int i = 0; i < n; i++) {} }
    //= diverges true
    void wrappingBound(int n) { for (int i = 0; i <= n - 1; i++) {} }
    //= diverges true
    void skipsItsStep(int n, int i) { while (i < n) { if (n == 3) continue; i++; } }
    //= diverges true
    void wrappingSquare(int n) { for (int d = 2; d * d <= n; d++) {} }
    //= diverges true
    void stopsAtMinusOne(int n) { while (n != 0) n >>= 1; }
    //= diverges true
    void stopsAtZero(int n) { while (n >= 0) n /= 10; }
    //= diverges true
    void collatz(long n) { while (n > 1) { n /= 2; if (n % 2 == 1) n = 3 * n + 1; } }
    //= diverges true
    void staleRemainder(int a, int b, int t) { while (b != 0) { if (a > 0) t = a % b; b = t; } }
    //= diverges false; costly true
    void wideCounter(int n) { for (long i = 0; i <= n; i += 2) {} }
    //= diverges false
    void lastIndex(int[] a) { for (int i = 0; i <= a.length - 1; i++) {} }
    //= diverges false
    void closesIn(int low, int high) { while (high > low) { low++; high--; } }
    //= diverges false
    void divisors(int n) { for (int d = 3; d <= n / d; d += 2) {} for (int d = 2; d <= n / 2; d++) {} }
    //= diverges false
    void roots(int n) { for (int d = 2; (long) d * d <= n; d++) {} for (int d = 2; d <= Math.sqrt(n); d++) {} }
    //= diverges false
    void digits(long n, int m) { while (n > 0) n /= 10; do { m = m >>> 1; } while (m != 0); for (; n != 0; n &= n - 1) {} }
    //= diverges false
    void euclid(int a, int b) { while (b != 0) { int t = a % b; a = b; b = t; } while (a > 0) { int t = a; a = b % a; b = t; } }
}
