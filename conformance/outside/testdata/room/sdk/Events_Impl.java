package com.acme.store;

import androidx.room.InvalidationTracker;

/** Stands in for the class that Room's compiler writes. */
public final class Events_Impl extends Events {
  @Override protected InvalidationTracker createInvalidationTracker() { return null; }
  @Override public void clearAllTables() {}
}
