// Command floor does only the zip work of a rename or a merge, on all cores, with
// the compressor and level that aarmerge uses. It shares no code with aarmerge.
//
//	floor rename OUT JAR       inflates and deflates every entry
//	floor merge OUT INPUT...   inflates every entry, those of inner JARs too,
//	                           deflates the ones that a merge changes, and copies the rest
package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"log"
	"os"
	"path"
	"regexp"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/klauspost/compress/flate"
)

var changedByMerge = regexp.MustCompile(`^(classes\.jar|libs/.*\.jar|R\.txt|AndroidManifest\.xml|proguard\.txt|res/values.*)$`)

// item is an entry of an input, or a whole JAR that becomes part of classes.jar.
type item struct {
	header  zip.FileHeader
	packed  []byte
	changes bool
	nested  bool
}

func main() {
	renaming := os.Args[1] == "rename"
	var items []*item
	for i, name := range os.Args[3:] {
		data := must(os.ReadFile(name))
		if !renaming && path.Ext(name) == ".jar" {
			header := zip.FileHeader{Name: fmt.Sprint(i), UncompressedSize64: uint64(len(data))}
			items = append(items, &item{header: header, packed: data, changes: true, nested: true})
			continue
		}
		for _, it := range list(data) {
			it.changes = renaming || changedByMerge.MatchString(it.header.Name)
			it.nested = !renaming && it.changes && path.Ext(it.header.Name) == ".jar"
			items = append(items, it)
		}
	}
	var next atomic.Int64
	var wg sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		wg.Go(func() {
			w := worker{inflater: flate.NewReader(nil), deflater: must(flate.NewWriter(nil, 5))}
			for i := int(next.Add(1)) - 1; i < len(items); i = int(next.Add(1)) - 1 {
				w.do(items[i])
			}
		})
	}
	wg.Wait()

	f := must(os.Create(os.Args[2]))
	buffered := bufio.NewWriterSize(f, 256<<10)
	out := zip.NewWriter(buffered)
	for _, it := range items {
		must(must(out.CreateRaw(&it.header)).Write(it.packed))
	}
	check(out.Close())
	check(buffered.Flush())
	check(f.Close())
}

func list(data []byte) []*item {
	var items []*item
	for _, f := range must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File {
		if at := must(f.DataOffset()); f.UncompressedSize64 > 0 {
			header := zip.FileHeader{Name: f.Name, Method: f.Method, CRC32: f.CRC32, UncompressedSize64: f.UncompressedSize64, CompressedSize64: f.CompressedSize64}
			items = append(items, &item{header: header, packed: data[at : at+int64(f.CompressedSize64)]})
		}
	}
	return items
}

type worker struct {
	inflater io.ReadCloser
	deflater *flate.Writer
}

func (w *worker) open(it *item) io.Reader {
	if it.header.Method == zip.Store {
		return bytes.NewReader(it.packed)
	}
	check(w.inflater.(flate.Resetter).Reset(bytes.NewReader(it.packed), nil))
	return w.inflater
}

func (w *worker) do(it *item) {
	if !it.changes {
		must(io.Copy(io.Discard, w.open(it)))
		return
	}
	data := make([]byte, it.header.UncompressedSize64)
	must(io.ReadFull(w.open(it), data))
	if it.nested {
		for _, inner := range list(data) {
			w.do(inner)
		}
	}
	var buf bytes.Buffer
	w.deflater.Reset(&buf)
	must(w.deflater.Write(data))
	check(w.deflater.Close())
	it.packed = buf.Bytes()
	it.header.Method, it.header.CRC32, it.header.CompressedSize64 = zip.Deflate, crc32.ChecksumIEEE(data), uint64(buf.Len())
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
