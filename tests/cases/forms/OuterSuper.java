/** `Outer.super` stands for the enclosing object, even where the inner class has the same superclass. */
public class OuterSuper {
    interface Scaled {
        default int scale(int amount) { return 3 * amount; }
    }

    static class Counter {
        long total;
        int rate;
        void add(long amount) { total += amount; }
    }

    static class Account extends Counter {
        int rate = 1000;
        @Override void add(long amount) { total += 2 * amount; }

        class Batch extends Counter implements Scaled {
            void post(int[] amounts) {
                for (int amount : amounts) { // @keep
                    Account.super.add(amount);
                }
            }

            long bill(int[] amounts) {
                long sum = 0;
                for (int amount : amounts) { // @keep
                    sum += amount * Account.super.rate + rate;
                }
                return sum;
            }

            long outerTotal(int times) {
                return times == 0 ? Account.super.total : outerTotal(times - 1);
            }

            long scaled(int[] amounts) {
                long sum = 0;
                for (int amount : amounts) { // @lift
                    sum += Scaled.super.scale(amount);
                }
                return sum;
            }
        }
    }

    static void feedBack(int[] amounts, Account account, Account.Batch batch) {
        for (int amount : amounts) { // @keep
            account.total += batch.outerTotal(amount);
        }
    }

    public static void main(String[] args) {
        int[] amounts = {1, 2, 3, 4, 5, 6, 7, 8};
        Account account = new Account();
        ((Counter) account).rate = 7;
        Account.Batch batch = account.new Batch();
        batch.post(amounts);
        feedBack(amounts, account, batch);
        System.out.println(account.total + " " + batch.total + " " + batch.bill(amounts) + " " + batch.scaled(amounts));
    }
}
