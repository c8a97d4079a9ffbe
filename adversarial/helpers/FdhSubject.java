// Makes a subject for `fdh-audit run --command`. Java 11 or later.
//
//   FdhSubject.serve(MyHull::new, "{\"name\": \"my-hull\"}");
//
// `serve` takes a class, `serveStatic` a function from points to their hull, and `servePredicate`
// an orientation test. A point is a double[2], or an array of float, int, long or (for exact
// numbers) String. docs/subjects.md has the details.
// Part of fdh, under the MIT licence: copy it into your project if you like.

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Pattern;

public final class FdhSubject {
    /** Gives the vertices in order, or their indices, as an array or an Iterable. */
    public interface HullFunction<P> {
        Object of(P[] points) throws Exception;
    }

    /** Positive if the three points turn counter-clockwise, and 0 if they are collinear. */
    public interface Orientation<P> {
        double of(P a, P b, P c) throws Exception;
    }

    /**
     * Answers requests on stdin until it closes. The profile is a JSON object with at least a
     * "name"; "operations" and "numbers" are filled in from the class unless it has them.
     */
    public static void serve(Callable<?> newHull, String profile) {
        answerRequests(new ClassResponder(newHull, profile));
    }

    /** As {@code serve}, for a function that gets the stored points, oldest first. */
    public static void serveStatic(HullFunction<double[]> hullOf, String profile) {
        serveStatic(double[].class, hullOf, profile);
    }

    /** The same for another type of point, such as {@code long[].class}. */
    public static <P> void serveStatic(Class<P> pointType, HullFunction<P> hullOf, String profile) {
        answerRequests(new StaticResponder<>(pointType, hullOf, profile));
    }

    /** As {@code serve}, for an orientation test. */
    public static void servePredicate(Orientation<double[]> orientation, String profile) {
        servePredicate(double[].class, orientation, profile);
    }

    /** The same for another type of point, such as {@code long[].class}. */
    public static <P> void servePredicate(Class<P> pointType, Orientation<P> test, String profile) {
        answerRequests((name, words) -> {
            if (name.equals("hello")) return fullProfile(profile, pointType, List.of("orientation"));
            if (name.equals("reset")) return "ok";
            require(name.equals("orientation"), "a predicate has no " + name);
            List<P> p = pointsOf(words, 3, pointType);
            double turn = test.of(p.get(0), p.get(1), p.get(2));
            if (Double.isNaN(turn)) throw new ArithmeticException("the predicate returned NaN");
            return turn > 0 ? "1" : turn < 0 ? "-1" : "0";
        });
    }

    private static final long LONGEST_SILENCE_NANOS = 20_000_000;
    private static final int ANOTHER_HULL = -1;
    private static final int ONE_NUMBER = -2;
    private static final int DEEPEST_STACK = 40;
    private static final Map<Class<?>, String> NUMBER_TYPES = Map.of(
            double[].class, "float64", float[].class, "float32",
            int[].class, "int32", long[].class, "int64", String[].class, "exact");
    private static final List<Operation> OPERATIONS = List.of(
            new Operation("insert", "insert", 1, result -> "ok"),
            new Operation("remove", "remove", 1, result -> "ok"),
            new Operation("discard", "discard", 1, String::valueOf),
            new Operation("len", "size", 0, FdhSubject::number),
            new Operation("count", "count", 1, FdhSubject::number),
            new Operation("covers", "covers", 1, String::valueOf),
            new Operation("locate", "locate", 1, FdhSubject::location),
            new Operation("vertices", "vertices", 0, FdhSubject::points),
            new Operation("extreme", "extreme", 1, FdhSubject::point),
            new Operation("tangents", "tangents", 1, FdhSubject::points),
            new Operation("intersects_line", "intersectsLine", 2, String::valueOf),
            new Operation("line_intersection", "lineIntersection", 2, FdhSubject::points),
            new Operation("intersects", "intersects", ANOTHER_HULL, String::valueOf),
            new Operation("intersection", "intersection", ANOTHER_HULL, FdhSubject::points),
            new Operation("area", "area", 0, FdhSubject::number),
            new Operation("perimeter", "perimeter", 0, FdhSubject::number),
            new Operation("nearest", "nearest", 1, FdhSubject::point),
            new Operation("distance", "distance", 1, FdhSubject::number),
            new Operation("diameter", "diameter", 0, FdhSubject::number),
            new Operation("width", "width", 0, FdhSubject::number),
            new Operation("minimum_rectangle", "minimumRectangle", 0, FdhSubject::points),
            new Operation("maximum", "maximum", ONE_NUMBER, FdhSubject::number),
            new Operation("minimum", "minimum", ONE_NUMBER, FdhSubject::number));
    // A class may use these names for something else, so only its own profile can list them.
    private static final List<String> LISTED_ONLY =
            List.of("nearest", "distance", "diameter", "width", "minimum_rectangle", "maximum", "minimum");

