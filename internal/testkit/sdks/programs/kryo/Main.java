package com.acme.sdk;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Serializes an object through accessors that the library generates. */
public final class Main {
    private Main() {}

    /** A model that the library fills by reflection. */
    public static final class Item {
        public String name;
        public List<Integer> sizes;
    }

    public static void main(String[] args) throws Exception {
        Kryo kryo = new Kryo();
        kryo.register(Item.class);
        kryo.register(ArrayList.class);
        Item item = new Item();
        item.name = "a";
        item.sizes = new ArrayList<>(Arrays.asList(1, 2));
        Output output = new Output(256);
        kryo.writeObject(output, item);
        Item copy = kryo.readObject(new Input(output.toBytes()), Item.class);
        System.out.println(copy.name + copy.sizes + output.total());
    }
}
