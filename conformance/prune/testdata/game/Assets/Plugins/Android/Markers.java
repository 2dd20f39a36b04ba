package com.example.game;

import com.google.android.gms.maps.model.LatLng;
import com.google.android.gms.maps.model.MarkerOptions;

public final class Markers {
    private Markers() { }

    public static void add(LatLng place) { System.out.println(new MarkerOptions().position(place).getTitle()); }

    public static void unused() { }
}
