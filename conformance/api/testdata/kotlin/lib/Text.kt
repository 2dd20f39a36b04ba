@file:JvmMultifileClass
@file:JvmName("Texts")

package kit

const val PREFIX = "> "

inline fun twice(body: () -> String): String = body() + body()

fun quote(text: String): String = PREFIX + text

fun debugText(): String = "debug"
