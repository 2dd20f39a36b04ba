// Package html writes a report as one HTML file that needs no network.
//
// Names from inputs reach the file only as JSON, and the script puts them into
// the document only as text. A content security policy allows nothing but the
// page's own script and style.
package html

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"io"
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/report"
)

var (
	//go:embed assets/page.html
	markup string
	//go:embed assets/page.css
	style string

	//go:embed assets/dom.js
	domScript string
	//go:embed assets/tree.js
	treeScript string
	//go:embed assets/treemap.js
	treemapScript string
	//go:embed assets/sections.js
	sectionsScript string
	//go:embed assets/main.js
	mainScript string
)

// Page is what a page shows.
type Page struct {
	Title string
	// Status says in a few words what the run did.
	Status string
	// Budget needs only its total, limit and engine.
	Budget *report.Dex
	Result *inspect.Result
	// Sections follow the treemap.
	Sections []Section
}

// data is a Page as the script reads it.
type data struct {
	Title    string            `json:"title"`
	Status   string            `json:"status"`
	Used     report.References `json:"used"`
	Limit    int               `json:"limit"`
	Source   string            `json:"source"`
	Total    inspect.Weight    `json:"total"`
	Items    items             `json:"items"`
	Sections []Section         `json:"sections"`
}

// items holds the entries by column, which keeps a page of 50,000 classes small.
// Input, Kind and Folder are indexes into Words.
type items struct {
	Words   []string `json:"words"`
	Input   []int    `json:"input"`
	Kind    []int    `json:"kind"`
	Folder  []int    `json:"folder"`
	Name    []string `json:"name"`
	Bytes   []int64  `json:"bytes"`
	Methods []int    `json:"methods"`
	Fields  []int    `json:"fields"`
	Types   []int    `json:"types"`
}

func columns(list []inspect.Item) items {
	c := items{Name: []string{}}
	numbers := map[string]int{}
	number := func(word string) int {
		if _, known := numbers[word]; !known {
			numbers[word], c.Words = len(c.Words), append(c.Words, word)
		}
		return numbers[word]
	}
	for _, item := range list {
		folder, name := path.Split(item.Entry.Name)
		if item.Kind == inspect.Class {
			name = strings.TrimSuffix(name, ".class")
		}
		c.Input, c.Kind = append(c.Input, number(inspect.Origin(item.Entry))), append(c.Kind, number(string(item.Kind)))
		c.Folder, c.Name = append(c.Folder, number(strings.TrimSuffix(folder, "/"))), append(c.Name, name)
		c.Bytes, c.Methods = append(c.Bytes, item.Bytes), append(c.Methods, item.Methods)
		c.Fields, c.Types = append(c.Fields, item.Fields), append(c.Types, item.Types)
	}
	return c
}

// Write writes the page. The same content always gives the same bytes.
func (p *Page) Write(w io.Writer) error {
	// Marshal escapes every <, so nothing in the data can end its element.
	content, err := json.Marshal(data{
		Title: p.Title, Status: p.Status, Used: p.Budget.References, Limit: p.Budget.Limit, Source: dexcount.Source(p.Budget.Engine),
		Total: p.Result.Total, Items: columns(p.Result.Items), Sections: p.Sections,
	})
	if err != nil {
		return err
	}
	script := `"use strict";` + "\n" + domScript + treeScript + treemapScript + sectionsScript + mainScript
	policy := "default-src 'none'; img-src data:; style-src " + digest(style) + "; script-src " + digest(script)
	_, err = strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{script}}", script, "{{data}}", string(content)).WriteString(w, markup)
	return err
}

// digest names an inline script or style in a content security policy.
func digest(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
