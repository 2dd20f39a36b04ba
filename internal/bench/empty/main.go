// Command empty is the least that a Go program with cobra can do: the measure for aarmerge's start-up.
package main

import (
	"log"

	"github.com/spf13/cobra"
)

func main() {
	root := &cobra.Command{Use: "empty"}
	root.AddCommand(&cobra.Command{Use: "version", Run: func(cmd *cobra.Command, _ []string) { cmd.Println("empty") }})
	if err := root.Execute(); err != nil {
		log.Fatal(err)
	}
}
