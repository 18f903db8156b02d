package workloads;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Batch gradient descent. */
public class LogisticRegression {
    /** Serializable for the hand-written rivals. */
    public static final class Sample implements Serializable {
        private static final long serialVersionUID = 1;

        public final double[] features;
        public final int label;

        public Sample(double[] features, int label) {
            this.features = features;
            this.label = label;
        }
    }

    public static double[] run(List<Sample> samples, int dimensions, int epochs) {
        double[] weights = new double[dimensions];
        for (int epoch = 0; epoch < epochs; epoch++) {
            double[] gradient = new double[dimensions];
            for (Sample sample : samples) {
                double error = predict(weights, sample.features) - sample.label;
                for (int j = 0; j < dimensions; j++) {
                    gradient[j] += error * sample.features[j];
                }
            }
            descend(weights, gradient, samples.size());
        }
        return weights;
    }

    public static double predict(double[] weights, double[] features) {
        double z = 0;
        for (int j = 0; j < weights.length; j++) {
            z += weights[j] * features[j];
        }
        return 1 / (1 + Math.exp(-z));
    }

    public static void descend(double[] weights, double[] gradient, int samples) {
        Arrays.setAll(weights, j -> weights[j] - gradient[j] / samples);
    }
}
