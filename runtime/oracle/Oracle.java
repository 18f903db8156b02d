package casper.oracle;

import casper.json.Json;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.Trees;
import com.sun.tools.javac.api.JavacTaskImpl;
import com.sun.tools.javac.api.JavacTool;
import com.sun.tools.javac.code.Symtab;
import com.sun.tools.javac.code.Types;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/**
 * Asks javac for the types and symbols of Casper's input.
 *
 * <p>The one argument is a folder. It holds file N, in UTF-8, alone in {@code sources/N}; {@code packages}, with the
 * package of file N on line N; {@code classpath}; the {@code encoding} of sources on the class path; and {@code
 * compilations}, each line of which has three lists between semicolons: the files to resolve, other inputs that lend
 * their declarations, and files that count as libraries. The oracle adds {@code answer.json}.
 */
public final class Oracle {
    private static final String JAVAC = "javac " + Runtime.version().feature();
    private static final List<String> LATEST =
            List.of("--enable-preview", "-source", String.valueOf(Runtime.version().feature()));

    private final Path folder;
    private final List<String> packages;
    private final Tables tables = new Tables();
    private final List<Json> answers = new ArrayList<>();

    private Oracle(Path folder) throws IOException {
        this.folder = folder;
        this.packages = Files.readAllLines(folder.resolve("packages"));
    }

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        Oracle oracle = new Oracle(folder);
        for (String line : Files.readAllLines(folder.resolve("compilations"))) {
            String[] lists = line.split(";", -1);
            oracle.resolve(numbers(lists[0]), numbers(lists[1]), numbers(lists[2]));
        }
        Files.writeString(folder.resolve("answer.json"), oracle.tables.answer(oracle.answers).text());
    }

    private void resolve(List<Integer> own, List<Integer> context, List<Integer> libraries) throws IOException {
        Compilation compilation = new Compilation(own, context, libraries, LATEST);
        if (!compilation.misread.isEmpty()) {
            // Later releases took `_`, `var`, `yield` and `record` away as names.
            Compilation old = new Compilation(own, context, libraries, List.of("-source", "8"));
            compilation = old.misread.isEmpty() ? old : compilation;
        }
        List<String> language = compilation.language;
        Supplier<Compilation> again = () -> {
            try {
                return new Compilation(own, context, libraries, language);
            } catch (IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
        };
        Repairs repairs = new Repairs();
        while (true) {
            Throwable crash = compilation.enter(repairs);
            if (crash == null && !repairs.withholdMisresolved(compilation.units)) {
                break;
            }
            if (crash != null && !repairs.hollowOutCrashingFile(compilation.units.size(), it -> again.get().enter(it) == null)) {
                throw new IllegalStateException("javac crashes whatever the files hold", crash);
            }
            compilation = again.get();
        }
        compilation.answer(new HashSet<>(own), repairs);
    }

    /** One javac task, with its files parsed. */
    private final class Compilation {
        private final Map<JavaFileObject, Integer> files = new LinkedHashMap<>();
        private final Map<JavaFileObject, List<Diagnostic<?>>> errors = new LinkedHashMap<>();
        /** The files in which javac found a syntax error. */
        private final Set<JavaFileObject> misread;

        private final List<String> language;
        private final StandardJavaFileManager manager;
        private final JavacTaskImpl task;
        private final List<JCCompilationUnit> units = new ArrayList<>();

        Compilation(List<Integer> own, List<Integer> context, List<Integer> libraries, List<String> language)
                throws IOException {
            this.language = language;
            JavacTool javac = JavacTool.create();
            Charset encoding = Charset.forName(Files.readString(folder.resolve("encoding")));
            StandardJavaFileManager copies = javac.getStandardFileManager(it -> {}, null, StandardCharsets.UTF_8);
            manager = javac.getStandardFileManager(it -> {}, null, encoding);
            manager.setLocation(StandardLocation.CLASS_PATH, classpath());
            for (List<Integer> numbers : List.of(own, context)) {
                for (int number : numbers) {
                    files.put(copies.getJavaFileObjects(source(number)).iterator().next(), number);
                }
            }
            List<JavaFileObject> all = new ArrayList<>(files.keySet());
            for (int number : libraries) {
                copies.getJavaFileObjects(source(number)).forEach(all::add);
            }
            List<String> options = new ArrayList<>(List.of("-proc:none", "-nowarn", "-Xmaxerrs", "1000000"));
            options.addAll(List.of("-XDshould-stop.ifError=FLOW", "-XDallowStringFolding=false"));
            options.addAll(language);
            String module = language == LATEST ? patchedModule(own) : null;
            if (module != null) {
                options.addAll(List.of("--patch-module", module + "=" + folder.resolve("sources")));
                options.addAll(List.of("--add-reads", module + "=ALL-UNNAMED"));
            }
            task = (JavacTaskImpl) javac.getTask(Writer.nullWriter(), manager, this::note, options, null, all);
            task.parse().forEach(unit -> units.add((JCCompilationUnit) unit));
            misread = new HashSet<>(errors.keySet());
            misread.retainAll(files.keySet());
        }

        private void note(Diagnostic<? extends JavaFileObject> diagnostic) {
            // The copies are not named after their classes.
            boolean isOurs = diagnostic.getCode().equals("compiler.err.class.public.should.be.in.file");
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR && !isOurs) {
                errors.computeIfAbsent(diagnostic.getSource(), file -> new ArrayList<>()).add(diagnostic);
            }
        }

        /** Resolves the declarations. Returns javac's crash, or null. */
        Throwable enter(Repairs repairs) {
            repairs.apply(units, task.getContext());
            try {
                task.enter();
                // Some errors make javac give up on Object itself, and so on every file.
                boolean isSound = Hierarchy.exists(Symtab.instance(task.getContext()).objectType);
                return isSound ? null : new IllegalStateException("java.lang.Object is lost");
            } catch (RuntimeException | AssertionError | StackOverflowError crash) {
                return crash;
            }
        }

        void answer(Set<Integer> own, Repairs repairs) throws IOException {
            SourcePositions positions = Trees.instance(task).getSourcePositions();
            Processing processing = new Processing(units, manager.getClassLoader(StandardLocation.CLASS_PATH));
            Hierarchy hierarchy = new Hierarchy(processing);
            Symbols symbols = new Symbols(tables, files, hierarchy, task.getContext());
            for (int place = 0; place < units.size(); place++) {
                JCCompilationUnit unit = units.get(place);
                Integer number = files.get(unit.sourcefile);
                if (own.contains(number)) {
                    Doubts doubts = new Doubts(unit, hierarchy, Types.instance(task.getContext()));
                    String text = Files.readString(source(number));
                    Facts facts = new Facts(unit, text, positions, symbols, doubts, processing);
                    if (repairs.isHollow(place)) {
                        facts.distrust(0, JAVAC + " crashed on this file's declarations");
                    } else {
                        analyze(unit, facts);
                    }
                    answers.add(facts.json(number));
                }
            }
        }

        private void analyze(JCCompilationUnit unit, Facts facts) {
            Throwable crash = attribute(unit);
            // Even a file that javac failed on declares classes and overrides that matter to the others.
            facts.scan(unit.getTypeDecls());
            List<Diagnostic<?>> found = errors.getOrDefault(unit.sourcefile, List.of());
            if (misread.contains(unit.sourcefile)) {
                facts.distrust(found.get(0).getPosition(), JAVAC + " cannot read this file (" + message(found.get(0))
                        + "); if it uses a later Java, set JAVA_HOME to a later JDK");
                return;
            }
            if (crash != null) {
                facts.distrust(0, JAVAC + " crashed on this file: " + crash);
            }
            for (Diagnostic<?> error : found) {
                facts.error(error.getPosition(), message(error));
            }
        }

        /**
         * Resolves one file's code. javac can crash on code with errors. That affects only this file, so the crash is
         * returned.
         */
        private Throwable attribute(JCCompilationUnit unit) {
            try {
                for (JCTree declaration : unit.getTypeDecls()) {
                    if (declaration instanceof JCTree.JCClassDecl type && Symbols.isResolved(type.sym)) {
                        task.analyze(List.of(type.sym));
                    }
                }
                return null;
            } catch (RuntimeException | AssertionError | StackOverflowError crash) {
                return crash;
            }
        }
    }

    private static String message(Diagnostic<?> error) {
        String message = error.getMessage(Locale.ROOT).replace(Imports.MARK, "");
        return message.replaceAll("\\s*\\R\\s*", "; ").replaceAll(" +", " ");
    }

    /** The JDK's own sources compile only as part of their module. */
    private String patchedModule(List<Integer> files) {
        for (Module module : ModuleLayer.boot().modules()) {
            Set<String> contents = module.getPackages();
            int inside = 0;
            for (int file : files) {
                inside += contents.contains(packages.get(file)) ? 1 : 0;
            }
            if (2 * inside > files.size()) {
                return module.getName();
            }
        }
        return null;
    }

    /** Expands {@code folder/*} as the launcher would. */
    private List<File> classpath() throws IOException {
        List<File> entries = new ArrayList<>();
        for (String entry : Files.readString(folder.resolve("classpath")).split(File.pathSeparator)) {
            File file = new File(entry).getAbsoluteFile();
            File[] siblings = file.getName().equals("*") ? file.getParentFile().listFiles() : null;
            if (siblings != null) {
                Arrays.sort(siblings);
                Arrays.stream(siblings).filter(it -> it.getName().matches("(?i).*\\.jar")).forEach(entries::add);
            } else if (!entry.isEmpty()) {
                entries.add(file);
            }
        }
        return entries;
    }

    private Path source(int number) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("sources/" + number))) {
            return files.findFirst().orElseThrow();
        }
    }

    private static List<Integer> numbers(String list) {
        List<Integer> numbers = new ArrayList<>();
        for (String number : list.split(" ")) {
            if (!number.isEmpty()) {
                numbers.add(Integer.valueOf(number));
            }
        }
        return numbers;
    }
}
