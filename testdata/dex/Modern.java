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

  String text(char c, short s, float f, Object o) throws Exception {
    assert o.toString().isEmpty() : new Date();
    try (StringReader reader = new StringReader("a" + c + s + f + o)) {
      return String.join(",", "x".repeat(Math.floorMod(reader.read(), 3)), Long.toUnsignedString(total));
    }
  }
}
