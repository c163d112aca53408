// Package plural words a number of things. This file is all of it.
package plural

import "fmt"

// Count returns n and a noun that agrees with it, as in "1 edit" and "2 edits".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Changes words some edits, and the substitutions if there are any.
func Changes[N int | int64](edits, substitutions N) string {
	if substitutions == 0 {
		return Count(edits, "edit")
	}
	return Count(edits, "edit") + " and " + Count(substitutions, "substitution")
}
