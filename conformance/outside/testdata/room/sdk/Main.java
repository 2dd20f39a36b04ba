package com.acme.sdk;

import androidx.room.util.KClassUtil;
import com.acme.store.Events;

/** Opens a database as Room's builder does. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // In a real SDK the suffix is Room's, so it must be in no string of this class.
    String suffix = new String(new char[] {'_', 'I', 'm', 'p', 'l'});
    Events events = KClassUtil.findAndInstantiateDatabaseImpl(Events.class, suffix);
    System.out.println(events.getClass().getSimpleName());
  }
}
