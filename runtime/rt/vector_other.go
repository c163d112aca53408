//go:build !amd64 || !gc || purego || tinygo

package rt

// Product has no kernel in this build.
func Product(matrix, helper string, columns int, parity, data []byte) bool { return false }

// columnProduct has no kernel in this build.
func columnProduct(matrix string, parity, data []byte) bool { return false }

// hasColumnProduct reports whether columnProduct has its kernel.
func hasColumnProduct() bool { return false }

// interpolateFast has no kernel in this build.
func interpolateFast(fixes, targets, sources, values []byte, columns int) bool { return false }

// Deposit has no kernel in this build.
func Deposit(table string, word, outer []byte) bool { return false }

// Extract has no kernel in this build.
func Extract(table string, outer, word []byte, wrong *uint64) bool { return false }

// Shuffle has no kernel in this build.
func Shuffle(table string, dst, src []byte) (wrong uint64, ok bool) { return 0, false }

// markStart has no kernel in this build, and leaves every symbol to its caller.
func markStart(marks, symbols []byte, mask byte) int { return 0 }

// packStart has no kernel in this build, and leaves every symbol to its caller.
func packStart(dst, symbols []byte) (n int, ok bool) { return 0, true }

// unpackStart has no kernel in this build, and leaves every symbol to its caller.
func unpackStart(symbols, src []byte) int { return 0 }

// stepsStart has no kernel in this build, and leaves every symbol to its caller.
func stepsStart(steps, word []byte, mask byte) int { return 0 }

// accumulateStart has no kernel in this build, and leaves every symbol to its caller.
func accumulateStart(word []byte, mask byte) int { return 0 }

// momentStart has no kernel in this build, and leaves every symbol to its caller.
func momentStart(steps []byte) (n int, sum, moment int64) { return 0, 0, 0 }
