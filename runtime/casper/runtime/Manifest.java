package casper.runtime;

import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.util.AbstractMap;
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

    /** Each class whose objects arrive as another class, with that class. */
    final Set<Map.Entry<Class<?>, Class<?>>> standIns = new HashSet<>();

    /** The classes of the objects that the program's code can get at, but for strings and boxes. */
    final Set<Class<?>> exposed = new HashSet<>();

    /** Fields of an array type, with the classes of their arrays. These are exposed only if the code passes them on. */
    final Map<Field, Set<Class<?>>> arrays = new HashMap<>();

    /** Fields that arrive as null, with the class of what they held. */
    final Map<Field, Class<?>> omitted = new HashMap<>();

    /** Fields whose values the worker builds itself. */
    final Set<Field> workersOwn = new HashSet<>();

    /** The sets, maps and priority queues. */
    final List<Object> keyed = new ArrayList<>();

    /** Whether filling one of them could run the program's code. Null until a task has asked. */
    Boolean keysCallProgram;

    /** Whether each of them was seen to find its keys. An input that is used again is unchanged, so that still holds. */
    boolean findsKeys;

    void addStandIn(Class<?> original, Class<?> standIn) {
        standIns.add(new AbstractMap.SimpleImmutableEntry<>(original, standIn));
    }
}
