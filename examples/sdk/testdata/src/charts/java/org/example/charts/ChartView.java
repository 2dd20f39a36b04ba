package org.example.charts;

import android.content.Context;
import android.content.res.TypedArray;
import android.util.AttributeSet;
import android.view.View;
import java.io.IOException;
import java.io.InputStream;

public class ChartView extends View {
    public ChartView(Context context, AttributeSet attrs) {
        super(context, attrs);
        TypedArray style = context.obtainStyledAttributes(attrs, R.styleable.ChartView);
        setBackgroundColor(style.getColor(R.styleable.ChartView_barColor, 0));
        style.recycle();
        setContentDescription(context.getString(R.string.chart_empty));
    }

    InputStream openPalette() throws IOException {
        return getContext().getAssets().open("palette.json");
    }
}
