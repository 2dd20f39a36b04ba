package org.lib.texts;

public class Texts extends java.util.ListResourceBundle {
    @Override
    protected Object[][] getContents() {
        return new Object[][] {{"greeting", "hello"}};
    }
}
