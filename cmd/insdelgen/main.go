// Insdelgen searches for a code that survives insertions and deletions, proves that
// it does, and emits it as a standalone Go package.
//
//	//go:generate go tool insdelgen --message 64 --edits 2 --out codec
//
// Run "insdelgen --help" for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/insdelgen/insdelgen/model"
)

const description = `Generate a Go package that is proved to survive inserted and deleted symbols.

Examples:

  insdelgen --message 64 --edits 2 --out codec
  insdelgen --message 32B --edits 2 --alphabet 4 --stream --out dna
  insdelgen plan --message 1KiB --edits 4
  insdelgen encode codec <file | insdelgen corrupt codec | insdelgen decode codec`

type commands struct {
	Generate generateCmd `cmd:"" default:"withargs" help:"Search for a code, prove it and emit its package (the default command)."`
	Plan     planCmd     `cmd:"" help:"Compare the families, or choose the edits for a channel. Writes no file."`
	Verify   verifyCmd   `cmd:"" help:"Prove a package's guarantee again, and detect stale files."`
	Matrix   matrixCmd   `cmd:"" help:"Print the generator matrix G and the offset b."`
	Encode   encodeCmd   `cmd:"" help:"Turn bytes into a stream of codewords."`
	Decode   decodeCmd   `cmd:"" help:"Recover the bytes of a damaged stream."`
	Corrupt  corruptCmd  `cmd:"" help:"Apply seeded edits to a stream."`
	Simulate simulateCmd `cmd:"" help:"Count the frames that survive a channel."`

	Version kong.VersionFlag `help:"Print the version."`
}

// Exit codes other than 0.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	parser := kong.Must(&commands{}, kong.Name("insdelgen"), kong.Description(description),
		kong.Vars{"version": version()}, kong.WithHyphenPrefixedParameters(true), kong.ConfigureHelp(kong.HelpOptions{Compact: true}))
	if len(args) == 0 || args[0] == "help" {
		args = append(args[min(len(args), 1):], "--help")
	}
	command, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(os.Stderr, "insdelgen: %v\nRun \"insdelgen --help\" for examples.\n", err)
		return exitUsage
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills
	screen := newScreen(os.Stderr)
	command.BindTo(model.WithProgress(ctx, screen.progress), (*context.Context)(nil))
	err = command.Run(screen)
	screen.clear()
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		screen.say("interrupted; no file was changed")
		return exitInterrupted
	}
	screen.say(err.Error())
	return exitFailed
}

func version() string {
	v := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		v = info.Main.Version
	}
	return fmt.Sprintf("insdelgen %s, lock format %d", v, model.LatestFormat)
}
