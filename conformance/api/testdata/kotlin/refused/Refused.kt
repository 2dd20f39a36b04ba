import kit.*

fun use(store: Store, source: Source) {
    store.put("visible")
    store.debugDump() // refused
    store.debugRenamed() // refused
    store.debugId(Id(1)) // refused
    println(store.token) // refused
    store.locked = true // refused
    Store.debugCreate() // refused
    println(Store.KEY) // refused
    Store.Secret() // refused
    Outcome.Odd() // refused
    println(source.cursor) // refused
    kit.internal.Part() // refused
    topSecret() // refused
    debugText() // refused
    kit.internal.wire() // refused
}

fun exhaustive(outcome: Outcome): Int = when (outcome) { // refused
    Outcome.Good -> 1
}
