package casper.runtime.ship;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * The objects that the JDK keeps one of, numbered alike in every JVM of one release, so that {@code ==} holds for them.
 */
final class JdkConstants {
    private static final List<Object> ALL = new ArrayList<>();
    private static final Map<Object, Integer> NUMBERS = new IdentityHashMap<>();

    static {
        for (Class<?> owner : Arrays.asList(String.class, BigDecimal.class, BigInteger.class, MathContext.class,
                Collections.class, Locale.class, Duration.class, Period.class, Instant.class, LocalDate.class,
                LocalTime.class, LocalDateTime.class, OffsetTime.class, OffsetDateTime.class, ZoneOffset.class,
                DateTimeFormatter.class)) {
            Arrays.stream(owner.getFields()).filter(field -> Modifier.isStatic(field.getModifiers()))
                    .filter(field -> !field.getType().isPrimitive()).sorted(Comparator.comparing(Field::getName))
                    .forEach(JdkConstants::addValueOf);
        }
        for (int small = -16; small <= 16; small++) {
            Collections.addAll(ALL, BigInteger.valueOf(small), BigDecimal.valueOf(small), BigDecimal.valueOf(0, small));
        }
        Collections.addAll(ALL, Optional.empty(), OptionalInt.empty(), OptionalLong.empty(), OptionalDouble.empty(),
                Collections.reverseOrder(), Collections.emptyNavigableSet(), Collections.emptyNavigableMap(),
                Function.identity());
        try {
            for (HolderKind kind : Arrays.asList(HolderKind.FIXED_LIST, HolderKind.FIXED_SET, HolderKind.FIXED_MAP,
                    HolderKind.STREAMED_LIST)) {
                ALL.add(kind.build());
            }
        } catch (UnsupportedOperationException | ExceptionInInitializerError olderJdk) {
            // An older JDK lacks the remaining kinds of empty collection.
        }
        for (int number = 0; number < ALL.size(); number++) {
            NUMBERS.put(ALL.get(number), number);
        }
    }

    private JdkConstants() {}

    private static void addValueOf(Field field) {
        try {
            ALL.add(field.get(null));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Null for any other object. */
    static Integer numberOf(Object value) {
        return NUMBERS.get(value);
    }

    static Object get(int number) {
        return ALL.get(number);
    }
}
