//go:build !(amd64 || arm64 || loong64 || ppc64 || ppc64le || riscv64 || s390x) || tinygo

package stream

// checksum continues a CRC-32 (IEEE), four bits at a time. Package hash/crc32 would
// allocate 9 KiB of tables.
func checksum(crc uint32, b []byte) uint32 {
	steps := [16]uint32{
		0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4, 0x4db26158, 0x5005713c,
		0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c, 0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
	}
	crc = ^crc
	for _, c := range b {
		crc ^= uint32(c)
		crc = crc>>4 ^ steps[crc&15]
		crc = crc>>4 ^ steps[crc&15]
	}
	return ^crc
}
