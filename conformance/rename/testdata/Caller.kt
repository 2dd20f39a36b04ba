import kotlin.reflect.*
import kotlin.reflect.full.*
import kotlin.reflect.jvm.*
import kotlin.time.Duration
import brand.fresh.parts.*
import brand.fresh.shapes.*
import brand.fresh.units.*
import shaded.kotlinx.coroutines.*
import shaded.kotlinx.coroutines.channels.*
import shaded.kotlinx.coroutines.flow.*
import shaded.okio.Buffer
import shaded.okio.ByteString.Companion.encodeUtf8
import shaded.okio.IOException
import shaded.okio.buffer
import shaded.okio.source

fun declarations() = runBlocking {
    val shapes: Shapes = listOf(Shape.of(2), Shape.Empty, Shape.Dot().grow())
    println("extension ${shapes.total}")
    println("inline ${shapes.only<Shape.Dot>()} ${lazily { Shape.Dot(it * 10) }.toList()}")
    println("suspend ${later(5)} ${laterThen { it.toString() }}")
    println("facade ${first()} ${second { 2 }}")
    val shape = shapes.first()
    println("contract ${if (shape.isDot()) shape.size else 0}")
    println("sealed " + when (shape) { is Shape.Dot -> "dot"; Shape.Empty -> "empty" })
}

fun reflection() {
    println("subclasses ${Shape::class.sealedSubclasses.map { it.qualifiedName }} ${Shape::class.companionObject?.qualifiedName}")
    println("constructor ${Shape.Dot::class.primaryConstructor?.callBy(emptyMap())}")
    println("reference ${reference().returnType} ${reference().call(Shape.Dot(1), 2)}")
    println("delegate ${Canvas().apply { last = Shape.Dot() }.changed}")
    println("annotation ${Canvas::last.findAnnotation<Tag>()?.type} ${Canvas::last.returnType.findAnnotation<Tag>()?.kind}")
    println("inner ${Canvas.Layer::class.typeParameters.single().upperBounds} ${::first.javaMethod?.returnType?.name}")
}

fun valueClasses() = runBlocking {
    val tape = Tape().apply { length += Meters(1).doubled }
    val ruler = object : Ruler {
        override fun measure(shape: Shape?, from: Meters) = from + tape.length
    }
    println("value ${ruler.fromOne().value} ${tape.cut()} ${tape.stretch(Meters(2), Duration.ZERO, 1u, "").value}")
    println("value reference ${cutter().call(tape, Meters(7), null, null)} ${Tape::length.getter.call(tape)}")
}

fun published() = runBlocking {
    val channel = Channel<Int>(1)
    println("channel ${channel.trySend(4).isSuccess} ${channel.tryReceive().getOrElse { 0 }}")
    println("flow ${flowOf(1, 2, 3).filter { it > 1 }.map { async(Dispatchers.Default) { it * 2 }.await() }.toList()}")
    val failure: IOException = java.io.IOException("alias")
    println("okio ${"a\nb".byteInputStream().source().buffer().readUtf8Line()} ${Buffer().write("abc".encodeUtf8()).size} ${failure.message}")
}

fun main() {
    declarations()
    reflection()
    valueClasses()
    published()
}
