@file:JvmName("Parts")
@file:JvmMultifileClass

package old.parts

import old.shapes.Shape

fun first(): Shape = Shape.Dot(1)
