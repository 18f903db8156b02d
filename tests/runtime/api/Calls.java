import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/**
 * Prints each use of the support that the marks "API:" in its comments do not cover, and each released member that is gone or
 * unmarked. The arguments are the list of released members, a class path, and the sources of the support and of the
 * translated programs.
 */
public final class Calls {
    private final JavacTask javac;
    private final Set<String> faults = new TreeSet<>();

    private Calls(JavacTask javac) {
        this.javac = javac;
    }

    public static void main(String[] args) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)
                .getJavaFileObjects(Arrays.copyOfRange(args, 2, args.length));
        var said = new DiagnosticCollector<JavaFileObject>();
        var javac = (JavacTask) compiler.getTask(null, null, said, List.of("-proc:none", "-cp", args[1]), null, files);
        Iterable<? extends CompilationUnitTree> units = javac.parse();
        javac.analyze();

        Calls calls = new Calls(javac);
        said.getDiagnostics().stream().filter(it -> it.getKind() == Diagnostic.Kind.ERROR)
                .forEach(error -> calls.faults.add(error.toString()));
        units.forEach(calls::checkUses);
        Files.readAllLines(Path.of(args[0])).stream().filter(line -> !line.startsWith("#"))
                .forEach(calls::checkReleased);
        calls.faults.forEach(System.out::println);
    }

    private void checkUses(CompilationUnitTree unit) {
        if (isSupport(String.valueOf(unit.getPackageName()))) {
            return;
        }
        new TreePathScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void nothing) {
                Element used = tree == null ? null
                        : Trees.instance(javac).getElement(new TreePath(getCurrentPath(), tree));
                if (used != null && !(used instanceof PackageElement) && !isApi(used)
                        && isSupport(javac.getElements().getPackageOf(used).getQualifiedName().toString())) {
                    faults.add("not marked: " + used.getEnclosingElement() + " " + used.getSimpleName());
                }
                return super.scan(tree, nothing);
            }
        }.scan(new TreePath(unit), null);
    }

    /** A line has a class and one of its members, in the form that {@link #signature} gives. */
    private void checkReleased(String line) {
        String[] words = line.split(" ", 2);
        TypeElement type = javac.getElements().getTypeElement(words[0]);
        if (type == null || javac.getElements().getAllMembers(type).stream()
                .noneMatch(member -> signature(member).equals(words[1]) && isApi(member))) {
            faults.add("released, but gone or not marked: " + line);
        }
    }

    /** The name and the erased types, which are what a compiled caller links to. */
    private String signature(Element member) {
        if (member instanceof ExecutableElement method) {
            return method.getSimpleName() + method.getParameters().stream()
                    .map(parameter -> javac.getTypes().erasure(parameter.asType()).toString().replace("...", "[]"))
                    .collect(Collectors.joining(",", "(", ") ")) + javac.getTypes().erasure(method.getReturnType());
        }
        return member.getSimpleName() + " " + javac.getTypes().erasure(member.asType());
    }

    private static boolean isSupport(String packageName) {
        return (packageName + ".").startsWith("casper.runtime.");
    }

    private boolean isApi(Element element) {
        if (!element.getModifiers().contains(Modifier.PUBLIC) || isMarked(element, "Not API:")) {
            return false;
        }
        return isMarked(element, "API:") || element.getEnclosingElement() instanceof TypeElement owner && isApi(owner);
    }

    private boolean isMarked(Element element, String mark) {
        String comment = javac.getElements().getDocComment(element);
        return comment != null && comment.lines().anyMatch(line -> line.replace("<p>", "").strip().startsWith(mark));
    }
}
