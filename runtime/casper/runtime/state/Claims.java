package casper.runtime.state;

import casper.runtime.GuardFailed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The proof takes different outputs, and different keys, for different cells. This checks that they are. */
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
