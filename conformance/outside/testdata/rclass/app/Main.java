package app;

/** Reads an embedded library's R class by reflection. R is what the app's build makes of the output's R.txt. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    for (Class<?> type : Class.forName("com.google.android.gms.common.R").getClasses()) {
      for (java.lang.reflect.Field field : type.getFields()) {
        System.out.println(type.getSimpleName() + "." + field.getName() + " = " + field.get(null));
      }
    }
  }
}
