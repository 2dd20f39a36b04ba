package com.acme.sdk;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.util.concurrent.TimeUnit;

/** Uses a cache whose classes Caffeine finds by names that it puts together. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        LoadingCache<String, Integer> cache = Caffeine.newBuilder().maximumSize(10).expireAfterWrite(1, TimeUnit.HOURS)
            .executor(Runnable::run).recordStats().build(String::length);
        System.out.println(cache.get("four") + " " + cache.get("four") + " " + cache.stats().hitCount());
    }
}
