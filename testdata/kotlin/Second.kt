@file:JvmName("Parts")
@file:JvmMultifileClass

package old.parts

import old.shapes.Shape

inline fun second(size: () -> Int): Shape = Shape.Dot(size())
