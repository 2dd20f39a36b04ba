package linkcheck

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
)

const object = "java/lang/Object"

// isCoreLibrary reports whether a class lies in a package that both the JDK and
// Android's core library provide, and that a classpath often leaves out.
func isCoreLibrary(class string) bool { return known.Of(class).InJDK }

// isSupplied reports whether a class is there at run time although no android.jar
// declares it: D8 compiles references to it away, or the platform hides it.
func isSupplied(class string) bool {
	switch class {
	case "java/lang/invoke/LambdaMetafactory", "java/lang/invoke/StringConcatFactory", "java/lang/invoke/SerializedLambda",
		"java/lang/invoke/TypeDescriptor", "java/lang/Record", "sun/misc/Unsafe":
		return true
	}
	return strings.HasPrefix(class, "java/lang/runtime/")
}

// isGenerated reports whether the app's build makes the class, from resources or for data binding.
func isGenerated(class string) bool {
	_, _, isR := code.SplitR(class)
	return isR || strings.HasSuffix(class, "/BR") || known.IsGenerated(class)
}

// coreMethods returns the methods of the core types that most hierarchies end
// in. Without them, a class that implements Serializable could have any member.
func coreMethods(class string) (methods []string, isCore bool) {
	switch class {
	case object:
		return []string{
			"<init>()V", "clone()Ljava/lang/Object;", "equals(Ljava/lang/Object;)Z", "finalize()V", "getClass()Ljava/lang/Class;",
			"hashCode()I", "notify()V", "notifyAll()V", "toString()Ljava/lang/String;", "wait()V", "wait(J)V", "wait(JI)V",
		}, true
	case "java/io/Serializable", "java/lang/Cloneable", "java/util/RandomAccess", "java/util/EventListener":
		return nil, true
	case "java/io/Closeable", "java/lang/AutoCloseable":
		return []string{"close()V"}, true
	case "java/lang/Comparable":
		return []string{"compareTo(Ljava/lang/Object;)I"}, true
	case "java/lang/Runnable":
		return []string{"run()V"}, true
	}
	return nil, false
}

func hasAnyPrefix(s string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s, prefix) })
}
