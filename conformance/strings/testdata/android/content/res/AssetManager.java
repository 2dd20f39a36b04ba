package android.content.res;

import java.io.InputStream;

/** Stands in for Android's. An AAR on the class path has its assets beneath assets/. */
public class AssetManager {
    public InputStream open(String path) {
        return Thread.currentThread().getContextClassLoader().getResourceAsStream("assets/" + path);
    }
}
