package casper.oracle;

import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.CompletionFailure;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.code.TypeTag;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Supertypes, some of which may be missing. */
final class Hierarchy {
    private final Map<ClassSymbol, Set<ClassSymbol>> ancestors = new IdentityHashMap<>();
    private final Processing processing;

    Hierarchy(Processing processing) {
        this.processing = processing;
    }

    /** The superclass, then the interfaces, as far as they exist. */
    List<ClassSymbol> supertypes(ClassSymbol symbol) {
        List<ClassSymbol> supertypes = new ArrayList<>();
        for (Type supertype : declaredSupertypes(symbol)) {
            if (exists(supertype)) {
                supertypes.add((ClassSymbol) supertype.tsym);
            }
        }
        return supertypes;
    }

    /** The class itself, and all its supertypes that exist. */
    Set<ClassSymbol> ancestors(ClassSymbol symbol) {
        Set<ClassSymbol> found = ancestors.get(symbol);
        if (found == null) {
            found = new LinkedHashSet<>(List.of(symbol));
            ancestors.put(symbol, found);
            for (ClassSymbol supertype : supertypes(symbol)) {
                found.addAll(ancestors(supertype));
            }
        }
        return found;
    }

    /** Whether the class may have members that javac does not see. */
    boolean isIncomplete(ClassSymbol symbol) {
        for (ClassSymbol ancestor : ancestors(symbol)) {
            if (!exists(ancestor.type)
                    || supertypes(ancestor).size() < declaredSupertypes(ancestor).size()
                    || processing.mayAddMembersTo(ancestor)) {
                return true;
            }
        }
        return false;
    }

    static boolean exists(Type type) {
        try {
            if (type.tsym != null) {
                type.tsym.complete();
            }
            // javac has symbols for "unknown" and for primitives too, whose types are no classes.
            return type.tsym instanceof ClassSymbol
                    && Symbols.isResolved(type.tsym)
                    && type.tsym.type.hasTag(TypeTag.CLASS)
                    && !type.tsym.type.isErroneous();
        } catch (CompletionFailure missing) {
            return false;
        }
    }

    private static List<Type> declaredSupertypes(ClassSymbol symbol) {
        List<Type> supertypes = new ArrayList<>(symbol.getInterfaces());
        // `getSuperclass` would hide an interface's superclass, Object, whose methods the interface has.
        Type superclass = symbol.type instanceof Type.ClassType type ? type.supertype_field : null;
        if (superclass != null && superclass != Type.noType) {
            supertypes.add(0, superclass);
        }
        return supertypes;
    }
}
