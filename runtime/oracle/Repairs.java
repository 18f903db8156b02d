package casper.oracle;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCClassDecl;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.TreeMaker;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.ListBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Changes to parsed files, without which javac would misread or crash. A file is known by its place in the list. */
final class Repairs {
    private final Map<Integer, Set<String>> withheld = new HashMap<>();
    private final BitSet hollow = new BitSet();

    /** Notes the names that javac has misresolved in these files. Returns whether they must be entered again. */
    boolean withholdMisresolved(List<JCCompilationUnit> units) {
        boolean isNew = false;
        for (int place = 0; place < units.size(); place++) {
            Set<String> names = Imports.misresolved(units.get(place));
            isNew |= !names.isEmpty() && withheld.putIfAbsent(place, names) == null;
        }
        return isNew;
    }

    /** Finds one more file that javac crashes on, by halving. Returns whether there is one. */
    boolean hollowOutCrashingFile(int files, Predicate<Repairs> enters) {
        int sound = 0;
        int crashing = files;
        while (crashing - sound > 1) {
            int middle = (sound + crashing) / 2;
            Repairs trial = new Repairs();
            trial.withheld.putAll(withheld);
            trial.hollow.or(hollow);
            trial.hollow.set(middle, files);
            if (enters.test(trial)) {
                sound = middle;
            } else {
                crashing = middle;
            }
        }
        boolean isNew = !hollow.get(sound);
        hollow.set(sound);
        return isNew;
    }

    boolean isHollow(int place) {
        return hollow.get(place);
    }

    void apply(List<JCCompilationUnit> units, Context context) {
        withheld.forEach((place, names) -> Imports.withhold(units.get(place), names));
        hollow.stream().forEach(place -> hollowOut(units.get(place), TreeMaker.instance(context)));
    }

    /**
     * Empties the file's classes. They keep their names, so that no other class takes them, and get a missing
     * superclass, so that their uses stay unresolved.
     */
    private static void hollowOut(JCCompilationUnit unit, TreeMaker maker) {
        ListBuffer<JCTree> kept = new ListBuffer<>();
        for (JCTree declaration : unit.defs) {
            if (declaration instanceof JCClassDecl type) {
                JCTree.JCIdent missing = maker.at(type.pos).Ident(type.name.table.fromString(Imports.MARK));
                JCTree.JCModifiers modifiers = maker.Modifiers(type.mods.flags & Flags.PUBLIC);
                kept.add(maker.ClassDef(modifiers, type.name, none(), missing, none(), none()));
            } else if (declaration instanceof JCTree.JCPackageDecl) {
                kept.add(declaration);
            }
        }
        unit.defs = kept.toList();
    }

    private static <T> com.sun.tools.javac.util.List<T> none() {
        return com.sun.tools.javac.util.List.nil();
    }
}
