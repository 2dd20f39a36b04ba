// Command hold keeps a file open until its standard input ends. On Windows, nobody can replace or delete the file meanwhile.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
)

func main() {
	file, err := os.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	fmt.Println("open")
	_, _ = io.Copy(io.Discard, os.Stdin) // however the input ends, the file is to be closed
}
