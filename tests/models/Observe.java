import java.io.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.stream.*;

/**
 * Reports what the JDK's methods do, for src/models/tests.rs. It answers each line of its input with one line.
 *
 * <p>A class's name gives its members, each as "owner and supertypes|name|parameters|static". A member's number in
 * that answer gives what the member was seen to do on sample operands.
 */
public final class Observe {
    private static final int TRIALS = 60;
    private static final ByteArrayOutputStream PRINTED = new ByteArrayOutputStream();

    private final Class<?> type;
    private final Executable member;
    private final Set<String> seen = new TreeSet<>();

    private Observe(Class<?> type, Executable member) {
        this.type = type;
        this.member = member;
    }

    public static void main(String[] args) throws Exception {
        PrintStream out = System.out;
        System.setOut(new PrintStream(PRINTED, true));
        System.setErr(System.out);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        Class<?> type = null;
        List<Executable> members = List.of();
        for (String line; (line = in.readLine()) != null; ) {
            if (Character.isDigit(line.charAt(0))) {
                out.println(String.join(" ", new Observe(type, members.get(Integer.parseInt(line))).watch()));
            } else {
                type = Class.forName(line.replaceAll("([A-Z]\\w*)\\.", "$1\\$"), false, Observe.class.getClassLoader());
                Stream<Executable> constructors = Stream.of(type.getDeclaredConstructors());
                members = Stream.concat(
                                constructors.filter(it -> (it.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0),
                                Stream.of(type.getMethods()).filter(it -> !it.isBridge()))
                        .toList();
                out.println(members.stream().map(Observe::describe).collect(Collectors.joining(";")));
            }
        }
    }

    private static String describe(Executable member) {
        List<String> lineage = new ArrayList<>();
        ancestorsLast(member.getDeclaringClass(), lineage);
        return String.join("|", String.join(",", lineage), member instanceof Method ? member.getName() : "new",
                Stream.of(member.getParameterTypes()).map(Class::getSimpleName).collect(Collectors.joining(",")),
                String.valueOf(Modifier.isStatic(member.getModifiers())));
    }

    private static void ancestorsLast(Class<?> type, List<String> lineage) {
        if (type != null && !lineage.contains(type.getName())) {
            Class<?>[] interfaces = type.getInterfaces();
            for (int i = interfaces.length - 1; i >= 0; i--) {
                ancestorsLast(interfaces[i], lineage);
            }
            ancestorsLast(type.getSuperclass(), lineage);
            lineage.add(0, type.getName());
        }
    }

    private Set<String> watch() throws Exception {
        List<List<Samples.Sample>> choices = new ArrayList<>();
        boolean hasReceiver = member instanceof Method && !Modifier.isStatic(member.getModifiers());
        choices.add(hasReceiver ? Samples.of(type) : List.of(it -> null));
        for (Class<?> parameter : member.getParameterTypes()) {
            boolean isArray = parameter == Object.class && member.getName().equals("arraycopy");
            List<Samples.Sample> samples = new ArrayList<>(Samples.of(isArray ? Object[].class : parameter));
            if (!parameter.isPrimitive()) {
                samples.add(it -> null);
            }
            choices.add(samples);
        }
        Random random = new Random(1);
        Set<List<Samples.Sample>> tried = new HashSet<>();
        for (int trial = 0; trial < (seen.contains("ran") ? TRIALS : 10 * TRIALS) && !choices.get(0).isEmpty(); trial++) {
            // Early samples are the likeliest to be valid, so half the trials prefer them.
            int widest = trial % 2 == 0 && trial < TRIALS ? 2 : Integer.MAX_VALUE;
            List<Samples.Sample> picked = new ArrayList<>();
            for (List<Samples.Sample> samples : choices) {
                picked.add(samples.get(picked.isEmpty() ? trial / 2 % samples.size() : random.nextInt(Math.min(widest, samples.size()))));
            }
            if (tried.add(picked)) {
                trial(picked);
            }
        }
        return seen;
    }

    private static String name(int operand) {
        return operand == 0 ? "this" : String.valueOf(operand - 1);
    }

    private static Object[] make(List<Samples.Sample> samples) throws Exception {
        Object[] operands = new Object[samples.size()];
        for (int i = 0; i < operands.length; i++) {
            operands[i] = samples.get(i).make(name(i));
        }
        return operands;
    }

    private Object call(Object[] operands) throws ReflectiveOperationException {
        Object[] args = Arrays.copyOfRange(operands, 1, operands.length);
        return member instanceof Method method ? method.invoke(operands[0], args) : ((Constructor<?>) member).newInstance(args);
    }

    private void trial(List<Samples.Sample> samples) throws Exception {
        Object[] operands = make(samples);
        Object[] untouched = make(samples);
        Probe.CALLS.clear();
        PRINTED.reset();
        Object result;
        try {
            result = call(operands);
        } catch (InvocationTargetException e) {
            seen.add("throws");
            return;
        } catch (IllegalAccessException | InstantiationException e) {
            return;
        }
        Object outcome = Snapshot.exercised(result);
        // Looking into a stream or an iterator moves it, so the operands of one are not compared afterwards.
        Snapshot returned = new Snapshot(outcome);
        seen.add("ran");
        seen.addAll(Probe.CALLS);
        returned.operands.forEach(operand -> seen.add("returns:" + operand));
        for (int i = 0; i < operands.length; i++) {
            boolean isMutable = operands[i] != untouched[i];
            if (isMutable && result == operands[i]) {
                seen.add("is:" + name(i));
            }
            if (isMutable && !(operands[i] instanceof BaseStream) && !(operands[i] instanceof Iterator && result instanceof Iterator)) {
                compare(name(i), new Snapshot(untouched[i]), new Snapshot(operands[i]));
            }
        }
        if (PRINTED.size() > 0 || returned.differsFrom(new Snapshot(Snapshot.exercised(call(make(samples)))))) {
            seen.add("acts");
        }
        findViews(samples, returned);
    }

    private void compare(String operand, Snapshot before, Snapshot after) {
        if (before.differsFrom(after)) {
            seen.add("changes:" + operand);
        }
        after.operands.stream().filter(it -> !before.operands.contains(it)).forEach(it -> seen.add("stores:" + it));
    }

    /** A result is a view of an operand if it changes when that is emptied. */
    private void findViews(List<Samples.Sample> samples, Snapshot returned) throws Exception {
        for (int i = 0; i < samples.size() && !returned.operands.isEmpty(); i++) {
            Object[] operands = make(samples);
            Object result = call(operands);
            if (operands[i] instanceof ArrayList<?> list) {
                list.clear();
            } else if (operands[i] instanceof TreeSet<?> set) {
                set.clear();
            } else if (operands[i] instanceof Map<?, ?> map) {
                map.clear();
            } else if (operands[i] instanceof Object[] array) {
                Arrays.fill(array, null);
            }
            if (result != operands[i] && returned.differsFrom(new Snapshot(Snapshot.exercised(result)))) {
                seen.add("views:" + name(i));
            }
        }
    }
}
