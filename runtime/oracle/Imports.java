package casper.oracle;

import com.sun.source.tree.ImportTree;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.JCTree.JCFieldAccess;
import com.sun.tools.javac.tree.JCTree.JCIdent;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.Name;
import java.util.HashSet;
import java.util.Set;

/**
 * Imports of missing classes. javac skips them, so after {@code import absent.Math} it takes {@code Math} for the one
 * in {@code java.lang}.
 */
final class Imports {
    /** Ends a name that must not resolve. No Java name holds it. */
    static final String MARK = "#missing";

    private Imports() {}

    /** The names that an entered file fails to import, and for which javac finds something else. */
    static Set<String> misresolved(JCCompilationUnit unit) {
        Set<String> names = new HashSet<>();
        for (ImportTree declaration : unit.getImports()) {
            if (unit.namedImportScope != null && declaration.getQualifiedIdentifier() instanceof JCFieldAccess access) {
                Name name = access.name;
                boolean isImported = unit.namedImportScope.findFirst(name) != null;
                boolean isElsewhere =
                        unit.starImportScope.findFirst(name) != null || unit.packge.members().findFirst(name) != null;
                if (!isImported && isElsewhere) {
                    names.add(name.toString());
                }
            }
        }
        return names;
    }

    /** Makes these names unresolvable in a file that is parsed but not yet entered. */
    static void withhold(JCCompilationUnit unit, Set<String> names) {
        TreeScanner marker = new TreeScanner() {
            @Override
            public void visitIdent(JCIdent tree) {
                if (names.contains(tree.name.toString())) {
                    tree.name = tree.name.table.fromString(tree.name + MARK);
                }
            }
        };
        marker.scan(unit.getTypeDecls());
    }

    /** Whether a static import could bring in methods of this name that javac does not know. */
    static boolean mayAddOverloads(JCCompilationUnit unit, Name name, Hierarchy hierarchy) {
        for (ImportTree declaration : unit.getImports()) {
            if (declaration.isStatic()
                    && declaration.getQualifiedIdentifier() instanceof JCFieldAccess access
                    && (access.name == name || access.name.contentEquals("*"))) {
                Type owner = access.selected.type;
                if (owner == null || !Hierarchy.exists(owner) || hierarchy.isIncomplete((ClassSymbol) owner.tsym)) {
                    return true;
                }
            }
        }
        return false;
    }
}
