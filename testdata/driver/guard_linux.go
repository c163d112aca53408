package main

import "syscall"

const regionSize = 16 << 20

var regions [2][]byte

// guarded returns a copy of data that ends where readable memory does. It lasts until
// the next call for the same region.
func guarded(region int, data []byte) []byte {
	if regions[region] == nil {
		memory, err := syscall.Mmap(-1, 0, 2*regionSize, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
		if err == nil {
			err = syscall.Mprotect(memory[regionSize:], syscall.PROT_NONE)
		}
		if err != nil {
			panic(err)
		}
		regions[region] = memory
	}
	return append(regions[region][regionSize-len(data):][:0:len(data)], data...)
}
