package programs;

public final class Print {
    private Print() {}

    public static void main(String[] args) {
        System.out.println(com.acme.sdk.Sdk.shout("a"));
        try {
            System.out.println(com.acme.sdk.Sdk.byBackwardName("b"));
        } catch (ReflectiveOperationException e) {
            System.out.println("no codec");
        }
    }
}
