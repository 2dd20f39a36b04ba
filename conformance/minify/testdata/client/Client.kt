import com.acme.sdk.Forecast
import com.acme.sdk.Place
import com.acme.sdk.Weather
import com.acme.sdk.decode
import com.acme.sdk.summary

fun describe(weather: Weather): String {
    val (city, days) = Place("Rome").copy(days = 2)
    val decoded: List<Forecast> = decode("""[{"day_name":"Sun","high":30}]""")
    return "$city $days: ${weather.summary(Place(city))}; $decoded"
}
