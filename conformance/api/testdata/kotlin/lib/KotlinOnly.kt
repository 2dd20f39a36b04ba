@file:JvmSynthetic

package kit

fun kotlinOnly(): String = "kotlin only"
