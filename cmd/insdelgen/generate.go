package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
)

type generateCmd struct {
	requestFlags
	Out  string   `short:"o" required:"" placeholder:"DIR" help:"Directory of the package. Alone, it regenerates the package that is there."`
	COut []string `name:"c-out" sep:"none" placeholder:"DIR" help:"Also write the codec in C, as NAME.h and NAME.c. May be given several times."`

	Stream  bool `group:"Packets and streams" help:"Also emit NewWriter and NewReader. The other flags for streams and --payload imply it."`
	Salvage bool `group:"Packets and streams" help:"Also emit Salvager, which repairs more than is proved if a checksum can judge. The stream reader uses it."`

	Package string `group:"The output" placeholder:"NAME" help:"Package name (default: that of the Go files in DIR, else DIR's last element)."`
	Runtime string `group:"The output" enum:"inline,import," default:"" placeholder:"MODE" help:"inline copies the runtime into the package, and import shares one copy (default: inline)."`
	Asm     bool   `group:"The output" help:"Emit the amd64 kernels even for a message under 256 bytes."`
	NoAsm   bool   `group:"The output" help:"Emit no assembly."`
	Relock  bool   `group:"The output" help:"Search anew and replace the lock file. Codewords of the old code may no longer decode."`
	Format  *int   `group:"The output" placeholder:"N" help:"The format of a new lock and its streams: 3, or 2 for devices and data of the release before (default: 3)."`
	Check   bool   `group:"The output" help:"Write nothing, and fail if the output would differ."`
}

func (generateCmd) Help() string {
	return `Examples:

  insdelgen --message 64 --edits 2 --out codec
  insdelgen --packets --payload 64 --edits 2 --out radio --c-out firmware
  insdelgen --payload 1KiB --edits 4 --salvage --group 24 --spare 4 --out link
  insdelgen generate --out link`
}

func (c *generateCmd) Run(ctx context.Context, screen *cli.Screen, guard *cli.Guard) error {
	if c.Out == "" {
		return errors.New("--out: needs a directory; try --out codec")
	}
	if format := given(c.Format, model.LatestFormat); format < 2 || format > model.LatestFormat {
		return fmt.Errorf("--format %d: a new lock has format 2 or %d; one of format 1 goes on working without this flag", format, model.LatestFormat)
	}
	c.COut = slices.DeleteFunc(c.COut, func(dir string) bool { return dir == "" })
	dir, err := gen.ReadDir(c.Out)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	req, opts, err := c.order(dir)
	if err == nil {
		err = plan.Check(req)
	}
	if err == nil {
		err = opts.CheckRequest(req)
	}
	if err != nil {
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
	dir, err = gen.ReadDir(c.Out)
	if err != nil {
		return err
	}
	if c.Check {
		return checkFresh(dir, pkg, c.Out, "run the command without --check")
	}
	var changes []gen.Change
	guard.Hold(func() bool {
		changes, err = dir.Write(pkg)
		return len(changes) > 0
	})
	if len(changes) > 0 {
		c.report(ctx, screen, code, opts, pkg)
		c.reportRemoved(screen, changes)
	}
	return err
}

// order returns what is to be generated. Without a request, that is what dir holds, and
// any further options.
func (c *generateCmd) order(dir *gen.Dir) (req model.Request, opts gen.Options, err error) {
	switch {
	case c.requestFlags == requestFlags{}:
		lock, err := outdir.ReadLock(c.Out)
		if errors.Is(err, fs.ErrNotExist) {
			err = usageError{fmt.Errorf("missing flags: --message=N, --edits=K; %s has no %s to take them from", c.Out, model.LockName)}
		}
		if err != nil {
			return req, opts, err
		}
		req = lock.Request()
		opts, _ = dir.Options()
	case !c.sized():
		return req, opts, usageError{errors.New("missing flags: --message=N, or --payload or --codeword in its place")}
	case c.Edits == nil:
		return req, opts, usageError{errors.New("missing flags: --edits=K")}
	default:
		req, err = c.request()
		if err != nil {
			return req, opts, err
		}
	}
	opts.Import = c.Runtime == "import" || opts.Import && c.Runtime == ""
	opts.Stream = opts.Stream || c.Stream || c.streams()
	opts.Salvage = opts.Salvage || c.Salvage
	if c.Asm || c.NoAsm {
		opts.Asm, opts.NoAsm = c.Asm, c.NoAsm
	}
	opts.Package = cmp.Or(c.Package, opts.Package)
	if opts.Package == "" {
		opts.Package, err = dir.PackageName()
	}
	if req.Framing.Packets {
		opts.Stream = false
		err = cmp.Or(err, notForPackets("--stream", c.Stream))
	}
	if format := given(c.Format, model.LatestFormat); format < req.LeastFormat() {
		return req, opts, fmt.Errorf("--format %d: that has no packets, --sync, --layout or limits on strands; leave the flag out", format)
	}
	dirs := opts.CDirs()
	for _, dir := range c.COut {
		path, failed := c.cPath(dir)
		err = cmp.Or(err, failed)
		if !slices.Contains(dirs, path) {
			dirs = append(dirs, path)
		}
	}
	opts.COut = strings.Join(dirs, ",")
	return req, opts, err
}

// cPath returns the way from --out to a directory of --c-out.
func (c *generateCmd) cPath(dir string) (string, error) {
	from, err := filepath.Abs(c.Out)
	to, failed := filepath.Abs(dir)
	path, unrelated := filepath.Rel(from, to)
	err = cmp.Or(err, failed, unrelated)
	if err != nil {
		return "", fmt.Errorf("--c-out: %w", err)
	}
	if path == "." {
		return "", fmt.Errorf("--c-out %s: Go refuses C files inside a package; try --c-out %s", dir, filepath.Join(dir, "c"))
	}
	path = filepath.ToSlash(path)
	return path, gen.CheckCDir(path)
}

// code returns the locked code if there is one, and otherwise searches.
func (c *generateCmd) code(ctx context.Context, req model.Request) (*model.Code, error) {
	path := filepath.Join(c.Out, model.LockName)
	lock, err := outdir.ReadLock(c.Out)
	if req.Codeword != 0 && err == nil && !c.Relock {
		req.MessageLen = lock.MessageLen // the search chooses it
	}
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && c.Check && !c.Relock:
		return nil, fmt.Errorf("%s is missing; run the command without --check", path)
	case missing || c.Relock:
		code, err := plan.Build(ctx, req)
		if err != nil {
			return nil, err
		}
		code.Format = given(c.Format, model.LatestFormat)
		return code, stream.CheckLimits(code)
	case err == nil && given(c.Format, lock.Format) != lock.Format:
		return nil, fmt.Errorf("%s has format %d, and --format %d was given; leave that out, or pass --relock if both ends of the link can change", path, lock.Format, *c.Format)
	case err == nil && lock.Request() != req:
		return nil, fmt.Errorf("%s locks the code for %q, and this request is %q; use those flags, or pass --relock to replace the code, after which its codewords no longer decode",
			path, lock.Request().Flags(), req.Flags())
	case err == nil:
		var code *model.Code
		code, err = prove(ctx, path, lock)
		if err == nil {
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
