package casper.check;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds values of any declared type from a tape, with one program's classes. */
final class Inputs {
    /** The choices give no input: a constructor threw, say. */
    static final class Unbuildable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unbuildable(String why) {
            super(why, null, false, false);
        }
    }

    private static final int DEEPEST = 5;

    final Tape tape;

    /** No object is shared, and every container is the plain one that keeps its order. */
    final boolean plain;

    private final Program program;
    private final Values values;
    private final Containers containers = new Containers(this);
    private final Map<String, List<Object>> made = new HashMap<>();
    private final Map<TypeVariable<?>, Type> bindings = new HashMap<>();
    private final List<Class<?>> building = new ArrayList<>();

    Inputs(Tape tape, Program program, boolean opensFiles, boolean plain) {
        this.tape = tape;
        this.program = program;
        this.plain = plain;
        this.values = new Values(tape, opensFiles);
    }

    Object[] arguments(Executable method, int depth) {
        // The generic signature leaves out an enclosing instance.
        Type[] types = method.getGenericParameterTypes();
        types = types.length == method.getParameterCount() ? types : method.getParameterTypes();
        return Arrays.stream(types).map(type -> any(type, depth)).toArray();
    }

    /** A new value, null, or an object made earlier. */
    Object any(Type declared, int depth) {
        Type type = resolve(declared);
        if (raw(type).isPrimitive()) {
            return values.make(raw(type), depth);
        }
        if (depth > DEEPEST || tape.flag(s -> s.isNull(depth))) {
            return null;
        }
        List<Object> earlier = made.computeIfAbsent(type.getTypeName(), name -> new ArrayList<>());
        if (tape.flag(s -> s.isAlias()) && !plain && !earlier.isEmpty()) {
            return containers.viewOrSelf(tape.among(earlier), raw(type));
        }
        Object value = fresh(type, depth);
        if (value != null) {
            earlier.add(value);
        }
        return value;
    }

    /** Builds a new value. Gives null only for a library's class that the harness does not know. */
    Object fresh(Type type, int depth) {
        Class<?> raw = raw(type);
        if (raw.isArray()) {
            return array(type instanceof GenericArrayType a ? a.getGenericComponentType() : raw.getComponentType(), depth);
        }
        if (raw.isEnum()) {
            return raw.getEnumConstants().length == 0 ? null : tape.among(Arrays.asList(raw.getEnumConstants()));
        }
        List<Class<?>> classes = program.owns(raw) ? program.concreteSubtypes(raw) : List.of();
        if (!classes.isEmpty()) {
            bind(type);
            Class<?> chosen = tape.among(classes);
            return chosen.isEnum() ? fresh(chosen, depth) : object(chosen, depth);
        }
        Object value = values.make(raw, depth);
        value = value != null ? value : containers.make(type, depth);
        return value == null && raw.isInterface() && !raw.isSealed() ? stub(raw) : value;
    }

    /** Gives a field another value, or adds to the container in a final one. */
    void vary(Object owner, Field field, int depth) throws IllegalAccessException {
        Object old = field.get(owner);
        if (!tape.flag(s -> s.chance(old == null || depth > 0 ? 0.85 : 0.5))) {
            return;
        }
        if (!Modifier.isFinal(field.getModifiers())) {
            Object value = any(field.getGenericType(), depth);
            if (value != null || tape.flag(s -> s.isNull(0))) {
                field.set(owner, value);
            }
        } else if ((old instanceof Collection || old instanceof Map) && !program.owns(old.getClass())) {
            containers.fill(old, field.getGenericType(), depth);
        }
    }

    private Object array(Type component, int depth) {
        List<Object> elements = new ArrayList<>();
        tape.repeat(component.getTypeName(), depth, () -> elements.add(any(component, depth + 1)));
        Object array = Array.newInstance(raw(resolve(component)), elements.size());
        for (int i = 0; i < elements.size(); i++) {
            Array.set(array, i, elements.get(i));
        }
        return array;
    }

    /** At depth 0, an object's fields are as likely to be a loop's source as an argument is. */
    private Object object(Class<?> type, int depth) {
        Constructor<?> constructor = tape.among(Arrays.stream(type.getDeclaredConstructors())
                .sorted(Comparator.comparing(Constructor::toString)).toList());
        int inner = depth == 0 && !building.contains(type) ? 0 : depth + 1;
        building.add(type);
        try {
            constructor.setAccessible(true);
            Object object = constructor.newInstance(arguments(constructor, inner));
            if (!type.isRecord() && tape.flag(s -> s.chance(constructor.getParameterCount() == 0 ? 0.8 : 0.2))) {
                for (Field field : program.fields(type, false)) {
                    vary(object, field, inner);
                }
            }
            return object;
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new Unbuildable("constructing " + type.getName() + " threw " + (e.getCause() == null ? e : e.getCause()));
        } finally {
            building.remove(type);
        }
    }

    /** An implementation whose methods give constants. */
    private Object stub(Class<?> type) {
        boolean truth = tape.flag(s -> s.chance(0.5));
        return Proxy.newProxyInstance(program, new Class<?>[] {type}, (proxy, method, args) -> switch (method.getName()) {
            case "toString" -> type.getName();
            case "equals" -> proxy == args[0];
            default -> method.getReturnType() == boolean.class ? truth
                    : new Values(new Tape(List.of()), false).make(method.getReturnType(), 1);
        });
    }

    private void bind(Type type) {
        if (type instanceof ParameterizedType generic) {
            TypeVariable<?>[] variables = raw(type).getTypeParameters();
            for (int i = 0; i < variables.length; i++) {
                bindings.put(variables[i], resolve(generic.getActualTypeArguments()[i]));
            }
        }
    }

    /** A free type variable stands for one class throughout, so that its values can be compared. */
    Type resolve(Type type) {
        if (type instanceof WildcardType wildcard) {
            Type[] lower = wildcard.getLowerBounds();
            return resolve(lower.length > 0 ? lower[0] : wildcard.getUpperBounds()[0]);
        }
        if (type instanceof TypeVariable<?> variable) {
            Class<?> bound = raw(variable.getBounds()[0]);
            return bindings.getOrDefault(variable, bound.isAssignableFrom(Integer.class) ? Integer.class : bound);
        }
        return type;
    }

    Class<?> raw(Type type) {
        if (type instanceof ParameterizedType generic) {
            return (Class<?>) generic.getRawType();
        }
        if (type instanceof GenericArrayType array) {
            return raw(array.getGenericComponentType()).arrayType();
        }
        return type instanceof Class<?> plainClass ? plainClass : raw(resolve(type));
    }
}
