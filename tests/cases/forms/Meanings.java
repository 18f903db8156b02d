import java.util.*;

// Code that would mean something else if it were moved or copied as it stands.
public class Meanings {
    static class Base {
        long total;
        int tag;

        long weight(long x) {
            return x;
        }

        private long fee() {
            return 1;
        }

        void add(int x) {
            total += weight(x) + fee();
        }

        void register(List<Base> all, int value) {
            tag = value;
            all.add(this);
        }
    }

    static class Derived extends Base {
        int tag;

        long weight(int x) {
            return 100L * x;
        }

        long fee() {
            return 50;
        }
    }

    static String inherited(Derived account, int[] xs) {
        List<Base> all = new ArrayList<>();
        for (int x : xs) { // @lift
            account.add(x);
            new Derived().register(all, x);
        }
        return account.total + " " + all.get(0).tag;
    }

    static String readAfterYield(int mode, int[] xs) {
        boolean negative = false;
        String label = switch (mode) {
            case 1 -> {
                for (int x : xs) if (x < 0) negative = true; // @lift
                yield "scanned";
            }
            default -> "skipped";
        };
        return label + " " + negative;
    }

    static final int LIMIT = 1;

    static List<String> constants(int[] xs) {
        List<String> out = new ArrayList<>();
        final int space = 32;
        for (int x : xs) { // @lift
            final int LIMIT = 2;
            String text = "";
            try {
                switch (x) {
                    case LIMIT -> text = "limit";
                    default -> text += x > 2 ? space : 'a';
                }
            } finally {
                text += ".";
            }
            out.add(text);
        }
        return out;
    }

    enum Operation {
        TWICE,
        LOUD {
            @Override
            int apply(int x) {
                System.out.println("saw " + x);
                return x;
            }
        };

        int apply(int x) {
            return 2 * x;
        }
    }

    static class Job {
        Operation operation;
        int size;

        Job(Operation operation, int size) {
            this.operation = operation;
            this.size = size;
        }

        int run() {
            return operation.apply(size);
        }
    }

    static int effectOfOneConstant(List<Job> jobs) {
        int sum = 0;
        try {
            for (Job job : jobs) sum += job.run() / job.size;
        } catch (ArithmeticException e) {
            return -1;
        }
        return sum;
    }

    static String boxedAsItsOwnType(Double[][] grid) {
        try {
            for (Double[] row : grid) Arrays.fill(row, 0);
        } catch (ArrayStoreException e) {
            return "refused";
        }
        return Arrays.deepToString(grid);
    }

    static int clampedInTheHeader(int[] xs, int start) {
        int sum = 0;
        for (int i = start < 0 ? (start = 0) : start; i < xs.length; i++) sum += xs[i] * (i - start);
        return sum;
    }

    static String boundThatIsNeverEvaluated(List<String[]> rows) {
        int sum = 0;
        int bad = 0;
        for (String[] row : rows) { // @lift
            try {
                for (int j = 0; row != null && j < row.length; j++) sum += Integer.parseInt(row[j]);
            } catch (RuntimeException e) {
                bad++;
            }
        }
        return sum + " " + bad;
    }

    record Masked(int length) implements CharSequence {
        @Override
        public char charAt(int index) {
            return '*';
        }

        @Override
        public CharSequence subSequence(int from, int to) {
            return new Masked(to - from);
        }
    }

    static String appendedByItsCharacters(List<Masked> secrets) {
        StringBuilder text = new StringBuilder();
        for (Masked secret : secrets) text.append(secret);
        return text.toString();
    }

    public static void main(String[] args) {
        int[] xs = {1, -2, 3, 2, 5, 4};
        System.out.println(clampedInTheHeader(xs, -1) + " " + clampedInTheHeader(xs, 2));
        System.out.println(boundThatIsNeverEvaluated(Arrays.asList(new String[] {"1"}, null, new String[] {"2", "x"})));
        System.out.println(appendedByItsCharacters(List.of(new Masked(2), new Masked(1))));
        System.out.println(inherited(new Derived(), xs));
        System.out.println(readAfterYield(1, xs));
        System.out.println(constants(xs));
        System.out.println(effectOfOneConstant(List.of(new Job(Operation.LOUD, 0), new Job(Operation.TWICE, 2))));
        System.out.println(boxedAsItsOwnType(new Double[3][2]));
    }
}
