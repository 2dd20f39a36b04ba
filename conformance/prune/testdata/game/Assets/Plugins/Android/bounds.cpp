#include <jni.h>

extern "C" jobject Center(JNIEnv *env, jobject bounds) {
    jclass type = env->FindClass("com/google/android/gms/maps/model/LatLngBounds");
    jmethodID center = env->GetMethodID(type, "getCenter", "()Lcom/google/android/gms/maps/model/LatLng;");
    return env->CallObjectMethod(bounds, center);
}
