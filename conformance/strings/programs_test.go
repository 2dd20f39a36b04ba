package strings

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// program is a library that finds a class or a file by a name which takes a random way, and an SDK that calls it.
// Both also print equal strings that have other uses.
type program struct {
	random *rand.Rand
	// id sets its packages apart, so that one run of javac compiles all programs. It stands for # in sources.
	id string
	// helpers are the members of the class Help.
	helpers strings.Builder
	count   int
}

// subject is a name in pieces, and the expression that uses it, with $ for the name.
type subject struct {
	pieces []string
	use    string
}

const (
	loadClass    = `Class.forName($).getSimpleName()`
	fromLoader   = `Help.first(Help.class.getClassLoader().getResourceAsStream($))`
	fromClass    = `Help.first(Help.class.getResourceAsStream($))`
	fromAssets   = `Help.first(new android.content.res.AssetManager().open($))`
	fromBundle   = `java.util.ResourceBundle.getBundle($).getString("key")`
	asDescriptor = `java.lang.invoke.MethodType.fromMethodDescriptorString($, Help.class.getClassLoader())`
)

var subjects = []subject{
	{[]string{"org.lib#.impl.", "Alpha"}, loadClass},
	{[]string{"org.lib#.impl", ".Alpha"}, loadClass},
	{[]string{"org.lib#.impl.Al", "pha"}, loadClass},
	{[]string{"(Lorg/lib#/impl/", "Alpha;", ")V"}, asDescriptor},
	{[]string{"data/table.txt"}, fromLoader},
	{[]string{"data/", "table", ".txt"}, fromLoader},
	{[]string{"/", "data", "/table.txt"}, fromClass},
	{[]string{"/lib.txt"}, fromClass},
	{[]string{"META-INF/", "lib.cfg"}, fromLoader},
	{[]string{"org/lib#/impl/inner.txt"}, fromLoader},
	{[]string{"/org/lib#/impl/", "inner.txt"}, fromClass},
	{[]string{"texts.Labels"}, fromBundle},
	{[]string{"fonts/", "bold.txt"}, fromAssets},
	{[]string{"config.json"}, fromAssets},
}

// otherUses are expressions that give text which depends on $.
var otherUses = []string{
	`$`,
	`new java.io.File("files", $).getPath()`,
	`java.net.URI.create("https://example.com/v1/").resolve($).getPath()`,
	`$.concat("!")`,
}

// steps are statements that take the value of $ to the variable @, with members that they need in Help.
// The % in them is a number of their own.
var steps = []struct{ statement, helpers string }{
	{`String @ = $;`, ``},
	{`String @ = Help.same($);`, ``},
	{`String @ = java.util.Objects.requireNonNull($, "name");`, ``},
	{`String @ = Help.second(1L, Help.yes() ? $ : null);`, ``},
	{`Help.f% = $; String @ = Help.f%;`, `public static String f%;`},
	{`Help h% = new Help(); h%.set%($); String @ = h%.get%();`,
		`private String f%; public void set%(String s) { f% = s; } public String get%() { return f%; }`},
	{`String @; if (Help.yes()) { @ = $; } else { @ = null; }`, ``},
	{`String @ = null; try { @ = $; Help.fail(); @ = null; } catch (IllegalStateException e) { Help.yes(); }`, ``},
	{`String @ = null; for (int i = 0; i < 2; i++) { switch (i) { case 0: break; case 1: @ = $; break; default: } }`, ``},
	{`String[] a% = {"other", $}; String @ = a%[1];`, ``},
	{`String @ = null; for (String s : new String[] {$}) { @ = s; }`, ``},
	{`java.util.List<String> l% = new java.util.ArrayList<>(); l%.add($); String @ = l%.iterator().next();`, ``},
	{`Help.m%.put("key", $); String @ = Help.m%.get("key");`,
		`public static final java.util.Map<String, String> m% = new java.util.HashMap<>();`},
	{`String c% = $; java.util.function.Supplier<String> s% = () -> c%; String @ = s%.get();`, ``},
	{`java.util.function.UnaryOperator<String> o% = Help::same; String @ = o%.apply($);`, ``},
	{`String @ = Help.make%().pass($);`,
		`public interface I% { String pass(String s); } ` +
			`public static I% make%() { return new I%() { public String pass(String s) { return s; } }; }`},
	{`Object x% = $; String @ = String.valueOf(x%).trim();`, ``},
	{`String @ = Help.down%($, 2);`, `public static String down%(String s, int n) { return n == 0 ? s : down%(s, n - 1); }`},
}

// joins are statements that put $ and then & in @.
var joins = []string{
	`String @ = $ + &;`,
	`String @ = $.concat(&);`,
	`String @ = String.format("%s%s", $, &);`,
	`String @ = Help.join($, &);`,
	`StringBuilder b@ = new StringBuilder($); b@.append(&); String @ = b@.toString();`,
}

