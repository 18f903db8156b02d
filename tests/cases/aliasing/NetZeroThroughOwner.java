import java.util.*;
import java.util.stream.*;

/** A field ends as it began, and is read under another name meanwhile. */
public class NetZeroThroughOwner {
    static final class Account { long balance; }
    static final class Entry {
        final Account account; final long amount;
        Entry(Account account, long amount) { this.account = account; this.amount = amount; }
        long exposure() { return account.balance; }
    }
    static long post(List<Entry> entries, Account clearing) {
        long sum = 0;
        for (Entry e : entries) { // @lift
            clearing.balance += e.amount;
            sum += e.exposure();
        }
        return sum;
    }
    static long deep(Account[] all) { long s = 0;
        // casper: skip
        for (Account x : all) s += x.balance;
        return s; }
    static long postAll(long[] amounts, Account clearing, Account[] all) {
        long sum = 0;
        for (long amount : amounts) { // @lift
            clearing.balance += amount;
            sum += deep(all);
        }
        return sum;
    }
    public static void main(String[] a) {
        Account c = new Account();
        List<Entry> l = IntStream.range(0, 1000).mapToObj(i -> new Entry(c, i % 2 == 0 ? 5 : -5)).collect(Collectors.toList());
        System.out.println(post(l, new Account()) + " " + post(l, c));
        long[] m = l.stream().mapToLong(e -> e.amount).toArray();
        System.out.println(postAll(m, new Account(), new Account[] {c}) + " " + postAll(m, c, new Account[] {c}));
    }
}
