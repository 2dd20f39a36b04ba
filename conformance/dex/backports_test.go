package dex_test

import (
	"flag"
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "write internal/analysis/dexcount/backports.tsv from what D8 does")

const backportsHeader = `# The methods and fields that D8 replaces for old API levels. Made by: go test ./conformance/dex -run Backports -update
# method, first and last API level at which it is replaced, checksums of the methods that D8 adds, what the replacement uses
`

// The table of backports says what D8 makes of a call to each method.
func TestBackportsTableIsD8s(t *testing.T) {
	const newestAPI = 36
	// D8 does not list what try-with-resources needs, which came with API level 19.
	levels := map[string][]int{
		"java/lang/Throwable.addSuppressed(Ljava/lang/Throwable;)V": {1, 18},
		"java/lang/Throwable.getSuppressed()[Ljava/lang/Throwable;": {1, 18},
	}
	for line := range strings.Lines(runJava(t, "testdata/Backports.java", strconv.Itoa(newestAPI))) {
		number, method, _ := strings.Cut(strings.Replace(strings.TrimSpace(line), "#", ".", 1), " ")
		if strings.HasSuffix(method, ".close()V") {
			continue // the estimate has a model of its own for these
		}
		if method == "java/util/Arrays.equals([I)[I" {
			continue // D8 lists it, but there is no such method
		}
		if !strings.Contains(method, "(") {
			method += ":I" // D8 lists a field without its type
		}
		if level, err := strconv.Atoi(number); err == nil {
			levels[method] = append(levels[method], level)
		}
	}
	// One run for each API level, which gives each caller a dex file of its own.
	methods := slices.Sorted(maps.Keys(levels))
	callers := map[int]fixture.Files{}
	for i, method := range methods {
		last := slices.Max(levels[method])
		if callers[last] == nil {
			callers[last] = fixture.Files{}
		}
		name := "Caller" + strconv.Itoa(i)
		callers[last][name+".class"] = caller(t, name, method)
	}
	lastLevels := slices.Sorted(maps.Keys(callers))
	var jobs []job
	for _, level := range lastLevels {
		jar := fixture.Write(t, t.TempDir(), "callers.jar", callers[level])
		jobs = append(jobs, job{input: jar, minAPI: level, flags: []string{"--intermediate", "--file-per-class-file"}})
	}
	outputs := runD8(t, jobs)
	table := backportsHeader
	for i, method := range methods {
		last := slices.Max(levels[method])
		dex := filepath.Join(outputs[slices.Index(lastLevels, last)], "Caller"+strconv.Itoa(i)+".dex")
		listing := oracle.Run(t, "dexdump", "-d", dex)
		table += fmt.Sprintf("%s\t%d\t%d\t%s\t%s", method, levels[method][0], last,
			strings.Join(added(listing), " "), strings.Join(used(listing), " "))
		table = strings.TrimRight(table, "\t") + "\n"
	}
	const path = "../../internal/analysis/dexcount/backports.tsv"
	if *update {
		fixture.WriteFile(t, ".", path, table)
	}
	if have, err := os.ReadFile(path); err != nil || string(have) != table {
		t.Errorf("the table is not what D8 does (%v):\n%s", err, cmp.Diff(string(have), table))
	}
}

var (
	instanceMethod = regexp.MustCompile(`Optional\w*\.|atomic/|Unsafe\.|SparseArray\.|Throwable\.|/String\.[^j]|/Method\.|java/math/|java/time/`)
	callerClass    = regexp.MustCompile(`^[ :]*'LCaller\d+;'`)
	parameter      = regexp.MustCompile(`\[*(L[^;]+;|\w)`)
	operand        = regexp.MustCompile(`(\S+) // (method|field|type)@`)
	instruction    = regexp.MustCompile(`(?m)\|[0-9a-f]{4}: (.*?)(?: //.*)?$|^ +type +: (.*)$`)
	syntheticName  = regexp.MustCompile(`Caller[^;]*`)
	classType      = regexp.MustCompile(`^L([^;]+);`)
)

// caller returns a class whose one method passes its arguments to method and returns the result, or returns that field.
func caller(t *testing.T, class, method string) string {
	t.Helper()
	method, isField := strings.CutSuffix(method, ":I")
	if isField {
		method += "()I"
	}
	owner, rest, _ := strings.Cut(method, ".")
	name, rest, _ := strings.Cut(rest, "(")
	parameters, result, _ := strings.Cut(rest, ")")
	target := classfile.Ref{Owner: owner, Name: name, Descriptor: "(" + rest}
	op := byte(classfile.OpInvokestatic)
	tag := classfile.TagMethodref
	switch {
	case isField:
		op = classfile.OpGetstatic
		tag = classfile.TagFieldref
		target.Descriptor = "I"
	case instanceMethod.MatchString(method):
		op = classfile.OpInvokevirtual
		parameters = "L" + owner + ";" + parameters
	}
	const iload, ireturn = 0x15, 0xac
	variant := map[byte]byte{'J': 1, 'F': 2, 'D': 3, 'L': 4, '[': 4, 'V': 5} // of those opcodes, by type
	c := &classfile.Class{Major: 52, Access: classfile.AccPublic}
	c.This, c.Super = c.Pool.InternClass(class), c.Pool.InternClass("java/lang/Object")
	body := classfile.Code{MaxStack: 32}
	for _, p := range parameter.FindAllString(parameters, -1) {
		body.Bytecode = append(body.Bytecode, iload+variant[p[0]], byte(body.MaxLocals))
		body.MaxLocals++
		if p == "J" || p == "D" {
			body.MaxLocals++
		}
	}
	body.Bytecode = append(classfile.AppendU2(append(body.Bytecode, op), c.Pool.InternRef(tag, target)), ireturn+variant[result[0]])
	c.Methods = []classfile.Member{{
		Access: classfile.AccStatic, Name: c.Pool.InternUtf8("call"), Descriptor: c.Pool.InternUtf8("(" + parameters + ")" + result),
		Attributes: []classfile.Attribute{{Name: c.Pool.InternUtf8("Code"), Data: body.Bytes()}},
	}}
	data, err := c.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// added returns a checksum of the code of each class in dexdump's listing that D8 has made up. Each has one method.
func added(listing string) []string {
	var checksums []string
	for _, class := range strings.Split(listing, "Class descriptor")[1:] {
		if !callerClass.MatchString(class) {
			var code string
			for _, match := range instruction.FindAllStringSubmatch(class, -1) {
				code += syntheticName.ReplaceAllString(match[1], "") + match[2] + "\n"
			}
			checksums = append(checksums, fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(code))))
		}
	}
	slices.Sort(checksums)
	return checksums
}

// used returns what the code in dexdump's listing refers to outside the file, without the types that a member implies.
func used(listing string) []string {
	var items []string
	for _, match := range operand.FindAllStringSubmatch(listing, -1) {
		item := strings.Replace(classType.ReplaceAllString(match[1], "$1"), ":(", "(", 1)
		if !strings.HasPrefix(item, "Caller") {
			items = append(items, item)
		}
	}
	slices.Sort(items)
	all := strings.Join(items, " ")
	return slices.DeleteFunc(slices.Compact(items), func(item string) bool { return strings.Contains(" "+all, " "+item+".") })
}
