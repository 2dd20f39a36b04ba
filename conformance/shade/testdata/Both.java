/** Runs the main classes that its arguments name, one after the other. */
public final class Both {
  private Both() {}

  public static void main(String[] classes) throws ReflectiveOperationException {
    for (String name : classes) {
      Class.forName(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    }
    System.exit(0); // a client's threads may still be waiting
  }
}
