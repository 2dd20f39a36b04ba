package old.pkg;

import java.io.*;
import java.util.Arrays;

/** Prints what a renaming must not change, apart from the names themselves. */
public class Main {
    interface Maker extends Serializable {
        Shape make(Shape.Dot dot);
    }

    public static void main(String[] args) throws Exception {
        System.out.println("switch " + Switches.sparse(Main.class.getName()) + Switches.sparse(Shape.class.getName())
                + Switches.sparse("other") + Switches.dense(Switches.A.class.getName()) + Switches.dense(Switches.C.class.getName()));

        Shape.Dot captured = new Shape.Dot(2);
        int size = captured.size();
        Maker maker = dot -> new Shape.Dot(dot.size() + size);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(maker);
        }
        Maker copy = (Maker) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        System.out.println("lambda " + copy.make(captured));

        System.out.println("sealed " + Arrays.toString(Shape.class.getPermittedSubclasses()));
        System.out.println("record " + Shape.Group.class.getRecordComponents()[0].getAnnotatedType());
        System.out.println("nest " + new Shape.Box<>().open(captured).peek() + " " + Shape.Box.Lid.class.getNestHost());
        System.out.println("generic " + Shape.Box.class.getDeclaredMethod("open", Shape.Dot.class).toGenericString());
        System.out.println("version " + Version.get());
    }
}
