package casper.runtime.state;

import casper.runtime.GuardFailed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The proof assumes that different outputs, and different keys of one output, lead to different cells. To check that,
 * each output claims the objects that hold its cells, and no object may be claimed twice.
 */
final class Claims {
    private final List<String> kinds = new ArrayList<>();
    private final Keys claimed = new Keys(null, true);

    Claims(List<Output> outputs) {
        for (Output output : outputs) {
            kinds.add(output.kind());
        }
    }

    boolean isChanged(String kind) {
        return kinds.contains(kind);
    }

    boolean isShared(String kind) {
        return Collections.frequency(kinds, kind) > 1;
    }

    void claim(String kind, Object holder, String output) {
        int before = claimed.size();
        if (claimed.slot(kinds.indexOf(kind), holder) < before) {
            throw new GuardFailed("aliased outputs: `" + output + "` reaches an object in two ways");
        }
    }

    void avoid(String kind, Object holder, String output) {
        if (isChanged(kind) && claimed.find(kinds.indexOf(kind), holder) >= 0) {
            throw new GuardFailed("aliased outputs: the loop changes the way to `" + output + "`");
        }
    }
}
