package com.acme.sdk;

import com.acme.sdk.internal.Service;
import java.io.IOException;
import java.util.List;

/** The SDK's entry point. */
public final class Weather {
  private final Service service;

  public Weather(String url) {
    service = new Service(url);
  }

  public List<Forecast> week(String city) throws IOException {
    return service.fetch(city);
  }

  public static String domainOf(String url) {
    return Service.domainOf(url);
  }

  public static void fail() {
    Service.parse("[{");
  }
}
