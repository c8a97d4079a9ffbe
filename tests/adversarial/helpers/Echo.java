// No hull: each method answers from its arguments, so that a test sees what the helper passed.
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

public class Echo {
    static class Store<P> {
        List<P> points = new ArrayList<>();

        List<P> vertices() { return points; }
    }

    static class Doubles extends Store<double[]> { void insert(double[] p) { points.add(p); } }
    static class Floats extends Store<float[]> { void insert(float[] p) { points.add(p); } }
    static class Ints extends Store<int[]> { void insert(int[] p) { points.add(p); } }
    static class Longs extends Store<long[]> { void insert(long[] p) { points.add(p); } }
    static class Ratios extends Store<String[]> { void insert(String[] p) { points.add(p); } }

    static class Every extends Doubles {
        void remove(double[] p) throws InterruptedException {
            if (p[0] == 1) throw new IllegalStateException("two\nlines");
            if (p[0] == 2) throw new StackOverflowError();
            if (p[0] == 3) System.out.println("chatter");
            if (p[0] == 4) Thread.sleep(50);
            if (p[0] == 5) Thread.sleep(3_600_000);
        }

        void clear() { points = new ArrayList<>(List.of(new double[] {7, 7})); }
        boolean discard(double[] p) { return p[0] > 0; }
        int size() { return points.size(); }
        long count(double[] p) { return (long) p[1]; }
        boolean covers(double[] p) { return p[0] < p[1]; }
        int locate(double[] p) { return (int) p[0]; }
        List<Double> extreme(double[] d) { return List.of(d[1], d[0]); }
        double[][] tangents(double[] p) { return p[0] > 0 ? new double[][] {p, p} : null; }
        boolean intersectsLine(double[] a, double[] b) { return a[0] < b[0]; }
        List<double[]> lineIntersection(double[] a, double[] b) { return List.of(b, a); }
        boolean intersects(Every other) { return other.size() == 3; }
        List<double[]> intersection(Every other) { return other.points; }
        double area() { return 0.25; }
        float perimeter() { return 1.5f; }
    }

    static class Measures extends Doubles {
        double[] nearest(double[] p) { return new double[] {p[1], p[0]}; }
        double distance(double[] p) { return p[0]; }
        double diameter() { return 2.5; }
        double width() { return 0.5; }
        List<double[]> minimumRectangle() { return points; }
    }

    static class Lines extends Longs {
        long maximum(long x) { return points.get(0)[0] * x + points.get(0)[1]; }
        long minimum(long x) { return -x; }
    }

    static Object sorted(double[][] points) {
        Arrays.sort(points, Arrays::compare);
        return points;
    }

    // Fails by its first point, each way from a line of its own. Otherwise it reverses the points.
    static <P> Object moody(P[] p) {
        double first = p.length == 0 ? 0 : java.lang.reflect.Array.getDouble(p[0], 0);
        if (first == 1) throw new IllegalStateException("a\ttab " + p.length);
        if (first == 2) throw new IllegalStateException("another");
        if (first == 3) Runtime.getRuntime().halt(3);
        java.util.Collections.reverse(Arrays.asList(p));
        return p;
    }

    public static void main(String[] arguments) {
        String profile = arguments[1];
        switch (arguments[0]) {
            case "float64": FdhSubject.serve(Doubles::new, profile); break;
            case "float32": FdhSubject.serve(Floats::new, profile); break;
            case "int32": FdhSubject.serve(Ints::new, profile); break;
            case "int64": FdhSubject.serve(Longs::new, profile); break;
            case "exact": FdhSubject.serve(Ratios::new, profile); break;
            case "measures": FdhSubject.serve(Measures::new, profile); break;
            case "lines": FdhSubject.serve(Lines::new, profile); break;
            case "sorted": FdhSubject.serveStatic(Echo::sorted, profile); break;
            case "static-float64": FdhSubject.serveStatic(Echo::moody, profile); break;
            case "static-float32": FdhSubject.serveStatic(float[].class, Echo::moody, profile); break;
            case "static-int32": FdhSubject.serveStatic(int[].class, Echo::moody, profile); break;
            case "static-exact": FdhSubject.serveStatic(String[].class, Echo::moody, profile); break;
            case "indices":
                FdhSubject.serveStatic(long[].class, p -> new int[] {p.length - 1, 0}, profile);
                break;
            case "predicate":
                FdhSubject.servePredicate((a, b, c) -> (a[0] - b[1]) / c[0], profile);
                break;
            default: FdhSubject.serve(Every::new, profile);
        }
    }
}
