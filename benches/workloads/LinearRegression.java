package workloads;

/** The slope and intercept of the least-squares line. */
public class LinearRegression {
    public static double[] run(double[] xs, double[] ys) {
        double sx = 0, sy = 0, sxx = 0, sxy = 0;
        for (int i = 0; i < xs.length; i++) {
            sx += xs[i];
            sy += ys[i];
            sxx += xs[i] * xs[i];
            sxy += xs[i] * ys[i];
        }
        return line(xs.length, sx, sy, sxx, sxy);
    }

    public static double[] line(int n, double sx, double sy, double sxx, double sxy) {
        double slope = (n * sxy - sx * sy) / (n * sxx - sx * sx);
        return new double[] {slope, (sy - slope * sx) / n};
    }
}
