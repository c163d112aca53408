package engine_test

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
)

func TestAgreesWithoutKernels(t *testing.T) {
	for _, setting := range []string{"cpu.avx512f=off", "cpu.avx2=off"} {
		cmd := exec.Command(os.Args[0], "-test.run=^TestAgreesWithReference$", "-test.v")
		cmd.Env = append(os.Environ(), "GODEBUG="+setting)
		if out, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("--- PASS")) {
			t.Errorf("%s: %v\n%s", setting, err, out)
		}
	}
}
