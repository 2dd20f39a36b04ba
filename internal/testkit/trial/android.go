package main

import (
	"archive/zip"
	"context"
	"errors"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
)

// The starts of the names that an SDK's android.jar has, from the framework and from Java, and those that it lacks.
var (
	ofFramework = []string{"android/", "dalvik/", "javax/microedition/", "org/apache/http/", "org/json/", "org/xmlpull/"}
	ofJava      = []string{
		"java/awt/font/NumericShaper", "java/awt/font/TextAttribute", "java/beans/IndexedPropertyChange",
		"java/beans/PropertyChange", "java/io/", "java/lang/", "java/math/", "java/net/", "java/nio/", "java/security/",
		"java/sql/", "java/text/", "java/time/", "java/util/", "javax/crypto/", "javax/net/", "javax/security/auth/",
		"javax/security/cert/", "javax/sql/", "javax/xml/", "org/w3c/dom/", "org/xml/sax/",
	}
	notOnAndroid = []string{
		"java/lang/Module", "java/lang/ProcessHandle", "java/lang/System$Logger", "java/lang/constant/",
		"java/lang/instrument/", "java/lang/invoke/LambdaMetafactory", "java/lang/invoke/StringConcatFactory",
		"java/lang/invoke/SerializedLambda", "java/lang/management/", "java/lang/module/", "java/lang/reflect/AnnotatedType",
		"java/net/http/", "javax/security/auth/kerberos/", "javax/sql/rowset/", "javax/xml/catalog/", "javax/xml/crypto/",
		"javax/xml/stream/", "javax/xml/transform/stax/",
	}
)

// installAndroidJar makes an android.jar of Android 14's framework and of the JDK's signatures of Java 11.
func installAndroidJar(framework string) (string, error) {
	key := slices.Concat(ofFramework, ofJava, notOnAndroid, []string{framework})
	dir, err := oracle.Install("trial-android", key, func(dir string) error {
		return atomicfile.Write(filepath.Join(dir, "android.jar"), func(w io.Writer) error {
			to := zip.NewWriter(w)
			signatures := filepath.Join(d8.JavaHome(), "lib", "ct.sym")
			return errors.Join(copyClasses(to, framework, frameworkClass), copyClasses(to, signatures, javaClass), to.Close())
		})
	})
	return filepath.Join(dir, "android.jar"), err
}

func frameworkClass(entry string) (string, bool) {
	class, isClass := strings.CutSuffix(entry, ".class")
	return class, isClass && startsWithOneOf(class, ofFramework)
}

// javaClass takes a name such as "BCD/java.base/java/lang/Object.sig", whose first part has a digit for each release.
func javaClass(entry string) (string, bool) {
	const java11 = "B"
	releases, rest, _ := strings.Cut(entry, "/")
	_, file, _ := strings.Cut(rest, "/")
	class, isClass := strings.CutSuffix(file, ".sig")
	onAndroid := startsWithOneOf(class, ofJava) && !startsWithOneOf(class, notOnAndroid)
	return class, isClass && onAndroid && strings.Contains(releases, java11)
}

func startsWithOneOf(s string, starts []string) bool {
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(s, start) })
}

// copyClasses copies the entries of a zip for which classOf gives a class.
func copyClasses(to *zip.Writer, from string, classOf func(entry string) (string, bool)) error {
	r, err := zip.OpenReader(from)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	for _, f := range r.File {
		if class, ok := classOf(f.Name); ok {
			f.Name = class + ".class"
			err = errors.Join(err, to.Copy(f))
		}
	}
	return err
}

// writeUsedAndroid writes a JAR of those classes of android.jar that some libraries name, with their supertypes.
// R8 parses every class that it is given, and would spend most of its time on the others.
func (t *tools) writeUsedAndroid(ctx context.Context, libraries []string, to string) error {
	// Unlike an SDK's, the framework's classes have hidden ones in their signatures, which R8 must not miss.
	unused, isPublic := map[string]*aar.Entry{}, map[string]bool{}
	for _, jar := range []string{t.framework, t.androidJar} {
		android, err := aar.Open(jar)
		if err != nil {
			return err
		}
		defer func() { _ = android.Close() }()
		for _, e := range android.Code {
			name := strings.TrimSuffix(e.Name, ".class")
			unused[name], isPublic[name] = e, jar == t.androidJar
		}
	}
	used := &aar.Library{Format: aar.JAR}
	var use func(name string)
	use = func(name string) {
		e := unused[name]
		if e == nil {
			return
		}
		delete(unused, name)
		used.Add(e)
		if c, err := code.Load(e); err == nil {
			use(c.Pool.ClassName(c.Super))
			for _, i := range c.Interfaces {
				use(c.Pool.ClassName(i))
			}
		}
	}
	use("android/app/Activity") // it marks the JAR as the platform
	for name := range unused {
		// The code that R8 writes needs these.
		if pkg := path.Dir(name); isPublic[name] && (pkg == "java/lang" || pkg == "java/util") {
			use(name)
		}
	}
	named := map[string]bool{}
	for _, file := range libraries {
		lib, err := aar.Open(file)
		if err != nil {
			return err
		}
		err = code.Parse(ctx, []*aar.Library{lib}, &diag.Sink{}) // the merge reports what is malformed
		for _, c := range code.Program(lib) {
			_ = graph.Names(c.Class, func(name string) { named[name] = true })
		}
		_ = lib.Close()
		if err != nil {
			return err
		}
	}
	for name := range named {
		if isPublic[name] {
			use(name)
		}
	}
	// R8 also asks for the types in the signatures of those classes.
	for _, c := range code.Program(used) {
		_ = graph.References(c.Class, func(ref graph.Reference) {
			if ref.Kind == graph.Descriptor && strings.Contains(ref.From.Descriptor, ref.To.Owner) {
				use(ref.To.Owner)
			}
		})
	}
	return atomicfile.Write(to, func(w io.Writer) error { return used.Write(ctx, w) })
}
