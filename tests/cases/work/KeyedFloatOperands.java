// A float sum is combined in order, and an inner loop gives each key far more operands than there are elements.
import java.util.Arrays;

public class KeyedFloatOperands {
    static float[] fold(float[] a, float[] b) {
        float[] acc = new float[4];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) acc[j & 3] += a[i] * b[j];
        }
        return acc;
    }

    public static void main(String[] args) throws Exception {
        float[] a = new float[20000], b = new float[20000];
        Arrays.fill(a, 0.5f);
        Arrays.fill(b, 0.25f);
        System.out.println(Arrays.toString(fold(a, b)));
    }
}
