package com.acme.sdk.internal;

import com.acme.sdk.Forecast;
import com.google.gson.Gson;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.util.List;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** Talks to the server. */
public final class Service {
  private static final class Query {
    @SerializedName("city_name")
    String city;
  }

  private final OkHttpClient client = new OkHttpClient();
  private final String url;

  public Service(String url) {
    this.url = url;
  }

  public List<Forecast> fetch(String city) throws IOException {
    Query query = new Query();
    query.city = city;
    RequestBody body = RequestBody.create(new Gson().toJson(query), MediaType.get("application/json"));
    try (Response response = client.newCall(new Request.Builder().url(url).post(body).build()).execute()) {
      return parse(response.body().string());
    } finally {
      client.connectionPool().evictAll();
    }
  }

  public static List<Forecast> parse(String json) {
    return new Gson().fromJson(json, new TypeToken<List<Forecast>>() {}.getType());
  }

  // OkHttp reads the list of domains from a resource beside one of its classes.
  public static String domainOf(String url) {
    return HttpUrl.get(url).topPrivateDomain();
  }
}
