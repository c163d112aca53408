package cgen_test

import (
	"context"
	"debug/elf"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

var (
	cortexFlags = []string{
		"-mcpu=cortex-m0", "-mthumb", "-Os", "-ffreestanding", "-nostdlib", "-ffunction-sections",
		"-fdata-sections", "-Wl,--gc-sections",
	}
	avrFlags = []string{"-mmcu=atmega328p", "-Os", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"}
)

// buildFirmware compiles the codec in dir strictly, and links it with a file of testdata/c.
func buildFirmware(t *testing.T, dir, compiler string, flags []string, main string, link ...string) {
	gentest.Run(t, dir, nil, compiler, slices.Concat(cFlags, flags, []string{"-c", "codec.c"})...)
	gentest.Run(t, dir, nil, compiler,
		slices.Concat(flags, []string{"-I.", "-o", "firmware", cSupport(main), "codec.o"}, link)...)
}

// emulate runs an emulator, which a faulty program could keep going for ever.
func emulate(t *testing.T, dir, program string, args ...string) string {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	out, err := gentest.Output(ctx, dir, nil, program, args...)
	must(t, err)
	return out
}

// runOnAVR returns the numbers that a program reports on a simulated ATmega328P.
func runOnAVR(t *testing.T, dir, main string) map[string]int {
	buildFirmware(t, dir, "avr-gcc", avrFlags, main)
	return simulateAVR(t, dir, "atmega328p")
}

func simulateAVR(t *testing.T, dir, chip string) map[string]int {
	numbers := map[string]int{}
	out := emulate(t, dir, "simavr", "-m", chip, "-f", "16000000", "firmware")
	plain := regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(out, "")
	for _, m := range regexp.MustCompile(`([a-z_]+)=(\d+)`).FindAllStringSubmatch(plain, -1) {
		numbers[m[1]], _ = strconv.Atoi(m[2])
	}
	return numbers
}

// selfTestRAM returns about the bytes of stack that the self-test takes.
func (s cSubject) selfTestRAM() int {
	frames := 4
	if f := s.code.Request.Framing; s.stream || f.Packets {
		frames = 8 + f.Group + 2*f.Spare
	}
	p := s.code.Request.Params
	return frames*s.code.Len() + 4*(p.MaxEdits+2*p.MaxSubstitutions+1)*(p.MaxEdits+1) + 500
}

// The self-test must pass on each target, for every subject that its RAM can hold.
func TestCOnOtherTargets(t *testing.T) {
	t.Parallel()
	subjects := cSubjects(t, skip.Thorough())
	if !skip.Thorough() {
		subjects = slices.DeleteFunc(subjects, func(s cSubject) bool { return !s.stream && s.dir == "" })
	}
	for _, on := range []struct {
		name     string
		programs []string
		ram      int
		test     func(t *testing.T, dir string)
	}{
		{"Cortex-M0", []string{"arm-none-eabi-gcc", "qemu-system-arm"}, 16 << 10, func(t *testing.T, dir string) {
			buildFirmware(t, dir, "arm-none-eabi-gcc", cortexFlags, "cortex.c", "-T", cSupport("cortex.ld"), "-lgcc")
			emulate(t, dir, "qemu-system-arm", "-M", "microbit", "-semihosting", "-nodefaults",
				"-display", "none", "-kernel", "firmware")
		}},
		{"ATmega328P", []string{"avr-gcc", "simavr"}, 2 << 10, func(t *testing.T, dir string) {
			if runOnAVR(t, dir, "avr.c")["passed"] != 1 {
				t.Error("the self-test fails")
			}
		}},
		{"big-endian", []string{"arm-none-eabi-gcc", "qemu-armeb"}, 1 << 20, func(t *testing.T, dir string) {
			buildFirmware(t, dir, "arm-none-eabi-gcc", []string{
				"-mcpu=cortex-a15", "-mbig-endian", "-O1", "-ffreestanding", "-nostdlib",
			}, "armeb.c")
			emulate(t, dir, "qemu-armeb", "firmware")
		}},
	} {
		t.Run(on.name, func(t *testing.T) {
			skip.Without(t, "C for "+on.name, on.programs...)
			ran := 0
			for _, s := range subjects {
				if s.selfTestRAM() > on.ram || ran > 0 && !skip.Thorough() {
					continue
				}
				ran++
				t.Run(s.name, func(t *testing.T) {
					dir := t.TempDir()
					s.write(t, dir, "codec")
					on.test(t, dir)
				})
			}
			if ran == 0 {
				t.Error("no subject fits")
			}
		})
	}
}

func TestCFromCPlusPlus(t *testing.T) {
	t.Parallel()
	compilers := [][]string{{"g++"}}
	if skip.Thorough() {
		compilers = append(compilers, []string{"clang++"}, []string{"avr-g++", "-mmcu=atmega328p"})
	}
	for _, compiler := range compilers {
		t.Run(compiler[0], func(t *testing.T) {
			skip.Without(t, "the C header in C++", compiler[0])
			dir := t.TempDir()
			cConfig{"01", 256, 47, 1, 0, "stream group=4 spare=2"}.subject(t).write(t, dir, "codec")
			gentest.Run(t, dir, nil, compiler[0], append(compiler[1:], "-x", "c", "-std=c99", "-c", "codec.c")...)
			gentest.Run(t, dir, nil, compiler[0], append(compiler[1:], "-std=c++11", "-Wall", "-Wextra", "-Wpedantic",
				"-Werror", "-I.", "-o", "sketch", cSupport("sketch.cpp"), "codec.o")...)
			if len(compiler) == 1 {
				gentest.Run(t, dir, nil, dir+"/sketch")
			}
		})
	}
}

func TestCUnderCppcheck(t *testing.T) {
	skip.LeaveToCI(t, "cppcheck")
	t.Parallel()
	skip.Without(t, "C under cppcheck", "cppcheck")
	dir := t.TempDir()
	for _, s := range cSubjects(t, true) {
		s.write(t, dir, s.name)
	}
	gentest.Run(t, dir, nil, "cppcheck", "--quiet", "--std=c99", "--enable=warning,style,performance,portability",
		"--error-exitcode=1", "-U__AVR__", "-UINSDELGEN_CONFIG", "-UINSDELGEN_IN_FLASH",
		"-UINSDELGEN_FETCH", "-UARDUINO_ARCH_ESP8266", "-U__cplusplus", ".")
}

// serialSubject is the code that the tool finds for 64 bytes with 2 edits.
func serialSubject(t *testing.T) cSubject {
	if !skip.Thorough() {
		return cConfig{"1.01.01.0", 256, 64, 2, 0, ""}.subject(t) // spares the search
	}
	code, err := plan.Build(t.Context(), gentest.Request(model.Auto, 256, 64, 2))
	must(t, err)
	return cSubject{code: code}
}

// loaded returns the bytes of a firmware that are only read, and of those that are written.
func loaded(t *testing.T, path string) (flash, ram int) {
	f, err := elf.Open(path)
	must(t, err)
	defer f.Close()
	for _, s := range f.Sections {
		if s.Flags&elf.SHF_WRITE != 0 {
			ram += int(s.Size)
		} else if s.Flags&elf.SHF_ALLOC != 0 {
			flash += int(s.Size)
		}
	}
	return flash, ram
}

// deepestStack returns the most stack that a function can take, by the compiler's graph of calls.
// It fails on recursion, and on a frame whose size is not fixed.
func deepestStack(t *testing.T, graph, function string, callers ...string) int {
	if slices.Contains(callers, function) {
		t.Fatalf("%s is recursive", function)
	}
	name := regexp.QuoteMeta(function)
	frame := regexp.MustCompile(`title: "` + name + `" label: "[^"]*\\n(\d+) bytes \((\w+)`).FindStringSubmatch(graph)
	if frame == nil {
		return 16 // a division in libgcc
	}
	if frame[2] != "static" {
		t.Fatalf("%s has a %s frame", function, frame[2])
	}
	own, _ := strconv.Atoi(frame[1])
	below := 0
	for _, call := range regexp.MustCompile(`sourcename: "`+name+`" targetname: "([^"]+)"`).FindAllStringSubmatch(graph, -1) {
		below = max(below, deepestStack(t, graph, call[1], append(callers, function)...))
	}
	return own + below
}

// measureOnCortex returns the size of a program of testdata/c/size.c, with the codec in dir.
func measureOnCortex(t *testing.T, dir, entry string) (flash, ram int) {
	buildFirmware(t, dir, "arm-none-eabi-gcc", append([]string{"-fcallgraph-info=su"}, cortexFlags...),
		"size.c", "-e", entry, "-lgcc")
	flash, ram = loaded(t, dir+"/firmware")
	graph, err := os.ReadFile(dir + "/codec.ci")
	must(t, err)
	calls, err := os.ReadFile(dir + "/firmware-size.ci")
	must(t, err)
	stack := deepestStack(t, string(graph)+string(calls), entry)
	t.Logf("%s: %d bytes of flash, %d of variables and %d of stack", entry, flash, ram, stack)
	if stack <= 16 {
		t.Error("the graph of calls was not understood")
	}
	return flash, ram + stack
}

func TestCBudgetOnCortexM0(t *testing.T) {
	t.Parallel()
	skip.Without(t, "the size of the C output", "arm-none-eabi-gcc")
	dir, s := t.TempDir(), serialSubject(t)
	s.write(t, dir, "codec")
	if flash, ram := measureOnCortex(t, dir, "codec"); flash > 4096 || ram > 512 {
		t.Error("that is over the budget of 4 KiB and 512 bytes")
	}
	if flash, _ := measureOnCortex(t, dir, "encoder"); flash > 1536 {
		t.Error("that is over the budget of 1.5 KiB")
	}
	s.stream = true
	s.write(t, dir, "codec")
	measureOnCortex(t, dir, "writer")
	measureOnCortex(t, dir, "reader")
}

// The simulator counts cycles exactly, so this does not depend on the machine.
func TestCCyclesOnAVR(t *testing.T) {
	skip.LeaveToCI(t, "the count of an AVR's cycles")
	t.Parallel()
	skip.Without(t, "the speed of the C output", "avr-gcc", "simavr")
	dir, s := t.TempDir(), serialSubject(t)
	s.stream = true
	s.write(t, dir, "codec")
	cycles := runOnAVR(t, dir, "cycles.c")
	if wrong, ok := cycles["wrong"]; !ok || wrong != 0 {
		t.Fatalf("the program reports %v", cycles)
	}
	delete(cycles, "wrong")
	for _, job := range slices.Sorted(maps.Keys(cycles)) {
		t.Logf("%-20s %7d cycles, %6d baud", job, cycles[job], 16_000_000*10*int64(s.code.Len())/int64(cycles[job]))
	}
}
