package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"os"
	"strconv"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/model"
)

// maxMatrixEntries keeps the output to minutes and gigabytes.
const maxMatrixEntries = 1 << 31

type matrixCmd struct {
	locked
	JSON bool `name:"json" help:"Print JSON."`
}

func (matrixCmd) Help() string {
	return `A codeword is xG + b. For a linear code the entries are symbols and b is zero.
For an affine code they are bits, and each symbol stands as its bits, most significant first.

The plain form has a line for each row of G and then one for b. Lines that start with # are comments.`
}

func (c *matrixCmd) Run(ctx context.Context, screen *cli.Screen) error {
	code, err := c.open(ctx)
	if err != nil {
		return err
	}
	if code.Family.Kind() == model.KindNonlinear {
		return fmt.Errorf("the %s code has no matrix: its check symbols are sums of whole numbers, and so not xG + b over any field; without --nonlinear, --family auto takes a code that has one", code.Family.Name)
	}
	screen.Clear()
	a := code.Affine()
	if entries := int64(a.Rows) * int64(len(a.Offset)); entries > maxMatrixEntries {
		return fmt.Errorf("the matrix has %d entries, and the limit is %d; use a code with a smaller --message", entries, int64(maxMatrixEntries))
	}
	modulus := model.Params{Alphabet: a.Field}.Field().Modulus()
	head := fmt.Sprintf("# codeword = x G + b over GF(%d), modulus %d; %s to a symbol\n# G: %d rows, %d columns\n",
		a.Field, modulus, plural.Count(a.Digits, "digit"), a.Rows, len(a.Offset))
	comma, between, middle, tail := " ", "\n", "\n# b\n", "\n"
	if c.JSON {
		head = fmt.Sprintf("{\n  \"field\": %d,\n  \"modulus\": %d,\n  \"digits_per_symbol\": %d,\n  \"rows\": %d,\n  \"columns\": %d,\n  \"generator\": [\n    [",
			a.Field, modulus, a.Digits, a.Rows, len(a.Offset))
		comma, between, middle, tail = ",", "],\n    [", "]\n  ],\n  \"offset\": [", "]\n}\n"
	}
	out := bufio.NewWriter(os.Stdout)
	write := func(before string, row []model.Symbol) error {
		line := []byte(before)
		for i, s := range row {
			if i > 0 {
				line = append(line, comma...)
			}
			line = strconv.AppendInt(line, int64(s), 10)
		}
		_, err := out.Write(line)
		return err
	}
	for _, row := range a.Generator() {
		if err := cmp.Or(write(head, row), ctx.Err()); err != nil {
			return err
		}
		head = between
	}
	write(middle, a.Offset)
	out.WriteString(tail)
	return out.Flush()
}
