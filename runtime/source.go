// Package runtime holds the source of the packages below it, from which the
// generator copies what a code needs. It is separate so that a program that
// imports those does not link package embed. This file is all of it.
package runtime

import "embed"

// Source has a directory for each runtime package. The pattern passes over asm,
// which is another module.
//
//go:embed [^a]*/*.go [^a]*/*.s
var Source embed.FS
