import java.math.*;
import java.text.*;
import java.time.*;
import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

/** Calls that the models describe. */
class Libraries {
    static final class Item { int price; String name; int price() { return price; } int sell() { return price--; } }
    static final class Audit { static void note(Object it) { System.out.println(it); } }
    static final Pattern WORD = Pattern.compile("\\w+");
    static final Random DICE = new Random();

    //= call; reads -; throws true; allocates false
    int parses(String s) { return Integer.parseInt(s); }
    //= call; throws false; allocates true; new true
    String trims(String s) { return s.trim(); }
    //= writes -; reads WORD.WORD
    String matches(String s) { Matcher m = WORD.matcher(s); return m.find() ? m.group() : ""; }
    //= writes m.Library
    boolean sharedMatcher(Matcher m) { return m.find(); }
    //= writes f.Library
    String sharedFormat(DecimalFormat f) { return f.format(1.5); }
    //= writes -; reads -
    String ownBuilder(int n) { return new StringBuilder().append(n).append("x").reverse().toString(); }
    //= writes b.Library; from b
    StringBuilder builder(StringBuilder b) { return b.append(1).append('x'); }
    //= writes -; reads -
    BigDecimal money(BigDecimal a, String day) {
        return a.divide(BigDecimal.TEN, 2, RoundingMode.HALF_UP).add(BigDecimal.valueOf(LocalDate.parse(day).getDayOfWeek().getValue()));
    }
    //= call; reads receiver.Collection; from receiver; new false; allocates false; open receiver.Map
    Item lookUp(Map<String, Item> m) { return m.get("a"); }
    //= call; new true; from -
    String lookUpText(Map<Item, String> m) { return m.get(null); }
    //= writes all.Collection; stored it
    void adds(List<Item> all, Item it) { all.add(it); }
    //= writes -; new true; from all
    List<Item> copies(List<Item> all) { List<Item> copy = new ArrayList<>(all); copy.sort(Comparator.comparing(Item::price)); return copy; }
    //= writes all..price
    void copyIsShallow(List<Item> all) { new ArrayList<>(all).get(0).sell(); }
    //= writes all.Collection
    void subList(List<Item> all) { all.subList(0, 1).clear(); }
    //= new false; from all
    List<String> viewIsNotNew(List<String> all) { return Collections.unmodifiableList(all); }
    //= writes a.Object[]
    void asList(String[] a) { Collections.sort(Arrays.asList(a)); }
    //= writes -
    void asListOfArguments(String a) { Collections.sort(Arrays.asList(a, a)); }
    //= writes m.Collection
    void setValue(Map<String, Integer> m) { for (var e : m.entrySet()) e.setValue(1); }
    //= writes all.Collection
    void iteratorRemoves(List<Item> all) { var it = all.iterator(); it.next(); it.remove(); }
    //= writes -
    void iterates(List<Item> all) { for (var it = all.iterator(); it.hasNext(); ) it.next().price(); }
    //= writes it.Collection
    void advances(Iterator<String> it) { it.next(); }
    //= writes to.int[]; reads from.int[]
    void copiesArray(int[] from, int[] to) { System.arraycopy(from, 0, to, 0, 1); }
    //= impure unknown type
    void copiesUntypedArray(Object from, Object to) { System.arraycopy(from, 0, to, 0, 1); }
    //= writes -; reads all..price all.Collection
    int stream(List<Item> all) { return all.stream().filter(it -> it.price > 0).mapToInt(Item::price).sum(); }
    //= writes all..price
    void collector(List<Item> all) {
        all.stream().collect(Collectors.groupingBy(it -> it.name, Collectors.toList())).get("a").get(0).sell();
    }
    //= writes all..price
    void comparatorOfASet(List<Item> all) { new TreeSet<>(Comparator.comparing(Item::sell)).addAll(all); }
    //= writes it.price
    void comparatorBuiltInALoop(Item it) {
        Comparator<Item> order = Comparator.comparing(Item::sell);
        for (int i = 0; i < 3; i++) order = order.reversed();
        order.compare(it, it);
    }
    //= writes it.price
    void computed(Item it) { new HashMap<String, List<Item>>().computeIfAbsent("", k -> List.of(it)).get(0).sell(); }
    //= writes it.price
    void optional(Item it) { Optional.of(it).map(x -> x).ifPresent(Item::sell); }
    //= writes -
    byte[] ownBuffer(byte[] a) {
        var out = new java.io.ByteArrayOutputStream();
        out.write(java.nio.ByteBuffer.wrap(a).getInt());
        return out.toByteArray();
    }
    //= writes a.byte[]
    void wrappedArray(byte[] a) { java.nio.ByteBuffer.wrap(a).putInt(1); }
    //= call; impure hands on a sorted collection
    Set<String> countingComparator(int[] n) { return new TreeSet<>((a, b) -> n[0]++); }
    //= call; impure hands on a sorted collection
    Set<Item> readingComparator() { return new TreeSet<>(Comparator.comparing(Item::price)); }
    //= call; impure prints
    Set<String> printingComparator() { return new TreeSet<>((a, b) -> { System.out.println(); return 0; }); }
    //= call; new true
    Queue<Integer> reversedQueue() { return new PriorityQueue<>(Comparator.reverseOrder()); }
    //= call; new true
    Set<String> byLength() { return new TreeSet<>(Comparator.comparing(String::length)); }
    //= impure made elsewhere
    long sharedStream(Stream<String> s) { return s.count(); }
    //= impure draws random numbers
    int sharedGenerator() { return DICE.nextInt(); }
    //= writes -
    int seededGenerator(long seed) { return new Random(seed).nextInt(); }
    //= impure `LocalDate.now` reads the clock
    Object clock() { return LocalDate.now(); }
    //= impure no source and no model
    Object unmodelled() { return ResourceBundle.getBundle("a"); }
    //= impure address
    int enumInAHash(DayOfWeek day) { return Objects.hash(day); }
    //= impure address
    int dequeHash(ArrayDeque<String> all) { return all.hashCode(); }
    //= impure address
    String arrayText(int[] a) { return String.format("%s", a); }
    //= reads all.Collection
    int listHash(List<String> all) { return all.hashCode(); }
    //= reads all..Library all.Collection; open all..Number all.List
    double numbers(List<? extends Number> all) { return all.get(0).doubleValue(); }
    //= reads text.Library
    boolean charSequence(CharSequence text) { return Pattern.matches("a", text); }
    //= ignored Audit.note System.err.println; writes it.price
    void ignored(Item it) { Audit.note(it); System.err.println(it.sell()); }
    //= impure prints; help -
    void notIgnored() { System.out.println(); }
    //= impure writes output; help -
    void dataIsNotLogging(java.io.Writer out) throws Exception { out.write("a"); }
    //= help if you can do without these messages, name the call with `--ignore-call`
    void logs(java.util.logging.Logger log) { log.info("a"); }

