import com.google.common.collect.ImmutableList;
import com.google.gson.Gson;
import com.google.zxing.BarcodeFormat;
import com.google.zxing.qrcode.QRCodeWriter;
import okhttp3.HttpUrl;

/** Uses what the project's script names and what its config keeps. */
public class Game {
    public static void main(String[] args) throws Exception {
        String json = new Gson().toJson(ImmutableList.of("a"));
        int width = new QRCodeWriter().encode(json, BarcodeFormat.QR_CODE, 0, 0).getWidth();
        System.out.println(json + " " + width + " " + HttpUrl.get("https://example.com/").scheme());
    }
}
