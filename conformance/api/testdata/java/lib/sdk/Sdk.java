package sdk;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import sdk.internal.Engine;

@Tag(value = "sdk", level = Level.HIGH, types = {String.class, int[].class})
public class Sdk extends Base<String> implements Comparable<Sdk> {
    public static final int VERSION = 7;
    public static final long BIG = 1L << 40;
    public static final double RATIO = 0.25;
    public static final char MARK = '\u20ac';
    public static final String NAME = "sdk \0 \ud83d\ude00";
    public static final Object LOCK = new Object();
    public int debugLevel = 3;
    private final Engine engine = new Engine();

    public Sdk() {}

    public <T extends Number & Comparable<T>> Map<String, List<? extends T>> group(@Tag("key") String key, long limit, T item) throws IOException {
        return Map.of(key + limit, List.of(item));
    }

    public static String join(String separator, String... parts) { return String.join(separator, parts); }

    public String open(String path) { return open(path, 0); }

    public String open(String path, int flags) { return engine.run() + path + flags; }

    public String debugDump() { return "dump"; }

    @Restricted
    public String secret() { return "secret"; }

    @Deprecated
    public Supplier<String> later() { return () -> "later"; }

    @Override
    public int compareTo(Sdk other) { return 0; }

    @Override
    protected String seed() { return "seed"; }

    public class Session<K> {
        public K echo(K value) { return value; }
    }

    public static final class Builder {
        private Builder() {}

        public static Builder create() { return new Builder(); }

        public Sdk build() { return new Sdk() {}; }
    }

    public sealed interface Result permits Done, Pending {}

    public record Done(int code, List<String> lines) implements Result {}

    @Restricted
    public static final class Pending implements Result {}
}

abstract class Base<T> {
    protected abstract T seed();

    public T inherited() { return seed(); }

    public static String inheritedStatic() { return "static"; }
}
