package old.pkg;

import java.lang.annotation.*;
import java.util.*;

/** Names classes in every structure of a class file. */
public sealed interface Shape permits Shape.Dot, Shape.Group {
    record Dot(@Tag(Dot.class) int size) implements Shape {}

    record Group(List<@Tag(Group.class) Dot> dots, Shape[] others) implements Shape {}

    enum Kind { ROUND, FLAT }

    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.TYPE_USE, ElementType.RECORD_COMPONENT, ElementType.METHOD, ElementType.PARAMETER})
    @interface Tag {
        Class<?>[] value() default Shape.class;

        Kind kind() default Kind.ROUND;

        String name() default "old.pkg.Shape";
    }

    class Box<T extends Shape & Comparable<T>> {
        private int secret = 7;

        class Lid<U> {
            int peek() { return secret; }
        }

        @Tag(kind = Kind.FLAT)
        <V extends Dot> Box<T>.Lid<? super V> open(@Tag(Box.class) V dot) {
            class Local extends Lid<V> {}
            @Tag List<Local> locals = new ArrayList<>(List.of(new Local() {}));
            return locals.get(0);
        }
    }
}
