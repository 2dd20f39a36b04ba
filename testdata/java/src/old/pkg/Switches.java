package old.pkg;

public class Switches {
    static class A {}
    static class B {}
    static class C {}

    /** Compiles to a lookupswitch. */
    static int sparse(String name) {
        switch (name) {
            case "old.pkg.Main": return 1;
            case "old.pkg.Shape": return 2;
            case "other": return 3;
            default: return 0;
        }
    }

    /** Compiles to a tableswitch, as the hash codes are consecutive. */
    static int dense(String name) {
        switch (name) {
            case "old.pkg.Switches$A": return 1;
            case "old.pkg.Switches$B": return 2;
            case "old.pkg.Switches$C": return 3;
            default: return 0;
        }
    }

    static class Colliding {
        /** The two cases share a hash code, so the one that names a class cannot get a key of its own. */
        static int pick(String name) {
            switch (name) {
                case "old.pkg.Main": return 1;
                case "old.pkg.MajO": return 2;
                default: return 0;
            }
        }
    }
}
