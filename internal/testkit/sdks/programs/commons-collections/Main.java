package com.acme.sdk;

import java.util.Arrays;
import org.apache.commons.collections4.bag.TreeBag;
import org.apache.commons.collections4.map.LRUMap;
import org.apache.commons.collections4.trie.PatriciaTrie;

/** Uses a bag, a trie and a map that forgets. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(new TreeBag<>(Arrays.asList("b", "a", "b")));
        LRUMap<String, Integer> recent = new LRUMap<>(2);
        for (String word : Arrays.asList("one", "two", "three")) {
            recent.put(word, word.length());
        }
        System.out.println(new PatriciaTrie<>(recent).prefixMap("th").keySet());
    }
}
