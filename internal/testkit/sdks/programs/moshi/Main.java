package com.acme.sdk;

import com.squareup.moshi.Json;
import com.squareup.moshi.Moshi;
import com.squareup.moshi.kotlin.reflect.KotlinJsonAdapterFactory;
import java.util.List;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Response;
import okhttp3.ResponseBody;
import retrofit2.Call;
import retrofit2.Retrofit;
import retrofit2.converter.moshi.MoshiConverterFactory;
import retrofit2.http.GET;
import retrofit2.http.Path;

/** Reads JSON through Retrofit's proxy and Moshi's reflection. An interceptor answers, so it connects to nothing. */
public final class Main {
    private Main() {}

    /** A reply. */
    public static final class Item {
        @Json(name = "asked_for")
        public String path;
        public List<Integer> sizes;
    }

    /** The service. */
    interface Items {
        @GET("items/{id}")
        Call<Item> get(@Path("id") int id);
    }

    public static void main(String[] args) throws Exception {
        OkHttpClient client = new OkHttpClient.Builder().addInterceptor(chain -> {
            String json = "{\"asked_for\": \"" + chain.request().url().encodedPath() + "\", \"sizes\": [1, 2]}";
            return new Response.Builder().request(chain.request()).protocol(Protocol.HTTP_1_1).code(200).message("OK")
                .body(ResponseBody.create(MediaType.get("application/json"), json)).build();
        }).build();
        Moshi moshi = new Moshi.Builder().addLast(new KotlinJsonAdapterFactory()).build();
        Items items = new Retrofit.Builder().baseUrl("http://sdk.invalid/").client(client)
            .addConverterFactory(MoshiConverterFactory.create(moshi)).build().create(Items.class);
        System.out.println(moshi.adapter(Item.class).toJson(items.get(7).execute().body()));
        // The list of public suffixes is a Java resource, which OkHttp finds relative to a class.
        System.out.println(HttpUrl.get("http://www.example.co.uk/").topPrivateDomain());
    }
}
