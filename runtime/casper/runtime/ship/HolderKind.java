package casper.runtime.ship;

import casper.runtime.jdk.JdkClasses;
import casper.runtime.jdk.Names;
import casper.runtime.jdk.Trait;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;

/** The JDK's objects that are shipped as their parts, and can be made only once the parts have arrived. */
enum HolderKind {
    OPTIONAL("Optional", parts -> Optional.of(parts[0])),
    OPTIONAL_INT("OptionalInt", parts -> OptionalInt.of((Integer) parts[0])),
    OPTIONAL_LONG("OptionalLong", parts -> OptionalLong.of((Long) parts[0])),
    OPTIONAL_DOUBLE("OptionalDouble", parts -> OptionalDouble.of((Double) parts[0])),
    REFERENCE("concurrent.atomic.AtomicReference", parts -> new AtomicReference<>(parts[0])),
    ENTRY("AbstractMap$SimpleEntry", parts -> new AbstractMap.SimpleEntry<>(parts[0], parts[1])),
    IMMUTABLE_ENTRY("AbstractMap$SimpleImmutableEntry",
            parts -> new AbstractMap.SimpleImmutableEntry<>(parts[0], parts[1])),
    FIXED_ENTRY("KeyValueHolder", parts -> call(Factories.ENTRY, null, parts)),
    SINGLETON_LIST("Collections$SingletonList", parts -> Collections.singletonList(parts[0])),
    SINGLETON_SET("Collections$SingletonSet", parts -> Collections.singleton(parts[0])),
    SINGLETON_MAP("Collections$SingletonMap", parts -> Collections.singletonMap(parts[0], parts[1])),
    COPIES("Collections$CopiesList", parts -> Collections.nCopies((Integer) parts[0], parts[1])),
    FIXED_LIST("ImmutableCollections$List12 ImmutableCollections$ListN",
            parts -> call(Factories.LIST, null, (Object) parts)),
    FIXED_SET("ImmutableCollections$Set12 ImmutableCollections$SetN",
            parts -> call(Factories.SET, null, (Object) parts)),
    FIXED_MAP("ImmutableCollections$Map1 ImmutableCollections$MapN", HolderKind::fixedMap),

    /** The serial forms of these would copy their parts. The program can get at those, and may share them. */
    DATE_TIME(null, parts -> LocalDateTime.of((LocalDate) parts[0], (LocalTime) parts[1])),
    OFFSET_TIME(null, parts -> OffsetTime.of((LocalTime) parts[0], (ZoneOffset) parts[1])),
    OFFSET_DATE_TIME(null, parts -> OffsetDateTime.of((LocalDateTime) parts[0], (ZoneOffset) parts[1])),
    ZONED_DATE_TIME(null,
            parts -> ZonedDateTime.ofStrict((LocalDateTime) parts[0], (ZoneOffset) parts[1], (ZoneId) parts[2])),
    REGION(null, parts -> ZoneId.of((String) parts[0])),

    /** A program may have millions of these, and their serial forms are slow and large. */
    INSTANT(null, parts -> Instant.ofEpochSecond((Long) parts[0], (Integer) parts[1])),
    DURATION(null, parts -> Duration.ofSeconds((Long) parts[0], (Integer) parts[1])),
    TIME(null, parts -> LocalTime.ofNanoOfDay((Long) parts[0])),
    ID("UUID", parts -> new UUID((Long) parts[0], (Long) parts[1])),
    OLD_DATE("Date", parts -> new Date((Long) parts[0])),

    /** What {@code Stream.toList} gives. It has the class of {@code List.of}, but allows null. */
    STREAMED_LIST(null, parts -> call(method(Stream.class, "toList"), Arrays.stream(parts)));

    private static final Map<String, HolderKind> BY_CLASS = new HashMap<>();

    static {
        for (HolderKind kind : values()) {
            if (kind.classes != null) {
                Names.of("java.util.", kind.classes).forEach(name -> BY_CLASS.put(name, kind));
            }
        }
        BY_CLASS.put("java.time.LocalDateTime", DATE_TIME);
        BY_CLASS.put("java.time.OffsetTime", OFFSET_TIME);
        BY_CLASS.put("java.time.OffsetDateTime", OFFSET_DATE_TIME);
        BY_CLASS.put("java.time.ZonedDateTime", ZONED_DATE_TIME);
        BY_CLASS.put("java.time.ZoneRegion", REGION);
        BY_CLASS.put("java.time.Instant", INSTANT);
        BY_CLASS.put("java.time.Duration", DURATION);
        BY_CLASS.put("java.time.LocalTime", TIME);
    }

