package p;

public sealed interface Sealed {
    final class Gone implements Sealed {}

    record Stays(int value) implements Sealed {}

    sealed interface Empty extends Sealed {
        final class Gone implements Empty {}
    }
}
