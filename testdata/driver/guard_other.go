//go:build !linux

package main

import "slices"

// guarded has no guard page here.
func guarded(_ int, data []byte) []byte { return slices.Clone(data) }
