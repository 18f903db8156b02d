import java.util.*;
import java.util.function.*;

/** What code reads, writes and hands on. src/analysis/effects/tests.rs checks the claims. */
class Memory {
    static final class Node {
        int value;
        Node next;
        int[] data = new int[4];
        volatile boolean stop;

        Node() {}
        Node(Node next) { this.next = next; }
        int value() { return value; }
        void set(int value) { this.value = value; }
        Node self() { return this; }
        synchronized int locked() { return value; }
        int length() { return next == null ? 1 : 1 + next.length(); }
    }

    static final class Box<T> {
        final T item;
        Box(T item) { this.item = item; }
        boolean holds(Box<T> other) { return item.equals(other.item); }
    }

    record Pair(Node left, String name) {
        Pair { name = name.trim(); }
    }

    final class Inner {
        void bump() { count++; }
    }

    static int total;
    static final int[] TABLE = {1, 2};
    static final IntUnaryOperator TWICE = x -> 2 * x;
    static final IntUnaryOperator COUNTING = x -> total += x;
    static final IntSupplier COUNTER = counter();
    static final Comparator<Node> BY_VALUE = Comparator.comparingInt(Node::value).reversed();
    int count;
    final Runnable bump = () -> count++;

    static IntSupplier counter() { int[] n = {0}; return () -> n[0]++; }
    static void fill(Node node) { node.set(1); }
    static <T> T same(T it) { return it; }
    static void ping(Node a, Node b, int n) { if (n > 0) pong(b, a, n - 1); }
    static void pong(Node a, Node b, int n) { if (n > 5) ping(b, new Node(a), n); else if (n > 2) ping(a, b, n); else a.value++; }
    static void clear(Node... nodes) { for (Node node : nodes) node.value = 0; }
    static void twice(Runnable action) { action.run(); action.run(); }
    static void load() { System.out.println(); }
    static void getPages() { load(); }
    static native int external();

    //= call; reads receiver.value; writes -; throws false; allocates false; open -
    int getter(Node n) { return n.value(); }
    //= call; writes receiver.value; throws false
    void setter(Node n) { n.set(1); }
    //= call; new true; from 0; writes -; throws false; allocates true
    Node constructor(Node n) { return new Node(n); }
    //= call; new false; from receiver; allocates false
    Node fluent(Node n) { return n.self(); }
    //= writes -; reads -; new true
    Node ownObject() { Node n = new Node(); fill(n); n.data[0]++; return n; }
    //= writes n.value
    void throughOwnObject(Node n) { fill(new Node(n).next); }
    //= writes -; reads a.value
    void helperUsedTwice(Node a) { same(new Node()).set(same(a).value); }
    //= writes n..int[]; reads n..int[] n.data
    void deepElement(Node n) { n.data[0]++; }
    //= writes a..value a.next b.value; stored b
    void storedThenChanged(Node a, Node b) { a.next = b; a.next.value = 1; }
    //= new false; from a
    Node escapes(Node a) { Node n = new Node(); a.next = n; return n; }
    //= writes b.value
    void aliasedLater(Node b) { Node x = new Node(), y = x; for (int i = 0; i < 3; i++) { x.value = 1; x = y; y = b; } }
    //= writes a.value b.value; diverges true
    void mutualRecursion(Node a, Node b) { ping(a, b, 9); }
    //= call; reads receiver..next receiver.next; diverges true
    int recursion(Node n) { return n.length(); }
    //= call; writes 0.value 1.value
    void varargs(Node a, Node b) { clear(a, b); }
    //= call; writes 0..value
    void varargsArray(Node[] all) { clear(all); }
    //= writes total.total; reads TABLE.TABLE TABLE.int[]
    void statics() { total = TABLE[0]; }
    //= writes this.count
    void innerObject() { new Inner().bump(); }
    //= call; writes receiver..count; reads receiver..count receiver.Captured
    void outerInnerObject(Inner inner) { inner.bump(); }
    //= writes a.int[]
    void anonymous(int[] a) { twice(new Runnable() { public void run() { a[0]++; } }); }
    //= writes a.int[]
    void localClasses(int[] a) { class A { void go() { a[0]++; } } class B { void go() { new A().go(); } } new B().go(); }
    //= call; writes a.int[] this.count
    void lambdaArgument(int[] a) { twice(() -> a[0] = count++); }
    //= writes -; from a
    Runnable lambdaNeverCalled(int[] a) { return () -> System.out.println(a[0]++); }
    //= writes n.value
    void boundReference(Node n) { IntConsumer set = n::set; set.accept(1); }
    //= writes n.value
    void unboundReference(Node n) { ObjIntConsumer<Node> set = Node::set; set.accept(n, 1); }
    //= writes n.value
    void constructorReference(Node n) { Function<Node, Node> make = Node::new; make.apply(n).next.value = 1; }
    //= writes -; reads TWICE.TWICE
    int constantLambda() { return TWICE.applyAsInt(1); }
    //= call; writes total.total
    int constantLambdaThatWrites() { return COUNTING.applyAsInt(1); }
    //= impure the caller supplies
    int constantLambdaWithState() { return COUNTER.getAsInt(); }
    //= call; writes -; reads 0.value 1.value receiver..Captured receiver.Captured
    int constantComparator(Node a, Node b) { return BY_VALUE.compare(a, b); }
    //= writes this..count
    void lambdaInField() { bump.run(); }
    //= impure the caller supplies
    int suppliedFunction(IntUnaryOperator f) { return f.applyAsInt(1); }
    //= writes n.value
    void record(Node n) { new Pair(n, "").left().value = 1; }
    //= call; open -; reads 0.item receiver.item
    boolean typeArguments(Box<String> a, Box<String> b) { return a.holds(b); }
    //= writes n.value
    void yielded(Node n, int k) { (switch (k) { case 0 -> new Node(); default -> { yield n; } }).value = 1; }
    //= writes o.value
    void pattern(Object o) { if (o instanceof Node n) n.value = 1; }
    //= writes grid..int[]
    void cloneIsShallow(int[][] grid) { grid.clone()[0][0] = 1; }
    //= writes -
    void ownGrid() { (new int[2][2])[0][0] = 1; }
    //= writes -; new true
    void overwrittenFirst(Node n) { n = new Node(); n.value = 1; }
    //= writes n.value; new false
    void overwrittenSometimes(Node n, boolean b) { if (b) n = new Node(); n.value = 1; }
    //= writes n.value
    void overwrittenTooLate(Node n) { n.value = 1; n = new Node(); }
    //= impure `getPages` calls `load`, which calls `PrintStream.println`, which prints; at getPages()
    void prints(int x) { if (x > 0) getPages(); }
    //= writes total.total
    void deadBranch() { if (1 > 2) load(); else total++; }
    //= impure volatile field `stop`
    boolean polls(Node n) { return n.stop; }
    //= impure `locked` takes a lock
    int locks(Node n) { return n.locked(); }
    //= writes -
    int locksItsOwn() { return new Node().locked(); }
    //= impure `external` is native
    int callsNative() { return external(); }
    //= impure by identity
    boolean identity(String s) { return s == "a"; }
    //= throws false; diverges false; allocates false
    void arithmetic(int n, double d) { for (int i = 0; i < n; i++) d = d / i + n % 2; }
    //= throws true
    int divides(int n) { return 1 / n; }
    //= throws true
    int unboxes(Integer n) { return n; }
    //= diverges true
    void wraps(int n) { for (int i = 0; i <= n; i++) {} }
    //= diverges true
    void stepsBack(int n) { for (int i = 0; i < n; i++) i--; }
}