    private FdhSubject() {}

    private static final class Operation {
        final String name;
        final String method;
        final int points;
        final Function<Object, String> text;

        Operation(String name, String method, int points, Function<Object, String> text) {
            this.name = name;
            this.method = method;
            this.points = points;
            this.text = text;
        }
    }

    private interface Responder {
        String answer(String name, List<String> words) throws Exception;
    }

    private static final class ClassResponder implements Responder {
        private final Callable<?> newHull;
        private final String profile;
        private final Map<String, Operation> offered = new LinkedHashMap<>();
        private final Map<String, Method> methods = new LinkedHashMap<>();
        private Class<?> pointType;
        private Object hull;

        ClassResponder(Callable<?> newHull, String profile) {
            this.newHull = newHull;
            this.profile = profile;
        }

        @Override
        public String answer(String name, List<String> words) throws Exception {
            if (hull == null) start();
            if (name.equals("hello")) {
                List<String> names = new ArrayList<>(offered.keySet());
                names.removeAll(LISTED_ONLY);
                return fullProfile(profile, pointType, names);
            }
            if (name.equals("reset")) {
                if (methods.get("clear") != null) methods.get("clear").invoke(hull);
                else hull = newHull.call();
                return "ok";
            }
            Operation operation = offered.get(name);
            require(operation != null, "the hull has no method for '" + name + "'");
            if (operation.points == ONE_NUMBER) {
                require(words.size() == 1, "the wrong count of numbers");
                Object x = Array.get(parse(words.get(0), "1", pointType), 0);
                return operation.text.apply(methods.get(name).invoke(hull, x));
            }
            Object[] arguments = pointsOf(words, operation.points, pointType).toArray();
            if (operation.points == ANOTHER_HULL) {
                Object other = newHull.call();
                for (Object point : arguments) methods.get("insert").invoke(other, point);
                arguments = new Object[] {other};
            }
            return operation.text.apply(methods.get(name).invoke(hull, arguments));
        }

        private void start() throws Exception {
            Object first = newHull.call();
            Class<?> type = first.getClass();
            for (Class<?> each : List.of(
                    double[].class, float[].class, long[].class, int[].class, String[].class)) {
                if (pointType == null && find(type, "insert", List.of(each)) != null) pointType = each;
            }
            require(pointType != null, "a hull needs insert(double[] point)");
            methods.put("clear", find(type, "clear", List.of()));
            for (Operation operation : OPERATIONS) {
                Method method = find(type, operation.method,
                        operation.points == ANOTHER_HULL ? List.of(type)
                        : operation.points == ONE_NUMBER ? List.of(pointType.getComponentType())
                        : Collections.nCopies(operation.points, pointType));
                if (method == null) continue;
                offered.put(operation.name, operation);
                methods.put(operation.name, method);
            }
            hull = first;
        }

