package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model/stream"
)

// notForPackets refuses a flag that only a stream can heed.
func notForPackets(flag string, given bool) error {
	if given {
		return fmt.Errorf("%s is for streams, and this lock is for packets; leave it out", flag)
	}
	return nil
}

// encodePackets sends each line of hexadecimal as a packet.
func (c *encodeCmd) encodePackets(j *job) error {
	if err := notForPackets("--id", c.ID != nil); err != nil {
		return err
	}
	w := j.packets.NewWriter(j.Out)
	for _, in := range j.Inputs() {
		lines := text.NewPacketScanner(in, j.packets.MaxPacket())
		packet, err := lines.Next()
		for ; err == nil; packet, err = lines.Next() {
			if err := w.WritePacket(packet); err != nil {
				return err
			}
		}
		if err != io.EOF {
			return err
		}
	}
	return nil
}

// decodePackets writes each packet as a line of hexadecimal.
func (c *decodeCmd) decodePackets(j *job) (verdict, error) {
	err := cmp.Or(notForPackets("--id", c.ID != nil), notForPackets("--merge", c.Merge), notForPackets("--fill", c.Fill))
	in := newWatchedInput(j)
	r := j.packets.NewReader(j.ctx, in)
	in.frames = func() int64 { return r.Stats().Packets }
	for err == nil {
		var packet []byte
		packet, err = r.ReadPacket()
		if err == nil {
			_, err = fmt.Fprintf(j.Out, "%x\n", packet)
		}
		if err == nil && c.Single {
			err = io.EOF
		}
	}
	s := r.Stats()
	switch {
	case err != io.EOF:
		return verdict{}, err
	case s.Packets == 0 && s.Dropped > 0:
		return verdict{}, errors.New("no packet was found: " + whyNoFrame(j))
	}
	return verdict{summary: packetCounts(s), incomplete: s.Dropped > 0 && !c.Single, frames: s.Packets}, nil
}

func packetCounts(s stream.PacketStats) string {
	counts := fmt.Sprintf("%s recovered, %s repaired", plural.Count(s.Packets, "packet"), plural.Count(s.Edits, "edit"))
	if s.Salvaged > 0 {
		counts += fmt.Sprintf(", %d salvaged", s.Salvaged)
	}
	if s.Dropped == 0 {
		return counts + ", 0 dropped"
	}
	return counts + fmt.Sprintf(", about %d dropped", s.Dropped)
}