    static final class Ticket {
        int id;
        @Override public int hashCode() { return id++; }
        @Override public String toString() { return ""; }
    }
    static class Label { @Override public String toString() { return ""; } }
    static class Padded extends Label implements Formattable { public void formatTo(Formatter to, int a, int b, int c) {} }

    //= call; writes -
    String formatsText(Ticket t) { return String.format("%5s is %%s high", t); }
    //= call; writes 1.id
    String formatsHash(Ticket t) { return String.format("%1$-8H is %%s high", t); }
    //= writes t.id
    String formatsEitherWay(String pattern, Ticket t) { return pattern.formatted(t); }
    //= excluded Padded; open it.Label
    String formattable(Label it) { return String.format("%s", it); }
    //= writes other.Library
    int merges(StringJoiner other) { return new StringJoiner(",").merge(other).length(); }
    //= open text.StringBuffer
    int locks(StringBuffer text) { return text.length(); }

    static final class Recent extends LinkedHashMap<String, String> { Recent() { super(16, 0.75f, true); } }
    static final class Shown extends ArrayDeque<String> { int times; @Override public String toString() { return "" + times++; } }
    static final class Loud extends ArithmeticException { @Override public String getMessage() { System.out.println(); return ""; } }
    static final class Mortal { @SuppressWarnings("deprecation") @Override protected void finalize() {} }

    //= open cache..List cache..Object cache.Recent
    String finalSubclass(Recent cache) { return cache.get(""); }
    //= excluded Shown
    String overriddenText(ArrayDeque<String> all) { return all.toString(); }
    //= excluded Loud
    String overriddenMessage(ArithmeticException e) { return e.getMessage(); }
    //= impure finalizer
    Object finalized() { return new Mortal(); }

    //= impure catches `Throwable`
    int catchesAll(Item it) { try { return it.price; } catch (Throwable t) { return 0; } }
    //= impure catches `Error`
    int catchesErrors(Item it) { try { return it.price; } catch (RuntimeException | Error e) { return 0; } }
    //= impure `finally` that discards
    int swallows(Item it) { int n = 0; try { n = it.price; } finally { return n; } }
    //= impure `finally` that may throw
    int replaces(int n) { int done = 0; try { done = replaces(n - 1); } finally { Objects.checkIndex(0, done); } return done; }
    //= impure keeps an exception
    Object keepsACause(String s) { try { return Long.valueOf(s); } catch (RuntimeException e) { return List.of(e.getCause()); } }
    //= call; impure keeps an exception
    Object makesAnException() { return new IllegalStateException(); }
    //= writes -
    String keepsAMessage(String s) { try { throw new IllegalStateException(s); } catch (RuntimeException e) { return e.getMessage(); } }
}
