package old.pkg;

class Version {
    static Object get() { return new Shape.Dot(11); }
}
