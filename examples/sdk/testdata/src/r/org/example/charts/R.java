package org.example.charts;

// For compiling only: an app generates the real one.
public final class R {
    public static final class string {
        public static int chart_empty;
    }

    public static final class styleable {
        public static int[] ChartView;
        public static int ChartView_barColor;
    }
}
