package com.acme.sdk;

public final class R {
  private R() {}

  public static final class string {
    private string() {}

    public static int acme_common_google_play_services_unknown_issue = 7;
  }
}
