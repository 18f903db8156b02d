// Each element writes a place of its own, unless the data says otherwise.
import java.util.*;
import java.util.function.*;

public class UpdatesInPlace {
    static class Account {
        private long balance;
        String note = "";
        Account partner;
        int[] history = new int[2];

        Account(long balance) {
            this.balance = balance;
        }

        void deposit(long amount) {
            balance += amount;
        }

        @Override
        public String toString() {
            return balance + note + Arrays.toString(history);
        }
    }

    static void credit(List<Account> accounts) {
        for (Account account : accounts) { // @lift
            account.deposit(5);
            account.note = "!";
            account.history[1] += 2;
        }
    }

    static void follow(List<Account> accounts) {
        for (Account account : accounts) {
            account.balance = account.partner.balance + 1;
        }
    }

    static void label(Object[] into, int[] values) {
        for (int i = 0; i < values.length; i++) { // @lift
            into[i] = values[i] < 5 ? "s" + values[i] : (Object) values[i];
        }
    }

    static void upper(List<String> into, List<String> from) {
        for (int i = 0; i < from.size(); i++) { // @lift
            into.set(into.size() - 1 - i, from.get(i).toUpperCase());
        }
    }

    static void transpose(char[][] from, char[][] to) {
        for (int r = 0; r < from.length; r++) { // @lift
            for (int c = from[r].length - 1; c >= 0; c--) to[c][r] = from[r][c];
        }
    }

    static void mark(int[] places, boolean[] marks, int[] last) {
        for (int i = 0; i < places.length; i++) { // @lift
            marks[places[i]] = true;
            last[places[i]] = i;
        }
    }

    static <T> void show(T data, Consumer<T> loop) {
        try {
            loop.accept(data);
        } catch (RuntimeException e) {
            System.out.print(e.getClass().getSimpleName());
        }
        System.out.println(Arrays.deepToString(new Object[] {data}));
    }

    static List<Account> accounts() {
        List<Account> accounts = new Random(1).longs(9, 0, 99).mapToObj(Account::new).toList();
        accounts.forEach(account -> account.partner = new Account(account.balance * 2));
        return new ArrayList<>(accounts);
    }

    public static void main(String[] args) {
        List<Consumer<List<Account>>> twists = List.of(list -> {}, list -> list.add(list.get(0)), list -> list.set(6, null),
                list -> list.get(8).partner = list.get(0), list -> list.get(7).history = list.get(1).history);
        twists.forEach(twist -> {
            show(accounts(), twist.andThen(UpdatesInPlace::credit));
            show(accounts(), twist.andThen(UpdatesInPlace::follow));
        });
        int[] values = {1, 2, 3, 7, 4, 3};
        List.of(new Object[6], new String[6], new Object[4]).forEach(into -> show(into, it -> label(it, values)));
        show(new ArrayList<>(List.of("1", "2", "3", "4")), list -> upper(list, List.of("a", "b", "c")));
        show(new ArrayList<>(List.of("a", "b", "c", "d")), list -> upper(list, list));
        show(new ArrayList<>(List.of("a", "b", "c", "d")), list -> upper(list, list.subList(1, 4)));
        show(new ArrayList<>(List.of("a", "b", "c", "d")), list -> upper(list, Collections.unmodifiableList(list)));
        show(new String[] {"a", "b", "c"}, array -> upper(Arrays.asList(array), Arrays.asList(array)));
        Supplier<char[][]> square = () -> new char[][] {"abc".toCharArray(), "def".toCharArray(), "ghi".toCharArray()};
        show(square.get(), to -> transpose(square.get(), to));
        show(square.get(), both -> transpose(both, both));
        show(square.get(), to -> transpose(new char[][] {to[2], to[1], to[0]}, to));
        int[] places = new Random(2).ints(3000, 0, 1100).toArray();
        show(new int[1100], last -> mark(places, new boolean[1100], last));
        show(new int[1099], last -> mark(places, new boolean[1100], last));
    }
}
