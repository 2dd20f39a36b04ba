package com.example.widgets;

import android.content.Context;
import android.util.AttributeSet;
import android.widget.TextView;

public class Badge extends TextView {
    public Badge(Context context, AttributeSet attributes) {
        super(context, attributes);
        setText(R.string.badge);
    }
}
