package casper.oracle;

import casper.oracle.Annotations.Effect;
import com.sun.source.tree.ImportTree;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCAnnotation;
import com.sun.tools.javac.tree.JCTree.JCClassDecl;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.JCTree.JCMethodDecl;
import com.sun.tools.javac.tree.JCTree.JCVariableDecl;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileObject;

/**
 * The declarations that an annotation processor may change. No processor runs here, so javac resolves the source as it
 * is written, while Lombok gives {@code void ring(@NonNull String product)} a null check that the source does not show.
 */
final class Processing {
    private static final String REGISTRY = "META-INF/services/javax.annotation.processing.Processor";

    private final Set<JavaFileObject> sources = new HashSet<>();
    /** If the class path has an unknown processor, not even an annotation that looks like a mere marker is trusted. */
    private final boolean hasUnknownProcessor;

    /** Local classes and their fields have no symbols yet, so the trees are kept and compared later. */
    private final Map<JavaFileObject, List<JCClassDecl>> extended = new HashMap<>();

    private final Map<JavaFileObject, List<JCVariableDecl>> rewrittenFields = new HashMap<>();
    private final Map<JCTree, JCAnnotation> wrapped = new HashMap<>();
    private final Map<JCTree, JCAnnotation> rewritten = new HashMap<>();

    /** The files must have been entered. Nothing is loaded from {@code classPath}. */
    Processing(List<JCCompilationUnit> units, ClassLoader classPath) throws IOException {
        boolean isRegistered = false;
        for (URL registry : Collections.list(classPath.getResources(REGISTRY))) {
            try (InputStream in = registry.openStream()) {
                String names = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                isRegistered |= names.lines().anyMatch(line -> !line.strip().matches("|#.*|lombok\\..*"));
            }
        }
        hasUnknownProcessor = isRegistered || units.stream().anyMatch(Processing::mayBeProcessor);
        units.forEach(unit -> sources.add(unit.sourcefile));
        units.forEach(unit -> new Finder(unit).scan(unit.getTypeDecls()));
    }

    boolean mayAddMembersTo(ClassSymbol symbol) {
        return extended.getOrDefault(symbol.sourcefile, List.of()).stream().anyMatch(it -> it.sym == symbol);
    }

    /** The annotation for which a call of this method may do more than its body says, or null. */
    JCAnnotation wrapperOf(JCMethodDecl method) {
        return wrapped.get(method);
    }

    /** The annotation for which this declaration may not mean what it says, or null. */
    JCAnnotation rewriterOf(JCTree declaration) {
        return rewritten.get(declaration);
    }

    /** The annotation for which a use of this field may not mean what it says, or null. */
    JCAnnotation rewriterOf(VarSymbol field) {
        if (field.owner instanceof ClassSymbol owner) {
            for (JCVariableDecl declaration : rewrittenFields.getOrDefault(owner.sourcefile, List.of())) {
                if (declaration.sym == field.baseSymbol()) {
                    return rewritten.get(declaration);
                }
            }
        }
        return null;
    }

    private static boolean mayBeProcessor(JCCompilationUnit unit) {
        return imports(unit).stream().anyMatch(it -> it.matches("javax\\.annotation\\.processing\\.(\\*|\\w*Processor)"));
    }

    private static List<String> imports(JCCompilationUnit unit) {
        List<String> names = new ArrayList<>();
        for (JCTree declaration : unit.defs) {
            if (declaration.hasTag(JCTree.Tag.IMPORT)) {
                names.add(String.valueOf(((ImportTree) declaration).getQualifiedIdentifier()));
            }
        }
        return names;
    }

    /** Notes the effect of each annotation in one file. */
    private final class Finder extends TreeScanner {
        private final JCCompilationUnit unit;
        private final List<String> imports;
        private JCClassDecl type;
        private JCMethodDecl method;

        Finder(JCCompilationUnit unit) {
            this.unit = unit;
            this.imports = imports(unit);
        }

        @Override
        public void visitClassDef(JCClassDecl tree) {
            JCClassDecl outerType = type;
            JCMethodDecl outerMethod = method;
            type = tree;
            method = null;
            for (JCAnnotation annotation : tree.mods.annotations) {
                Effect effect = effectOf(annotation);
                if (effect != Effect.NONE && effect != Effect.WRAPS) {
                    extend();
                }
                if (effect == Effect.RESHAPES || effect == Effect.REWRITES) {
                    tree.defs.forEach(member -> mark(member, annotation, effect));
                }
            }
            scan(tree.defs);
            type = outerType;
            method = outerMethod;
        }

