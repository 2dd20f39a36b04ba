import com.google.common.base.CaseFormat;
import com.google.common.base.Splitter;
import com.google.common.escape.Escapers;
import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;

/** Uses three of Guava's packages, which in turn use others. */
public class UseGuava {
    public static void main(String[] args) {
        BloomFilter<CharSequence> seen = BloomFilter.create(Funnels.stringFunnel(StandardCharsets.UTF_8), 100);
        for (String word : Splitter.on(',').trimResults().split("first_word, second<word>, first_word")) {
            System.out.println(seen.put(word));
            System.out.println(CaseFormat.LOWER_UNDERSCORE.to(CaseFormat.UPPER_CAMEL, word));
            System.out.println(Escapers.builder().addEscape('<', "&lt;").build().escape(word));
            System.out.println(Hashing.farmHashFingerprint64().hashString(word, StandardCharsets.UTF_8));
            System.out.println(Hashing.sha256().hashString(word, StandardCharsets.UTF_8));
        }
        System.out.println(seen.approximateElementCount());
    }
}
