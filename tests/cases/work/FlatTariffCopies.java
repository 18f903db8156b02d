import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Looks up one second of each flat yearly tariff, which is an nCopies list. */
public class FlatTariffCopies {
    static void bill(List<List<int[]>> tariffs, int second, int[] totals) {
        for (List<int[]> tariff : tariffs) {
            int[] rate = tariff.get(second);
            totals[rate[0]] += rate[1];
        }
    }

    public static void main(String[] args) throws Exception {
        List<List<int[]>> tariffs = new ArrayList<>();
        while (tariffs.size() < 10_000) {
            tariffs.add(Collections.nCopies(31_536_000, new int[] {tariffs.size() % 3, tariffs.size()}));
        }
        int[] totals = new int[3];
        bill(tariffs, 86400, totals);
        System.out.println(Arrays.toString(totals));
    }
}
