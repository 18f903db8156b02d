package casper.runtime.bytecode;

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
import java.util.function.Predicate;

/**
 * What the serialiser met in an input, and how the input's copy will differ from it. {@link TaskCode} decides whether
 * the task could notice.
 */
public final class Manifest {
    /** The class of each object but the boxes, and each class that was itself written. */
    public final Set<Class<?>> classes = new LinkedHashSet<>();

    /** The enums of which the input has a constant. It then has the state of all their constants. */
    public final Set<Class<?>> enums = new HashSet<>();

    /** One lambda of each class. */
    public final Map<Class<?>, SerializedLambda> lambdas = new HashMap<>();

    /** Each class whose objects arrive as another class, with that class. */
    public final Set<Map.Entry<Class<?>, Class<?>>> standIns = new HashSet<>();

    /** The classes of the objects that the program's code can get at, but for strings and boxes. */
    public final Set<Class<?>> exposed = new HashSet<>();

    /** Fields of an array type, with the classes of their arrays. These are exposed only if the code passes them on. */
    public final Map<Field, Set<Class<?>>> arrays = new HashMap<>();

    /** Fields that arrive as null, with the class of what they held. */
    public final Map<Field, Class<?>> omitted = new HashMap<>();

    /** Fields whose values the worker builds itself. */
    public final Set<Field> workersOwn = new HashSet<>();

    /** The sets, maps and priority queues. */
    public final List<Object> keyed = new ArrayList<>();

    /**
     * Whether each of them was seen to find its keys. An input that is used again is unchanged, so that still holds.
     */
    boolean findsKeys;

    private final Predicate<Object> callsProgram;
    /** Null until a task has asked. */
    private Boolean keysCallProgram;

    /** @param callsProgram whether filling a keyed container could run the program's code */
    public Manifest(Predicate<Object> callsProgram) {
        this.callsProgram = callsProgram;
    }

    /** Whether filling one of the keyed containers could run the program's code. */
    boolean keysCallProgram() {
        if (keysCallProgram == null) {
            keysCallProgram = keyed.stream().anyMatch(callsProgram);
        }
        return keysCallProgram;
    }

    public void addStandIn(Class<?> original, Class<?> standIn) {
        standIns.add(new AbstractMap.SimpleImmutableEntry<>(original, standIn));
    }
}
