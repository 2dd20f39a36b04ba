package modern;

import java.io.Serializable;
import java.io.StringReader;
import java.util.*;
import java.util.function.*;

/** Uses each language feature that D8 desugars. */
public class Modern {
  record Point(int x, long y, String name) {}

  record Pair(Point first, double weight) {}

  record Empty() {}

  interface Shape {
    List<String> KINDS = new ArrayList<>();

    double area();

    default String describe() {
      return label() + area();
    }

    private String label() {
      return "shape";
    }

    static Shape unit() {
      return () -> 1;
    }
  }

  interface Round extends Shape {
    default String describe() {
      return "round " + Shape.super.describe();
    }
  }

  static class Square implements Shape {
    public double area() {
      return 4;
    }
  }

  static class Tile extends Square {}

  static class Disc extends Square implements Round {}

  private int secret;
  private static long total;

  private Modern() {}

  private void touch() {}

  class Friend {
    Object visit() {
      secret++;
      total += secret;
      touch();
      return new Modern();
    }
  }

  Object lambdas(int n) {
    Function<String, Integer> length = String::length;
    Supplier<List<String>> make = ArrayList::new;
    ToLongFunction<Long> unbox = Long::reverse;
    Runnable own = this::touch;
    Runnable kept = (Runnable & Serializable) () -> secret = n;
    IntFunction<int[][]> grid = size -> new int[size][size];
    return List.of(length, make, unbox, own, kept, grid);
  }

  Object closing(AutoCloseable resource, java.nio.ByteBuffer buffer) throws Exception {
    try (resource) {
      ((java.nio.Buffer) buffer).flip();
      return buffer.flip().hasArray() ? Collections.emptyList() : buffer;
    }
  }

  Object byLevel() {
    if (android.os.Build.VERSION.SDK_INT >= 21) {
      return new BitSet();
    } else if (19 > android.os.Build.VERSION.SDK_INT) {
      try {
        return (Supplier<Object>) Random::new;
      } catch (MissingResourceException e) {
        return new Timer();
      }
    }
    return switch (secret) {
      case 1 -> new Stack<>();
      case 1000 -> new Vector<>();
      default -> new TreeSet<>();
    };
  }

  String text(char c, short s, float f, Object o) throws Exception {
    assert o.toString().isEmpty() : new Date();
    try (StringReader reader = new StringReader("a" + c + s + f + o)) {
      return String.join(",", "x".repeat(Math.floorMod(reader.read(), 3)), Long.toUnsignedString(total));
    }
  }
}
