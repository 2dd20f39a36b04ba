package com.acme.sdk;

import com.alibaba.fastjson2.JSON;
import java.util.List;

/** Reads and writes JSON through classes that the library generates. */
public final class Main {
    private Main() {}

    /** A model that the library fills by reflection. */
    public static final class Item {
        public String name;
        public List<Integer> sizes;
    }

    public static void main(String[] args) throws Exception {
        Item item = JSON.parseObject("{\"name\": \"a\", \"sizes\": [1, 2]}", Item.class);
        System.out.println(item.name + " " + JSON.toJSONString(item));
    }
}
