import java.util.*;

/** The class initialisers that code can set off. */
class Initialisers {
    static final long START = System.nanoTime();
    static int level;

    static class Table {
        static final Map<String, Integer> CODES = new HashMap<>();
        static { for (Unit unit : Unit.values()) CODES.put(unit.name(), unit.factor); }
        static int code(String name) { return CODES.get(name); }
    }
    enum Unit { ONE(1), TEN(10); final int factor; Unit(int factor) { this.factor = factor; } }
    static class Banner { static final int WIDTH = 80; static { System.out.println(); } static int one() { return 1; } int two() { return 2; } }
    static class Heir extends Banner { static int three() { return 3; } }
    static class Indirect { static int value = Banner.one(); }
    static class Registers { static { level++; } }
    static class Snapshot { static final int LEVEL = level; }
    static class Stamped { static final long AT = System.nanoTime(); static long at() { return AT; } final long since() { return at(); } }
    static class Left { static int x = Right.y + 1; static final int Z = Integer.parseInt("1"); }
    static class Right { static final int y = Left.Z; }

    static class Literals {
        private static final int[] FIXED = {1}, CHANGED = {1}, LENT = {1};
        static int[] lend() { CHANGED[0]++; return LENT; }
    }
    static class FromFixed { static int first = Literals.FIXED.clone()[0]; }
    static class FromChanged { static int first = Literals.CHANGED[0]; }
    static class FromLent { static int first = Literals.LENT[0]; }

    //= reads first.first
    int constantTable() { return FromFixed.first; }
    //= impure `Literals.CHANGED`
    int changedTable() { return FromChanged.first; }
    //= impure `Literals.LENT`
    int lentTable() { return FromLent.first; }
    //= reads START.START
    long ownClassHasRun() { return START; }
    //= writes -; reads CODES.CODES CODES.Collection
    int fillsItsOwnTable() { return Table.code("a"); }
    //= impure uses the class `Banner`, whose initialiser calls `PrintStream.println`, which prints
    int prints() { return Banner.one(); }
    //= reads -
    int constantNeedsNone() { return Banner.WIDTH; }
    //= impure `Banner`, whose initialiser
    int superclass() { return Heir.three(); }
    //= impure `Banner`, whose initialiser
    int indirect() { return Indirect.value; }
    //= impure `Banner`, whose initialiser
    int wouldPrintOnAWorker(Banner b) { return b.two(); }
    //= impure changes `Initialisers.level`
    Object changesAnotherClass() { return new Registers(); }
    //= impure depends on the current state of `Initialisers.level`
    int readsAnotherClass() { return Snapshot.LEVEL; }
    //= impure reads the clock
    long mayNotHaveRun() { return Stamped.at(); }
    //= reads AT.AT
    long hasRun(Stamped s) { return s.since(); }
    //= reads x.x
    int cycle() { return Left.x; }
}
