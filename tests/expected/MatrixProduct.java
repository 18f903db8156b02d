/** An innermost loop that updates the same cell on each turn. */
class MatrixProduct {
    static void multiply(int n, double[][] a, double[][] b, double[][] c) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                for (int k = 0; k < n; k++) {
                    c[i][j] += a[i][k] * b[k][j];
                }
            }
        }
    }
}
