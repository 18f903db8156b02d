package workloads;

/** The red, green and blue histograms of an image. */
public class Histogram3D {
    public static int[][] run(int[] pixels) {
        int[] reds = new int[256];
        int[] greens = new int[256];
        int[] blues = new int[256];
        for (int pixel : pixels) {
            reds[pixel >> 16 & 0xff]++;
            greens[pixel >> 8 & 0xff]++;
            blues[pixel & 0xff]++;
        }
        return new int[][] {reds, greens, blues};
    }
}
