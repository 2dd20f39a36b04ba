package org.lib.texts;

public class Texts_de extends java.util.ListResourceBundle {
    @Override
    protected Object[][] getContents() {
        return new Object[][] {{"greeting", "hallo"}};
    }
}
