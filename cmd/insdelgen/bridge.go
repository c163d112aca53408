package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/bridge"
	"github.com/insdelgen/insdelgen/internal/cli"
)

type bridgeCmd struct {
	locked
	Port string `arg:"" help:"The serial port, such as /dev/ttyUSB0 or COM3."`
	baudFlag
	PTY string `name:"pty" placeholder:"LINK" help:"Make a link that a program opens as if it were the port, in place of standard input and output."`
}

// baudFlag is for the commands that may open a port.
type baudFlag struct {
	Baud *int `placeholder:"N" help:"Set the speed of the serial port (default: it keeps its speed)."`
}

// baud returns the speed to set, or 0.
func (f baudFlag) baud() (int, error) {
	if given(f.Baud, 1) < 1 || given(f.Baud, 1) > 1<<30 {
		return 0, fmt.Errorf("--baud %d: is no speed; try --baud 115200", *f.Baud)
	}
	return given(f.Baud, 0), nil
}

func (bridgeCmd) Help() string {
	return `Examples:

  insdelgen bridge codec /dev/ttyUSB0 --baud 115200 --pty /tmp/device
  insdelgen bridge codec COM3 --baud 115200

With a lock for packets, a packet is a line of hexadecimal. Ctrl-C ends the bridge.`
}

func (c *bridgeCmd) Run(ctx context.Context, screen *cli.Screen, guard *cli.Guard) error {
	code, err := c.open(ctx)
	if err != nil {
		return err
	}
	opts := bridge.Options{Port: c.Port, Say: screen.Say, Local: struct {
		io.Reader
		io.Writer
	}{os.Stdin, os.Stdout}}
	opts.Baud, err = c.baud()
	if err != nil {
		return err
	}
	guard.EndsOnSignal()
	b, err := bridge.Open(code, opts)
	if err != nil {
		return err
	}
	guard.AtExit(b.Close)
	tick := func() {}
	if c.PTY != "" {
		terminal, err := bridge.OpenPTY(c.PTY)
		if err != nil {
			return fmt.Errorf("--pty: %w", err)
		}
		guard.AtExit(terminal.RemoveLink)
		b.Local, tick = terminal, terminal.Unlock
		screen.Say(fmt.Sprintf("a program can now open %s in place of %s", c.PTY, c.Port))
	}

	summary := func() string { return bridgeCounts(b.Counts(), code.Request.Framing.Packets) }
	dry := drought{frameLen: int64(code.WireBytes()) * int64(1+code.Request.Framing.Spare)}
	done, ticks := make(chan error), time.Tick(100*time.Millisecond)
	go func() { done <- b.Run(ctx) }()
	for {
		select {
		case <-ticks:
			tick()
			if note := dry.note(b.Counts().Received, b.Arrived()); note != "" {
				screen.Say(note)
			}
			// Counts would get in the way of what a person reads or types.
			if c.PTY != "" || !cli.UsesConsole() {
				screen.Status(summary())
			}
		case err := <-done:
			if err == nil && ctx.Err() == nil && b.Counts().Faults > 0 {
				return errors.New("the output is incomplete: " + summary())
			}
			screen.Say(summary())
			return err
		}
	}
}

func bridgeCounts(c bridge.Counts, packets bool) string {
	unit, frame := "byte", "frame"
	if packets {
		unit, frame = "packet", "packet"
	}
	counts := fmt.Sprintf("%s sent, %d received, %s repaired", plural.Count(c.Sent, unit),
		c.Received, plural.Count(c.Edits, "edit"))
	if c.Salvaged > 0 {
		counts += fmt.Sprintf(", %s salvaged", plural.Count(c.Salvaged, frame))
	}
	if c.Rebuilt > 0 {
		counts += fmt.Sprintf(", %s rebuilt", plural.Count(c.Rebuilt, frame))
	}
	return counts + fmt.Sprintf(", %s lost", plural.Count(c.Lost, frame))
}
