// Insdelgen searches for a code that survives insertions and deletions, proves that
// it does, and emits it as a standalone Go package.
//
//	//go:generate go tool insdelgen --message 64 --edits 2 --out codec
//
// Run "insdelgen --help" for the commands. This package has only their flags, wording and exit
// codes, with a file for each command. Read main.go first.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/alecthomas/kong"

	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/model"
)

const description = `Generate a Go package that is proved to survive inserted and deleted symbols.

Examples:

  insdelgen --message 64 --edits 2 --out codec
  insdelgen --packets --payload 64 --edits 2 --out radio --c-out firmware
  insdelgen --payload 40 --edits 1 --group 16 --spare 4 --salvage --out link
  insdelgen plan --message 1KiB --edits 4
  insdelgen plan --stream --channel del=1e-3,sub=1e-3 --failure 1e-4
  insdelgen encode codec file | insdelgen corrupt codec | insdelgen decode codec`

type commands struct {
	Generate generateCmd `cmd:"" default:"withargs" help:"Search for a code, prove it and emit its package (the default command)."`
	Plan     planCmd     `cmd:"" help:"Compare the families, or choose a code or a stream for a channel. Writes no file."`
	Measure  measureCmd  `cmd:"" help:"Find a link's --channel from the bytes sent and the bytes received."`
	Verify   verifyCmd   `cmd:"" help:"Prove a package's guarantee again, and detect stale files."`
	Matrix   matrixCmd   `cmd:"" help:"Print the generator matrix G and the offset b."`
	Encode   encodeCmd   `cmd:"" help:"Turn bytes into a stream of codewords."`
	Decode   decodeCmd   `cmd:"" help:"Recover the bytes of a damaged stream."`
	Bridge   bridgeCmd   `cmd:"" help:"Carry both directions of a serial port, for a program that knows nothing of the code."`
	Corrupt  corruptCmd  `cmd:"" help:"Apply seeded edits to a stream."`
	Simulate simulateCmd `cmd:"" help:"Count the frames that survive a channel."`
	Release  versionCmd  `cmd:"" name:"version" help:"Print the version."`

	Version kong.VersionFlag `help:"Print the version."`
}

// Exit codes other than 0.
const (
	exitFailed = 1
	exitUsage  = 2
	exitSignal = 128 // plus its number
)

// A usageError is a flag that is missing, which the parser cannot know.
type usageError struct{ error }

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	screen := cli.NewScreen(os.Stderr)
	command, err := parse(args)
	if err != nil {
		return exitCode(screen, usageError{err})
	}
	signalled, err := cli.Supervise(screen, func(ctx context.Context, guard *cli.Guard) error {
		command.BindTo(model.WithProgress(ctx, screen.Progress), (*context.Context)(nil))
		return command.Run(screen, guard)
	})
	if signalled != 0 {
		return exitSignal + signalled
	}
	return exitCode(screen, err)
}

// exitCode reports how a command ended.
func exitCode(s *cli.Screen, err error) int {
	s.Clear()
	if err == nil {
		return 0
	}
	if _, ok := errors.AsType[usageError](err); ok {
		s.Say(err.Error() + "\nRun \"insdelgen --help\" for examples.")
		return exitUsage
	}
	s.Say(err.Error())
	return exitFailed
}

type versionCmd struct{}

func (versionCmd) Run() error {
	_, err := fmt.Println(version())
	return err
}

func version() string {
	v := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		v = info.Main.Version
	}
	return fmt.Sprintf("insdelgen %s, lock format %d", v, model.LatestFormat)
}
