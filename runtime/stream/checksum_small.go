//go:build !(amd64 || arm64 || loong64 || ppc64 || ppc64le || riscv64 || s390x) || tinygo

package stream

// checksum continues a CRC-32 (IEEE). Package hash/crc32 would allocate 9 KiB of tables.
func checksum(crc uint32, data []byte) uint32 { return crcBySteps(ieeeSteps, crc, data) }

// checksums continues a CRC-32 and a CRC-32C from one value. Taking turns keeps a processor busy.
func checksums(from uint32, data []byte) digest {
	a, b := ^from, ^from
	for ; len(data) >= 4; data = data[4:] {
		word := littleEndian(data)
		a, b = wordStep(ieeeSteps, a^word), wordStep(castagnoliSteps, b^word)
	}
	return digest{crcBySteps(ieeeSteps, ^a, data), crcBySteps(castagnoliSteps, ^b, data)}
}
