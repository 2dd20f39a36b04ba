package kit.internal

class Wiring

fun wire(): Wiring = Wiring()
