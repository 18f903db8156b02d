package casper.oracle;

import casper.json.Json;
import casper.oracle.Tables.Row;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.CompletionFailure;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.code.Symtab;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.code.Types;
import com.sun.tools.javac.util.Context;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.ElementKind;
import javax.lang.model.type.TypeMirror;
import javax.tools.JavaFileObject;

/** Enters one compilation's types and symbols into the tables, in the shapes of {@code src/java/program.rs}. */
final class Symbols {
    private static final Json UNKNOWN = Json.of("Unknown");
    /** The parts of a type that are nested deeper than this are unknown, since JSON readers have a limit. */
    private static final int TYPE_DEPTH = 24;
    private static final long IMPLICIT_CLASS = 1 << 19;

    private final Tables tables;
    private final Map<JavaFileObject, Integer> files;
    private final Hierarchy hierarchy;
    private final Types types;
    private final Symtab symtab;
    private final Map<Symbol, Row> rows = new IdentityHashMap<>();
    private final Map<Type, Integer> typeIds = new IdentityHashMap<>();

    Symbols(Tables tables, Map<JavaFileObject, Integer> files, Hierarchy hierarchy, Context context) {
        this.tables = tables;
        this.files = files;
        this.hierarchy = hierarchy;
        this.types = Types.instance(context);
        this.symtab = Symtab.instance(context);
    }

    static boolean isResolved(Symbol symbol) {
        return symbol != null
                && symbol.kind.isValid()
                && symbol.type != null
                && symbol.owner != null
                // javac may give up on a class after it has found its members.
                && (symbol instanceof Symbol.TypeSymbol || symbol.enclClass() != null);
    }

    boolean isArrayMember(Symbol symbol) {
        return symbol.owner == symtab.arrayClass;
    }

    int typeId(Type type) {
        Integer id = typeIds.get(type);
        if (id == null) {
            id = tables.type(type(type, 0));
            typeIds.put(type, id);
        }
        return id;
    }

    /** The class whose members a value of this type has, or null. */
    ClassSymbol classOf(Type type) {
        Type bound = type == null ? null : types.skipTypeVars(type, false);
        return bound != null && Hierarchy.exists(bound) ? (ClassSymbol) bound.tsym : null;
    }

    /** The value of a constant of the given type, or null. */
    Json constant(Type type, Object value) {
        if (value instanceof String && type.tsym == symtab.stringType.tsym) {
            return Json.object("Str", ((String) value).chars().boxed().toList());
        }
        if (!(value instanceof Number) || !type.isPrimitive()) {
            return null;
        }
        Number number = (Number) value;
        switch (type.getKind()) {
            case BOOLEAN:
                return Json.object("Bool", number.intValue() != 0);
            case FLOAT:
                return Json.object("Float", unsignedBits(number.floatValue()));
            case DOUBLE:
                return Json.object("Float", unsignedBits(number.doubleValue()));
            default:
                return Json.object("Int", number.longValue());
        }
    }

    private static BigInteger unsignedBits(double value) {
        return new BigInteger(Long.toUnsignedString(Double.doubleToLongBits(value)));
    }

    private Json type(Type type, int depth) {
        if (type == null || depth > TYPE_DEPTH) {
            return UNKNOWN;
        }
        try {
            return resolvedType(type, depth + 1);
        } catch (CompletionFailure missing) {
            return UNKNOWN;
        }
    }

    private Json resolvedType(Type type, int depth) {
        if (type.isPrimitive()) {
            String name = type.getKind().name();
            return Json.object("Prim", name.charAt(0) + type.tsym.name.toString().substring(1));
        }
        switch (type.getTag()) {
            case VOID:
                return Json.of("Void");
            case BOT:
                return Json.of("Null");
            case ARRAY:
                return Json.object("Array", type(((Type.ArrayType) type).elemtype, depth));
            case WILDCARD:
                return type(types.wildUpperBound(type), depth);
            case TYPEVAR:
                if (type instanceof Type.CapturedType) {
                    return type(type.getUpperBound(), depth);
                }
                Json bound = type(types.erasure(type), depth);
                return Json.object("Variable", Json.object("name", type.tsym.name, "bound", bound));
            case CLASS:
                return classType(type, depth);
            default:
                return UNKNOWN;
        }
    }

    private Json classType(Type type, int depth) {
        List<Json> parts = new ArrayList<>();
        if (type.isCompound()) {
            for (Type part : types.directSupertypes(type)) {
                if (part.tsym != symtab.objectType.tsym) {
                    parts.add(type(part, depth));
                }
            }
            return parts.size() == 1 ? parts.get(0) : Json.object("Intersection", parts);
        }
        ClassSymbol symbol = (ClassSymbol) type.tsym;
        // Lombok's `val` and `var` are annotations that it replaces by the real type.
        if (!Hierarchy.exists(type) || symbol.flatName().toString().matches("lombok\\.(experimental\\.)?va[lr]")) {
            return UNKNOWN;
        }
        classRow(symbol);
        for (Type argument : type.getTypeArguments()) {
            parts.add(typeArgument(argument, depth));
        }
        String source = sourceName(symbol);
        return Json.object("Class", Json.object("name", symbol.flatName(), "source", source, "args", parts));
    }

