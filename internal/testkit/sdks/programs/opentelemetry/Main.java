package com.acme.sdk;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.ReadableSpan;

/** Ends a span, and builds an exporter that finds its sender as a service. Nothing is exported. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        try (OpenTelemetrySdk sdk = OpenTelemetrySdk.builder().build()) {
            Span span = sdk.getTracer("sdk").spanBuilder("work").setAttribute("n", 7L).startSpan();
            Scope scope = span.makeCurrent();
            System.out.println(Span.current() == span);
            scope.close();
            span.end();
            System.out.println(((ReadableSpan) span).toSpanData().getAttributes().asMap());
            sdk.getMeter("sdk").counterBuilder("calls").build().add(1);
        }
        OtlpHttpSpanExporter.builder().setEndpoint("http://127.0.0.1:1/v1/traces").build().close();
    }
}
