// Package preset has the built-in locks. People keep what these have written for years, so a
// preset never changes: a better one gets a new name. This file is all of the package.
package preset

import (
	"embed"
	"fmt"
	"strings"

	"github.com/insdelgen/insdelgen/model"
)

// Prefix stands before the name of a preset.
const Prefix = "preset:"

//go:embed *.json
var locks embed.FS

// A Preset is a lock, and how to write its strands.
type Preset struct {
	Lock    model.Lock
	Symbols string
	// For plain lines: what stands above them, and the symbols between hyphens.
	Heading  string
	GroupLen int
}

var presets = map[string]Preset{
	"illumina": {Symbols: "ACGT"},
	"nanopore": {Symbols: "ACGT"},
	// Tesseract told these letters apart in every font that was tried. It reads groups that are parted by
	// spaces as columns, so they have hyphens.
	"paper": {
		Symbols: "ABDEHKLMNPRTUWXY", GroupLen: 10,
		// The semicolon makes it a comment, which the summary does not count as a damaged read.
		Heading: "; To read this, scan or type it into a file and run: insdelgen decode preset:paper file",
	},
}

// Open returns the preset of a name, which starts with Prefix.
func Open(name string) (Preset, error) {
	p, ok := presets[strings.TrimPrefix(name, Prefix)]
	if !ok {
		return p, fmt.Errorf("%s: the presets are preset:paper, preset:illumina and preset:nanopore", name)
	}
	file, err := locks.Open(strings.TrimPrefix(name, Prefix) + ".json")
	if err == nil {
		p.Lock, err = model.ReadLock(file)
	}
	return p, err
}
