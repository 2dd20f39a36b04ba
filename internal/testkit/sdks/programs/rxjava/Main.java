package com.acme.sdk;

import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.schedulers.Schedulers;

/** Runs a stream across threads. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(Flowable.range(1, 5).observeOn(Schedulers.computation()).map(n -> n * n).buffer(2).toList().blockingGet());
    }
}
