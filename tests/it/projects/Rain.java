import module java.base;

/// A compact source file with the syntax of Java 22 to 25, and the preview of primitive patterns.
record Gauge(String town, int mm) {}

record Pair(Object left, Gauge right) {}

static int floor = 1;
int rate = 3;
int wet;

static int twice(int x) {
    return 2 * x;
}

int priced(int x) {
    return x * rate;
}

class Total {
    final int mm;

    Total(int[] days) {
        int sum = 0;
        for (int day : days) sum += day;
        super();
        mm = sum;
    }
}

void main() {
    int[] days = {1, 2, 300};
    int cost = 0;
    for (int day : days) cost += twice(priced(day));
    for (int day : days) if (day > floor) wet++;

    List<Object> notes = Arrays.asList(
            new Gauge(null, 5), null, "dry", new Pair("a", new Gauge("b", 7)), new Pair(null, new Gauge("c", 9)), new Pair("d", null));
    int gauges = 0;
    for (Object note : notes) if (note instanceof Gauge(String _, _)) gauges++;
    int measured = 0;
    for (Object note : notes) {
        if (note instanceof Gauge(var town, int mm)) measured += mm;
        if (note instanceof Pair(String _, Gauge(_, int mm))) measured += mm;
    }

    int small = 0;
    for (int day : days) if (day instanceof byte) small++;
    int ones = 0;
    for (long n : new long[] {1, (1L << 32) + 1}) {
        switch (n) {
            case 1L -> ones++;
            default -> {}
        }
    }
    IO.println(cost + " " + wet + " " + gauges + " " + measured + " " + new Total(days).mm + " " + small + " " + ones);
}
