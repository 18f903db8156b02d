package casper.runtime.bytecode;

import casper.runtime.bytecode.CallGraph.Use;
import casper.runtime.jdk.Classes;
import casper.runtime.jdk.Names;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Set;

/** Which of the JDK's methods act alike in every JVM of one release. A class that is not listed is unknown. */
final class JdkCalls {
    /** Classes whose methods read and change nothing but the objects that they are given, except as listed below. */
    private static final Set<String> SELF_CONTAINED = Names.of(
            "java.lang.", "Object Enum Record Number Boolean Byte Short Character Integer Long Float Double Math"
                    + " StrictMath String StringBuilder StringBuffer CharSequence Comparable Iterable AssertionError"
                    + " RuntimeException IllegalArgumentException IllegalStateException UnsupportedOperationException"
                    + " NullPointerException ArithmeticException IndexOutOfBoundsException NumberFormatException"
                    + " IncompatibleClassChangeError MatchException",
            "java.math.", "BigDecimal BigInteger MathContext RoundingMode",
            "java.util.", "Objects Arrays Collections Collection List Set Map Map$Entry Queue Deque SortedSet"
                    + " SortedMap NavigableSet NavigableMap Iterator ListIterator Comparator ArrayList LinkedList"
                    + " ArrayDeque PriorityQueue HashSet LinkedHashSet TreeSet EnumSet HashMap LinkedHashMap TreeMap"
                    + " EnumMap BitSet AbstractCollection AbstractList AbstractSet AbstractMap"
                    + " AbstractMap$SimpleEntry AbstractMap$SimpleImmutableEntry Optional OptionalInt OptionalLong"
                    + " OptionalDouble StringJoiner StringTokenizer UUID Locale NoSuchElementException"
                    + " concurrent.ConcurrentHashMap concurrent.TimeUnit concurrent.atomic.AtomicInteger"
                    + " concurrent.atomic.AtomicLong regex.Pattern regex.Matcher",
            "java.util.function.",
            "Function BiFunction UnaryOperator BinaryOperator Predicate BiPredicate Supplier Consumer"
                    + " BiConsumer IntFunction IntPredicate IntUnaryOperator IntBinaryOperator LongPredicate"
                    + " LongUnaryOperator LongBinaryOperator DoublePredicate DoubleUnaryOperator DoubleBinaryOperator"
                    + " ToIntFunction ToLongFunction ToDoubleFunction",
            "java.util.stream.", "Stream IntStream LongStream DoubleStream Collectors",
            "java.nio.charset.", "Charset StandardCharsets",
            "java.time.", "LocalDate LocalTime LocalDateTime OffsetDateTime OffsetTime ZonedDateTime Instant Year"
                    + " YearMonth MonthDay Month DayOfWeek Duration Period ZoneId ZoneOffset temporal.ChronoUnit"
                    + " temporal.ChronoField temporal.TemporalAdjusters format.DateTimeFormatter format.ResolverStyle"
                    + " format.FormatStyle format.TextStyle format.SignStyle");

    /** Self-contained but for the default locale and time zone. */
    private static final Set<String> REGIONAL = Names.of("java.", "util.Date time.format.DateTimeFormatterBuilder");

    /** Methods that are self-contained although their classes as a whole are not. */
    private static final Set<String> METHODS = Names.of("java.lang.", "System.arraycopy Class.desiredAssertionStatus"
            + " Class.getName Class.getSimpleName Class.isInstance Class.cast");

    /** Methods of the classes above that use the clock, chance, properties, other threads or the JVM's settings. */
    private static final Set<String> OUTWARD = Names.of("",
            "now random randomUUID shuffle probablePrime getBoolean getInteger setDefault printStackTrace wait notify"
                    + " notifyAll sleep timedWait timedJoin parallel parallelStream");

    private static final Set<String> READING_DEFAULTS = Names.of("",
            "getDefault systemDefault ofPattern ofLocalizedDate ofLocalizedTime ofLocalizedDateTime"
                    + " ofLocalizedPattern formatted getDisplayName getDisplayLanguage getDisplayCountry"
                    + " getDisplayScript getDisplayVariant");

