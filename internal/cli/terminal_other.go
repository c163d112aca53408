//go:build !unix

package cli

import "os"

const noTakeover = 0

// controls is true here, since only the console counts as a terminal.
func controls(*os.File) bool { return true }
