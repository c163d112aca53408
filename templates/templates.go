// Package templates holds the parts of an emitted package whose shape is fixed.
// They call the runtime as package rt, and leave their imports to the generator. This file is all of it.
package templates

import "embed"

// Files has a template for each emitted file, and one for each family's codec.
//
//go:embed *.tmpl
var Files embed.FS
