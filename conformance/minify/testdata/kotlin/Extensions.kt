package com.acme.sdk

import com.google.gson.Gson
import com.google.gson.reflect.TypeToken

data class Place(val city: String, val days: Int = 7)

fun Weather.summary(place: Place, separator: String = ", "): String = week(place.city).take(place.days).joinToString(separator)

// A caller gets a copy of this code, which uses Gson under its shaded name.
inline fun <reified T> decode(json: String): T = Gson().fromJson(json, object : TypeToken<T>() {}.type)
