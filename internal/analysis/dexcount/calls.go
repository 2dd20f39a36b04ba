package dexcount

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// replaceCall adds what D8 writes in place of a call that old Androids cannot make, and reports whether it does so.
func (s *scanner) replaceCall(ref classfile.Ref) bool {
	return s.dispatchClose(ref) || s.backport(ref)
}

// foldedCalls has what D8 puts in place of some calls to the platform whose result it knows.
var foldedCalls = map[classfile.Ref]string{
	parseRef("java/lang/Class.desiredAssertionStatus()Z"):         "",
	parseRef("java/util/Collections.emptyList()Ljava/util/List;"): "java/util/Collections.EMPTY_LIST:Ljava/util/List;",
	parseRef("java/util/Collections.emptyMap()Ljava/util/Map;"):   "java/util/Collections.EMPTY_MAP:Ljava/util/Map;",
	parseRef("java/util/Collections.emptySet()Ljava/util/Set;"):   "java/util/Collections.EMPTY_SET:Ljava/util/Set;",
}

func (s *scanner) foldCall(ref classfile.Ref) bool {
	if !strings.HasPrefix(ref.Owner, "java/") {
		return false
	}
	uses, folded := foldedCalls[ref]
	s.uses(uses)
	return folded
}

// lateCloseable is a class of the platform that became AutoCloseable after it first appeared.
type lateCloseable struct {
	class string
	// since is the API level from which it is one.
	since int
	// instead is what D8 calls to close it below that.
	instead string
}

const executorService = "java/util/concurrent/ExecutorService"

var lateCloseables = []lateCloseable{
	{"android/content/ContentProviderClient", 24, "release()Z"},
	{"android/drm/DrmManagerClient", 24, "release()V"},
	{"android/media/MediaDrm", 28, "release()V"},
	{"android/media/MediaMetadataRetriever", 29, "release()V"},
	{"android/content/res/TypedArray", 31, "recycle()V"},
	{executorService, apiAllCloseable, "shutdown()V"},
}

const (
	apiAutoCloseable = 19
	apiCommonPool    = 24
	apiAllCloseable  = 36
)

// dispatchUses is what the code that closes an ExecutorService, or refuses an unknown class, refers to.
const dispatchUses = `java/lang/AutoCloseable.close()V java/lang/IllegalArgumentException.<init>()V
	java/lang/InterruptedException java/lang/Thread.currentThread()Ljava/lang/Thread; java/lang/Thread.interrupt()V
	java/util/concurrent/ExecutorService.awaitTermination(JLjava/util/concurrent/TimeUnit;)Z
	java/util/concurrent/ExecutorService.isTerminated()Z java/util/concurrent/ExecutorService.shutdownNow()Ljava/util/List;
	java/util/concurrent/ForkJoinPool.commonPool()Ljava/util/concurrent/ForkJoinPool;
	java/util/concurrent/TimeUnit.DAYS:Ljava/util/concurrent/TimeUnit;`

// dispatchClose adds the method by which D8 closes what may not be AutoCloseable on an old device.
func (s *scanner) dispatchClose(ref classfile.Ref) bool {
	if ref.Name != "close" || ref.Descriptor != "()V" || s.minAPI < apiAutoCloseable || s.minAPI >= apiAllCloseable {
		return false
	}
	isLate := func(c lateCloseable) bool { return s.minAPI < c.since && c.class == ref.Owner }
	if ref.Owner != "java/lang/AutoCloseable" && !slices.ContainsFunc(lateCloseables, isLate) {
		return false
	}
	for _, method := range []string{"dispatch close", "close an executor", "refuse to close"} {
		s.helper(keyOf(method))
	}
	s.uses(dispatchUses)
	if s.minAPI < apiCommonPool {
		s.uses("android/os/Build$VERSION.SDK_INT:I")
	}
	for _, c := range lateCloseables {
		if s.minAPI < c.since {
			s.uses(c.class + "." + c.instead)
		}
	}
	return true
}

// apiBufferResults is the first API level at which methods such as ByteBuffer.flip return their own class.
const apiBufferResults = 29

// withOldBufferResult returns the method that D8 calls in place of ref.
func (s *scanner) withOldBufferResult(ref classfile.Ref) classfile.Ref {
	if s.minAPI >= apiBufferResults || !strings.HasPrefix(ref.Owner, "java/nio/") || !strings.HasSuffix(ref.Descriptor, "Buffer;") {
		return ref
	}
	if slices.Contains([]string{"position", "limit", "mark", "reset", "clear", "flip", "rewind"}, ref.Name) {
		ref.Descriptor = strings.TrimSuffix(ref.Descriptor, classfile.Result(ref.Descriptor)) + "Ljava/nio/Buffer;"
	}
	return ref
}