        /** A method that takes such arguments and is not private, or null. */
        private static Method find(Class<?> type, String name, List<Class<?>> arguments) {
            List<Method> candidates = new ArrayList<>();
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                Collections.addAll(candidates, owner.getDeclaredMethods());
            }
            Collections.addAll(candidates, type.getMethods()); // with an interface's defaults
            for (Method method : candidates) {
                if (!method.getName().equals(name) || Modifier.isPrivate(method.getModifiers())) continue;
                Class<?>[] wanted = method.getParameterTypes();
                boolean fits = wanted.length == arguments.size();
                for (int i = 0; fits && i < wanted.length; i++) {
                    fits = wanted[i].isAssignableFrom(arguments.get(i));
                }
                if (fits && method.trySetAccessible()) return method;
            }
            return null;
        }
    }

    private static final class StaticResponder<P> implements Responder {
        private final Class<P> pointType;
        private final HullFunction<P> hullOf;
        private final String profile;
        private final List<P> stored = new ArrayList<>();

        StaticResponder(Class<P> pointType, HullFunction<P> hullOf, String profile) {
            this.pointType = pointType;
            this.hullOf = hullOf;
            this.profile = profile;
        }

        @Override
        public String answer(String name, List<String> words) throws Exception {
            switch (name) {
                case "hello":
                    List<String> names = List.of("insert", "remove", "vertices");
                    String full = withDefault(fullProfile(profile, pointType, names), "static", "true");
                    return pointType == String[].class ? full : withDefault(full, "blocks", "true");
                case "hulls":
                    return hulls(words);
                case "reset":
                    stored.clear();
                    return "ok";
                case "insert":
                    stored.addAll(pointsOf(words, 1, pointType));
                    return "ok";
                case "remove":
                    stored.remove(indexOf(pointsOf(words, 1, pointType).get(0)));
                    return "ok";
                default:
                    require(name.equals("vertices"), "a static hull has no " + name);
                    return points(ringOf(stored));
            }
        }

        @SuppressWarnings("unchecked")
        private List<Object> ringOf(List<P> points) throws Exception {
            // Copies, since a library may sort or change what it is given.
            P[] given = (P[]) Array.newInstance(pointType, points.size());
            for (int i = 0; i < given.length; i++) given[i] = (P) copy(points.get(i));
            List<Object> ring = items(hullOf.of(given));
            ring.replaceAll(v -> v instanceof Number ? points.get(((Number) v).intValue()) : v);
            return ring;
        }

        private static Object copy(Object point) {
            if (point instanceof double[]) return ((double[]) point).clone();
            if (point instanceof float[]) return ((float[]) point).clone();
            if (point instanceof long[]) return ((long[]) point).clone();
            return point instanceof int[] ? ((int[]) point).clone() : ((String[]) point).clone();
        }

        private String hulls(List<String> words) {
            require(words.size() == 2, "hulls takes counts and points");
            ByteBuffer sizes = unpacked(words.get(0)), values = unpacked(words.get(1));
            ByteBuffer counts = littleEndian(new byte[sizes.remaining()]);
            ByteArrayOutputStream coordinates = new ByteArrayOutputStream();
            Map<List<String>, Integer> errors = new LinkedHashMap<>();
            while (sizes.hasRemaining()) {
                List<P> points = new ArrayList<>();
                int size = sizes.getInt();
                require(size >= 0 && size <= values.remaining() / 16, "too few points");
                while (points.size() < size) {
                    points.add(pointType.cast(narrowed(values.getDouble(), values.getDouble(), pointType)));
                }
                try {
                    List<Object> ring = ringOf(points);
                    ByteBuffer row = littleEndian(new byte[16 * ring.size()]);
                    for (Object vertex : ring) row.putDouble(widened(vertex, 0)).putDouble(widened(vertex, 1));
                    coordinates.writeBytes(row.array());
                    counts.putInt(ring.size());
                } catch (Throwable error) {
                    List<String> texts = List.of(messageOf(error), stackOf(error));
                    counts.putInt(-errors.computeIfAbsent(texts, each -> errors.size() + 1));
                }
            }
            require(!values.hasRemaining(), "too many points");
            StringJoiner reply = new StringJoiner("\t");
            reply.add(packed(counts.array()) + " " + packed(coordinates.toByteArray()));
            Map<String, String> firstWith = new HashMap<>();
            errors.forEach((texts, number) -> {
                String first = firstWith.putIfAbsent(texts.get(1), number.toString());
                reply.add(errorText(texts.get(0), first == null ? texts.get(1) : first));
            });
            return reply.toString();
        }

        private int indexOf(P point) {
            for (int i = 0; i < stored.size(); i++) {
                if (agree(stored.get(i), point, 0) && agree(stored.get(i), point, 1)) return i;
            }
            throw new IllegalArgumentException("the point to remove is absent");
        }

        /** By ==, since equals() tells -0.0 from 0.0. */
        private static boolean agree(Object a, Object b, int axis) {
            if (a instanceof double[]) return ((double[]) a)[axis] == ((double[]) b)[axis];
            if (a instanceof float[]) return ((float[]) a)[axis] == ((float[]) b)[axis];
            return Array.get(a, axis).equals(Array.get(b, axis));
        }
    }

    private static void answerRequests(Responder responder) {
        // Whatever the hull prints goes to stderr, so that it cannot pass for a reply.
        OutputStream replies = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16);
        System.setOut(System.err);
        Runnable flush = () -> {
            try {
                replies.flush();
            } catch (IOException error) {
                throw new UncheckedIOException(error);
            }
        };
        // The reader asks for more only when it holds no whole request: the time to flush.
        InputStreamReader stdin = new InputStreamReader(System.in, StandardCharsets.UTF_8) {
            @Override
            public int read(char[] block, int offset, int length) throws IOException {
                flush.run();
                return super.read(block, offset, length);
            }
        };
        try (BufferedReader requests = new BufferedReader(stdin, 1 << 16)) {
            long flushedAt = System.nanoTime();
            for (String request; (request = requests.readLine()) != null; ) {
                String reply = replyTo(request, responder).replace('\n', ' ').replace('\r', ' ');
                replies.write((reply + "\n").getBytes(StandardCharsets.UTF_8));
                // A slow batch is not a hang, and the next block may end the process.
                if (System.nanoTime() - flushedAt > LONGEST_SILENCE_NANOS || request.startsWith("hulls")) {
                    flush.run();
                    flushedAt = System.nanoTime();
                }
            }
            flush.run();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private static String replyTo(String request, Responder responder) {
        try {
            List<String> words = new ArrayList<>(List.of(request.replace('\t', ' ').split(" ")));
            words.removeIf(String::isEmpty);
            return responder.answer(words.isEmpty() ? "" : words.remove(0), words);
        } catch (Throwable caught) {
            Throwable error = caught instanceof InvocationTargetException ? caught.getCause() : caught;
            return "error " + errorText(messageOf(error), stackOf(error));
        }
    }

    /** What follows `error ` in a reply. */
    private static String errorText(String message, String stack) {
        return stack.isEmpty() ? message : message + "\037fdh-stack\037" + stack;
    }

    private static String messageOf(Throwable error) {
        String message = error.toString();
        return message.substring(0, Math.min(message.length(), 1000)).replace('\t', ' ');
    }

    /** The frames within the hull, without the messages, so that errors from one place share them. */
    private static String stackOf(Throwable error) {
        List<String> lines = new ArrayList<>();
        for (Throwable link = error; link != null && lines.size() < DEEPEST_STACK; link = link.getCause()) {
            if (link != error) lines.add("Caused by: " + link.getClass().getName());
            for (StackTraceElement frame : link.getStackTrace()) {
                if (frame.getClassName().startsWith(FdhSubject.class.getName())) break;
                if (lines.size() < DEEPEST_STACK) lines.add("    at " + frame);
            }
        }
        return String.join("\037", lines);
    }

    /** The fields of `hulls` are little-endian numbers in base64, or "-" for none. */
    private static ByteBuffer unpacked(String field) {
        return littleEndian(Base64.getDecoder().decode(field.equals("-") ? "" : field));
    }

    private static String packed(byte[] bytes) {
        return bytes.length == 0 ? "-" : Base64.getEncoder().encodeToString(bytes);
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static Object narrowed(double x, double y, Class<?> pointType) {
        if (pointType == double[].class) return new double[] {x, y};
        if (pointType == float[].class) return new float[] {(float) x, (float) y};
        require(pointType != String[].class && (long) x == x && (long) y == y, "a number is not whole");
        if (pointType == long[].class) return new long[] {(long) x, (long) y};
        return new int[] {Math.toIntExact((long) x), Math.toIntExact((long) y)};
    }

    private static double widened(Object pair, int axis) {
        if (pair instanceof double[]) return ((double[]) pair)[axis];
        if (pair instanceof float[]) return ((float[]) pair)[axis];
        if (pair instanceof long[]) return ((long[]) pair)[axis];
        if (pair instanceof int[]) return ((int[]) pair)[axis];
        Object value = items(pair).get(axis);
        return value instanceof Number ? ((Number) value).doubleValue() : Double.parseDouble(value.toString());
    }

    private static String fullProfile(String given, Class<?> pointType, Iterable<String> operations) {
        String profile = given.trim();
        require(profile.startsWith("{") && profile.contains("\""),
                "the profile must be a JSON object, such as {\"name\": \"x\"}");
        require(NUMBER_TYPES.containsKey(pointType), "a point cannot be a " + pointType.getSimpleName());
        profile = withDefault(profile, "operations", "[\"" + String.join("\", \"", operations) + "\"]");
        return withDefault(profile, "numbers", '"' + NUMBER_TYPES.get(pointType) + '"');
    }

    private static String withDefault(String object, String key, String value) {
        if (Pattern.compile('"' + key + "\"\\s*:").matcher(object).find()) return object;
        return "{\"" + key + "\": " + value + ", " + object.substring(1);
    }

    private static <P> List<P> pointsOf(List<String> words, int count, Class<P> pointType) {
        require(count == ANOTHER_HULL ? words.size() % 2 == 0 : words.size() == 2 * count,
                "the wrong count of numbers");
        List<P> points = new ArrayList<>();
        for (int i = 0; i < words.size(); i += 2) {
            points.add(pointType.cast(parse(words.get(i), words.get(i + 1), pointType)));
        }
        return points;
    }

    private static Object parse(String x, String y, Class<?> pointType) {
        if (pointType == String[].class) return new String[] {x, y};
        if (pointType == int[].class) return new int[] {Integer.parseInt(x), Integer.parseInt(y)};
        if (pointType == long[].class) return new long[] {Long.parseLong(x), Long.parseLong(y)};
        double[] point = {Double.parseDouble(x), Double.parseDouble(y)};
        require(Double.isFinite(point[0]) && Double.isFinite(point[1]), "a number is not finite");
        return pointType == double[].class ? point : new float[] {(float) point[0], (float) point[1]};
    }

    private static String number(Object value) {
        if (!(value instanceof Double || value instanceof Float)) return value.toString();
        double wide = ((Number) value).doubleValue();
        boolean isWhole = Math.abs(wide) < 1e15 && Double.compare(wide, (long) wide) == 0;
        return isWhole ? Long.toString((long) wide) : Double.toString(wide);
    }

    private static String location(Object value) {
        if (!(value instanceof Number)) return value.toString().toLowerCase(Locale.ROOT);
        double sign = ((Number) value).doubleValue();
        return sign > 0 ? "inside" : sign < 0 ? "outside" : "boundary";
    }

    private static String point(Object pair) {
        List<Object> coordinates = items(pair);
        return number(coordinates.get(0)) + " " + number(coordinates.get(1));
    }

    private static String points(Object sequence) {
        StringJoiner text = new StringJoiner(" ").setEmptyValue("none");
        for (Object each : items(sequence)) text.add(point(each));
        return text.toString();
    }

    /** The items of an array or an Iterable. Null has none. */
    private static List<Object> items(Object sequence) {
        List<Object> items = new ArrayList<>();
        if (sequence instanceof Object[]) { // without reflection, which is slow
            Collections.addAll(items, (Object[]) sequence);
        } else if (sequence instanceof Iterable) {
            ((Iterable<?>) sequence).forEach(items::add);
        } else if (sequence != null) {
            require(sequence.getClass().isArray(), "neither an array nor an Iterable was returned");
            for (int i = 0; i < Array.getLength(sequence); i++) items.add(Array.get(sequence, i));
        }
        return items;
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) throw new IllegalArgumentException(complaint);
    }
}
