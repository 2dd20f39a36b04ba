import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.net.HttpHeaders;
import com.google.gson.Gson;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import okhttp3.HttpUrl;

public class JavaClient {
    @SerializedName(HttpHeaders.ACCEPT)
    String accept = "any";

    public static void main(String[] args) {
        List<Integer> numbers = new Gson().fromJson("[1, 22]", new TypeToken<List<Integer>>() {});
        Map<String, Integer> byText = Maps.uniqueIndex(ImmutableList.<Integer>builder().addAll(numbers).build(), Object::toString);
        System.out.println(byText + " " + new Gson().toJson(new JavaClient()) + " " + HttpUrl.get("https://example.com/a").encodedPath());
    }
}
