package casper.oracle;

import casper.json.Json;
import com.sun.source.util.SourcePositions;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCCatch;
import com.sun.tools.javac.tree.JCTree.JCClassDecl;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.JCTree.JCExpression;
import com.sun.tools.javac.tree.JCTree.JCMethodDecl;
import com.sun.tools.javac.tree.JCTree.JCMethodInvocation;
import com.sun.tools.javac.tree.JCTree.JCNewClass;
import com.sun.tools.javac.tree.JCTree.JCVariableDecl;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What javac knows about one file, by byte offset, in the shape of {@code src/java/oracle/answer.rs}. */
final class Facts extends TreeScanner {
    private final JCCompilationUnit unit;
    private final SourcePositions positions;
    private final Symbols symbols;
    private final Doubts doubts;
    private final Processing processing;
    /** The UTF-8 offset of each UTF-16 offset. */
    private final int[] offsets;

    private ClassSymbol enclosing;
    /** Whether the tree that is being scanned must stay unresolved. */
    private boolean isWithheld;

    private final Map<Symbol, Integer> locals = new IdentityHashMap<>();
    private final Set<JCTree> constants = Collections.newSetFromMap(new IdentityHashMap<>());

    private final List<Json> expressions = new ArrayList<>();
    private final List<Json> variables = new ArrayList<>();
    private final List<Json> catches = new ArrayList<>();
    private final List<Json> fields = new ArrayList<>();
    private final List<Json> methods = new ArrayList<>();
    private final List<Json> classes = new ArrayList<>();
    private final List<Json> patterns = new ArrayList<>();
    private final List<Json> errors = new ArrayList<>();
    private final List<Json> withheld = new ArrayList<>();
    private final List<Json> wrapped = new ArrayList<>();

