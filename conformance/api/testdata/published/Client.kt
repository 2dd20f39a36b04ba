import kotlinx.coroutines.*
import kotlinx.coroutines.flow.*
import kotlinx.coroutines.selects.select
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import okhttp3.HttpUrl.Companion.toHttpUrl
import okhttp3.OkHttpClient
import okio.Buffer
import okio.ByteString.Companion.encodeUtf8
import kotlin.time.Duration.Companion.seconds

fun main() = runBlocking {
    val numbers = flowOf(1, 2, "3").filterIsInstance<Int>().map { it * 2 }.transform { emit(it + 1) }.toList()
    val first = select { async(start = CoroutineStart.UNDISPATCHED) { "ready" }.onAwait { it } }
    val locked = Mutex().withLock { withTimeout(timeout = 60.seconds) { numbers.sumOf { it } } }
    val text = Buffer().use { it.writeUtf8("ab").readUtf8(byteCount = 1) } + "c".encodeUtf8().hex()
    val client = OkHttpClient.Builder().addInterceptor { it.proceed(it.request()) }
    val sorted = buildList { add("bb"); add("a") }.sortedBy { it.length }.associateWith { it.length.toUInt() }
    println("$numbers $first $locked $text ${client.interceptors().size} ${"https://example.com/a".toHttpUrl().encodedPath} $sorted")
}
