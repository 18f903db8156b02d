import java.util.*;

/** An inner loop has too many operands to keep them for a sum in order. */
public class FloatInnerOperands {
    static float energy(float[] a, float[] b) {
        float e = 0;
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) e += a[i] * b[j];
        }
        return e;
    }
    public static void main(String[] args) throws Exception {
        float[] a = new float[20000], b = new float[20000]; Arrays.fill(a, 0.5f); Arrays.fill(b, 0.01f); System.out.println(energy(a, b));
    }
}