    private final String classes;
    private final Function<Object[], Object> builder;

    /** Java 8 lacks these methods, and so has none of the objects that they make. */
    private static final class Factories {
        static final Method LIST = method(List.class, "of", Object[].class);
        static final Method SET = method(Set.class, "of", Object[].class);
        static final Method MAP = method(Map.class, "ofEntries", Map.Entry[].class);
        static final Method ENTRY = method(Map.class, "entry", Object.class, Object.class);
    }

    HolderKind(String classes, Function<Object[], Object> builder) {
        this.classes = classes;
        this.builder = builder;
    }

    static boolean admits(Class<?> type) {
        return BY_CLASS.containsKey(type.getName())
                && (JdkClasses.has(type, Trait.REBUILT) || !JdkClasses.holdsObjects(type));
    }

    static HolderKind of(Object value) {
        String name = value.getClass().getName();
        return name.equals("java.util.ImmutableCollections$ListN") && allowsNull((List<?>) value) ? STREAMED_LIST
                : BY_CLASS.get(name);
    }

    private static boolean allowsNull(List<?> list) {
        try {
            list.indexOf(null);
            return true;
        } catch (NullPointerException e) {
            return false;
        }
    }

    Object[] parts(Object value) {
        switch (this) {
            case OPTIONAL:
                return new Object[] {((Optional<?>) value).get()};
            case OPTIONAL_INT:
                return new Object[] {((OptionalInt) value).getAsInt()};
            case OPTIONAL_LONG:
                return new Object[] {((OptionalLong) value).getAsLong()};
            case OPTIONAL_DOUBLE:
                return new Object[] {((OptionalDouble) value).getAsDouble()};
            case REFERENCE:
                return new Object[] {((AtomicReference<?>) value).get()};
            case COPIES:
                return new Object[] {((List<?>) value).size(),
                        ((List<?>) value).isEmpty() ? null : ((List<?>) value).get(0)};
            case DATE_TIME:
                return new Object[] {((LocalDateTime) value).toLocalDate(), ((LocalDateTime) value).toLocalTime()};
            case OFFSET_TIME:
                return new Object[] {((OffsetTime) value).toLocalTime(), ((OffsetTime) value).getOffset()};
            case OFFSET_DATE_TIME:
                return new Object[] {((OffsetDateTime) value).toLocalDateTime(), ((OffsetDateTime) value).getOffset()};
            case ZONED_DATE_TIME:
                ZonedDateTime zoned = (ZonedDateTime) value;
                return new Object[] {zoned.toLocalDateTime(), zoned.getOffset(), zoned.getZone()};
            case REGION:
                return new Object[] {((ZoneId) value).getId()};
            case INSTANT:
                return new Object[] {((Instant) value).getEpochSecond(), ((Instant) value).getNano()};
            case DURATION:
                return new Object[] {((Duration) value).getSeconds(), ((Duration) value).getNano()};
            case TIME:
                return new Object[] {((LocalTime) value).toNanoOfDay()};
            case ID:
                return new Object[] {((UUID) value).getMostSignificantBits(), ((UUID) value).getLeastSignificantBits()};
            case OLD_DATE:
                // Reading a date can change it.
                return new Object[] {((Date) ((Date) value).clone()).getTime()};
            default:
                return value instanceof Collection || value instanceof Map ? CollectionKind.items(value)
                        : new Object[] {((Map.Entry<?, ?>) value).getKey(), ((Map.Entry<?, ?>) value).getValue()};
        }
    }

    Object build(Object... parts) {
        return builder.apply(parts);
    }

    private static Object fixedMap(Object[] parts) {
        Map.Entry<?, ?>[] entries = new Map.Entry<?, ?>[parts.length / 2];
        Arrays.setAll(entries, i -> new AbstractMap.SimpleEntry<>(parts[2 * i], parts[2 * i + 1]));
        return call(Factories.MAP, null, (Object) entries);
    }

    private static Method method(Class<?> owner, String name, Class<?>... parameters) {
        try {
            return owner.getMethod(name, parameters);
        } catch (NoSuchMethodException e) {
            throw new UnsupportedOperationException(e);
        }
    }

    private static Object call(Method method, Object receiver, Object... arguments) {
        try {
            return method.invoke(receiver, arguments);
        } catch (IllegalAccessException | InvocationTargetException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
