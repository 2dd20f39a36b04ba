package p;

public class Nest {
    static class Gone {}

    static class Stays {
        private int secret = 42;
    }

    public static void main(String[] args) {
        System.out.println(new Stays().secret);
    }
}
