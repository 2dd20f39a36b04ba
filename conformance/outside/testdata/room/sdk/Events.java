package com.acme.store;

public abstract class Events extends androidx.room.RoomDatabase {}
