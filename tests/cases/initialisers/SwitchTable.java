// The first switch on an enum initialises every enum that its top-level class switches on.
import java.util.*;

public class SwitchTable {
    static int reds(List<SwitchedColour> colours) {
        int count = 0;
        for (SwitchedColour colour : colours) { // @keep
            switch (colour) {
                case RED: count++; break;
                default:
            }
        }
        return count;
    }

    static int code(SwitchedMode mode) {
        switch (mode) {
            case ON: return 1;
            default: return 0;
        }
    }

    public static void main(String[] args) {
        System.out.println(reds(List.of(SwitchedColour.RED, SwitchedColour.BLUE)));
        System.out.println(code(SwitchedMode.ON));
    }
}

enum SwitchedColour { RED, BLUE }

enum SwitchedMode {
    ON;

    static { System.out.println("modes loaded"); }
}
