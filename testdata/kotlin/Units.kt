package old.units

import old.shapes.Shape
import kotlin.time.Duration

// The JVM names of these functions end in a hash of the names of the value classes.

@JvmInline
value class Meters(val value: Int) {
    operator fun plus(other: Meters) = Meters(value + other.value)
}

interface Ruler {
    fun measure(shape: Shape?, from: Meters): Meters
}

class Tape {
    @JvmInline
    value class Mark(val text: String)

    var length = Meters(3)

    fun cut(at: Meters? = null, mark: Mark? = Mark("end"), shape: Shape? = null) = "${at?.value} ${mark?.text} $shape"

    suspend fun <T> stretch(by: Meters, time: Duration, count: UInt, note: T) = Meters(length.value + by.value)
}

val Meters.doubled get() = this + this

fun Ruler.fromOne() = measure(null, Meters(1))

fun cutter() = Tape::cut
