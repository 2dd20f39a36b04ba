package old.shapes

import kotlin.contracts.*
import kotlin.coroutines.*
import kotlin.properties.Delegates
import kotlin.reflect.KClass

sealed class Shape {
    data class Dot(val size: Int = 1) : Shape()
    object Empty : Shape()

    companion object {
        fun of(size: Int): Shape = if (size > 0) Dot(size) else Empty
    }
}

enum class Kind { ROUND, FLAT }

@Target(AnnotationTarget.TYPE, AnnotationTarget.PROPERTY)
annotation class Tag(val type: KClass<*>, val kind: Kind)

typealias Shapes = List<Shape>
typealias Maker<T> = (T) -> Shape

class Canvas {
    @Tag(Shape.Dot::class, Kind.FLAT)
    var last: @Tag(Shape::class, Kind.ROUND) Shape by Delegates.observable(Shape.Empty) { property, _, _ -> changed = property.returnType.toString() }
    var changed = ""

    inner class Layer<T : Shape>(val top: T)
}

val Shapes.total: Int get() = sumOf { (it as? Shape.Dot)?.size ?: 0 }

fun Shape.Dot.grow(by: Int = 1) = copy(size = size + by)

fun reference() = Shape.Dot::grow

inline fun <reified T : Shape> Shapes.only(): List<T> = filterIsInstance<T>()

/** Its anonymous class is copied into each caller. */
inline fun lazily(crossinline make: Maker<Int>): Iterable<Shape> = object : Iterable<Shape> {
    override fun iterator() = listOf(make(1), make(2)).only<Shape>().iterator()
}

suspend fun later(size: Int): Shape {
    val got = suspendCoroutine { it.resume(size) }
    return Shape.of(got)
}

suspend inline fun laterThen(use: (Shape) -> String) = use(later(6))

@OptIn(ExperimentalContracts::class)
fun Shape.isDot(): Boolean {
    contract { returns(true) implies (this@isDot is Shape.Dot) }
    return this is Shape.Dot
}
