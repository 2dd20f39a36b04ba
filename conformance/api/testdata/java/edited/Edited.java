import sdk.Listener;
import sdk.Sdk;

public class Edited {
    public static void main(String[] args) throws Exception {
        Sdk s = new Sdk.Maker().build();
        Listener<String> listener = event -> event;
        System.out.println(Listener.all() + ", " + listener.handle("y") + ", " + new Listener.Named().handle("z"));
        System.out.println(s.connect("p") + " " + s.verbosity + " " + new sdk.core.Motor().run() + " " + sdk.Build.STAMP);
        System.out.println(Sdk.class.getMethod("secret").getAnnotation(sdk.Tag.class).level());
    }
}
