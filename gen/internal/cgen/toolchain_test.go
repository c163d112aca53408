package cgen_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// packetSubject is the code that the tool finds for packets of 64 bytes with 2 edits.
func packetSubject(t *testing.T) cSubject {
	return cSubject{code: gentest.Open(t, "../../../generated/modem")}
}

func TestCBudgetOfPackets(t *testing.T) {
	t.Parallel()
	skip.Without(t, "the size of the C output", "arm-none-eabi-gcc")
	dir := t.TempDir()
	packetSubject(t).write(t, dir, "codec")
	measureOnCortex(t, dir, "packet_writer")
	if flash, _ := measureOnCortex(t, dir, "packets"); flash > 4608 {
		t.Error("that is over the budget of 4.5 KiB")
	}
}

// With a hole in every other frame and edits in the rest, nothing may overrun a buffer of 64 bytes.
func TestCCyclesKeepUpWithHoles(t *testing.T) {
	skip.LeaveToCI(t, "the count of an AVR's cycles")
	t.Parallel()
	skip.Without(t, "the speed of the C output", "avr-gcc", "simavr")
	const frames, baud = 200, 38400
	for name, s := range map[string]cSubject{
		"packets": packetSubject(t), "a stream with --sync": cConfig{"1.01.01.0", 256, 64, 2, 0, "stream sync"}.subject(t),
	} {
		l, err := link.New(s.code)
		must(t, err)
		var frame bytes.Buffer
		var wire []byte
		r, packets, w := rand.New(rand.NewPCG(6, 6)), l.NewPacketWriter(&frame), l.NewWriter(&frame)
		for i := range frames + 1 {
			frame.Reset()
			if s.stream {
				w.Write(randomBytes(r, l.Payload()))
			} else {
				packets.WritePacket(randomBytes(r, l.Payload()))
			}
			if i%2 == 0 {
				wire = append(wire, damage.Anywhere(r, frame.Bytes(), r.IntN(3), 256)...)
				continue
			}
			hole := 8 + r.IntN(33)
			at := r.IntN(frame.Len() - hole)
			wire = append(wire, slices.Delete(frame.Bytes(), at, at+hole)...)
		}
		dir := t.TempDir()
		s.write(t, dir, "codec")
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(wire), "[]"), " ", ",")
		gentest.WriteFile(t, dir+"/link.h", fmt.Sprintf("#define CYCLES_PER_BYTE %d\nstatic const uint8_t wire[] PROGMEM = {%s};\n",
			16_000_000*10/baud, list))
		got := runOnAVR(t, dir, "link.c")
		t.Logf("%s at %d baud: %d of %d frames arrive, and at most %d bytes wait", name, baud, got["arrived"], frames+1, got["backlog"])
		if got["arrived"] != frames/2+1 || got["backlog"] > 64 {
			t.Error("the reader does not keep up")
		}
	}
}

func TestCTablesStayWithinReachOfAnATmega2560(t *testing.T) {
	t.Parallel()
	skip.Without(t, "C for an ATmega2560", "avr-gcc", "simavr")
	dir := t.TempDir()
	packetSubject(t).write(t, dir, "codec")
	for _, sources := range [][]string{{cSupport("far.c"), "codec.c"}, {"codec.c", cSupport("far.c")}} {
		gentest.Run(t, dir, nil, "avr-gcc", append(sources, "-mmcu=atmega2560", "-std=gnu99", "-Os", "-I.", "-o", "firmware")...)
		if got := simulateAVR(t, dir, "atmega2560"); got["passed"] != 1 || got["others"] != 6 {
			t.Errorf("the program reports %v", got)
		}
	}
}

// runSelfTest builds the codec in dir for this machine, and reports whether it compiles. If so, the self-test must pass.
func runSelfTest(t *testing.T, dir string, flags ...string) (compiles bool) {
	skip.Without(t, "the C output", "gcc")
	gentest.WriteFile(t, dir+"/main.c", "#include \"codec.h\"\nint main(void) { return !codec_self_test(); }\n")
	_, err := gentest.Output(t.Context(), dir, nil, "gcc", slices.Concat(cFlags, flags, []string{"main.c", "codec.c"})...)
	if err != nil {
		return false
	}
	gentest.Run(t, dir, nil, dir+"/a.out")
	return true
}

func TestCTakesTheMacrosOfAnyTarget(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	packetSubject(t).write(t, dir, "codec")
	gentest.WriteFile(t, dir+"/config.h", "#define INSDELGEN_IN_FLASH __attribute__((section(\"tables\")))\n"+
		"#define INSDELGEN_FETCH(address) (*(address))\n")
	gentest.WriteFile(t, dir+"/pgmspace.h", "#define PROGMEM __attribute__((section(\"tables\")))\n"+
		"#define pgm_read_byte(address) (*(const uint8_t *)(address))\n")
	for _, flag := range []string{`-DINSDELGEN_CONFIG="config.h"`, "-DARDUINO_ARCH_ESP8266"} {
		if !runSelfTest(t, dir, flag, "-I.") || !strings.Contains(gentest.Run(t, dir, nil, "size", "-A", "a.out"), "tables") {
			t.Errorf("with %s the tables are not in their section", flag)
		}
	}
	if runSelfTest(t, dir, "-DINSDELGEN_IN_FLASH=") {
		t.Error("one macro is taken without the other")
	}
	gentest.WriteFile(t, dir+"/wide.h", "#include <stdint.h>\n#define uint8_t uint16_t\n")
	if runSelfTest(t, dir, "-include", "wide.h") {
		t.Error("it compiles where a byte has 16 bits")
	}
}

