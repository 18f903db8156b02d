package casper.runtime.state;

import casper.runtime.GuardFailed;

/**
 * Casts and calls that generated code needs, and that javac would refuse or warn of if they stood there.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Unchecked {
    private Unchecked() {}

    /** A cast to a generic type that the original code had without one. */
    @SuppressWarnings("unchecked")
    public static <T> T cast(Object value) {
        return (T) value;
    }

    /** Gives an expression the target type that it had in the original code, so that inference finds the same types. */
    public static <T> T typed(T value) {
        return value;
    }

    /** Compares in the natural order. */
    public static int compare(Object a, Object b) {
        return Unchecked.<Comparable<Object>>cast(a).compareTo(b);
    }

    /**
     * Turns an exception from the plan's bookkeeping into a failed guard, since no handler of the user's may see it.
     */
    static GuardFailed failed(String what, RuntimeException cause) {
        return new GuardFailed(what + " threw " + cause.getClass().getName());
    }

    /**
     * Whether a handler of the user's may see this. A failed guard belongs to the plan, and a lack of stack, memory or
     * classes on a worker says nothing about the original loop.
     */
    public static boolean catchable(Throwable thrown) {
        return !(thrown instanceof GuardFailed || thrown instanceof VirtualMachineError
                || thrown instanceof LinkageError);
    }
}
