package casper.runtime.state;

import casper.runtime.jdk.ClassKind;
import casper.runtime.jdk.JdkClasses;
import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A declared type, as far as it says what an object can hold. */
final class Shape {
    static final Shape ANY = new Shape(Object.class, Collections.<Shape>emptyList());

    final Class<?> raw;

    /** An array's component, or the type arguments. */
    private final List<Shape> parts;

    private Shape(Class<?> raw, List<Shape> parts) {
        this.raw = raw;
        this.parts = parts;
    }

    /**
     * Reads {@code Name}, {@code Name<A,B>}, or an array as {@code [LA;} or {@code [A}. A name is binary, or a
     * descriptor such as {@code [I}.
     */
    static Shape parse(Class<?> anchor, String text) {
        if (text.startsWith("[L") && text.endsWith(";")) {
            return arrayOf(parse(anchor, text.substring(2, text.length() - 1)));
        }
        if (text.startsWith("[") && text.length() > 2) {
            return arrayOf(parse(anchor, text.substring(1)));
        }
        int open = text.indexOf('<');
        if (open < 0) {
            return of(Fields.load(anchor, text));
        }
        List<Shape> arguments = new ArrayList<>();
        for (int at = open + 1, from = at, depth = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            depth += c == '<' ? 1 : c == '>' ? -1 : 0;
            if (depth < 0 || depth == 0 && c == ',') {
                arguments.add(parse(anchor, text.substring(from, at)));
                from = at + 1;
            }
        }
        return new Shape(Fields.load(anchor, text.substring(0, open)), arguments);
    }

    static Shape of(Type type) {
        if (type instanceof Class) {
            Class<?> raw = (Class<?>) type;
            return raw.isArray() ? arrayOf(of(raw.getComponentType())) : new Shape(raw, ANY.parts);
        } else if (type instanceof GenericArrayType) {
            return arrayOf(of(((GenericArrayType) type).getGenericComponentType()));
        } else if (type instanceof WildcardType) {
            return of(((WildcardType) type).getUpperBounds()[0]);
        } else if (type instanceof ParameterizedType) {
            List<Shape> arguments = new ArrayList<>();
            for (Type argument : ((ParameterizedType) type).getActualTypeArguments()) {
                arguments.add(of(argument));
            }
            return new Shape((Class<?>) ((ParameterizedType) type).getRawType(), arguments);
        }
        return ANY;
    }

    private static Shape arrayOf(Shape component) {
        return new Shape(Array.newInstance(component.raw, 0).getClass(), Collections.singletonList(component));
    }

    /** The elements of an array, collection or optional. */
    Shape element() {
        return parts.size() == 1 && (raw.isArray() || holdsItsArguments()) ? parts.get(0) : ANY;
    }

    /** The keys (0) or values (1) of a map or entry. */
    Shape side(int side) {
        return parts.size() == 2 && holdsItsArguments() ? parts.get(side) : ANY;
    }

    boolean isPair() {
        return Map.class.isAssignableFrom(raw) || Map.Entry.class.isAssignableFrom(raw);
    }

    private boolean holdsItsArguments() {
        return JdkClasses.kind(raw) != ClassKind.FOREIGN
                && (Iterable.class.isAssignableFrom(raw) || isPair() || raw == Optional.class);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Shape && raw == ((Shape) other).raw && parts.equals(((Shape) other).parts);
    }

    @Override
    public int hashCode() {
        return 31 * raw.hashCode() + parts.hashCode();
    }
}
