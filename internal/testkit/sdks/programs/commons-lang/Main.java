package com.acme.sdk;

import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.builder.ToStringBuilder;
import org.apache.commons.lang3.builder.ToStringStyle;
import org.apache.commons.lang3.tuple.Pair;

/** Formats by reflection, and copies by serialization. */
public final class Main {
    private Main() {}

    /** A model that the library fills by reflection. */
    public static final class Item {
        public String name;
        public List<Integer> sizes;
    }

    public static void main(String[] args) throws Exception {
        Item item = new Item();
        item.name = StringUtils.abbreviate("a long name", 7);
        System.out.println(ToStringBuilder.reflectionToString(item, ToStringStyle.JSON_STYLE));
        System.out.println(SerializationUtils.clone(Pair.of("a", 1)));
    }
}