    Facts(JCCompilationUnit unit, String text, SourcePositions positions, Symbols symbols, Doubts doubts,
            Processing processing) {
        this.processing = processing;
        this.unit = unit;
        this.positions = positions;
        this.symbols = symbols;
        this.doubts = doubts;
        offsets = new int[text.length() + 1];
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            offsets[i + 1] = offsets[i] + (c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3);
        }
    }

    void error(long position, String message) {
        // The report shows each error on one line.
        errors.add(Json.array(offset(position), message.replaceAll("[\\x00-\\x1f]", " ")));
    }

    /** Leaves every expression unresolved, where javac may have misread the file. */
    void distrust(long position, String why) {
        expressions.clear();
        errors.clear();
        error(position, why);
    }

    Json json(int file) {
        return Json.object(
                "file", file,
                "expressions", expressions,
                "variables", variables,
                "catches", catches,
                "fields", fields,
                "methods", methods,
                "classes", classes,
                "patterns", patterns,
                "errors", errors,
                "withheld", withheld,
                "wrapped", wrapped);
    }

    @Override
    public void scan(JCTree tree) {
        if (tree == null) {
            return;
        }
        boolean around = isWithheld;
        String what = around ? null : toWithhold(tree);
        if (what != null) {
            isWithheld = true;
            withheld.add(Json.array(start(tree), end(tree), what));
        }
        super.scan(tree);
        // A tree that javac made up has no end.
        if (tree instanceof JCExpression && tree.type != null && !tree.hasTag(JCTree.Tag.NULLCHK) && end(tree) > 0) {
            expression(start(tree), end(tree), tree);
        }
        // JDK 17 has no class for record patterns.
        if (tree.getTag().name().equals("RECORDPATTERN")) {
            recordPattern(tree);
        }
        isWithheld = around;
    }

    private void recordPattern(JCTree tree) {
        ClassSymbol type = symbols.classOf(tree.type);
        if (type != null) {
            List<Integer> components = new ArrayList<>();
            for (Symbol component : type.getRecordComponents()) {
                Symbol field = type.members().findFirst(component.name, member -> member instanceof VarSymbol);
                if (field == null) {
                    // javac hides the private fields of a compiled class.
                    return;
                }
                components.add(symbols.fieldRow((VarSymbol) field).id);
            }
            patterns.add(Json.array(start(tree), Json.array(symbols.classRow(type).id, components)));
        }
    }

    /** What the tree is, if it does not mean what analysis would take it to mean; otherwise null. */
    private String toWithhold(JCTree tree) {
        JCTree.JCAnnotation annotation =
                named(tree) instanceof VarSymbol field ? processing.rewriterOf(field) : processing.rewriterOf(tree);
        if (annotation != null) {
            return changedBy(annotation);
        }
        return Doubts.isPrimitivePattern(tree) ? "a pattern or `switch` on a primitive type, a preview feature" : null;
    }

    private static String changedBy(JCTree.JCAnnotation annotation) {
        return "code that an annotation processor may change, because of `@" + annotation.annotationType + "`";
    }

    @Override
    public void visitImport(JCTree.JCImport tree) {}

    @Override
    public void visitAnnotation(JCTree.JCAnnotation tree) {}

    @Override
    public void visitClassDef(JCClassDecl tree) {
        if (Symbols.isResolved(tree.sym)) {
            classes.add(Json.array(Symbols.isCompact(tree.sym) ? 0 : end(tree), symbols.declare(tree.sym)));
            ClassSymbol outer = enclosing;
            enclosing = tree.sym;
            scan(tree.defs);
            enclosing = outer;
        }
    }

    @Override
    public void visitMethodDef(JCMethodDecl tree) {
        if (Symbols.isResolved(tree.sym) && (tree.sym.flags() & Flags.GENERATEDCONSTR) == 0) {
            methods.add(Json.array(end(tree), symbols.methodRow(tree.sym).id));
            JCTree.JCAnnotation annotation = processing.wrapperOf(tree);
            if (annotation != null && tree.body != null) {
                // The added code has no text, so the body's opening brace stands for it.
                int brace = start(tree.body);
                wrapped.add(Json.array(end(tree), brace, brace + 1));
                withheld.add(Json.array(brace, brace + 1, changedBy(annotation)));
            }
            scan(tree.params);
            scan(tree.body);
        }
    }

    @Override
    public void visitVarDef(JCVariableDecl tree) {
        int name = offset(tree.pos);
        if (Symbols.isResolved(tree.sym)) {
            variables.add(Json.array(name, symbols.typeId(tree.sym.type)));
            if (tree.sym.owner instanceof ClassSymbol) {
                fields.add(Json.array(name, symbols.fieldRow(tree.sym).id));
            } else {
                locals.put(tree.sym, name);
            }
        }
        if ((tree.mods.flags & Flags.ENUM) != 0 && tree.init instanceof JCNewClass) {
            visitNewClass((JCNewClass) tree.init);
            expression(end(tree), end(tree), tree.init);
        } else {
            scan(tree.init);
        }
    }

    @Override
    public void visitNewClass(JCNewClass tree) {
        scan(tree.encl);
        scan(tree.args);
        scan(tree.def);
    }

    @Override
    public void visitLambda(JCTree.JCLambda tree) {
        // The inherited method scans the body first, and so would meet a use before its declaration.
        scan(tree.params);
        scan(tree.body);
    }

    @Override
    public void visitTry(JCTree.JCTry tree) {
        super.visitTry(tree);
        for (JCTree resource : tree.resources) {
            // javac counts a following semicolon as part of it.
            if (resource instanceof JCExpression && resource.type != null) {
                expression(start(resource), start(resource), resource);
            }
        }
    }

    @Override
    public void visitCatch(JCCatch tree) {
        JCTree caught = tree.param.vartype;
        List<Integer> types = new ArrayList<>();
        for (JCTree type : caught instanceof JCTree.JCTypeUnion union ? union.alternatives : List.of(caught)) {
            types.add(symbols.typeId(type.type));
        }
        catches.add(Json.array(offset(tree.param.pos), types));
        super.visitCatch(tree);
    }

    private void expression(int start, int end, JCTree tree) {
        if (isWithheld) {
            return;
        }
        Symbol called = called(tree);
        if (isDoubtful(tree, called)) {
            Symbol meant = called == null ? named(tree) : called;
            Symbol shown = meant.isConstructor() ? meant.owner : meant;
            errors.add(Json.array(start, "what " + shown.name + " means here depends on a missing class"));
            return;
        }
        Json constant = isConstant(tree) ? symbols.constant(tree.type, tree.type.constValue()) : null;
        if (constant != null) {
            constants.add(tree);
        }
        boolean isMethod = called instanceof MethodSymbol && Symbols.isResolved(called);
        Integer method = isMethod ? Integer.valueOf(symbols.methodRow((MethodSymbol) called).id) : null;
        boolean spread = tree instanceof JCMethodInvocation call && call.varargsElement != null;
        expressions.add(Json.array(start, end, symbols.typeId(tree.type), constant, symbol(tree), method, spread));
    }

    private boolean isDoubtful(JCTree tree, Symbol called) {
        if (tree instanceof JCTree.JCIdent name) {
            boolean isVariable = name.sym instanceof VarSymbol && Symbols.isResolved(name.sym);
            return isVariable && doubts.mayBeHidden(name.sym, enclosing);
        }
        if (!(called instanceof MethodSymbol method) || !Symbols.isResolved(method)) {
            return false;
        }
        ClassSymbol site = null;
        List<JCExpression> arguments = null;
        if (tree instanceof JCTree.JCMemberReference reference) {
            site = symbols.classOf(reference.expr.type);
        } else if (tree instanceof JCNewClass creation) {
            arguments = creation.args;
        } else if (tree instanceof JCMethodInvocation call) {
            arguments = call.args;
            if (call.meth instanceof JCTree.JCFieldAccess access) {
                site = symbols.classOf(access.selected.type);
            } else if (!method.isConstructor() && doubts.mayBeHidden(method, enclosing)) {
                return true;
            } else {
                site = doubts.holderOf(method, enclosing);
                if (site == null && !method.isConstructor() && doubts.mayBeOutrankedByImport(method, arguments)) {
                    return true;
                }
            }
        }
        boolean isOwnSite = site == null || method.isConstructor();
        return doubts.mayBeOutranked(method, isOwnSite ? method.enclClass() : site, arguments);
    }

    /**
     * Whether this is a constant expression (JLS 15.29). javac keeps the value in the type, which other expressions may
     * share, so the form is checked as well.
     */
    private boolean isConstant(JCTree tree) {
        if (tree instanceof JCTree.JCParens parens) {
            return constants.contains(parens.expr);
        } else if (tree instanceof JCTree.JCUnary unary) {
            return constants.contains(unary.arg);
        } else if (tree instanceof JCTree.JCTypeCast cast) {
            return constants.contains(cast.expr);
        } else if (tree instanceof JCTree.JCBinary binary) {
            return constants.contains(binary.lhs) && constants.contains(binary.rhs);
        } else if (tree instanceof JCTree.JCConditional choice) {
            return constants.containsAll(List.of(choice.cond, choice.truepart, choice.falsepart));
        }
        return tree instanceof JCTree.JCLiteral || named(tree) instanceof VarSymbol it && it.getConstValue() != null;
    }

    private static Symbol named(JCTree tree) {
        return tree instanceof JCTree.JCIdent || tree instanceof JCTree.JCFieldAccess ? TreeInfo.symbol(tree) : null;
    }

    private Json symbol(JCTree tree) {
        Symbol symbol = named(tree);
        if (!Symbols.isResolved(symbol) || symbol instanceof MethodSymbol) {
            return null;
        } else if (symbol instanceof Symbol.PackageSymbol) {
            return Json.of("Package");
        } else if (symbol instanceof ClassSymbol) {
            boolean exists = Hierarchy.exists(symbol.type) && !tree.type.isErroneous();
            return exists ? Json.object("Class", symbols.classRow((ClassSymbol) symbol).id) : null;
        } else if (locals.containsKey(symbol)) {
            return Json.object("Local", locals.get(symbol));
        } else if (symbols.isArrayMember(symbol)) {
            return Json.of("Length");
        }
        // To javac, `this`, `super` and `class` are fields.
        boolean isField = symbol instanceof VarSymbol
                && symbol.owner instanceof ClassSymbol
                && symbol.name != symbol.name.table.names._this
                && symbol.name != symbol.name.table.names._super
                && symbol.name != symbol.name.table.names._class;
        return isField ? Json.object("Field", symbols.fieldRow((VarSymbol) symbol).id) : null;
    }

    private Symbol called(JCTree tree) {
        if (tree instanceof JCMethodInvocation call) {
            return TreeInfo.symbol(call.meth);
        } else if (tree instanceof JCTree.JCMemberReference reference) {
            boolean makesArray = reference.kind == JCTree.JCMemberReference.ReferenceKind.ARRAY_CTOR;
            return makesArray || reference.kind == null ? null : reference.sym;
        } else if (tree instanceof JCNewClass creation) {
            return creation.def == null ? creation.constructor : superConstructor(creation.def);
        }
        return null;
    }

    /** An anonymous class's constructor only calls its superclass's. */
    private static Symbol superConstructor(JCClassDecl anonymous) {
        for (JCTree member : anonymous.defs) {
            if (TreeInfo.isConstructor(member)
                    && ((JCMethodDecl) member).body.stats.head instanceof JCTree.JCExpressionStatement first
                    && first.expr instanceof JCMethodInvocation call) {
                return TreeInfo.symbol(call.meth);
            }
        }
        return null;
    }

    private int start(JCTree tree) {
        return offset(positions.getStartPosition(unit, tree));
    }

    private int end(JCTree tree) {
        return offset(positions.getEndPosition(unit, tree));
    }

    private int offset(long position) {
        return offsets[(int) Math.max(0, Math.min(position, offsets.length - 1))];
    }
}
