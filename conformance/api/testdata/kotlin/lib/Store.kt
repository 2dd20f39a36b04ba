package kit

annotation class Restricted

class Store(val name: String, private val seed: Int = 1) {
    var size: Int = 0
    var locked: Boolean = false

    @Restricted
    var token: String = "token"

    inline val doubled: Int get() = size * 2

    @PublishedApi
    internal fun raw(key: String): Any = key + seed

    inline fun <reified T> find(key: String = "k"): T? = raw(key) as? T

    inline fun task(crossinline body: () -> String): Runnable = object : Runnable {
        override fun run() = println(body())
    }

    inline fun describe(mode: Mode, body: () -> String): String = when (mode) {
        Mode.FAST -> "fast " + body()
        else -> "other"
    }

    suspend inline fun later(body: () -> Int): Int = fetch() + body()

    suspend fun fetch(): Int = 40

    @JvmOverloads
    fun put(key: String, count: Int = 1, label: String = "none"): String = "$key $count $label"

    fun debugDump(depth: Int = 0): String = "dump$depth"

    @JvmName("javaName")
    fun debugRenamed(): Int = 1

    fun debugId(id: Id): Int = id.value

    private fun unused() = Unit

    companion object {
        const val LIMIT = 12

        @Restricted
        const val KEY = "key"

        @JvmStatic
        fun create(): Store = Store("made")

        @JvmStatic
        fun debugCreate(): Store = Store("debug")
    }

    @Restricted
    class Secret
}

open class Gadget : kit.internal.Part()

enum class Mode { FAST, SLOW }

@JvmInline
value class Id(val value: Int)

@JvmInline
value class Opaque(private val text: String) {
    fun length() = text.length
}

data class Point(val x: Int, val y: Int)

object Registry {
    fun count() = 3
}

sealed class Outcome {
    object Good : Outcome()

    @Restricted
    class Odd : Outcome()
}

interface Source {
    fun read(count: Int = 2): String = "read$count"

    @Restricted
    val cursor: Int get() = 5
}

typealias Names = List<String>

fun Names.shout(): String = joinToString { it.uppercase() }

@Restricted
fun topSecret(): String = "top secret"