        @Override
        public void visitMethodDef(JCMethodDecl tree) {
            method = tree;
            tree.mods.annotations.forEach(annotation -> mark(tree, annotation, effectOf(annotation)));
            scan(tree.params);
            scan(tree.body);
            method = null;
        }

        @Override
        public void visitVarDef(JCVariableDecl tree) {
            boolean isParameter = method != null && method.params.contains(tree);
            List<JCAnnotation> annotations = new ArrayList<>(tree.mods.annotations);
            // Lombok also checks a parameter that is declared as `String @NonNull [] names`.
            TreeScanner inType = new TreeScanner() {
                @Override
                public void visitAnnotation(JCAnnotation annotation) {
                    annotations.add(annotation);
                }
            };
            inType.scan(isParameter ? tree.vartype : null);
            for (JCAnnotation annotation : annotations) {
                Effect effect = effectOf(annotation);
                if (isParameter) {
                    mark(method, annotation, effect);
                } else if (effect == Effect.REWRITES) {
                    mark(tree, annotation, effect);
                    if (method != null) {
                        mark(method, annotation, Effect.WRAPS);
                    }
                } else if (method == null && effect != Effect.NONE) {
                    // The annotation of a record's component is also that of its constructor's parameter.
                    if (effect != Effect.WRAPS || (type.mods.flags & Flags.RECORD) != 0) {
                        extend();
                    }
                }
            }
            scan(tree.init);
        }

        private void mark(JCTree member, JCAnnotation annotation, Effect effect) {
            if (effect == Effect.ADDS_MEMBERS) {
                extend();
            } else if (effect != Effect.NONE) {
                wrapped.putIfAbsent(member, annotation);
            }
            if (effect != Effect.REWRITES) {
                return;
            }
            rewritten.putIfAbsent(member, annotation);
            if (member instanceof JCVariableDecl field && type.defs.contains(field)) {
                rewrittenFields.computeIfAbsent(unit.sourcefile, file -> new ArrayList<>()).add(field);
                extend();
            }
        }

        private void extend() {
            extended.computeIfAbsent(unit.sourcefile, file -> new ArrayList<>()).add(type);
        }

        private Effect effectOf(JCAnnotation annotation) {
            Symbol symbol = TreeInfo.symbol(annotation.annotationType);
            boolean isResolved = symbol instanceof ClassSymbol && Hierarchy.exists(symbol.type);
            String written = annotation.annotationType.toString().replace(Imports.MARK, "");
            for (String name : isResolved ? List.of(symbol.getQualifiedName().toString()) : meanings(written)) {
                // A lazy getter moves the field's initialiser, and changes its type.
                if (name.equals("lombok.Getter") && annotation.args.toString().contains("lazy")) {
                    return Effect.REWRITES;
                } else if (Annotations.effectOf(name) != null) {
                    return Annotations.effectOf(name);
                }
            }
            if (!isResolved) {
                return Effect.REWRITES;
            }
            boolean isJdks = symbol.packge().modle != null && symbol.packge().modle.name.toString().matches("(java|jdk)\\..*");
            if (isJdks || !hasUnknownProcessor && sources.contains(((ClassSymbol) symbol).sourcefile)) {
                return Effect.NONE;
            }
            // A framework reads an annotation at run time in order to put code around calls, at most.
            Retention retention = symbol.getAnnotation(Retention.class);
            boolean isForRunTime = retention != null && retention.value() == RetentionPolicy.RUNTIME;
            return isForRunTime && !hasUnknownProcessor ? Effect.WRAPS : Effect.REWRITES;
        }

        /** The qualified names that a name which javac has not resolved may stand for. */
        private List<String> meanings(String written) {
            String first = written.split("\\.")[0];
            List<String> names = new ArrayList<>(List.of(written, "java.lang." + written));
            for (String imported : imports) {
                String home = imported.substring(0, imported.lastIndexOf('.') + 1);
                if (imported.equals(home + first)) {
                    return List.of(home + written);
                } else if (imported.endsWith("*")) {
                    names.add(home + written);
                }
            }
            return names;
        }
    }
}
