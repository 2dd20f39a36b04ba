package org.example.json;

public final class Benchmark {
    public static void main(String[] args) {
        for (int i = 0; i < 1000000; i++) {
            Json.quote("text");
        }
    }
}
