import kit.*

fun use(store: Shop) {
    store.put("k") // refused
    store.debugDump() // refused
    store.size = 1 // refused
    store.locked = true // refused
    Shop.debugCreate() // refused
    Shop.Secret() // refused
    debugText() // refused
    kit.internal.wire() // refused
    Registry.count() // refused
    Point(1, 2) // refused
}
