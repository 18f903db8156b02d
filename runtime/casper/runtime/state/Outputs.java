package casper.runtime.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All that one run changes in the heap: checked together, then committed together. */
public final class Outputs {
    private final List<Output> outputs = new ArrayList<>();

    /**
     * The cells at the end of a path.
     *
     * @param parent the output that fills the last map on the path, if the loop fills one
     * @param type the cells' primitive type, or {@code Object.class}
     */
    public <T> Cells<T> cells(String name, Object root, Cells<?> parent, Class<?> type, Access... path) {
        Cells<T> cells = new Cells<>(name, Route.of(root, parent, path, true), type, null, 0);
        outputs.add(cells);
        return cells;
    }

    /** The elements of the arrays at the end of a path, which slices write at will. */
    public Overlay overlay(String name, Object root, Cells<?> parent, Access... path) {
        Route toArrays = Route.of(root, parent, Arrays.copyOf(path, path.length - 1), false);
        Overlay overlay = new Overlay(name, toArrays);
        outputs.add(overlay);
        return overlay;
    }

    /** Fails unless the outputs are apart, and each container will take what the loop gave it. */
    public void check() {
        Claims claims = new Claims(outputs);
        for (Output output : outputs) {
            output.claim(claims);
        }
        for (Output output : outputs) {
            output.avoid(claims);
            output.rehearse();
        }
    }

    public void commit() {
        for (Output output : outputs) {
            output.commit();
        }
    }
}
