import kit.*

class Reader : Source

fun main() {
    val store = Shop.make()
    println("${store.insert("k")} ${Reader().take()} ${cite("q")} ${Shop.MAXIMUM} ${store.raw("r")} ${store.size}")
}
