package gf

import "github.com/insdelgen/insdelgen/runtime/rt"

// Regroup reads symbols of from bits each as one string, most significant bit
// first, and cuts it into n symbols of to bits. Zeros extend the string if it is
// too short.
func Regroup(symbols []Elem, from, to, n int) []Elem {
	out := make([]Elem, n)
	rt.Regroup(from, to, out, symbols)
	return out
}
