// Command list prints the surface of a checkout, given its folder and the aarmerge built from it.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/surface"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: list CHECKOUT BINARY")
	}
	facts, err := surface.List(os.Args[1], func(command []string) (string, error) {
		page, err := exec.Command(os.Args[2], append(command, "--help")...).Output()
		return string(page), err
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(facts, "\n"))
}
