import kit.*
import kotlin.coroutines.*

class Reader : Source

fun main() {
    val store = Store(name = "s")
    store.size = 4
    val names: Names = listOf("a", "b")
    val (x, y) = Point(1, 2).copy(y = 5)
    println("${store.doubled} ${store.locked} ${store.find<String>()} ${store.put(label = "l", key = "k")} ${Store.LIMIT} ${Store.create().name}")
    store.task { store.describe(Mode.FAST) { twice { quote("q") } } }.run()
    println("${names.shout()} ${x + y} ${Id(3).value} ${Opaque("ab").length()} ${Registry.count()} ${Reader().read()} ${kotlinOnly()}")
    suspend { store.later { 2 } }.startCoroutine(Continuation(EmptyCoroutineContext) { println(it.getOrThrow()) })
    println(Gadget().label() + " " + object : Gadget() { override fun label(prefix: String) = prefix + "gadget" }.label())
    println(Store::class.java.getMethod("getToken").invoke(store))
}
