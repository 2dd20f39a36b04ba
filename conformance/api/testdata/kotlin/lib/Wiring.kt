package kit.internal

class Wiring

fun wire(): Wiring = Wiring()

open class Part {
    open fun label(prefix: String = "a "): String = prefix + "part"
}
