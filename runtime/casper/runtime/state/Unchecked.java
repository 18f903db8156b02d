package casper.runtime.state;

import casper.runtime.Api;
import casper.runtime.GuardFailed;

/** What generated code needs to say, and Java's static checks would refuse or warn of. */
@Api
public final class Unchecked {
    private Unchecked() {}

    /** A cast to a generic type that the original code had without one. */
    @SuppressWarnings("unchecked")
    public static <T> T cast(Object value) {
        return (T) value;
    }

    /** Gives an expression the type to infer from that it had in the original code. */
    public static <T> T typed(T value) {
        return value;
    }

    /** Compares in the natural order. */
    public static int compare(Object a, Object b) {
        return Unchecked.<Comparable<Object>>cast(a).compareTo(b);
    }

    /** The failure of our own bookkeeping, which no handler of the user's may see. */
    static GuardFailed failed(String what, RuntimeException cause) {
        return new GuardFailed(what + " threw " + cause.getClass().getName());
    }

    /**
     * Whether a handler of the user's may see this. A failed guard is ours, and a lack of stack, memory or classes on
     * a worker says nothing about the original loop.
     */
    public static boolean catchable(Throwable thrown) {
        return !(thrown instanceof GuardFailed || thrown instanceof VirtualMachineError || thrown instanceof LinkageError);
    }
}
