package casper.check;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** One copy of the original or of the translated program, with static fields of its own. Libraries are shared. */
final class Program extends ClassLoader {
    private static final Pattern NUMBERED = Pattern.compile("\\$\\d");

    private final List<Path> folders;
    private final List<String> names;
    private final Map<Class<?>, List<Field>> fields = new HashMap<>();
    private final Map<Class<?>, List<Class<?>>> subtypes = new HashMap<>();

    /**
     * @param folders where the class files are; the first that has one counts
     * @param names the original's classes
     */
    Program(List<Path> folders, List<String> names) {
        super("program", Program.class.getClassLoader());
        this.folders = folders;
        this.names = names;
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        Path file = loaded != null || name.startsWith("casper.runtime.") ? null : find(name.replace('.', '/') + ".class");
        if (file == null) {
            return loaded != null ? loaded : super.loadClass(name, resolve);
        }
        try {
            byte[] bytes = Files.readAllBytes(file);
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /** A worker reads the program's classes this way. */
    @Override
    public InputStream getResourceAsStream(String name) {
        try {
            return find(name) == null ? super.getResourceAsStream(name) : Files.newInputStream(find(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path find(String name) {
        return folders.stream().map(folder -> folder.resolve(name)).filter(Files::isRegularFile).findFirst().orElse(null);
    }

    boolean owns(Class<?> type) {
        return type.getClassLoader() == this;
    }

    /** The type itself comes first. */
    List<Class<?>> concreteSubtypes(Class<?> type) {
        return subtypes.computeIfAbsent(type, key -> {
            List<Class<?>> found = new ArrayList<>(List.of(type));
            // Translating a file may renumber its anonymous classes, so a name would not mean one class in both.
            names.stream().filter(name -> !Modifier.isFinal(type.getModifiers()) && !NUMBERED.matcher(name).find())
                    .forEach(name -> found.add(load(name, false)));
            return found.stream().filter(it -> it != null && type.isAssignableFrom(it))
                    .filter(it -> it.isEnum() || !Modifier.isAbstract(it.getModifiers())).distinct().toList();
        });
    }

    /** Null if the class cannot be loaded or initialised. */
    Class<?> load(String name, boolean initialise) {
        try {
            return Class.forName(name, initialise, this);
        } catch (ClassNotFoundException | LinkageError e) {
            return null;
        }
    }

    /** The fields that the program's sources declare: the type's static ones, or its instances'. */
    List<Field> fields(Class<?> type, boolean statics) {
        return !owns(type) ? List.of() : statics ? declared(type, true) : fields.computeIfAbsent(type, key -> declared(type, false));
    }

    private List<Field> declared(Class<?> type, boolean statics) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> owner = type; owner != null && owns(owner); owner = statics ? null : owner.getSuperclass()) {
            Arrays.stream(owner.getDeclaredFields())
                    .filter(field -> Modifier.isStatic(field.getModifiers()) == statics && !field.isSynthetic())
                    .sorted(Comparator.comparing(field -> type.isRecord() ? "" : field.getName())).forEach(fields::add);
        }
        fields.forEach(field -> field.setAccessible(true));
        return fields;
    }
}
