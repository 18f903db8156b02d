package workloads;

/** Turns an image grey, in linear light. */
public class ImageTransform {
    public static int[] run(int[] pixels, double gamma) {
        int[] greys = new int[pixels.length];
        for (int i = 0; i < pixels.length; i++) {
            greys[i] = grey(pixels[i], gamma);
        }
        return greys;
    }

    public static int grey(int pixel, double gamma) {
        double light = 0.2126 * Math.pow((pixel >> 16 & 0xff) / 255.0, gamma)
                + 0.7152 * Math.pow((pixel >> 8 & 0xff) / 255.0, gamma)
                + 0.0722 * Math.pow((pixel & 0xff) / 255.0, gamma);
        return (int) Math.round(255 * Math.pow(light, 1 / gamma));
    }
}
