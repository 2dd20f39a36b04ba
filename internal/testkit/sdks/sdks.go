// Package sdks lists published SDKs that are hard to move. For each it gives the
// files that a vendor would embed, those that stay outside, and, where the SDK
// runs on a JVM, a small program that uses it.
package sdks

import (
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// SDK is one published library with its dependencies. Files are named as in the pins.
type SDK struct {
	Name string
	// Own are the files to merge. The first is the library that a vendor asks for.
	Own []string
	// Outside are the dependencies that the customer's app brings, apart from AndroidX.
	Outside []string
	// AndroidX is true if the pins of the set "ui" are outside as well.
	AndroidX bool
	// Native is true if the SDK has JNI libraries.
	Native bool
}

const (
	jsr305      = "jsr305-3.0.2.jar"
	annotations = "annotations-23.0.0.jar"
	exif        = "exifinterface-1.3.7.aar"
)

// All lists the SDKs.
var All = []SDK{
	{Name: "bouncycastle", Own: []string{"bcprov-jdk18on-1.79.jar"}},
	{Name: "log4j", Own: []string{"log4j-core-2.24.3.jar", "log4j-api-2.24.3.jar"}},
	{Name: "javamail", Own: []string{"android-mail-1.6.7.jar", "android-activation-1.6.7.jar"}},
	{
		// Coil also needs Compose's foundation, which is not pinned.
		Name: "coil",
		Own: []string{
			"coil-compose-2.7.0.aar", "coil-compose-base-2.7.0.aar", "coil-2.7.0.aar", "coil-base-2.7.0.aar",
			"accompanist-drawablepainter-0.32.0.aar", "okhttp-4.12.0.jar", "okio-jvm-3.9.0.jar",
		},
		Outside:  []string{exif},
		AndroidX: true,
	},
	{
		Name: "ktor",
		Own: []string{
			"ktor-client-cio-jvm-3.0.1.jar", "ktor-serialization-kotlinx-json-jvm-3.0.1.jar",
			"ktor-client-core-jvm-3.0.1.jar", "ktor-events-jvm-3.0.1.jar", "ktor-http-jvm-3.0.1.jar",
			"ktor-http-cio-jvm-3.0.1.jar", "ktor-io-jvm-3.0.1.jar", "ktor-network-jvm-3.0.1.jar",
			"ktor-network-tls-jvm-3.0.1.jar", "ktor-serialization-jvm-3.0.1.jar",
			"ktor-serialization-kotlinx-jvm-3.0.1.jar", "ktor-sse-jvm-3.0.1.jar", "ktor-utils-jvm-3.0.1.jar",
			"ktor-websocket-serialization-jvm-3.0.1.jar", "ktor-websockets-jvm-3.0.1.jar",
			"kotlinx-coroutines-core-jvm-1.9.0.jar", "kotlinx-coroutines-slf4j-1.9.0.jar",
			"kotlinx-io-bytestring-jvm-0.5.4.jar", "kotlinx-io-core-jvm-0.5.4.jar",
			"kotlinx-serialization-core-jvm-1.7.3.jar", "kotlinx-serialization-json-jvm-1.7.3.jar",
			"kotlinx-serialization-json-io-jvm-1.7.3.jar", "slf4j-api-2.0.16.jar",
		},
		Outside: []string{"kotlin-stdlib-2.0.21.jar", annotations},
	},
	{
		Name: "grpc",
		Own: []string{
			"grpc-okhttp-1.68.1.jar", "grpc-stub-1.68.1.jar", "grpc-api-1.68.1.jar", "grpc-core-1.68.1.jar",
			"grpc-util-1.68.1.jar", "protobuf-javalite-4.28.3.jar", "guava-33.2.1-android.jar",
			"failureaccess-1.0.2.jar", "gson-2.11.0.jar", "okio-jvm-3.4.0.jar", "perfmark-api-0.27.0.jar",
		},
		Outside: []string{
			"kotlin-stdlib-2.0.21.jar", annotations, jsr305, "error_prone_annotations-2.28.0.jar",
			"checker-qual-3.42.0.jar", "j2objc-annotations-3.0.0.jar", "animal-sniffer-annotations-1.24.jar",
			"annotations-4.1.1.4.jar",
		},
	},
	{
		Name: "moshi",
		Own: []string{
			"converter-moshi-2.11.0.jar", "retrofit-2.11.0.jar", "moshi-kotlin-1.15.1.jar", "moshi-1.15.1.jar",
			"okhttp-3.14.9.jar", "okio-jvm-3.7.0.jar",
		},
		Outside: []string{"kotlin-stdlib-1.8.21.jar", "kotlin-reflect-1.8.21.jar", annotations, jsr305},
	},
	{
		Name:     "cropper",
		Own:      []string{"android-image-cropper-4.6.0.aar"},
		Outside:  []string{exif, "kotlin-parcelize-runtime-2.0.0.jar"},
		AndroidX: true,
	},
	{
		Name:     "hilt",
		Own:      []string{"hilt-android-2.52.aar", "hilt-core-2.52.jar", "dagger-2.52.jar", "dagger-lint-aar-2.52.aar"},
		Outside:  []string{"javax.inject-1.jar", "jakarta.inject-api-2.0.1.jar", jsr305},
		AndroidX: true,
	},
	{Name: "sqlcipher", Own: []string{"sqlcipher-android-4.6.1.aar"}, AndroidX: true, Native: true},
	{Name: "tflite", Own: []string{"tensorflow-lite-2.16.1.aar", "tensorflow-lite-api-2.16.1.aar"}, Native: true},
	{Name: "conscrypt", Own: []string{"conscrypt-android-2.5.2.aar"}, Native: true},
	{
		Name: "objectbox",
		Own: []string{
			"objectbox-android-4.0.3.aar", "objectbox-java-4.0.3.jar", "objectbox-java-api-4.0.3.jar",
			"essentials-3.1.0.jar",
		},
		Outside: []string{jsr305},
		Native:  true,
	},
}

// Named returns the SDK with a name.
func Named(t testing.TB, name string) SDK {
	t.Helper()
	i := slices.IndexFunc(All, func(s SDK) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("no SDK is named %s", name)
	}
	return All[i]
}

// OwnFiles returns the paths of the files to merge.
func (s SDK) OwnFiles(t testing.TB) []string {
	t.Helper()
	return oracle.Files(t, s.Own...)
}

// OutsideFiles returns the paths of all that stays outside, apart from the platform.
func (s SDK) OutsideFiles(t testing.TB) []string {
	t.Helper()
	paths := oracle.Files(t, s.Outside...)
	if s.AndroidX {
		paths = append(paths, oracle.Set(t, "ui")...)
	}
	return paths
}
