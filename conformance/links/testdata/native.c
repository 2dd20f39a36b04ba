#include <jni.h>

JNIEXPORT jint JNICALL Java_p_Native_1Api_00024Inner_ask(JNIEnv *env, jclass self) {
    jclass callback = (*env)->FindClass(env, "p/Callback");
    if (callback == NULL) {
        return -1;
    }
    jmethodID answer = (*env)->GetStaticMethodID(env, callback, "answer", "(Lp/Argument;)I");
    return (*env)->CallStaticIntMethod(env, callback, answer, NULL);
}