    /** The classes in a compact source file are named without the class around them. */
    private static String sourceName(ClassSymbol symbol) {
        String name = symbol.isAnonymous() ? "" : symbol.getQualifiedName().toString();
        ClassSymbol outermost = symbol.outermostClass();
        String prefix = outermost.name + ".";
        return isCompact(outermost) && name.startsWith(prefix) ? name.substring(prefix.length()) : name;
    }

    /** Whether this is the class of a compact source file. JDK 17 has no name for the flag. */
    static boolean isCompact(ClassSymbol symbol) {
        return Runtime.version().feature() >= 21 && (symbol.flags() & IMPLICIT_CLASS) != 0;
    }

    private Json typeArgument(Type argument, int depth) {
        Type written = argument instanceof Type.CapturedType ? ((Type.CapturedType) argument).wildcard : argument;
        if (!(written instanceof Type.WildcardType)) {
            return type(written, depth);
        }
        Type.WildcardType wildcard = (Type.WildcardType) written;
        TypeMirror upper = wildcard.getExtendsBound();
        TypeMirror lower = wildcard.getSuperBound();
        // A captured type would be written as its upper bound, which is wrong for a lower bound.
        boolean hasLower = lower != null && !(lower instanceof Type.CapturedType);
        return Json.object("Wildcard", Json.object(
                "upper", upper == null ? null : type((Type) upper, depth),
                "lower", hasLower ? type((Type) lower, depth) : null));
    }

    Row classRow(ClassSymbol symbol) {
        Row row = rows.get(symbol);
        if (row != null) {
            return row;
        }
        long flags = symbol.flags();
        Integer file = files.get(symbol.outermostClass().sourcefile);
        row = tables.classes.row(file + " " + symbol.flatName());
        rows.put(symbol, row);
        if (!row.isDescribed()) {
            describeClass(symbol, flags, file, row);
        }
        return row;
    }

    private void describeClass(ClassSymbol symbol, long flags, Integer file, Row row) {
        List<Integer> supertypes = new ArrayList<>();
        for (ClassSymbol supertype : hierarchy.supertypes(symbol)) {
            supertypes.add(classRow(supertype).id);
        }
        List<CharSequence> parameters = new ArrayList<>();
        for (Symbol parameter : symbol.getTypeParameters()) {
            parameters.add(parameter.name);
        }
        ClassSymbol enclosing = symbol.owner.enclClass();
        row.describe(
                "name", symbol.flatName(),
                "kind", kind(symbol),
                "access", access(flags),
                "file", file,
                "is_final", (flags & Flags.FINAL) != 0,
                "is_sealed", (flags & Flags.SEALED) != 0,
                "is_abstract", (flags & (Flags.ABSTRACT | Flags.INTERFACE)) != 0,
                "is_local", !(symbol.owner instanceof Symbol.TypeSymbol),
                "is_anonymous", symbol.isAnonymous(),
                "is_inner", Hierarchy.exists(symbol.type) && symbol.hasOuterInstance(),
                "enclosing", enclosing != null && Hierarchy.exists(enclosing.type) ? classRow(enclosing).id : null,
                "type_parameters", parameters,
                "supertypes", supertypes,
                "incomplete", hierarchy.isIncomplete(symbol),
                "methods", row.methods,
                "fields", row.fields);
    }

    /** Enters a class of the sources with all its members. */
    int declare(ClassSymbol symbol) {
        Row row = classRow(symbol);
        for (Symbol member : symbol.getEnclosedElements()) {
            if (member instanceof MethodSymbol && isResolved(member)) {
                methodRow((MethodSymbol) member);
            } else if (member instanceof VarSymbol && isResolved(member)) {
                fieldRow((VarSymbol) member);
            }
        }
        // A superclass's method may implement an interface that only this class has.
        for (ClassSymbol ancestor : hierarchy.ancestors(symbol)) {
            if (ancestor.isInterface() && !symbol.isInterface()) {
                enterInheritedImplementations(symbol, ancestor);
            }
        }
        return row.id;
    }

    private void enterInheritedImplementations(ClassSymbol heir, ClassSymbol contract) {
        for (Symbol member : contract.getEnclosedElements()) {
            if (member instanceof MethodSymbol && !member.isStatic() && !member.isPrivate()) {
                MethodSymbol found = ((MethodSymbol) member).implementation(heir, types, false);
                if (isResolved(found) && found != member && !found.owner.isSubClass(contract, types)) {
                    methodRow(found).methods.add(methodRow((MethodSymbol) member).id);
                }
            }
        }
    }

