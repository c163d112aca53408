package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// A preset never changes: it must write what it wrote, and read that.
func TestFrozenPresets(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"paper", "illumina", "nanopore"} {
		shell(t, "../../testdata/frozen", []string{"name=" + name}, `
			insdelgen encode preset:$name payload.bin | cmp - presets/$name.txt
			insdelgen decode preset:$name presets/$name.txt | cmp - payload.bin
			cmp presets/$name.json ../../internal/preset/$name.json`)
	}
}

// Tesseract's own text2image prints the sheet, with the blur and the noise of a photocopy.
func TestPaperSurvivesOCR(t *testing.T) {
	skip.LeaveToCI(t, "OCR")
	t.Parallel()
	skip.Without(t, "the paper preset under OCR", "tesseract", "text2image")
	for i, font := range []string{
		"DejaVu Sans Mono/10", "DejaVu Sans/8", "DejaVu Serif/11", "Liberation Mono/9", "Liberation Sans/12",
		"Liberation Serif/10", "FreeMono/11", "FreeSans/9", "FreeSerif/12", "Noto Mono/8",
	} {
		t.Run(font, func(t *testing.T) {
			dir, key := t.TempDir(), make([]byte, 400)
			rand.NewChaCha8([32]byte{byte(i)}).Read(key)
			tree{"key": string(key)}.write(t, dir)
			sheet := shell(t, dir, nil, "insdelgen encode preset:paper key")
			if len(sheet) > 5*len(key) {
				t.Errorf("the sheet has %d characters", len(sheet))
			}
			lines := strings.SplitAfter(sheet, "\n")
			tree{"torn": strings.Join(slices.Delete(lines, 1+2*i, 2+2*i), "")}.write(t, dir)
			name, size, _ := strings.Cut(font, "/")
			shell(t, dir, []string{"OMP_THREAD_LIMIT=1"}, fmt.Sprintf(`
				text2image --text torn --outputbase page --font %q --ptsize %s --fonts_dir /usr/share/fonts \
					--fontconfig_tmpdir . --resolution 200 --xsize 2400 --ysize 1600
				tesseract page.tif scan --dpi 200`, name, size))
			said := shell(t, dir, nil, "insdelgen decode preset:paper scan.txt --out read")
			t.Log(strings.ReplaceAll(said, "\ninsdelgen:", ";"))
			if got, _ := os.ReadFile(dir + "/read"); !slices.Equal(got, key) {
				t.Error("the key is wrong")
			}
		})
	}
}
