package com.acme.sdk;

/** Uses the SDK as a customer would. It is compiled against the unmerged libraries. */
public final class Demo {
    private Demo() {}

    public static void main(String[] args) {
        System.out.println(Acme.track("say \"hello\""));
    }
}
