// A class keeps the assertion status that it had when it was initialised.
public class AssertStatus {
    static int total(int[] all) {
        int s = 0;
        for (int v : all) s += AssertStatusChecks.checked(v);
        return s;
    }

    public static void main(String[] x) {
        ClassLoader loader = AssertStatus.class.getClassLoader();
        loader.setClassAssertionStatus("AssertStatusChecks", true);
        System.out.println(AssertStatusChecks.checked(1));
        loader.clearAssertionStatus();
        try {
            System.out.println(total(new int[] {1, 2, 3, -4, 5, 6}));
        } catch (AssertionError e) {
            System.out.println("refused: " + e.getMessage());
        }
    }
}

class AssertStatusChecks {
    static int checked(int v) {
        assert v >= 0 : "negative";
        return v;
    }
}
