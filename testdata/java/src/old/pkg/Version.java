package old.pkg;

class Version {
    static Object get() { return "base"; }
}