    /** Classes whose methods change no object, except as listed below. */
    private static final Set<String> VALUES = Names.of(
            "java.lang.", "Object Class Enum Record Number Boolean Byte Short Character Integer Long Float Double"
                    + " Math StrictMath String CharSequence Comparable",
            "java.", "math.BigDecimal math.BigInteger math.MathContext math.RoundingMode util.Objects util.Comparator"
                    + " util.UUID util.Locale util.Optional util.regex.Pattern",
            "java.time.", "LocalDate LocalTime LocalDateTime OffsetDateTime OffsetTime ZonedDateTime Instant Year"
                    + " YearMonth MonthDay Month DayOfWeek Duration Period ZoneId ZoneOffset temporal.ChronoUnit");

    private static final Set<String> WRITING_ARRAYS = Names.of("", "getChars getBytes toChars");

    /** Methods that only read, whichever collection or other self-contained class has them. */
    private static final Set<String> READING = Names.of("",
            "size isEmpty contains containsKey equals hashCode deepEquals deepHashCode compare compareTo toString"
                    + " clone of copyOf iterator hasNext next getKey getValue getTime unmodifiableList"
                    + " unmodifiableSet unmodifiableMap matches");

    private JdkCalls() {}

    /** Whether nothing outside the objects at hand can tell that this ran, or make it give another result. */
    static boolean isRepeatable(Use use) {
        if (use.library == null || use.library.isArray()) {
            return true;
        }
        String owner = use.library.getName();
        String name = use.target.name;
        boolean outward = OUTWARD.contains(name) || use.library == Long.class && name.equals("getLong")
                || owner.equals("java.util.Date") && use.target.signature().equals("<init>()V");
        return (SELF_CONTAINED.contains(owner) || REGIONAL.contains(owner) || METHODS.contains(owner + "." + name))
                && !outward;
    }

    /** Whether the call leaves every object as it is, if the program's methods that it calls do. */
    static boolean changesNothing(Use use) {
        if (use.library == null || use.library.isArray()) {
            return true;
        }
        String name = use.target.name;
        boolean reads = VALUES.contains(use.library.getName()) ? !WRITING_ARRAYS.contains(name)
                : READING.contains(name) || name.equals("<init>")
                || name.equals("get") && List.class.isAssignableFrom(use.library);
        return reads && isRepeatable(use);
    }

    /** A call whose descriptor shows that it gets only texts and numbers. */
    static boolean isOfValue(Use use) {
        return use.library != null && use.target.descriptor.matches("\\(([ZBSCIJFD]|Ljava/lang/String;)*\\).*")
                && (use.target.owner == null ? use.target.name.startsWith("makeConcat")
                        : use.target.owner.matches("java\\.(lang|math)\\.(?!Object|Enum|Record|Class).*"));
    }

    /**
     * Whether this may put the default locale or time zone into a value, other than as a formatter's own locale or
     * zone. Those two are compared with the driver's.
     */
    static boolean hidesDefaults(Use use) {
        if (use.library == null || makesFormatter(use.target)) {
            return false;
        }
        if (use.target.name.matches("getDefault|systemDefault") && use.code != null) {
            Bytecode.Instruction next = use.code.instructions.get(use.index + 1);
            return next.opcode != Bytecode.INVOKEVIRTUAL && next.opcode != Bytecode.INVOKESTATIC
                    || !makesFormatter(use.code.method.owner.reference(next.constant));
        }
        return readsDefaults(use) || use.library == DateTimeFormatter.class
                || use.target.descriptor.contains("/DateTimeFormatter;");
    }

    private static boolean makesFormatter(ClassFile.Reference target) {
        return DateTimeFormatterBuilder.class.getName().equals(target.owner)
                || DateTimeFormatter.class.getName().equals(target.owner)
                && target.descriptor.endsWith("/DateTimeFormatter;");
    }

    /** Whether the result may depend on the default locale or time zone. */
    static boolean readsDefaults(Use use) {
        if (use.library == null || use.library.isArray() || !Classes.inJdk(use.library)) {
            return false;
        }
        String name = use.target.name;
        boolean ofStrings = use.library == String.class && name.matches("format|toLowerCase|toUpperCase");
        if (ofStrings || READING_DEFAULTS.contains(name)
                || use.library.getName().endsWith(".DateTimeFormatter") && name.matches("[A-Z].*")) {
            return !use.target.descriptor.matches("\\(.*Ljava/util/Locale;.*\\).*");
        }
        return !isRepeatable(use) || REGIONAL.contains(use.library.getName());
    }
}