const commonHelpers = `
	public static boolean yes() { return System.nanoTime() != 0; }
	public static void fail() { throw new IllegalStateException(); }
	public static <T> T same(T value) { return value; }
	public static String second(long first, String second) { return second; }
	public static String join(String start, String end) { return start + end; }
	public static int first(java.io.InputStream in) throws Exception { return in == null ? -1 : in.read(); }`

func pick[T any](p *program, list []T) T { return list[p.random.IntN(len(list))] }

func (p *program) variable() string {
	p.count++
	return fmt.Sprint("v", p.count)
}

// wander writes some steps, and returns the expression that then has the value.
func (p *program) wander(body *strings.Builder, value string) string {
	for range p.random.IntN(4) {
		step, next := pick(p, steps), p.variable()
		fill := strings.NewReplacer("$", value, "@", next, "%", fmt.Sprint(p.count))
		fmt.Fprintln(body, fill.Replace(step.statement))
		fmt.Fprintln(&p.helpers, fill.Replace(step.helpers))
		value = next
	}
	return value
}

// literal returns an expression for a text: itself, a constant, or the value or default of an annotation.
func (p *program) literal(text string) string {
	name := "C" + p.variable()
	const annotation = "@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface "
	switch p.random.IntN(10) {
	case 0:
		fmt.Fprintf(&p.helpers, "public static final String %s = %q;\n", name, text)
		return "Help." + name
	case 1:
		fmt.Fprintf(&p.helpers, "%s%s { String value(); } @%[2]s(%q) public static class On%[2]s {}\n", annotation, name, text)
	case 2:
		fmt.Fprintf(&p.helpers, "%s%s { String value() default %q; } @%[2]s public static class On%[2]s {}\n", annotation, name, text)
	default:
		return fmt.Sprintf("%q", text)
	}
	return fmt.Sprintf("Help.On%s.class.getAnnotation(Help.%[1]s.class).value()", name)
}

func (p *program) writeUse(body *strings.Builder, s subject) {
	value := p.wander(body, p.literal(s.pieces[0]))
	for _, piece := range s.pieces[1:] {
		end, joined := p.wander(body, p.literal(piece)), p.variable()
		fmt.Fprintln(body, strings.NewReplacer("$", value, "&", end, "@", joined).Replace(pick(p, joins)))
		value = p.wander(body, joined)
	}
	if s.use == asDescriptor {
		s.use += ".parameterCount()"
	}
	fmt.Fprintf(body, "System.out.println(%s);\n", strings.ReplaceAll(s.use, "$", value))
}

func (p *program) writeOtherUse(body *strings.Builder, text string) {
	if p.random.IntN(5) == 0 {
		// The string that it is compared with comes from outside, as a user's input does.
		fmt.Fprintf(body, "switch (new String(new byte[] %s)) { case %q: System.out.println(1); break; default: }\n",
			strings.NewReplacer("[", "{", "]", "}", " ", ",").Replace(fmt.Sprintf("%d", []byte(strings.ReplaceAll(text, "#", p.id)))), text)
		return
	}
	value := p.wander(body, p.literal(text))
	fmt.Fprintf(body, "System.out.println(%s);\n", strings.ReplaceAll(pick(p, otherUses), "$", value))
}

// sources returns the program's files. Those of the library lie beneath org, and the SDK's beneath com.
func sources(seed uint64, id string) fixture.Files {
	p := &program{random: rand.New(rand.NewPCG(seed, 23)), id: id}
	s := pick(p, subjects)
	var library, sdk strings.Builder
	p.writeOtherUse(&library, s.pieces[0])
	p.writeUse(pick(p, []*strings.Builder{&library, &library, &sdk}), s)
	p.writeOtherUse(&library, pick(p, s.pieces))
	p.writeOtherUse(&sdk, s.pieces[0])
	// With so many constants, one that is split off needs the wide form of ldc.
	var padding strings.Builder
	for i := range 300 * p.random.IntN(2) {
		fmt.Fprintf(&padding, "%d, ", 100000+i)
	}
	const run = "public static void run() throws Exception {\n"
	files := fixture.Files{}
	for name, source := range map[string]string{
		"org/lib#/impl/Alpha.java": "package org.lib#.impl; public class Alpha {}",
		"org/lib#/Help.java":       "package org.lib#; public class Help {" + commonHelpers + p.helpers.String() + "}",
		"org/lib#/Lib.java":        "package org.lib#; public class Lib {" + run + library.String() + "}\nint[] a = {" + padding.String() + "}; }",
		"com/sdk#/Main.java":       "package com.sdk#; import org.lib#.*; public class Main {" + run + "Lib.run();\n" + sdk.String() + "}}",
	} {
		files[strings.ReplaceAll(name, "#", id)] = strings.ReplaceAll(source, "#", id)
	}
	return files
}
