// A lambda's interface has a default method that only the JDK calls.
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

public class LambdaDefault {
    static class Job {
        int cost;
        Exception error;

        Job(int c, Exception e) {
            cost = c;
            error = e;
        }
    }

    interface ByScore extends Comparator<Job> {
        int score(Job j);

        @Override
        default int compare(Job a, Job b) {
            return Integer.compare(a.error != null ? -1 : score(a), b.error != null ? -1 : score(b));
        }
    }

    static int best(List<Job> jobs) {
        ByScore by = j -> j.cost;
        return Collections.max(jobs, by).cost;
    }

    static int total(List<List<Job>> all) {
        int s = 0;
        for (List<Job> jobs : all) s += best(jobs);
        return s;
    }

    public static void main(String[] x) {
        List<List<Job>> all = new ArrayList<>();
        for (int i = 0; i < 30; i++) all.add(new ArrayList<>(List.of(new Job(1, null), new Job(100, new Exception("failed")))));
        System.out.println(total(all));
    }
}
