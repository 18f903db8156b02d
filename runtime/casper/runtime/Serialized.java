package casper.runtime;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.util.List;

/**
 * One JDK object in Java's own serial form, since its fields are closed to reflection. The objects that it refers to are
 * left out, for the {@link Encoder}: they may be shared, and need not be {@code Serializable}.
 */
final class Serialized {
    private Serialized() {}

    private static final class Child implements Serializable {
        private static final long serialVersionUID = 1;

        private final int index;

        Child(int index) {
            this.index = index;
        }
    }

    static byte[] write(Object root, final List<Object> children) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            private boolean first = true;

            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                if (first || isProxy(object.getClass())) {
                    first = false;
                    return object;
                }
                children.add(object);
                return new Child(children.size() - 1);
            }
        }) {
            out.writeObject(root);
        }
        return bytes.toByteArray();
    }

    /** The stream shows such a serial form in place of the object itself. */
    private static boolean isProxy(Class<?> type) {
        String name = type.getName();
        return type == SerializedLambda.class
                || Layout.inJdk(type) && (name.endsWith("Ser") || name.endsWith("SerializationProxy"));
    }

    static Object read(byte[] bytes, final Object[] children, final ClassLoader loader)
            throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            {
                enableResolveObject(true);
            }

            @Override
            protected Object resolveObject(Object object) {
                return object instanceof Child ? children[((Child) object).index] : object;
            }

            @Override
            protected Class<?> resolveClass(ObjectStreamClass description) throws IOException, ClassNotFoundException {
                try {
                    return Class.forName(description.getName(), false, loader);
                } catch (ClassNotFoundException e) {
                    // No loader has the primitive types.
                    return super.resolveClass(description);
                }
            }
        }) {
            return in.readObject();
        }
    }
}
