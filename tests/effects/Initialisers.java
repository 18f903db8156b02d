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

    enum Plain { A { @Override int one() { return 1; } }, B; int one() { return 2; } }
    enum Loud { ON; static { System.out.println(); } }
    enum Parsed { ON; static final int LIMIT = Integer.parseInt("n/a"); }
    enum Early { ON; Early() { values(); } }
    static class Squares { static final int[] TABLE = {0, 1, 4}; static final Plain FIRST = Plain.A; }
    static class Slow { static int sum; static { for (int i = 0; i < 100; i++) sum += i; } }
    static class UsesSlow { static final Object ONE = new Slow(); }
    static class Base { static final Base EMPTY = new Derived(); }
    static class Derived extends Base { static int zero() { return 0; } }
    interface Defaults { int LIMIT = Integer.parseInt("n/a"); default int limit() { return LIMIT; } }
    interface Bare { int LIMIT = Integer.parseInt("n/a"); }
    static class WithDefaults implements Defaults {}
    static class WithBare implements Bare {}

    //= initialised -
    int harmless() { return Squares.TABLE[Plain.B.one()] + Unit.TEN.factor; }
    //= initialised Parsed Slow
    int throwsOrLoops() { return Parsed.LIMIT + Slow.sum; }
    //= initialised Early
    Object asksForItsConstantsTooSoon() { return Early.ON; }
    //= initialised UsesSlow
    Object setsOffAnother() { return UsesSlow.ONE; }
    //= initialised Derived
    int waitsForItsSuperclass() { return Derived.zero(); }
    //= initialised WithDefaults
    Object interfaces() { return new Object[] {new WithDefaults(), new WithBare()}; }
    //= initialised Parsed
    Object enumMap() { return new EnumMap<>(Parsed.class); }
    //= impure `Loud`, whose initialiser
    int switchTable(Plain p) { return Switches.plain(p); }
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
    //= reads x.x; initialised Left
    int cycle() { return Left.x; }
}

class Switches {
    static int plain(Initialisers.Plain p) { switch (p) { case A: return 1; default: return 0; } }
    static int loud(Initialisers.Loud l) { switch (l) { case ON: return 1; default: return 0; } }
}