    Row methodRow(MethodSymbol method) {
        // A static import makes a copy of the symbol, and an array's `clone` has an owner that is no class.
        MethodSymbol symbol = (MethodSymbol)
                (isArrayMember(method) ? symtab.objectType.tsym.members().findFirst(method.name) : method.baseSymbol());
        Row row = rows.get(symbol);
        if (row != null) {
            return row;
        }
        ClassSymbol owner = symbol.enclClass();
        Row ownerRow = classRow(owner);
        row = tables.methods.row(ownerRow.id + " " + symbol.name + " " + symbol.type.getParameterTypes());
        rows.put(symbol, row);
        ownerRow.methods.add(row.id);
        List<Json> parameters = new ArrayList<>();
        for (Type parameter : symbol.type.getParameterTypes()) {
            parameters.add(type(parameter, 0));
        }
        long flags = symbol.flags();
        row.describe(
                "owner", ownerRow.id,
                "name", symbol.name,
                "access", access(flags),
                "params", parameters,
                "result", type(symbol.type.getReturnType(), 0),
                "is_static", (flags & Flags.STATIC) != 0,
                "is_final", (flags & Flags.FINAL) != 0,
                "is_abstract", (flags & Flags.ABSTRACT) != 0 && (flags & Flags.DEFAULT) == 0,
                "is_native", (flags & Flags.NATIVE) != 0,
                "is_synchronized", (flags & Flags.SYNCHRONIZED) != 0,
                "is_varargs", (flags & Flags.VARARGS) != 0,
                "is_implicit", isImplicit(symbol),
                "overrides", row.methods);
        if (!symbol.isConstructor() && !symbol.isStatic()) {
            enterOverridden(symbol, row);
        }
        return row;
    }

    private void enterOverridden(MethodSymbol symbol, Row row) {
        ClassSymbol owner = symbol.enclClass();
        for (ClassSymbol ancestor : hierarchy.ancestors(owner)) {
            for (Symbol other : ancestor.members().getSymbolsByName(symbol.name)) {
                boolean isCandidate = ancestor != owner && other instanceof MethodSymbol && !other.isStatic();
                if (isCandidate && (other.flags() & Flags.SYNTHETIC) == 0 && overrides(symbol, other)) {
                    Row overridden = methodRow((MethodSymbol) other);
                    row.methods.add(overridden.id);
                    // Through a public override, a method overrides even one that it could not see.
                    row.methods.addAll(overridden.methods);
                }
            }
        }
    }

    private boolean overrides(MethodSymbol symbol, Symbol other) {
        try {
            return symbol.overrides(other, symbol.enclClass(), types, false);
        } catch (CompletionFailure missing) {
            return true;
        }
    }

    Row fieldRow(VarSymbol field) {
        VarSymbol symbol = (VarSymbol) field.baseSymbol();
        Row row = rows.get(symbol);
        if (row != null) {
            return row;
        }
        Row ownerRow = classRow(symbol.enclClass());
        row = tables.fields.row(ownerRow.id + " " + symbol.name);
        rows.put(symbol, row);
        ownerRow.fields.add(row.id);
        long flags = symbol.flags();
        row.describe(
                "owner", ownerRow.id,
                "name", symbol.name,
                "access", access(flags),
                "ty", type(symbol.type, 0),
                "is_static", (flags & Flags.STATIC) != 0,
                "is_final", (flags & Flags.FINAL) != 0,
                "is_volatile", (flags & Flags.VOLATILE) != 0,
                "is_enum_constant", (flags & Flags.ENUM) != 0,
                "constant", constant(symbol.type, symbol.getConstValue()));
        return row;
    }

    private boolean isImplicit(MethodSymbol symbol) {
        if ((symbol.flags() & (Flags.GENERATEDCONSTR | Flags.GENERATED_MEMBER)) != 0) {
            return true;
        }
        List<Type> parameters = symbol.type.getParameterTypes();
        boolean takesName = parameters.size() == 1 && parameters.get(0).tsym == symtab.stringType.tsym;
        return symbol.owner.getKind() == ElementKind.ENUM
                && (symbol.name.contentEquals("values") && parameters.isEmpty()
                        || symbol.name.contentEquals("valueOf") && takesName);
    }

    private static String kind(ClassSymbol symbol) {
        switch (symbol.getKind()) {
            case INTERFACE:
                return "Interface";
            case ANNOTATION_TYPE:
                return "Annotation";
            case RECORD:
                return "Record";
            case ENUM:
                return symbol.isAnonymous() ? "Class" : "Enum";
            default:
                return "Class";
        }
    }

    private static String access(long flags) {
        if ((flags & Flags.PUBLIC) != 0) {
            return "Public";
        }
        if ((flags & Flags.PROTECTED) != 0) {
            return "Protected";
        }
        return (flags & Flags.PRIVATE) != 0 ? "Private" : "Package";
    }
}
