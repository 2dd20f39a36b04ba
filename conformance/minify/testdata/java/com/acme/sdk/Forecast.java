package com.acme.sdk;

import com.google.gson.annotations.SerializedName;

/** One day's weather. */
public final class Forecast {
  @SerializedName("day_name")
  private String day;

  @SerializedName("high")
  private int degrees;

  @Override
  public String toString() {
    return day + " " + degrees;
  }
}
