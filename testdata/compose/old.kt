package old
import androidx.compose.runtime.Composable
@JvmInline value class Id(val v: String)
@JvmInline value class Px(val v: Int)
interface Face {
 @Composable fun Draw(i: Id = Id("f"))
 @Composable fun Size(a: String, p: Px = Px(1), q: Px? = null): Px
 @Composable fun Px.Ext(n: Int = 1) {}
 @Composable fun Ret(n: Int = 1): Id
}
open class Base { @Composable open fun Paint(p: Px, i: Id = Id("f")) {} }
@Composable fun Top(i: Id = Id("t"), p: Px = Px(2)) {}
@Composable fun Use(f: Face, b: Base) { f.Draw(); f.Size("a"); b.Paint(Px(1)); f.Ret(); Top() }
