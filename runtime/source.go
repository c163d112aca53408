// Package runtime holds the source of package rt, from which the generator
// copies what a code needs. It is separate so that a program that imports rt
// does not link package embed.
package runtime

import "embed"

// Source is the directory rt.
//
//go:embed rt
var Source embed.FS
