package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"

	"go.bug.st/serial"
	"golang.org/x/sys/windows"
)

const noTakeover = 0

var portName = regexp.MustCompile(`^(?i)(?:\\\\\.\\)?(COM\d+):?$`)

// OpenPort opens a serial port. A baud of 0 keeps its speed.
func OpenPort(name string, baud int) (*Port, error) {
	m := portName.FindStringSubmatch(name)
	if m == nil {
		return nil, ErrNoPort
	}
	// Only one handle can be open, so the settings are read first.
	f, err := os.OpenFile(`\\.\`+m[1], os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	var state windows.DCB
	err = cmp.Or(windows.GetCommState(windows.Handle(f.Fd()), &state), f.Close())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// The library numbers parity and stop bits as Windows does.
	before := serial.Mode{
		BaudRate: int(state.BaudRate), Parity: serial.Parity(state.Parity), StopBits: serial.StopBits(state.StopBits),
	}
	mode := before
	mode.BaudRate, before.DataBits = cmp.Or(baud, before.BaudRate), int(state.ByteSize)
	device, err := serial.Open(m[1], &mode)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Port{device: device, restore: func() { device.SetMode(&before) }}, nil
}

// adopt recognises standard input or output if it is a port. Its settings stay as they are.
func (*Guard) adopt(f *os.File, baud int) (drain func() error, err error) {
	if windows.GetCommState(windows.Handle(f.Fd()), new(windows.DCB)) != nil {
		return nil, nil
	}
	if baud != 0 {
		return nil, errors.New("--baud: name the port with --in or --out")
	}
	return f.Sync, nil
}

func isGone(err error) bool {
	failed, ok := errors.AsType[*serial.PortError](err)
	return ok && failed.Code() == serial.PortClosed || errors.Is(err, windows.ERROR_OPERATION_ABORTED)
}

func isInterrupted(error) bool { return false }

// hasPerson is true here, since only the console counts as a terminal.
func hasPerson(*os.File) bool { return true }

// takesEscapes turns a console's escape codes on, and reports whether it has them.
func takesEscapes(f *os.File) bool {
	var mode uint32
	console := windows.Handle(f.Fd())
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

// Unlock does nothing here, where there are no pseudo-terminals.
func Unlock(*os.File) {}
