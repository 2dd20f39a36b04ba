package com.acme.sdk;

import android.content.Context;
import androidx.media3.common.MediaItem;
import androidx.media3.exoplayer.source.DefaultMediaSourceFactory;

/** Makes a media source, whose factory looks for the optional modules by name. It loads nothing. */
public final class Main {
    private Main() {}

    public static void run(Context context) throws Exception {
        DefaultMediaSourceFactory factory = new DefaultMediaSourceFactory(context);
        if (factory.getSupportedTypes().length == 0) {
            throw new AssertionError("no type is supported");
        }
        MediaItem item = MediaItem.fromUri("file:///absent.mp4");
        if (!factory.createMediaSource(item).getMediaItem().equals(item)) {
            throw new AssertionError("the source has another item");
        }
    }
}
