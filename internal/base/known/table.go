package known

const (
	// UnityPlayerPackage is the dotted package of Unity's own library module.
	UnityPlayerPackage = "com.unity3d.player"
	// UnityPlayerSlashed is that package as class files write it.
	UnityPlayerSlashed = "com/unity3d/player"
)

// table holds only constants and slices, so that the linker lays it out and it costs nothing at start-up.
var table = []Family{
	// The platform.
	{
		Name: "Java", Packages: []string{"java/"},
		Outside: DeviceOnly, InJDK: true, GivenToR8: true, PlatformInDex: true,
	},
	{
		Name: "Android", Packages: []string{"android/"}, Outside: DeviceOnly, PlatformInDex: true,
		Remote: []Method{
			{Owner: "android/os/IInterface"}, {Owner: "android/os/Messenger"},
			{"android/content/Intent", "setPackage"}, {"android/content/Intent", "setClassName"},
			{"android/content/Intent", "setComponent"}, {"android/content/ContentResolver", "call"},
		},
	},
	{Name: "Dalvik", Packages: []string{"dalvik/"}, Outside: DeviceOnly},
	{
		Name: "Java's sockets", Packages: []string{"javax/net/"},
		Outside: Device, InJDK: true, GivenToR8: true, PlatformInDex: true,
	},
	{
		Name: "Java's security and SQL", Packages: []string{"javax/crypto/", "javax/security/", "javax/sql/"},
		Outside: Device, InJDK: true, PlatformInDex: true,
	},
	{Name: "Java's other extensions", Packages: []string{"javax/"}, Outside: Device, PlatformInDex: true},
	{Name: "the JDK's internals", Packages: []string{"sun/"}, PlatformInDex: true},
	{Name: "desktop Java", DesktopPackages: []string{
		"java/", "jdk/", "sun/", "org/ietf/jgss/", "org/w3c/dom/",
		"javax/accessibility/", "javax/annotation/processing/", "javax/crypto/", "javax/imageio/", "javax/lang/model/",
		"javax/management/", "javax/naming/", "javax/net/", "javax/print/", "javax/rmi/", "javax/script/",
		"javax/security/", "javax/smartcardio/", "javax/sound/", "javax/sql/", "javax/swing/", "javax/tools/",
		"javax/transaction/xa/", "javax/xml/",
		"com/sun/jdi/", "com/sun/jndi/", "com/sun/management/", "com/sun/net/", "com/sun/nio/", "com/sun/org/",
		"com/sun/security/", "com/sun/source/", "com/sun/tools/",
	}},
	{Name: "other XML APIs", Packages: []string{"org/w3c/", "org/xml/"}, Outside: Device},

	{Name: "the domains of many makers", Umbrellas: []string{
		"com/", "org/", "net/", "io/", "cn/", "de/", "me/", "dev/",
		"com/google/", "com/android/", "com/github/", "io/github/", "org/apache/",
		"com/google/android/", "com/google/android/gms/", "org/apache/commons/",
	}},

	// Libraries of which Android has a copy.
	{
		Name: "org.json", Packages: []string{"org/json/"}, Outside: Device,
		BootCopy: BootCopy{Package: "org/json/", Landmarks: []string{
			"JSONObject", "JSONArray", "JSONException", "JSONStringer", "JSONTokener",
		}},
	},
	{
		Name: "Commons Codec",
		BootCopy: BootCopy{Package: "org/apache/commons/codec/", Until: 28, Landmarks: []string{
			"Decoder", "Encoder", "DecoderException", "EncoderException",
			"binary/Base64", "binary/BinaryCodec", "binary/Hex", "digest/DigestUtils",
			"language/DoubleMetaphone", "language/Metaphone", "language/RefinedSoundex", "language/Soundex",
			"net/QuotedPrintableCodec", "net/URLCodec",
		}},
	},
	{
		Name:     "Commons Logging",
		BootCopy: BootCopy{Package: "org/apache/commons/logging/", Until: 28, Landmarks: []string{"Log", "LogFactory"}},
	},
	{
		Name: "Apache HttpClient",
		BootCopy: BootCopy{Package: "org/apache/http/", Landmarks: []string{
			"HttpEntity", "HttpHost", "HttpRequest", "HttpResponse", "HttpStatus", "NameValuePair",
			"client/HttpClient", "client/methods/HttpGet", "client/methods/HttpPost",
			"conn/ssl/AllowAllHostnameVerifier", "conn/ssl/SSLSocketFactory", "impl/client/DefaultHttpClient",
			"message/BasicLineFormatter", "params/HttpParams", "util/EntityUtils",
		}},
	},
	{
		Name: "XmlPull", Packages: []string{"org/xmlpull/"}, Outside: Device,
		BootCopy: BootCopy{Package: "org/xmlpull/", Landmarks: []string{
			"v1/XmlPullParser", "v1/XmlPullParserFactory", "v1/XmlSerializer",
		}},
	},
	{
		Name: "the DOM API", Packages: []string{"org/w3c/dom/"}, Outside: Device, InJDK: true,
		BootCopy: BootCopy{Package: "org/w3c/dom/", Landmarks: []string{"Document", "Node"}},
	},
	{
		Name: "the SAX API", Packages: []string{"org/xml/sax/"}, Outside: Device, InJDK: true,
		BootCopy: BootCopy{Package: "org/xml/sax/", Landmarks: []string{"XMLReader", "SAXException"}},
	},
	{
		Name: "JAXP", Packages: []string{"javax/xml/"}, Outside: Device, InJDK: true, PlatformInDex: true,
		BootCopy: BootCopy{Package: "javax/xml/", Landmarks: []string{
			"namespace/QName", "parsers/DocumentBuilderFactory", "parsers/SAXParserFactory",
			"transform/TransformerFactory",
		}},
	},

	// AndroidX and what came before it.
	{
		Name: "AndroidX", Packages: []string{"androidx/"}, Outside: App, ReplacesSupport: true,
		SharedModules:          []string{"androidx", "androidx.*"},
		Umbrellas:              []string{"androidx/"},
		SharedManifestPackages: []string{"androidx.test"},
		KeepAnnotations:        []string{"androidx.annotation.Keep"},
		InternalAnnotations:    []string{"androidx.annotation.RestrictTo"},
		Recreated:              []string{"androidx.fragment.app.Fragment"},
		UsedByUnity:            []string{"androidx/multidex/"},
	},
	{
		Name: "the support library", Packages: []string{"android/support/"}, Outside: App, PlatformInDex: true,
		SharedModules:       []string{"com.android.support", "com.android.support.*"},
		Umbrellas:           []string{"android/support/"},
		KeepAnnotations:     []string{"android.support.annotation.Keep"},
		InternalAnnotations: []string{"android.support.annotation.RestrictTo"},
		UsedByUnity:         []string{"android/support/multidex/"},
		Successors:          supportSuccessors,
	},
	{
		Name: "Architecture Components", Packages: []string{"android/arch/"}, Outside: App, PlatformInDex: true,
		SharedModules: []string{"android.arch.*"},
		Successors:    architectureSuccessors,
	},
	{
		Name: "Data Binding", Packages: []string{"android/databinding/"}, Outside: App, PlatformInDex: true,
		SharedModules: []string{"com.android.databinding"},
		Generated: []string{
			"androidx/databinding/DataBindingComponent", "androidx/databinding/DataBinderMapperImpl",
			"android/databinding/DataBindingComponent", "android/databinding/DataBinderMapperImpl",
		},
	},
	{Name: "Material Components", Packages: []string{"com/google/android/material/"}, ReplacesSupport: true},
	{Name: "Room", Suffixes: []string{"_Impl"}, SerialAnnotations: []string{"ColumnInfo"}},
	{Name: "Lifecycle", Suffixes: []string{"_LifecycleAdapter"}},
	{Name: "VersionedParcelable", Suffixes: []string{"Parcelizer"}},
	{Name: "AppFunctions", Scans: []Scan{{Prefix: "appfunctions_aggregated_deps/"}}},
	// AndroidX depends on this one class of Guava's.
	{Name: "ListenableFuture", SharedModules: []string{"com.google.guava:listenablefuture"}},

	// Kotlin.
	{
		Name: "Kotlin", Packages: []string{"kotlin/"},
		Outside: App, HarmlessSupertypes: true, CalledByKotlin: true, PlainJava: true,
		SharedModules: []string{"org.jetbrains.kotlin"},
		Umbrellas:     []string{"kotlin/"},
	},
	{
		Name: "Kotlin's coroutines and Parcelize", Packages: []string{"kotlinx/coroutines/", "kotlinx/parcelize/"},
		Outside: App, PlainJava: true,
		Services: []Service{{
			Name:     "kotlinx/coroutines/internal/MainDispatcherFactory",
			Provider: "kotlinx/coroutines/android/AndroidDispatcherFactory",
			Module:   "kotlinx-coroutines-android", Gives: "Dispatchers.Main",
			NeededBy: []Method{
				{"kotlinx/coroutines/Dispatchers", "getMain"}, {"kotlinx/coroutines/CoroutineScopeKt", "MainScope"},
			},
		}},
	},
	{
		Name: "Kotlin's other extensions", Packages: []string{"kotlinx/", "_COROUTINE/"}, PlainJava: true,
		Umbrellas: []string{"kotlinx/"},
	},
	{
		Name: "JetBrains' annotations", Packages: []string{"org/jetbrains/annotations/"}, CalledByKotlin: true,
		SharedModules: []string{"org.jetbrains:annotations"}, // Kotlin depends on them
	},

	// Serialization.
	{
		Name:              "kotlinx.serialization",
		SerialAnnotations: []string{"SerialName", "JsonNames"},
		SerialMethods:     []string{"getSerialName"},
		VersionedClasses:  []string{"kotlinx/serialization/KSerializer"},
	},
	{
		Name: "Gson", SerialAnnotations: []string{"SerializedName"}, SerialMethods: []string{"registerSubtype"},
		AppRules: AppRules{Class: "com/google/gson/Gson", Rules: []string{ // it ships rules from 2.11 on
			"-keepattributes Signature,RuntimeVisibleAnnotations,AnnotationDefault",
			"-keep,allowobfuscation,allowshrinking class com.google.gson.reflect.TypeToken",
			"-keep,allowobfuscation,allowshrinking class * extends com.google.gson.reflect.TypeToken",
			"-keepclasseswithmembers,allowobfuscation class * { @com.google.gson.annotations.SerializedName <fields>; }",
			"-if class * { @com.google.gson.annotations.SerializedName <fields>; } " +
				"-keepclassmembers class <1> { <init>(); }",
			"-keep,allowobfuscation @com.google.gson.annotations.JsonAdapter class *",
			"-keepclassmembers,allowobfuscation class * { @com.google.gson.annotations.Expose <fields>; " +
				"@com.google.gson.annotations.JsonAdapter <fields>; @com.google.gson.annotations.Since <fields>; " +
				"@com.google.gson.annotations.Until <fields>; }",
			"-keepclassmembers class * extends com.google.gson.TypeAdapter { <init>(); }",
			"-keepclassmembers class * implements com.google.gson.TypeAdapterFactory { <init>(); }",
			"-keepclassmembers class * implements com.google.gson.JsonSerializer { <init>(); }",
			"-keepclassmembers class * implements com.google.gson.JsonDeserializer { <init>(); }",
		}},
	},
	{Name: "Protocol Buffers", AppRules: AppRules{Class: "com/google/protobuf/GeneratedMessageLite", Rules: []string{
		"-keepclassmembers class * extends com.google.protobuf.GeneratedMessageLite { <fields>; }",
	}}},
	{
		Name:              "Moshi",
		SerialAnnotations: []string{"Json", "TypeLabel"},
		SerialMethods:     []string{"withSubtype"},
		Suffixes:          []string{"JsonAdapter"},
	},
	{Name: "Jackson", SerialAnnotations: []string{"JsonTypeName", "JsonProperty", "JsonAlias", "JsonSubTypes$Type"}},
	{Name: "JAXB", SerialAnnotations: []string{"XmlType", "XmlRootElement", "XmlElement"}},
	{Name: "gRPC", SerialMethods: []string{"generateFullMethodName"}},
	{Name: "Netty", NativeInAddOns: []string{"io/netty/channel/unix/"}},
	{Name: "Parceler", Suffixes: []string{"$$Parcelable"}},

	// Dependency injection, and others that generate code.
	{Name: "Hilt", Scans: []Scan{
		{Prefix: "hilt_aggregated_deps/"},
		{Prefix: "dagger/hilt/internal/", Suffix: "/codegen/"},
		{Prefix: "dagger/hilt/android/internal/", Suffix: "/codegen/"},
		{Prefix: "dagger/hilt/processor/internal/", Suffix: "/codegen/"},
	}},
	{Name: "Anvil", Scans: []Scan{{Prefix: "anvil/hint/"}}},
	{Name: "kotlin-inject-anvil", Scans: []Scan{{Prefix: "amazon/lastmile/inject/"}}},
	{Name: "Metro", Scans: []Scan{{Prefix: "metro/hints/"}}},
	{Name: "Koin", Scans: []Scan{{Prefix: "org/koin/ksp/generated/"}}},
	{Name: "Glide", Scans: []Scan{{Prefix: "com/bumptech/glide/annotation/compiler/"}}},
	{Name: "ARouter", Scans: []Scan{{Prefix: "com/alibaba/android/arouter/routes/"}}},
	{Name: "EventBus", AppRules: AppRules{Class: "org/greenrobot/eventbus/EventBus", Rules: []string{
		"-keepattributes RuntimeVisibleAnnotations,AnnotationDefault",
		"-keepclassmembers class * { @org.greenrobot.eventbus.Subscribe <methods>; }",
		"-keep class org.greenrobot.eventbus.Subscribe { *; }",
		"-keep class org.greenrobot.eventbus.ThreadMode { *; }",
		"-keepclassmembers class org.greenrobot.eventbus.util.ThrowableFailureEvent { <init>(java.lang.Throwable); }",
	}}},
	{Name: "Bouncy Castle", AppRules: AppRules{Class: "org/bouncycastle/jce/provider/BouncyCastleProvider", Rules: []string{
		"-if class org.bouncycastle.jce.provider.BouncyCastleProvider " +
			"-keep class org.bouncycastle.jcajce.provider.**,org.bouncycastle.jce.provider.** { public <init>(); }",
	}}},
	{Name: "Caffeine", AppRules: AppRules{Class: "com/github/benmanes/caffeine/cache/Caffeine", Rules: []string{
		"-keep class com.github.benmanes.caffeine.cache.** { <init>(...); <fields>; }",
	}}},
	{Name: "JavaMail", AppRules: AppRules{Class: "javax/mail/Session", Rules: []string{
		"-keep class com.sun.mail.** { public <init>(...); }",
	}}},
	{Name: "JJWT", AppRules: AppRules{Class: "io/jsonwebtoken/Jwts", Rules: []string{
		"-keep class io.jsonwebtoken.** { *; }",
	}}},
	{Name: "Butter Knife", Suffixes: []string{"_ViewBinding"}},

	// Unity, and what it uses.
	{
		Name:        "Unity",
		UsedByUnity: []string{"com/unity3d/player/", "bitter/jnibridge/"},
		UnityPackagesWithJava: []string{
			"com.unity.ads", "com.unity.purchasing", "com.unity.mobile.notifications", "com.unity.mediation",
			"com.unity.services.levelplay", "com.unity.services.mediation", "com.unity.services.push",
			"com.unity.services.vivox", "com.unity.xr.arcore", "com.unity.xr.oculus", "com.unity.xr.openxr",
			"com.unity.adaptiveperformance.", "com.unity.webrtc",
		},
	},
	{Name: "FMOD", UsedByUnity: []string{"org/fmod/"}},
	{Name: "the Android Game SDK", UsedByUnity: []string{"com/google/androidgamesdk/"}},
	{Name: "Play Asset Delivery", UsedByUnity: []string{"com/google/android/play/core/assetpacks/"}},
	{Name: "Play Services", UsedByUnity: []string{"com/google/android/gms/ads/identifier/AdvertisingIdClient"}},
	{Name: "the External Dependency Manager", UnityEditorPackages: []string{"com.google.external-dependency-manager"}},
}
