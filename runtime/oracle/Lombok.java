package casper.oracle;

import com.sun.source.tree.ImportTree;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.tree.JCTree.JCAnnotation;
import com.sun.tools.javac.tree.JCTree.JCClassDecl;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileObject;

/** Lombok adds methods that the source does not show, such as an {@code equals} that overrides Object's. */
final class Lombok {
    private static final Set<String> GENERATORS =
            Set.of("Data", "Value", "EqualsAndHashCode", "ToString", "Getter", "Setter", "With", "Delegate");

    private final Map<JavaFileObject, List<JCClassDecl>> extended = new HashMap<>();

    Lombok(List<JCCompilationUnit> units) {
        units.forEach(this::note);
    }

    boolean addsMethodsTo(ClassSymbol symbol) {
        for (JCClassDecl declaration : extended.getOrDefault(symbol.sourcefile, List.of())) {
            if (declaration.sym == symbol) {
                return true;
            }
        }
        return false;
    }

    private void note(JCCompilationUnit unit) {
        Set<String> imported = new HashSet<>();
        for (ImportTree declaration : unit.getImports()) {
            String name = String.valueOf(declaration.getQualifiedIdentifier());
            if (name.startsWith("lombok.")) {
                imported.add(name.substring(name.lastIndexOf('.') + 1));
            }
        }
        TreeScanner finder = new TreeScanner() {
            private JCClassDecl enclosing;

            @Override
            public void visitClassDef(JCClassDecl tree) {
                JCClassDecl outer = enclosing;
                enclosing = tree;
                super.visitClassDef(tree);
                enclosing = outer;
            }

            @Override
            public void visitAnnotation(JCAnnotation tree) {
                String name = String.valueOf(TreeInfo.name(tree.annotationType));
                boolean isLomboks = imported.contains(name)
                        || imported.contains("*")
                        || tree.annotationType.toString().startsWith("lombok.");
                if (isLomboks && GENERATORS.contains(name)) {
                    extended.computeIfAbsent(unit.sourcefile, file -> new ArrayList<>()).add(enclosing);
                }
            }
        };
        finder.scan(unit.getTypeDecls());
    }
}
