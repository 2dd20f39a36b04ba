// Command fetch fills the test cache with every pinned library and tool, and sets up Gradle, Robolectric and Wine there.
// With the arguments NAME SOURCE, it prints the row that would pin that source.
package main

import (
	"crypto/sha256"
	"fmt"
	"log"
	"os"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/robolectric"
	"github.com/aarmerge/aarmerge/internal/testkit/wine"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) == 3 {
		data, err := oracle.Download(os.Args[2])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s\t%s\t%x\n", os.Args[1], os.Args[2], sha256.Sum256(data))
		return
	}
	if _, err := oracle.FetchAll(oracle.Pins()); err != nil {
		log.Fatal(err)
	}
	if _, err := androidbuild.Install(); err != nil {
		log.Fatal(err)
	}
	if _, err := robolectric.Install(); err != nil {
		log.Fatal(err)
	}
	if _, err := wine.Install(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d pinned files are in %s\n", len(oracle.Pins()), oracle.CacheDir())
}
