package casper.oracle;

import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.code.Types;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.JCTree.JCExpression;
import java.util.List;

/** Where a dependency is missing, javac goes on with a guess. This finds the guesses that could be wrong. */
final class Doubts {
    private final JCCompilationUnit unit;
    private final Hierarchy hierarchy;
    private final Types types;

    Doubts(JCCompilationUnit unit, Hierarchy hierarchy, Types types) {
        this.unit = unit;
        this.hierarchy = hierarchy;
        this.types = types;
    }

    /** Whether a simple name, used inside {@code user}, could be a member that a missing supertype declares. */
    boolean mayBeHidden(Symbol found, ClassSymbol user) {
        ClassSymbol home = holderOf(found, user);
        for (ClassSymbol scope = user; scope != home; scope = scope.owner.enclClass()) {
            if (hierarchy.isIncomplete(scope)) {
                return true;
            }
        }
        return false;
    }

    /** The innermost class around {@code user} that declares or inherits the symbol; null if it was imported. */
    ClassSymbol holderOf(Symbol found, ClassSymbol user) {
        ClassSymbol scope = user;
        while (scope != null
                && found.enclClass() != scope
                && !(found.owner instanceof ClassSymbol && found.isMemberOf(scope, types))) {
            scope = scope.owner.enclClass();
        }
        return scope;
    }

    /**
     * Whether another overload in {@code site} might win if every class were there.
     *
     * @param arguments null for a method reference
     */
    boolean mayBeOutranked(MethodSymbol found, ClassSymbol site, List<JCExpression> arguments) {
        if (arguments != null && fitsExactly(found, arguments)) {
            return false;
        }
        for (ClassSymbol ancestor : found.isConstructor() ? List.of(site) : hierarchy.ancestors(site)) {
            for (Symbol overload : ancestor.members().getSymbolsByName(found.name)) {
                if (overload instanceof MethodSymbol && Type.isErroneous(overload.type.getParameterTypes())) {
                    return true;
                }
            }
        }
        return !found.isConstructor() && hierarchy.isIncomplete(site);
    }

    /** Whether an imported method might lose to an overload from another import, if every class were there. */
    boolean mayBeOutrankedByImport(MethodSymbol found, List<JCExpression> arguments) {
        return !fitsExactly(found, arguments) && Imports.mayAddOverloads(unit, found.name, hierarchy);
    }

    /**
     * Whether the tree tests a primitive value as only the preview of primitive patterns allows. Such a test converts
     * its value, so it means something else than the {@code instanceof} or {@code switch} that it looks like.
     */
    static boolean isPrimitivePattern(JCTree tree) {
        if (tree instanceof JCTree.JCInstanceOf test) {
            return isPrimitive(test.expr.type) || isPrimitive(test.pattern.type);
        }
        JCTree selector = tree instanceof JCTree.JCSwitch statement ? statement.selector
                : tree instanceof JCTree.JCSwitchExpression expression ? expression.selector : null;
        return selector != null && selector.type != null && selector.type.tsym != null
                && selector.type.tsym.flatName().toString().matches("(?i)(java\\.lang\\.)?(long|float|double|boolean)");
    }

    private static boolean isPrimitive(Type type) {
        return type != null && type.isPrimitive();
    }

    private boolean fitsExactly(MethodSymbol method, List<JCExpression> arguments) {
        List<Type> parameters = method.type.getParameterTypes();
        boolean fits = parameters.size() == arguments.size();
        for (int i = 0; fits && i < parameters.size(); i++) {
            Type argument = arguments.get(i).type;
            fits = argument != null
                    && !argument.isErroneous()
                    && !parameters.get(i).isErroneous()
                    && types.isSameType(types.erasure(argument), types.erasure(parameters.get(i)));
        }
        return fits;
    }
}
