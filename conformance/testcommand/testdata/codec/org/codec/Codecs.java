package org.codec;

/** Each method but the first hides a name in a way that no analysis can follow. */
public final class Codecs {
    private Codecs() {}

    public static String upper(String text) {
        return new Upper().apply(text);
    }

    public static String byBackwardName(String text) throws ReflectiveOperationException {
        Class<?> type = Class.forName(backwards("reppU.cedoc.gro"));
        return ((Codec) type.getDeclaredConstructor().newInstance()).apply(text);
    }

    /** Uses the optional module if the app has it. */
    public static String byOptionalModule(String text) throws ReflectiveOperationException {
        try {
            return ((Codec) Class.forName(backwards("tsaF.tsaf.gro")).getDeclaredConstructor().newInstance()).apply(text);
        } catch (ClassNotFoundException absent) {
            return upper(text);
        }
    }

    public static String byBackwardMember(String text) throws ReflectiveOperationException {
        return (String) new Upper().getClass().getMethod(backwards("eciwt"), String.class).invoke(null, text);
    }

    static String packagePrivate() {
        return "inside";
    }

    private static String backwards(String name) {
        char[] letters = new char[name.length()];
        for (int i = 0; i < letters.length; i++) {
            letters[i] = name.charAt(letters.length - 1 - i);
        }
        return new String(letters);
    }
}
