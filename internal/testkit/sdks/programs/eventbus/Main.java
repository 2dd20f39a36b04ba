package com.acme.sdk;

import org.greenrobot.eventbus.EventBus;
import org.greenrobot.eventbus.Subscribe;

/** Posts an event to a subscriber that EventBus finds by its annotation. */
public final class Main {
    private Main() {}

    /** A subscriber. */
    public static final class Listener {
        @Subscribe
        public void on(String event) {
            System.out.println(event);
        }
    }

    public static void main(String[] args) throws Exception {
        EventBus bus = EventBus.builder().throwSubscriberException(true).build();
        bus.register(new Listener());
        bus.post("hello");
    }
}
