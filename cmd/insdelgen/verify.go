package main

import (
	"context"
	"fmt"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/internal/cli"
)

type verifyCmd struct{ locked }

func (c *verifyCmd) Run(ctx context.Context, screen *cli.Screen) error {
	code, err := c.open(ctx)
	if err != nil {
		return err
	}
	screen.Clear()
	fmt.Printf("%s: %s\nproved: %s\n", c.Dir, describe(code), code.Proof)
	if req := code.Request; req.Framing.Check(req.Params) == nil {
		fmt.Println(describeStream(code))
	}

	if c.alone {
		return nil
	}
	dir, err := gen.ReadDir(c.Dir)
	if err != nil {
		return err
	}
	opts, ok := dir.Options()
	if !ok {
		return fmt.Errorf("%s has no emitted files; run insdelgen %s --out %s", c.Dir, code.Request.Flags(), c.Dir)
	}
	pkg, err := gen.Render(code, opts)
	if err != nil {
		return fmt.Errorf("the header of the emitted files is damaged: %w", err)
	}
	if err := checkFresh(dir, pkg, c.Dir, "run go generate"); err != nil {
		return err
	}
	_, err = fmt.Println("the emitted files are up to date")
	return err
}
