package p;

class Main {
    public static void main(String[] args) {
        System.load(args[0]);
        System.out.println(Native_Api.Inner.ask());
    }
}

class Native_Api {
    static class Inner {
        static native int ask();
    }
}

/** Only native.c names this class. */
class Callback {
    static int answer(Argument unused) {
        return 7;
    }
}

class Argument {}

class Unused {}
