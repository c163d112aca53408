//go:build (amd64 || arm64 || loong64 || ppc64 || ppc64le || riscv64 || s390x) && !tinygo

package stream

import "hash/crc32"

// checksum continues a CRC-32 (IEEE).
func checksum(crc uint32, b []byte) uint32 { return crc32.Update(crc, crc32.IEEETable, b) }
