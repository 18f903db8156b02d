import java.util.*;

/** Which methods a call can run, and the guards on classes that this needs. */
class Overrides {
    interface Shape { double area(); default double twice() { return 2 * area(); } }
    static final class Square implements Shape { double side; public double area() { return side * side; } }
    static final class Circle implements Shape { double radius; public double area() { return radius; } }
    static final class Loud implements Shape { int calls; public double area() { calls++; System.out.println(); return 0; } }
    interface Unimplemented { int get(); }
    static class Account { long balance; long balance() { return balance; } }
    static class Noisy { void run() { System.out.println(); } }
    static class Quiet extends Noisy { void run() {} }
    static class Louder extends Noisy { void run() { super.run(); } }
    static class Base { Base() { start(); } void start() {} }
    static class Derived extends Base { void start() { started++; } }
    static class Plain { public int compareTo(Object other) { return 0; } }
    enum Colour { RED, GREEN }
    enum Gauge { LEVEL; int reading; }
    enum Operation {
        PLUS { int on(int x) { return x + 1; } }, COUNT { int on(int x) { return started++; } };
        abstract int on(int x);
    }
    record Point(int x, String y, Colour colour) {}
    record Tagged(List<String> tags) {}
    static final class Cached { int hash; public int hashCode() { return hash = 1; } }
    static final class Ranked implements Comparable<Ranked> { int seen; public int compareTo(Ranked other) { return other.seen++; } }
    static final class Bag extends ArrayList<Square> { int extra; }
    static final class Spy extends ArrayList<Square> { public Square get(int i) { started++; return null; } }
    static final class Range implements Iterable<Integer> {
        int next;
        public Iterator<Integer> iterator() {
            return new Iterator<>() { public boolean hasNext() { return next < 9; } public Integer next() { return next++; } };
        }
    }
    static final class Failure extends RuntimeException {
        final Square culprit;
        Failure(Square culprit) { super("bad"); this.culprit = culprit; }
    }
    static final class Session implements AutoCloseable { public void close() { started--; } }
    static final class Worded extends IllegalStateException {
        public String getLocalizedMessage() { return "" + started++; }
    }
    static class Sheep implements Cloneable {
        Square pen;
        public Sheep clone() throws CloneNotSupportedException { return (Sheep) super.clone(); }
    }
    interface Series { int at(int i); }
    static final class Stored implements Series { int[] all; public int at(int i) { return all[i]; } }
    static final class Linear implements Series { public int at(int i) { return i; } }
    static final class Memoised implements Series { int last; public int at(int i) { return last = i; } }
    interface Named { default String name() { return toString(); } }
    static final class Counted implements Named { public String toString() { return "" + started++; } }
    static int started;

    //= writes -; known Linear Stored; excluded Memoised
    int fewOverridesWrite(Series s) { return s.at(0); }
    //= writes -
    void thrownUnread() { throw new Worded(); }
    //= writes started.started
    String thrownAndRead() { return "" + new Worded(); }
    //= writes s..side; new true; from s
    Sheep cloned(Sheep s) throws Exception { Sheep copy = s.clone(); copy.pen.side = 1; copy.pen = null; return copy; }

    //= call; reads receiver.radius receiver.side; writes -; open receiver.Shape; known Circle Square; excluded Loud
    double anyShape(Shape s) { return s.area(); }
    //= call; reads receiver.side; open -
    double defaultMethod(Square s) { return s.twice(); }
    //= open all..Shape all.List; excluded Loud Spy
    double elements(List<Shape> all) { return all.get(0).area(); }
    //= impure prints
    double certainlyLoud() { Shape s = new Loud(); return s.area(); }
    //= impure prints
    double loudAfterAGuardedCall(Shape s) { return s.area() + ((Loud) s).area(); }
    //= impure hands on a lambda
    Shape lambdaHandedOn() { return () -> started++; }
    //= writes started.started
    String unqualifiedInADefaultMethod() { return new Counted().name(); }
    //= impure the caller supplies
    int noImplementation(Unimplemented u) { return u.get(); }
    //= writes started.started
    int lambdaImplementation() { Unimplemented u = () -> started++; return u.get(); }
    //= writes started.started
    double defaultMethodOfLambda() { Shape s = () -> started++; return s.twice(); }
    //= call; open receiver.Account; known Account; throws false
    long notFinal(Account a) { return a.balance(); }
    //= impure prints
    void declaredClassIsImpure(Noisy n) { n.run(); }
    //= writes -
    void quietSubclass(Quiet q) { q.run(); }
    //= impure prints
    void superCall() { new Louder().run(); }
    //= writes started.started
    void constructorDispatches() { new Derived(); }
    //= writes started.started; open -
    int constantBodies(Operation o) { return o.on(1); }
    //= reads -; writes -; from -
    Colour constants(String s) { return s.isEmpty() ? Colour.RED : Colour.valueOf(s); }
    //= writes LEVEL.reading
    void mutableConstants() { Gauge.values()[0].reading++; }
    //= impure address
    int enumHash(Colour c) { return c.hashCode(); }
    //= impure address
    int recordHash(Point p) { return p.hashCode(); }
    //= writes -
    boolean recordKey(Set<Point> set, Point p) { return set.contains(p); }
    //= writes -; reads p.colour p.x p.y
    String recordText(Point p) { return "" + p; }
    //= reads a..Collection a.tags b..Collection b.tags
    boolean recordEquals(Tagged a, Tagged b) { return a.equals(b); }
    //= impure address of a `Square`
    String defaultText(Square s) { return "" + s; }
    //= impure address
    String textOfElements(List<Square> all) { return all.toString(); }
    //= writes c.hash
    void hashedByASet(Cached c) { new HashSet<Cached>().add(c); }
    //= writes all..seen
    void comparedByASort(List<Ranked> all) { Collections.sort(new ArrayList<>(all)); }
    //= writes -
    void notComparable(Plain p) { new HashSet<Plain>().add(p); }
    //= writes bag..side; open bag.Bag
    void passiveSubclass(Bag bag) { bag.get(0).side = 1; }
    //= impure class without source
    boolean activeSubclass(Spy spy) { return spy.contains(null); }
    //= impure any method of a `Spy`
    void activeSubclassAsArgument() { Collections.reverse(new Spy()); }
    //= writes r.next; diverges true
    void ownIterator(Range r) { for (int i : r) {} }
    //= writes s.side
    void caught(Square s) { try { throw new Failure(s); } catch (Failure f) { f.culprit.side = 1; } }
    //= writes started.started
    void closed() { try (Session s = new Session()) {} }
}
