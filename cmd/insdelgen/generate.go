package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

type generateCmd struct {
	requestFlags
	Edits   int    `required:"" placeholder:"K" help:"Insertions and deletions that a codeword must survive. A changed symbol is two."`
	Out     string `required:"" placeholder:"DIR" help:"Directory of the package."`
	Package string `placeholder:"NAME" help:"Package name (default: that of the Go files in DIR, else DIR's last element)."`
	Runtime string `enum:"inline,import" default:"inline" placeholder:"MODE" help:"inline copies the runtime into the package, and import shares one copy (default: inline)."`
	Stream  bool   `help:"Also emit NewWriter and NewReader."`
	NoAsm   bool   `help:"Emit no assembly."`
	Relock  bool   `help:"Search anew and replace the lock file. Codewords of the old code may no longer decode."`
	Check   bool   `help:"Write nothing, and fail if the output would differ."`
}

func (generateCmd) Help() string {
	return `Examples:

  insdelgen --message 64 --edits 2 --out codec
  insdelgen --message 1KiB --edits 4 --stream --out link
  insdelgen --message 128 --edits 8 --linear --out linear`
}

func (c *generateCmd) Run(ctx context.Context, screen *screen) error {
	req, err := c.request(c.Edits)
	if err != nil {
		return err
	}
	if err := plan.Check(req); err != nil {
		return err
	}
	if c.Out == "" {
		return errors.New("--out: needs a directory; try --out codec")
	}
	dir, err := gen.ReadDir(c.Out)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	opts := gen.Options{Package: c.Package, Import: c.Runtime == "import", Stream: c.Stream, NoAsm: c.NoAsm}
	if opts.Package == "" {
		if opts.Package, err = dir.PackageName(); err != nil {
			return err
		}
	}
	if err := opts.Check(req.Params); err != nil {
		return err
	}

	code, err := c.code(ctx, req)
	if err != nil {
		return err
	}
	pkg, err := gen.Render(code, opts)
	if err != nil {
		return err
	}
	// The search may have taken a while.
	if dir, err = gen.ReadDir(c.Out); err != nil {
		return err
	}
	if c.Check {
		return checkFresh(dir, pkg, c.Out, "run the command without --check")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	changes, err := dir.Write(pkg)
	if len(changes) > 0 {
		screen.say(fmt.Sprintf("wrote %s: %s", c.Out, describe(code)))
	}
	return err
}

// code returns the locked code if there is one, and otherwise searches.
func (c *generateCmd) code(ctx context.Context, req model.Request) (*model.Code, error) {
	if c.Relock {
		return plan.Build(ctx, req)
	}
	path := filepath.Join(c.Out, model.LockName)
	lock, err := gen.ReadLock(c.Out)
	switch {
	case errors.Is(err, fs.ErrNotExist) && c.Check:
		return nil, fmt.Errorf("%s is missing; run the command without --check", path)
	case errors.Is(err, fs.ErrNotExist):
		return plan.Build(ctx, req)
	case err == nil && lock.Request() != req:
		return nil, fmt.Errorf("%s locks the code for %q, and this request is %q; use those flags, or pass --relock to replace the code, after which its codewords no longer decode",
			path, lock.Request().Flags(), req.Flags())
	case err == nil:
		var code *model.Code
		if code, err = prove(ctx, c.Out, lock); err == nil {
			return code, nil
		}
	}
	return nil, fmt.Errorf("%w; restore the lock from version control, or pass --relock to replace the code", err)
}

// checkFresh returns an error unless dir holds pkg.
func checkFresh(dir *gen.Dir, pkg *gen.Package, path, remedy string) error {
	changes, err := dir.Changes(pkg)
	if len(changes) == 0 {
		return err
	}
	var list strings.Builder
	for _, c := range changes {
		fmt.Fprintf(&list, "\n  %s %s", c.Name, c.Kind)
	}
	return fmt.Errorf("%s is out of date; %s%s", path, remedy, &list)
}
