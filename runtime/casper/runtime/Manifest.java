package casper.runtime;

import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an {@link Encoder} met in an input, and how its copy will differ. {@link TaskCode} decides whether that can show. */
final class Manifest {
    /** The class of each object but the boxes, and each class that was itself written. */
    final Set<Class<?>> classes = new LinkedHashSet<>();

    /** The enums of which it has a constant, and so the state of all. */
    final Set<Class<?>> enums = new HashSet<>();

    /** One of each class. */
    final Map<Class<?>, SerializedLambda> lambdas = new HashMap<>();

    /** The classes whose objects arrive as another class. */
    final Map<Class<?>, Class<?>> standIns = new HashMap<>();

    /** The classes of the objects that the task may know only by a wider type, such as {@code Object}. */
    final Set<Class<?>> untyped = new HashSet<>();

    /** Fields that arrive as null, with the class of what they held. */
    final Map<Field, Class<?>> omitted = new HashMap<>();

    /** Fields whose values the worker builds itself. */
    final Set<Field> workersOwn = new HashSet<>();

    /** The sets, maps and priority queues. */
    final List<Object> keyed = new ArrayList<>();
}