// The firmware may define any name without our prefix, and compile two codecs as one file.
func TestCNamesHaveThePrefix(t *testing.T) {
	t.Parallel()
	skip.Without(t, "the C output", "gcc")
	dir, all := t.TempDir(), ""
	for _, s := range cSubjects(t, skip.Thorough()) {
		s.write(t, dir, s.name)
		all += "#include \"" + s.name + ".c\"\n"
		text, err := os.ReadFile(filepath.Join(dir, s.name+".c"))
		must(t, err)
		for _, m := range regexp.MustCompile(`(?m)^(?:#define|enum \{) (\w+)`).FindAllSubmatch(text, -1) {
			if name := strings.ToLower(string(m[1])); !strings.HasPrefix(name, s.name+"_") {
				t.Errorf("%s lacks the prefix %s", m[1], s.name)
			}
		}
	}
	gentest.WriteFile(t, dir+"/all.c", all)
	gentest.Run(t, dir, nil, "gcc", append(cFlags, "-fsyntax-only", "all.c")...)
	// Without what receives, and without the self-test, nothing may be missing or left unused.
	for _, macro := range []string{"SEND_ONLY", "NO_SELF_TEST"} {
		flags := append(slices.Clone(cFlags), "-c", "all.c")
		for _, m := range regexp.MustCompile(`"(\w+)\.c"`).FindAllStringSubmatch(all, -1) {
			flags = append(flags, "-D"+strings.ToUpper(m[1])+"_"+macro)
		}
		gentest.Run(t, dir, nil, "gcc", flags...)
	}
}

func TestCNamesOfTheLibraryAreRefused(t *testing.T) {
	code := cConfig{"vt", 256, 12, 1, 0, "stream"}.subject(t).code
	for _, name := range []string{"time", "string", "Math", "seek", "documentation"} {
		if _, err := gen.Render(code, gen.Options{Package: name, Stream: true, COut: "c"}); err == nil {
			t.Errorf("the package %s is taken", name)
		}
	}
}

func TestCSenderFitsAnSTM8(t *testing.T) {
	skip.LeaveToCI(t, "SDCC")
	t.Parallel()
	skip.Without(t, "C under SDCC", "sdcc")
	for _, s := range []cSubject{packetSubject(t), cConfig{"vt", 256, 16, 1, 0, "stream"}.subject(t)} {
		dir := t.TempDir()
		s.write(t, dir, "codec")
		gentest.WriteFile(t, dir+"/main.c", "void main(void) {}\n")
		gentest.Run(t, dir, nil, "sdcc", "-mstm8", "--std-c99", "-DCODEC_SEND_ONLY", "-c", "codec.c")
		gentest.Run(t, dir, nil, "sdcc", "-mstm8", "--std-c99", "main.c", "codec.rel", "-o", "main.ihx")
		image, err := os.ReadFile(dir + "/main.ihx")
		must(t, err)
		size := 0
		for line := range strings.Lines(string(image)) {
			size += (len(strings.TrimSpace(line)) - len(":LLAAAATTCC")) / 2
		}
		t.Logf("%s: %d bytes of flash", s.code.Request.Flags(), size)
		if size > 4096 {
			t.Error("that is over half of an 8 KB chip")
		}
	}
}

func TestCInAnArduinoSketch(t *testing.T) {
	skip.LeaveToCI(t, "the Arduino sketch")
	t.Parallel()
	skip.Without(t, "the Arduino sketch", "avr-g++")
	const root = "/usr/share/arduino/hardware/arduino/avr/"
	core, _ := filepath.Glob(root + "cores/arduino/*.c*")
	if len(core) == 0 {
		skip.Lacking(t, "the Arduino sketch is not built: Debian's arduino-core-avr is missing")
	}
	sketch, err := filepath.Abs("../../../docs/examples/arduino/arduino.ino")
	must(t, err)
	dir := t.TempDir()
	packetSubject(t).write(t, dir, "radio")
	gentest.WriteFile(t, dir+"/sketch.cpp", fmt.Sprintf("#include <Arduino.h>\n#include %q\n", sketch))
	// The core takes DECIMAL_DIG from float.h, which has it only for C.
	flags := slices.Concat(avrFlags, []string{
		"-DF_CPU=16000000L", "-DDECIMAL_DIG=9", "-fno-exceptions", "-fno-threadsafe-statics", "-w",
		"-I.", "-I" + root + "cores/arduino", "-I" + root + "variants/standard",
	})
	for _, source := range append(core, "radio.c", "sketch.cpp") {
		standard := map[string]string{".c": "-std=gnu11", ".cpp": "-std=gnu++11"}[filepath.Ext(source)]
		gentest.Run(t, dir, nil, "avr-gcc", append(flags, standard, "-c", source, "-o", filepath.Base(source)+".o")...)
	}
	objects, _ := filepath.Glob(dir + "/*.o")
	gentest.Run(t, dir, nil, "avr-gcc", slices.Concat(avrFlags, objects, []string{"-o", "firmware"})...)
	flash, ram := loaded(t, dir+"/firmware")
	t.Logf("%d bytes of flash and %d of variables", flash, ram)
	if ram > 1024 {
		t.Error("that is over half of an Uno's RAM")
	}
}
