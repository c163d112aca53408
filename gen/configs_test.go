package gen

import "github.com/insdelgen/insdelgen/gen/internal/gentest"

var config = gentest.NewConfig

var configs = []gentest.Config{
	config("separator", 2, 1, 1, 0, "ci"),
	config("separator", 256, 1, 1, 0, "no-asm ci"),
	config("separator", 256, 251, 1, 0, "ci"), // the outer word fills the field
	config("separator", 256, 252, 1, 0, ""),   // one more
	config("separator", 256, 253, 1, 0, "import ci"),
	config("separator", 16, 11, 1, 0, "ci"),
	config("separator", 16, 12, 1, 0, "systematic ci"),
	config("separator", 7, 2, 1, 0, "ci"),
	config("separator", 7, 3, 1, 0, "import ci"),
	config("separator", 9, 30, 3, 0, "systematic"),
	config("separator", 243, 40, 2, 0, "ci"),
	config("separator", 256, 20, 17, 0, ""),   // more roots than a vector holds
	config("separator", 256, 30, 70, 0, "ci"), // more than the field does
	config("separator", 512, 40, 70, 0, "ci"), // a register too long for a table
	config("separator", 256, 3, 1, 0, "matching systematic"),
	config("paired", 2, 9, 1, 0, "ci"),
	config("paired", 256, 1, 1, 0, "ci"),
	config("paired", 256, 3000, 2, 0, ""), // more columns than a kernel has registers
	config("paired", 251, 100, 3, 0, "systematic ci"),
	config("paired", 32, 100, 3, 0, "import stream ci"),
	config("paired", 65536, 90, 30, 0, "ci"), // three planes of feedback
	config("repetition", 3, 1, 128, 0, "ci"),
	config("repetition", 4, 40, 1, 0, "systematic no-asm"),
	config("random", 2, 3, 2, 0, ""),
	config("random", 256, 1, 1, 0, "ci"),
	config("random", 49, 4, 2, 0, "import ci"),
	config("boundary", 2, 1, 1, 0, "ci"),
	config("boundary", 2, 1001, 2, 0, "systematic"),

	config("marker", 256, 1, 1, 0, ""),
	config("marker", 2, 1, 1, 0, "ci"),
	config("marker", 2, 77, 1, 0, "import"),
	config("marker", 4, 35, 1, 0, "no-asm stream"),
	config("marker", 16, 33, 1, 0, "ci"),
	config("marker", 256, 17, 1, 0, "systematic"),
	config("marker", 256, 253, 1, 0, "stream"),
	config("marker", 256, 9000, 1, 0, "ci"), // many blocks for the kernels
	config("marker", 2, 17003, 1, 0, ""),
	config("marker", 8, 11, 1, 0, "ci"), // symbols that do not fill bytes
	config("marker", 32, 26, 2, 0, "import stream ci"),
	config("marker", 64, 9, 1, 0, "systematic ci"),
	config("marker", 128, 2500, 1, 0, ""),
	config("marker", 256, 1, 1, 1, "ci"),
	config("marker", 256, 20, 1, 3, "stream"),
	config("marker", 256, 300, 1, 2, ""), // two columns, and a first row that is not full
	config("marker", 256, 17, 1, 1, "systematic ci"),
	config("marker", 2, 77, 1, 2, ""),
	config("marker", 4, 35, 1, 1, "import ci"),
	config("marker", 8, 41, 1, 1, ""),
	config("marker", 32, 26, 1, 1, "ci"),
	config("marker", 256, 3000, 1, 4, ""),

	config("vt", 2, 1, 1, 0, "ci"),
	config("vt", 2, 300, 1, 0, "import"),
	config("vt", 3, 23, 1, 0, "systematic"),
	config("vt", 4, 124, 1, 0, "stream"),
	config("vt", 32, 70, 1, 0, "systematic ci"),
	config("vt", 251, 300, 1, 0, "ci"),
	config("vt", 256, 1, 1, 0, "ci"),
	config("vt", 256, 255, 1, 0, "no-asm ci"),
	config("vt", 256, 1024, 1, 0, ""),
	config("vt", 512, 600, 1, 0, "ci"),

	config("marker", 256, 102400, 128, 0, "long"),
	config("marker", 256, 65536, 32, 0, "long"),
	config("marker", 4, 409600, 8, 0, "long"),
	config("marker", 256, 4096, 8, 0, "long"),
	config("marker", 256, 1024, 40, 0, "long"),
	config("marker", 256, 102400, 8, 64, "long"),
	config("marker", 32, 163840, 2, 8, "long"),
	config("marker", 2, 819200, 2, 8, "long"),
	config("vt", 65536, 51200, 1, 0, "long"),
	config("vt", 2, 819200, 1, 0, "long"),
	config("boundary", 2, 819200, 128, 0, "long"),
	config("separator", 65536, 3800, 64, 0, "long"),
	config("paired", 65536, 51200, 128, 0, "long"),
	config("paired", 256, 102400, 32, 0, "long"),
	config("repetition", 2, 819200, 4, 0, "long"),
}
