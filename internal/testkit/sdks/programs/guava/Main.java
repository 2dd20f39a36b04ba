package com.acme.sdk;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.net.InternetDomainName;
import com.google.common.primitives.UnsignedBytes;
import com.google.common.util.concurrent.MoreExecutors;
import java.util.concurrent.Future;

/** Uses a cache, a future and the list of public suffixes. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(CacheBuilder.newBuilder().recordStats().build(CacheLoader.from(String::length)).get("four"));
        Future<String> future = MoreExecutors.newDirectExecutorService().submit(() -> "done");
        System.out.println(future.get() + " " + InternetDomainName.from("www.example.co.uk").topPrivateDomain());
        System.out.println(UnsignedBytes.lexicographicalComparator().compare(new byte[] {1}, new byte[] {-1}) < 0);
    }
}
