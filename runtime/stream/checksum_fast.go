//go:build (amd64 || arm64 || loong64 || ppc64 || ppc64le || riscv64 || s390x) && !tinygo

package stream

import "hash/crc32"

// minLibraryBytes is the least for which package crc32 does not take a CRC-32 a byte at a time.
const minLibraryBytes = 16

// checksum continues a CRC-32 (IEEE).
func checksum(crc uint32, data []byte) uint32 {
	if len(data) < minLibraryBytes {
		return crcBySteps(ieeeSteps, crc, data)
	}
	return crc32.Update(crc, crc32.IEEETable, data)
}

// checksums continues a CRC-32 and a CRC-32C from one value. Package crc32 makes the latter's table once.
func checksums(from uint32, data []byte) digest {
	return digest{checksum(from, data), crc32.Update(from, crc32.MakeTable(crc32.Castagnoli), data)}
}
