import java.util.List;
import java.util.Map;
import sdk.Button;
import sdk.Level;
import sdk.Sdk;
import sdk.Tag;

@Tag("client")
public class Client extends Sdk {
    @Override
    protected String seed() { return "client"; }

    @SuppressWarnings("deprecation")
    public static void main(String[] args) throws Exception {
        switch (args.length) {
            case Sdk.VERSION: throw new AssertionError();
            default: System.out.println(Sdk.BIG + " " + Sdk.RATIO + " " + (int) Sdk.MARK + " " + Sdk.NAME.length());
        }
        Sdk sdk = Sdk.Builder.create().build();
        Map<String, List<? extends Integer>> groups = sdk.group("k", 2, 5);
        int echoed = sdk.new Session<Integer>().echo(4);
        System.out.println(groups + " " + echoed + " " + Sdk.join("-", "a", "b") + " " + sdk.open("p") + " " + sdk.later().get());
        System.out.println(new Client().inherited().length() + " " + Sdk.inheritedStatic() + " " + Level.HIGH.weight() + " " + new Sdk.Done(1, List.of()).code());
        System.out.println(new Button() {}.label() + " " + new Button().label() + " " + Button.WIDTH);
        System.out.println(Sdk.class.getMethod("debugDump").invoke(sdk) + " " + Sdk.class.getMethod("secret").invoke(sdk));
    }
}
