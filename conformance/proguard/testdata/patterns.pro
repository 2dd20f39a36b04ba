# Rules over the classes of other libraries, in the forms that are hard to rename.
-keep class com.google.gson.Gson { public <init>(); public *** fromJson(com.google.gson.JsonElement, ...); }
-keep,allowobfuscation class com.google.gson.**$1
-keep class !com.google.gson.internal.bind.**, com.google.gson.internal.*
-keepnames class com.google.gson.**
-keep class com.google.zxing.*.*Writer { public com.google.zxing.common.* *(...); }
-keep class * implements com.google.zxing.Reader { <init>(); }
-keep class * extends com.google.zxing.client.result.*Parser
-keep class **.???Code*er
-keep class com.bumptech.glide.load.**Factory
-keep interface com.bumptech.glide.load.*.*
-keep enum io.sentry.** { **[] values(); }
-keep class io.sentry.protocol.S*$* { public static final <fields>; }
-keep @interface com.google.gson.annotations.*
-keepclasseswithmembers class * { okio.Buffer* *(); }
-keepclasseswithmembers class com.** { <init>(com.bumptech.glide.load.model.**, ...); }
-keepclassmembers class okhttp3.** { okio.* *; }
-keepclasseswithmembernames class okhttp3.internal.** { *** *(okio.ByteString); }

-if class io.sentry.protocol.*
-keep class io.sentry.protocol.<1>$Deserializer

-if class com.google.zxing.**Reader
-keep class com.google.zxing.<1>Writer { <init>(); }

-if class com.google.zxing.client.result.*ResultParser
-keep class com.google.zxing.client.result.<1>ParsedResult

-if class **$Factory
-keep class <1> { <init>(...); }
