// Counts the even numbers below a limit.
class Evens {
    int limit = 10;
    int count;

    void main() {
        int n = 0;
        while (n < limit) {
            bool count = even(n); /* hides the field */
            if (count) add(1);
            n = n + 1;
        }
    }

    void add(int amount) {
        count = count + amount;
    }

    bool even(int n) {
        if (n == 0) return true; else return !even(n - 1);
    }
}
